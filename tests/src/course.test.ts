import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import { parseXicArguments } from "../../src/cli/xic-options.ts";
import { folderWith, jsonLines, xi } from "../support/cli.ts";
import { example } from "../support/examples.ts";

const GCD = example("gcd.xi");
const STUDENT = example("student.ir");

describe("xic", () => {
  test("writes each format below its folder, and runs the IR", () => {
    const cwd = folderWith();
    const formats = ["--lex", "--parse", "--typecheck", "--irrun", "--optir", "initial", "--optcfg", "final"];
    const folders = ["-sourcepath", process.cwd(), "-D", "out", "-d", "asm"];
    expect(xi(["xic", ...formats, ...folders, "examples/gcd.xi"], { cwd })).toEqual({
      status: 0,
      stdout: "40\n",
      stderr: "",
    });
    const endings = [".ir", ".lexed", ".parsed", ".typed", "_gcd_final.dot", "_initial.ir", "_main_final.dot"];
    expect(readdirSync(join(cwd, "out/examples")).sort()).toEqual(endings.map((ending) => `gcd${ending}`));
    expect(readFileSync(join(cwd, "asm/examples/gcd.s"), "utf8")).toContain(".globl _Igcd_iii");
  });

  test("an error goes to its file and to standard output, and the next file is still compiled", () => {
    const cwd = folderWith({ "bad.xi": "f() { x = 1 }", "good.xi": GCD });
    const { status, stdout } = xi(["xic", "--typecheck", "-d", ".", "bad.xi", "good.xi"], { cwd });
    expect([status, stdout]).toEqual([1, expect.stringMatching(/^Semantic error at bad.xi:1:7: .*\n$/)]);
    expect(readFileSync(join(cwd, "bad.typed"), "utf8")).toMatch(/^1:7 error:/);
    expect(["bad.s", "good.s"].map((name) => existsSync(join(cwd, name)))).toEqual([false, true]);
    expect(xi(["xic", "--parse", "bad.xi"], { cwd }).status).toBe(0);
  });

  test("the final IR differs from the initial one only under an optimization, and is then folded", () => {
    const cwd = folderWith({
      "a.xi": "main(args: int[][]) { a: int[2] i: int = 0 while i < 3 { i = i + 1 } a[7] = 1 + 2 }",
    });
    function phases(...flags) {
      xi(["xic", "--optir", "initial", "--optir", "final", ...flags, "a.xi"], { cwd });
      return ["a_initial.ir", "a_final.ir"].map((name) => readFileSync(join(cwd, name), "utf8"));
    }
    const [initial, final] = phases("-O");
    expect(final).toBe(initial);
    expect(phases("-Oreg")).toEqual([initial, initial]);
    const unfolded = /\([A-Z]+ \(CONST -?\d+\) \(CONST -?\d+\)\)/;
    expect(phases()).toEqual([expect.stringMatching(unfolded), expect.not.stringMatching(unfolded)]);
  });

  test("the optimizations' names choose passes", () => {
    function passes(...flags) {
      const { stages, setting } = new Pipeline({ path: "a.xi", text: "" }, parseXicArguments(flags).options);
      return [...stages.filter(({ pass }) => pass.optional).map(({ name }) => name), setting("regalloc")];
    }
    expect(passes("-O")).toEqual(["spill-all"]);
    expect(passes("-Ocopy", "-Omc")).toEqual(["copyprop", "irc"]);
    expect(passes("-Ouce")).toEqual(["cleancfg", "spill-all"]);
    expect(passes()).toEqual(expect.arrayContaining(["inline", "pre", "osr", "licm"]));
    expect(passes("-O-no-inl")).toEqual(passes().filter((name) => name !== "inline"));
    expect(() => passes("-Ofast")).toThrow('"fast" is no optimization');
    expect(() => passes("-D")).toThrow("-D needs a value");
  });
});

