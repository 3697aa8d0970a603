import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { complete, endEntry, execute } from "../../../src/commands/execute.ts";
import { folderWith } from "../../support/cli.ts";
import { openSession } from "../../support/session.ts";

const PROGRAM = `use io
count: int = 3
table: int[4]
bump(): int { count = count + 1; table[0] = count; return count }
get(a: int[], i: int): int {
  x: int = a[i]
  return x
}
pair(n: int): int, bool { return n, true }
main(args: int[][]) {
  println({get({65, 66}, 1)})
}
`;

async function prompt(...args) {
  const opened = await openSession(...args);
  return { ...opened, value: async (...lines) => (await opened.type(...lines)).data?.value };
}

describe("expressions and statements", () => {
  test("need no file and no use", async () => {
    const { type, value } = await prompt();
    expect(await value("6 * 7")).toBe("42");
    expect(await value("{}")).toBe("{}");
    expect(await value('parseInt("12")')).toBe("12, true");
    expect(await type("println(unparseInt(5))")).toMatchObject({ text: "5", data: { stdout: "5\n", value: null } });
  });

  test.each(["irgen", "traces", "ssa", "isel", "regalloc", "emit"])(
    "keep their state after %s at -O2",
    async (stage) => {
      const { type, value } = await prompt(PROGRAM, { level: "2" });
      await type(`:goto ${stage}`, "x: int[] = table", "rows: int[][] = {x, x}", "bump()");
      expect((await type("bump()")).data).toMatchObject({ value: "5", stage, trap: null });
      expect(await value("rows[0][1] = 9", "get(rows[1], 1) + x[0] + table[1]")).toBe("23");
      expect(await value("pair(count)")).toBe("5, true");
    },
  );

  test("are never run twice", async () => {
    const { type } = await prompt(PROGRAM);
    expect((await type('n: int = bump() print("once")')).data.stdout).toBe("once");
    expect((await type("n + count")).data).toMatchObject({ value: "8", stdout: "" });
  });

  test("carry more variables than there are registers", async () => {
    const { value } = await prompt(PROGRAM);
    const many = Array.from({ length: 70 }, (_, k) => `v${k}: int = ${k}`).join("; ");
    expect(await value(":goto emit", many, "v3 = v69 + 1", "v3 + v40")).toBe("110");
  });

  test("may declare a variable again, from its old value", async () => {
    const { type, value } = await prompt();
    expect(await value("x: int = 5", "x: int[] = {x, x + 1}; x: bool = x[1] == 6", "x")).toBe("true");
    expect((await type("x: int = x")).text).toContain("the value of `x` must be int");
  });

  test("leave a library function's name to the program or the prompt", async () => {
    const { value } = await prompt("print(n: int): int { return n + 1 }");
    expect(await value("eof: int = 2", "print(eof) + length(unparseInt(10))")).toBe("5");
  });

  test("lose nothing to a trap, a limit or Ctrl-C", async () => {
    const { session, type, value } = await prompt(PROGRAM);
    const trapped = await type("n: int = 1", 'n = 2; print("so far"); n = get(table, 9)');
    expect(trapped.data).toMatchObject({ trap: "array index out of bounds", stdout: "so far" });
    expect(trapped.text).toContain("on line 6: array index out of bounds (index 9, length 4)");
    const stopped = await execute(session, "while true n = n + 1", { signal: AbortSignal.timeout(30) });
    expect(stopped.ok).toBe(false);
    expect((await type(":set max-instructions 1000", "while true n = n + 1")).text).toContain("limit");
    expect(await value("n")).toBe("1");
  });

  test("take an else on the next line", async () => {
    const { type } = await prompt();
    expect((await type("n: int = 7", 'if n > 9 print("big")')).text).toBe("");
    expect((await type('else if n > 5 { n = 0 print("medium") }')).text).toBe("medium");
    expect(await type('else print("small")')).toMatchObject({ ok: true, text: "" });
    expect((await type("else n = 1")).text).toContain("this `else` has no `if`");
  });

  test("are blamed with a caret", async () => {
    const { type } = await prompt(PROGRAM);
    expect((await type("1 + true")).text).toMatch(/^<prompt>:1:5: error: .*\n 1 \| 1 \+ true\n {3}\| {5}\^~~~$/);
    expect((await type("return 1")).text).toContain("`return` belongs inside a function");
    expect((await type("goto ssa")).text).toContain(":goto ssa");
  });

  test("stand alone beside a program that is not Xi", async () => {
    const { type, value } = await prompt("func f() -> 1 {\nentry:\n  return 1\n}\n", {}, "f.xir");
    expect(await value("2 + 2")).toBe("4");
    expect((await type("f()")).text).toContain("stands alone");
    expect(await type("g() {}")).toMatchObject({ ok: false, text: expect.stringContaining("not Xi") });
  });

  test("complete variables and functions", async () => {
    const { session, type } = await prompt(PROGRAM);
    await type("path: int = 1");
    expect(complete(session, "1 + pa").candidates.toSorted()).toEqual(["pair", "parseInt", "path"]);
  });
});

