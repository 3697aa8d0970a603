import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MAX_INT, MIN_INT, OPERATORS } from "../../../compiler/ir/operators.ts";
import { OUTPUT_FORMATS } from "../../../compiler/output/formats.ts";
import { DEFAULT_OPTIONS } from "../../../compiler/pipeline/options.ts";
import { settingsOf } from "../../../compiler/pipeline/settings.ts";
import { targetFor } from "../../../compiler/targets/index.ts";
import { packageRoot } from "../../../runtime/toolchain/package-root.ts";
import { runNative } from "../../../runtime/toolchain/run-native.ts";
import { hostPlatform } from "../../fuzz/native.ts";
import { folderWith, xi } from "../../support/cli.ts";
import { compile } from "../../support/compile.ts";
import { run } from "../../support/run.ts";
import { needs } from "../../support/tools.ts";

const LIBRARY_FOLDER = join(packageRoot(), "runtime", "c");
const LIBRARY_FILES = readdirSync(LIBRARY_FOLDER)
  .filter((name) => name.endsWith(".c"))
  .map((name) => join(LIBRARY_FOLDER, name));

const SHOW = `
extern println as _Iprintln_pai
extern unparse as _IunparseInt_aii
private func show(x) {
entry:
  text = call @unparse(x)
  tailcall @println(text)
}`;

const EDGES = [0n, 1n, -1n, 7n, 64n, 65n, MIN_INT, MAX_INT];
const OPERATIONS = Object.values(OPERATORS).map(({ sign, divides }, k) =>
  divides
    ? `br b == 0, after${k}, divide${k}\ndivide${k}:\nx = a ${sign} b\ncall @show(x)\njump after${k}\nafter${k}:`
    : `x = a ${sign} b\ncall @show(x)`,
);
const ARITHMETIC = `${SHOW}
func operate(a, b) {
entry:
  ${OPERATIONS.join("\n")}
  return
}
func main(args) {
entry:
  ${EDGES.flatMap((a) => EDGES.map((b) => `call @operate(${a}, ${b})`)).join("\n")}
  x = 1 / 0
  return
}`;

/** Its names are keywords of C, or alike but for a prime. */
const TOUR = `use io use conv
table: int[3][2]
none: int[]
count: int = 5
printf(for: int, a: int, a': int): int, int[], bool { count = count + 1 return for - a', {a, a'}, a < a' }
split(word: int[]): int, bool { n: int, ok: bool = parseInt(word) return n, ok }
main(args: int[][]) {
  x: int, pair: int[], less: bool = printf(1, 2, 3)
  table[2] = pair
  a: int = 1  b: int = 2
  while count < 9 { t: int = a  a = b  b = t  count = count + 1 }
  n: int, _ = split("-12")
  if less println(unparseInt(x + a * 10 + n + table[2][1] + length(none)) + " é")
  largest: int = 9223372036854775806 + length(args)
  if largest > 0 & largest + 1 < largest println("wraps")
  pair[length(args) + 1] = 0
}`;

/** Each turn would need a frame with arguments on the stack: some gigabytes in all. */
const TAIL_CALLS = `${SHOW}
private func even(n) -> 2 {
entry:
  br n == 0, done, more
done:
  return 1, 1
more:
  m = n - 1
  tailcall @odd(m, 1, 2, 3, 4, 5, 6, 7)
}
private func odd(n, a, b, c, d, e, f, g) -> 2 {
entry:
  br n == 0, done, more
done:
  return f, g
more:
  m = n - a
  next = @even
  tailcall next(m)
}
func main(args) {
entry:
  x, y = call @even(100000001)
  call @show(x)
  tailcall @show(y)
}`;

const ENDLESS = `use io
spin(n: int) { while n != 0 { n = n + 2 } }
main(args: int[][]) { spin(length(args)) println("ended") }`;

