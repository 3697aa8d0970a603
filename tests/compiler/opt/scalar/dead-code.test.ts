import { describe, expect, test } from "vitest";
import { printModule } from "../../../../compiler/ir/print.ts";
import { compile, ir } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { run } from "../../../support/run.ts";
import { neverEnds, program, runSame, said } from "./support.ts";

describe.each(["aggressive", "faint"])("dce=%s", (dce) => {
  const options = { passes: ["dce"], settings: { dce } };

  test("deletes a value that feeds only itself, and keeps a division that may trap", () => {
    const code = ir(example("dce.xi"), { ...options, fn: "total" });
    expect(code).not.toContain("odds");
    expect(code).toContain("average");
    expect(code.match(/br /g)).toHaveLength(dce === "faint" ? 2 : 1);
  });

  test("deletes unused calls of the library only if they do nothing else", () => {
    const text = "use io use conv f() { s: int[] = unparseInt(1)  n: int, _ = parseInt(s)  c: int = getchar() }";
    expect(ir(text, options).match(/@\w+/g)).toEqual(["@getchar"]);
  });

  test.each(["x: int = 1 / (length(args) - 1)", "x: int[] = args[5]"])("bug=drop-trap loses the trap of %s", (main) => {
    const text = program("", main);
    expect(runSame(text, ["dce"], { dce }).trap).not.toBeNull();
    expect(run(compile(text, { passes: ["dce"], settings: { dce, bug: "drop-trap" } })).trap).toBeNull();
  });
});

test("dce=faint deletes the dead line of the loop in the faint-variables report", () => {
  const text = `f(x: int): int { a: int  b: int  i: int  while i < 10 { a = x * 2  b = a + 5  i = i + 1 } return a }`;
  expect(ir(text, { passes: ["dce"], settings: { dce: "faint" } })).toMatchInlineSnapshot(`
    "
    func f(x.1) -> 1 {
    entry:
      a.1 = 0
      i.1 = 0
      jump while.1
    while.1:
      a.2 = φ(entry: a.1, body.1: a.3)
      i.2 = φ(entry: i.1, body.1: i.3)
      br i.2 < 10, body.1, done.1
    body.1:
      a.3 = x.1 * 2
      i.3 = i.2 + 1
      jump while.1
    done.1:
      return a.2
    }
    "
  `);
});

test("dce keeps the branches, and says so, where control dependence would be quadratic", () => {
  const cases = Array.from({ length: 300 }, (_, k) => `if n == ${k + 1} { return f(n - 1) }`).join("\n");
  const text = program(`f(n: int): int { unused: int = n * n ${cases} return 7 }`, "show(f(9))");
  const passes = ["tailcall", "dce"];
  expect(said(text, passes, "give-up")).toHaveLength(1);
  expect(ir(text, { passes })).not.toContain("unused");
  expect(runSame(text, passes).stdout).toBe("7\n");
});

describe("a loop that computes nothing", () => {
  const loop = (test, step) => `f(i: int, n: int) { while ${test} { i = i + ${step} } }`;

  test.each([
    ["i < n", 1],
    ["n < i", -1],
    ["i != n", 3],
    ["i <= 1000", 7],
  ])("goes if it is sure to end: %s by %i", (test, step) => {
    expect(ir(loop(test, step), { passes: ["dce"] })).not.toContain("br");
  });

  test.each([
    ["i <= n", 1],
    ["i < n", 2],
    ["i != n", 2],
    ["i < n", 0],
    ["i < i + n", 1],
    ["i <= 9223372036854775807", 1],
  ])("stays if it may not: %s by %i", (test, step) => {
    expect(said(loop(test, step), ["dce"], "endless")).toHaveLength(1);
    expect(ir(loop(test, step), { passes: ["dce"] })).toContain("br");
  });

  test("keeps the test that leads into it, if it has no way out", () => {
    const spin = "f(n: int) { if n > 0 while true { i: int  while i < n i = i + 1 } }";
    expect(neverEnds(program(spin, "f(1)"), ["dce", "cleancfg"])).toBe(true);
    expect(runSame(program(spin, "f(0) show(1)"), ["dce", "cleancfg"]).stdout).toBe("1\n");
  });
});

describe("cleancfg", () => {
  test("lets one rewrite lead to the next", () => {
    expect(ir(example("cleancfg.xi"), { passes: ["cleancfg"], fn: "count" })).toMatchInlineSnapshot(`
      "
      func count(n.1) -> 1 {
      entry:
        i.1 = 0
        jump while.1
      while.1:
        i.2 = φ(entry: i.1, body.1: i.3)
        br i.2 < n.1, body.1, done.1
      body.1:
        i.3 = i.2 + 1
        jump while.1
      done.1:
        return i.2
      }
      "
    `);
  });

  test("keeps the one empty block that a φ needs", () => {
    const text = "f(p: bool): int { x: int  if p x = 1 else x = 2  return x }";
    expect(ir(text, { passes: ["copyprop", "cleancfg"] })).toMatchInlineSnapshot(`
      "
      func f(p.1) -> 1 {
      entry:
        br p.1 != 0, then.1, end.1
      then.1:
        jump end.1
      end.1:
        x.4 = φ(then.1: 1, entry: 2)
        return x.4
      }
      "
    `);
    expect(said(text, ["copyprop", "cleancfg"], "keep-block")).toHaveLength(1);
  });

  test("makes one φ of nested joins", () => {
    const text = "f(a: int): int { x: int  if a < 0 x = a + 1 else if a < 9 x = a + 2 else x = a + 3  return x }";
    expect(ir(text, { passes: ["cleancfg"] }).match(/φ/g)).toHaveLength(1);
  });
});

describe("deadfn", () => {
  const namesAfter = (text, options = {}) => {
    const { functions, data, externs } = compile(text, { passes: ["deadfn"], ...options }).ir;
    return [...functions, ...data, ...externs].map((item) => item.name).sort();
  };

  test("deletes a cycle that nothing calls, with its data and externs", () => {
    expect(namesAfter(example("deadfn.xi"))).toEqual(["double", "main", "println", "unparseInt"]);
  });

  test("keeps exported functions, and the initializer", () => {
    expect(namesAfter(example("deadfn.xi"), { roots: null })).toContain("ping");
    expect(namesAfter("a: int[3] main(args: int[][]) {}")).toContain("_init");
  });

  test("keeps functions whose address is taken, in code or in data", () => {
    const empty = (name) => `private func ${name}() {\nentry:\nreturn\n}\n`;
    const text = `global table = [@inData]\nglobal unused = [@lost]\n${["inData", "inCode", "lost"].map(empty).join("")}
      func f() -> 2 {\nentry:\nreturn @table, @inCode\n}`;
    expect(namesAfter(text)).toEqual(["f", "inCode", "inData", "table"]);
    expect(printModule(compile(text, { passes: ["deadfn"] }).ir)).not.toContain("lost");
  });
});