describe("an unfinished entry", () => {
  test("goes on over an empty line between braces", async () => {
    const { value } = await prompt();
    expect(await value("f(n: int): int {", "", "  return n +", "1 }", "f(1)")).toBe("2");
  });

  test("ends with its error", async () => {
    const { session, type } = await prompt();
    expect(await type("1 +", "")).toMatchObject({ ok: false, text: expect.stringContaining("expected an expression") });
    expect((await type("f() {", "", "")).ok).toBe(false);
    expect(await type("f() {", ":breaks")).toMatchObject({ status: 1, text: expect.stringMatching(/`}`.*no break/s) });
    await type("f() {");
    expect(await endEntry(session)).toMatchObject({ ok: false });
    expect(await endEntry(session)).toBeNull();
  });
});

describe("functions", () => {
  test("replace those of the file, whose lines stay where they were", async () => {
    const { type } = await prompt(PROGRAM);
    await type("get(a: int[], i: int): int { print(unparseInt(i)) return a[0] }");
    expect((await type(":run")).data.stdout).toBe("1A\n");
    expect((await type(":source")).text).toMatch(/^10 main\(/m);
    expect((await type("bump()", ":fn")).data.functions).not.toContain("_prompt");
  });

  test("are compiled to the end, although nothing calls them", async () => {
    const { type } = await prompt(PROGRAM, { level: "2" });
    expect((await type("square(n: int): int { return n * n }", ":fn square", ":goto emit", ":asm")).text).toMatch(
      /imul/,
    );
  });

  test("are refused if they are wrong or break the program", async () => {
    const { type, value } = await prompt(PROGRAM);
    expect((await type("f(): int {", "  return nothing", "}")).text).toMatch(/^<prompt>:2:10: error/);
    expect((await type("get(): int { return 1 }")).text).toMatch(/^test.xi:11:.*nothing has changed/s);
    expect((await type("use nowhere")).text).toMatch(/^<prompt>:1:5: error/);
    expect(await value("get({7}, 0)")).toBe("7");
  });

  test("outlast :reload and :set, but not :load", async () => {
    const path = join(folderWith({ "p.xi": PROGRAM }), "p.xi");
    const { type, value } = await prompt();
    await type(`:load ${path}`, "twice(): int { return 2 * count }", "n: int = bump()", ":set level 2");
    expect(await value(":reload", "twice()")).toBe("8");
    writeFileSync(path, PROGRAM.replace("= 3", "= 50"));
    expect(await value(":reload", "twice() + n")).toBe("104");
    expect((await type(`:load ${path}`, "twice()")).ok).toBe(false);
    expect((await type("n")).ok).toBe(false);
  });
});