describe("xic --course", () => {
  const SWAP =
    "use io use conv main(args: int[][]) { a: int[2] a[0], a[1] = 1, 2 println(unparseInt(a[1]) + unparseInt(a[0])) }";
  const RECORD = `use io use conv record P { x: int next: P }
    main(args: int[][]) { p: P = P(7, null) println("x" + unparseInt(p.x)) p.next.x = 1 }`;
  const CLASSES = `use io use conv
    class A { n: int get(): int, int, int { return n, 0, start } }
    class B extends A { get(): int, int, int { n = n + 1 return n, 0, start } }
    start: int = 2 * 2
    main(args: int[][]) { all: A[] = {new A, new B} i: int = 0
      while i < 2 { a: int, _, b: int = all[i].get() println(unparseInt(a + b)) i = i + 1 } }`;

  test.each([
    [[], "a.eta", SWAP, "21\n", "Eta", /CALL_STMT \(NAME _xi_alloc/],
    [[], "a.rh", RECORD, "x7\nnull dereference\n", "Rho", /_RET0/],
    [["--course", "2019"], "a.xi", CLASSES, "4\n5\n", "Xi", /CALL \(NAME _xi_alloc/],
    [["--course", "2019", "-O"], "a.xi", CLASSES, "4\n5\n", "Xi", /CALL \(TEMP/],
    [["--course", "2022"], "a.xi", SWAP, "21\n", "Xi", /CALL_STMT 1 \(NAME _xi_alloc/],
    [["--course", "2023"], "a.rh", RECORD, "x7\nnull dereference\n", "Eta", /CALL_STMT 1 \(NAME _eta_alloc/],
  ])("%j compiles %s", (flags, file, text, output, title, ir) => {
    const cwd = folderWith({ [file]: text });
    const { stdout, stderr } = xi(["xic", ...flags, "--typecheck", "--irrun", file], { cwd });
    const read = (name) => readFileSync(join(cwd, name), "utf8");
    expect([stdout + stderr, read("a.typed")]).toEqual([output, `Valid ${title} Program\n`]);
    expect(read("a.ir")).toMatch(ir);
    expect(read("a.s")).toContain(flags.includes("2023") ? "_eta_alloc" : "_xi_alloc");
  });

  test("a rejected program gives status 0, but a file that cannot be compiled does not", () => {
    const cwd = folderWith({
      "a.xi": "f() { c: int = '' }",
      "b.xi": "use none f() { }",
      "none.ixi": "",
      "c.eta": SWAP,
    });
    const xic = (...args) => xi(["xic", "--course", "2019", ...args], { cwd });
    expect(xic("--lex", "a.xi")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Lexical error at a.xi:1:16/),
    });
    expect(readFileSync(join(cwd, "a.lexed"), "utf8")).toMatch(/\n1:16 error:.*\n$/);
    expect(xic("--typecheck", "b.xi").status).toBe(0);
    expect(readFileSync(join(cwd, "b.typed"), "utf8")).toMatch(/^\d+:\d+ error:/);
    expect(xic("c.eta")).toMatchObject({ status: 1, stderr: "error: c.eta: xic takes only .xi and .ixi files\n" });
    expect([xic("gone.xi").status, xic("--course", "2020", "a.xi").status]).toEqual([1, 2]);
  });

  test("the code of 2023 leaves rbp to the library", () => {
    const names = [..."abcdefgh"];
    const reads = names.map((name) => `${name}: int = getchar()`).join(" ");
    const cwd = folderWith({ "a.eta": `use io main(args: int[][]) { ${reads} println({${names.join(", ")}}) }` });
    const usesRbp = (...flags) => {
      xi(["xic", ...flags, "a.eta"], { cwd });
      return /\b[re]bp\b/.test(readFileSync(join(cwd, "a.s"), "utf8"));
    };
    expect([usesRbp(), usesRbp("--course", "2023"), usesRbp("--course", "2023", "-Omc")]).toEqual([true, false, false]);
  });
});

describe("a student's IR", () => {
  test("may jump to the library's bounds error", () => {
    const check = (n) => `(CJUMP (LT (CONST ${n}) (CONST 0)) _eta_out_of_bounds)`;
    const statusOf = (n) => {
      const text = `(COMPUNIT a (FUNC _Imain_paai (SEQ ${check(1)} ${check(n)} (RETURN))))`;
      const { status, stderr } = xi(["run", "a.ir"], { cwd: folderWith({ "a.ir": text }) });
      return [status, /out of bounds/.test(stderr)];
    };
    expect([statusOf(1), statusOf(-1)]).toEqual([
      [0, false],
      [3, true],
    ]);
  });

  test("is run as written, so that an unset temporary is reported", () => {
    const cwd = folderWith({ "a.ir": STUDENT.replace("(MOVE (TEMP sum) (CONST 0))", "") });
    for (const at of [[], ["--at", "irgen"]]) {
      const { status, stderr } = xi(["run", "a.ir", ...at], { cwd });
      expect([status, stderr]).toEqual([
        1,
        expect.stringMatching(/^a.ir:29:7: error: .* sum is read before it is set/),
      ]);
    }
  });

  test("may copy an unset temporary that it never uses, with a warning", () => {
    const cwd = folderWith({ "a.ir": STUDENT.replace("(MOVE (TEMP sum) (CONST 0))", "(MOVE (TEMP u) (TEMP v)) $&") });
    expect(xi(["run", "a.ir"], { cwd })).toEqual({
      status: 0,
      stdout: "40\n",
      stderr: expect.stringMatching(/^a.ir:\d+:\d+: warning: the temporary v is copied .* never used\n$/),
    });
  });

  test("is compared with its source", () => {
    const cwd = folderWith({ "a.xi": GCD, "a.ir": STUDENT, "b.ir": STUDENT.replace("LEQ", "LT") });
    const { stdout } = xi(["compare", "a.xi", "--against", "a.ir", "--json"], { cwd });
    expect(jsonLines(stdout)).toMatchObject([{ ok: true, data: { agree: true } }]);
    const differing = xi(["compare", "a.xi", "--against", "b.ir"], { cwd });
    expect(differing.status).toBe(1);
    expect(differing.stdout).toMatch(
      /first in line 1 .*"40"\n +at a.xi:20:3: println.*"28"\n +at b.ir:35:12: \(CALL \(NAME _Iprintln/s,
    );
  });
});
