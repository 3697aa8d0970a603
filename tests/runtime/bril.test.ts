import { expect, test } from "vitest";
import { brilPipeline, runAsWritten, runUnit } from "../support/bril.ts";
import { folderWith, xi } from "../support/cli.ts";
import { needs, needsSystem } from "../support/tools.ts";

const inMain = (body) => `@main {\n  one = const 1; p: ptr<int> = alloc one;\n${body}\n}`;

test("each instruction counts once; labels, falling through and running off the end do not", () => {
  const text = `@f { nop; } @g: int { x = const 2; ret x; }
    @main { call @f; n = call @g; one = const 1; .a: .b: n = sub n one; more = ge n one; br more .a .c; .c: jmp .d; .d: print; }`;
  expect(runAsWritten(text)).toEqual({ stdout: "\n", end: { kind: "exit" }, instructions: 2 + 3 + 1 + 2 * 3 + 2 });
});

test.each([
  ["b = const false; br b .set .use;\n.set: x = const 1;\n.use: y = id x;", 5, "undefined variable x"],
  ["q = ptradd p one;\nstore q one;", 4, "q is out of bounds: it points to cell 1 of the 1 cell allocated on line 2"],
  ["x = load p;", 3, "p points to uninitialized data"],
  ["store p one; free p;\nx = load p;", 4, "p points into a block that was freed on line 3"],
  ["free p;\nfree p;", 4, "p is freed twice"],
  ["q = ptradd p one;\nfree q;", 4, "only the start of a block can be freed"],
  ["free p;\nq: ptr<bool> = alloc one;", 4, "a memory leak: the block that q gets here is not freed by the end"],
  ["x: int = get;", 3, "get without a corresponding set for x"],
  ["x: int = undef; y = id x; set z y; z = get;\nprint z;", 4, "z is undef"],
  ["x = call @f; } @f: int {\nnop;", 4, "@f ends without returning a value"],
])("%j crashes at its line", (body, line, words) => {
  const { end } = runAsWritten(inMain(body));
  expect(end).toMatchObject({ kind: "crash", span: { line }, detail: expect.stringContaining(words) });
});

const TRAPS = [
  ["zero = const 0; x = div one zero;", "division by zero"],
  ["zero = const 0; q: ptr<int> = alloc zero;", "cannot allocate fewer than one cell"],
  ["n = const 55296; c = int2char n;", "this number is the code of no character"],
  ["n = const 4611686018427387904; q: ptr<int> = alloc n;", "out of memory"],
];

test.each(TRAPS)("%j traps as written, and compiled", (body, words) => {
  const text = inMain(`print one; ${body}`);
  for (const run of [runAsWritten(text), runUnit(brilPipeline(text, { level: 2 }).compile())])
    expect(run).toMatchObject({ stdout: "1\n", end: { kind: "trap", words } });
});

test("an endless loop meets the limit, and endless recursion the end of the stack", () => {
  expect(runAsWritten("@main { .a: jmp .a; }", [], { instructions: 50_001 })).toMatchObject({
    end: { kind: "limit" },
    instructions: 50_001,
  });
  expect(runAsWritten("@main { call @main; }").end).toMatchObject({ kind: "trap", words: "stack overflow" });
});

/** All that holds the first block is a pointer far from it, while ten times the limit on memory comes and goes. */
const STRAYING = `@main(far: int) { one = const 1; size = const 100000; n = const 100; zero = const 0;
    p: ptr<int> = alloc one; store p size; p = ptradd p far;
  .top: q: ptr<int> = alloc size; store q n; free q; n = sub n one; more = gt n zero; br more .top .out;
  .out: back = sub zero far; p = ptradd p back; x = load p; print x; free p; }`;

test("a block lasts until it is freed, wherever its pointer strays, and no longer", () => {
  const limits = { memoryBytes: 8e6 };
  for (const unit of [brilPipeline(STRAYING).compile(0), brilPipeline(STRAYING, { level: 0 }).compile()])
    expect(runUnit(unit, ["-100000000"], limits)).toMatchObject({ stdout: "100000\n", end: { kind: "exit" } });
});

test("the binary prints, traps, frees and reads its arguments as the interpreter does", (context) => {
  needsSystem(context, "POSIX");
  needs(context, "cc");
  const cwd = folderWith({
    "args.bril":
      "@main(n: int, b: bool, c: char) { one = const 1; p: ptr<int> = alloc one; print n b c p; print; free p; }",
    "straying.bril": STRAYING,
    ...Object.fromEntries(TRAPS.map(([body], k) => [`trap${k}.bril`, inMain(body)])),
  });
  const words = ["-9223372036854775808", "false", "𝄞"];
  const printed = `${words.join(" ")} [object Object]\n\n`;
  for (const how of [[], ["--native"]])
    expect(xi(["run", "args.bril", ...how, "--", ...words], { cwd }).stdout).toBe(printed);
  expect(xi(["run", "straying.bril", "--native", "--set", "max-memory=8M", "--", "-100000000"], { cwd }).stdout).toBe(
    "100000\n",
  );
  for (const [k, [, trap]] of TRAPS.entries())
    expect(xi(["run", `trap${k}.bril`, "--native"], { cwd })).toMatchObject({ status: 3, stderr: `${trap}\n` });
});

test.each([
  [["1", "true"], "main takes 3 arguments (n: int, b: bool, c: char)"],
  [["1.5", "true", "x"], "main's parameter n takes a whole number of 64 bits"],
  [["1", "trues", "x"], "main's parameter b takes true or false"],
  [["1", "falsy", "x"], "main's parameter b takes true or false"],
  [["1", "true", "xy"], "main's parameter c takes one character"],
])("the arguments %j are refused before a run, and by the compiled code itself", (args, words) => {
  const unit = brilPipeline("@main(n: int, b: bool, c: char) { print n; }").compile();
  expect(() => runUnit(unit, args)).toThrow(words);
  expect(runUnit({ ...unit, own: null }, args)).toMatchObject({ stdout: "", end: { kind: "trap", words } });
});