describe.each([
  ["llvm", "clang"],
  ["c", "cc"],
])("--emit %s", (form, compiler) => {
  const { extension, print } = OUTPUT_FORMATS.find(({ name }) => name === form);
  const emitted = (unit) => print(unit.ir, unit.source, targetFor(settingsOf(DEFAULT_OPTIONS)));

  async function outcome(unit, limits = {}) {
    const inputs = [{ text: emitted(unit), extension }];
    const io = { stdin: Buffer.from("") };
    const request = { platform: hostPlatform(), abi: "2011", inputs, programName: "test", args: [], io, limits };
    const { stdout, end } = await runNative(request);
    return { stdout: Buffer.from(stdout).toString(), end };
  }

  test.for([
    ["every operator on extreme operands", ARITHMETIC, 0, "division by zero"],
    ["globals, rows, several results and a swap at -O0", TOUR, 0, "array index out of bounds"],
    ["the same at -O2", TOUR, 2, "array index out of bounds"],
  ])("agrees with the interpreter: %s", async ([, text, level, words], context) => {
    needs(context, "cc", compiler);
    const unit = compile(text, { level });
    expect(await outcome(unit)).toEqual({ stdout: run(unit).stdout, end: { kind: "trap", words } });
  });

  test("an endless loop stays endless", async (context) => {
    needs(context, "cc", compiler);
    const limited = await outcome(compile(ENDLESS), { milliseconds: 200 });
    expect(limited).toEqual({ stdout: "", end: { kind: "limit", limit: "time" } });
  });

  test("compiles with no options and no warnings, and its tail calls still take no stack", (context) => {
    needs(context, compiler);
    const cwd = folderWith({ [`program${extension}`]: emitted(compile(TAIL_CALLS)) });
    const { stderr } = spawnSync(compiler, [`program${extension}`, ...LIBRARY_FILES], { cwd, encoding: "utf8" });
    expect(stderr.replace(/.*override-module.*\n1 warning generated.\n/, "")).toBe("");
    expect(execFileSync(join(cwd, "a.out"), { encoding: "utf8" })).toBe("6\n7\n");
  });

  test("links with our own code, and shares its calls and its empty array", (context) => {
    needs(context, "cc", compiler);
    const cwd = folderWith({
      "part.ixi": "parts(n: int): int, int[]",
      "part.xi": "none: int[]\nparts(n: int): int, int[] { return n + 1, none }",
      "main.xi": `use io use conv use part
        mine: int[]
        main(args: int[][]) { n: int, a: int[] = parts(41) if a == mine println(unparseInt(n + length(a))) }`,
    });
    expect(xi(["build", "part.xi", "--emit", form], { cwd }).status).toBe(0);
    expect(xi(["build", "main.xi", `part${extension}`], { cwd }).status).toBe(0);
    expect(execFileSync(join(cwd, "main"), { encoding: "utf8" })).toBe("42\n");
  });

  test("refuses an ABI that it cannot follow", () => {
    const cwd = folderWith({ "a.xi": ENDLESS });
    const { status, stderr } = xi(["build", "a.xi", "--emit", form, "--set", "abi=win64"], { cwd });
    expect(stderr).toContain(`--emit ${form} follows only abi=2011, not abi=win64`);
    expect([status, readdirSync(cwd)]).toEqual([2, ["a.xi"]]);
  });
});

test("C reaches a cell by its array and index", () => {
  const { ir, source } = compile("get(rows: int[][], i: int): int { return rows[i][1] / i }");
  const text = OUTPUT_FORMATS.find(({ name }) => name === "c").print(
    ir,
    source,
    targetFor(settingsOf(DEFAULT_OPTIONS)),
  );
  expect(text.slice(text.lastIndexOf("word xi_get"))).toMatchInlineSnapshot(`
    "word xi_get(array rows_1, word i_1) {
      word t2, t5, t7, t8;
      array t1;
      t2 = LENGTH(rows_1);
      check(i_1, t2);
      t1 = ROW(rows_1, i_1);
      t5 = LENGTH(t1);
      check(1, t5);
      t7 = INT(t1, 1);
      t8 = quotient(t7, i_1);
      return t8;
    }
    "
  `);
});
