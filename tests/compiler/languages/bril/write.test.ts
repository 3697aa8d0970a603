import { expect, test } from "vitest";
import { drain } from "../../../../compiler/core/step.ts";
import { Editor } from "../../../../compiler/ir/editor.ts";
import { instrsOf } from "../../../../compiler/ir/ir.ts";
import { fold, MAX_INT, MIN_INT, OPERATORS } from "../../../../compiler/ir/operators.ts";
import { brilJson, brilText } from "../../../../compiler/languages/bril/print.ts";
import { propagateCopies } from "../../../../compiler/opt/scalar/copyprop.ts";
import { brilOf, withDefaultsForBril } from "../../../../compiler/pipeline/bril-output.ts";
import { DEFAULT_OPTIONS } from "../../../../compiler/pipeline/options.ts";
import { asJson, brilPipeline, runAsWritten, writtenBack } from "../../../support/bril.ts";

const FOR_BRIL = withDefaultsForBril({ ...DEFAULT_OPTIONS, level: 2 });

/** Checks that it behaves as before, with all of brili's checks. */
function checked(text, options, ...runs) {
  const written = writtenBack(text, options);
  for (const args of runs) {
    const [before, after] = [text, written].map((each) => runAsWritten(each, args));
    expect(before.end.kind).toBe("exit");
    expect([after.stdout, after.end], written).toEqual([before.stdout, before.end]);
  }
  return written;
}

test("versions of a variable become that variable again, and a swap takes one spare", () => {
  const text = `@main(a: int, b: int, n: int) {
    .top: one = const 1; t = id a; a = id b; b = id t; n = sub n one; more = gt n one; br more .top .out;
    .out: print a b; }`;
  expect(checked(text, { passes: [] }, ["1", "2", "4"], ["1", "2", "5"])).toMatchInlineSnapshot(`
    "@main(a: int, b: int, n: int) {
      c1.1: int = const 1;
      jmp .top;
    .edge.1:
      t2: int = id b;
      b: int = id a;
      a: int = id t2;
    .top:
      n: int = sub n c1.1;
      more: bool = gt n c1.1;
      br more .edge.1 .out;
    .out:
      print b a;
    }
    "
  `);
});

test("a value that outlives the next version of its variable keeps its own", () => {
  const text = `@main(n: int) { x = const 0; one = const 1;
    .top: last = id x; x = add x one; more = lt x n; br more .top .out; .out: print last; }`;
  for (const level of [0, 1, 2]) checked(text, { level }, ["1"], ["5"]);
});

test("a constant is made once for a loop, and only on the path that needs it", () => {
  const text = `@main(n: int, rare: bool) {
      br rare .side .top;
    .side: seven = const 7; print seven; ret;
    .top: three = const 3; n = sub n three; more = gt n three; br more .top .out;
    .out: print n; }`;
  const counts = (args) => runAsWritten(checked(text, { level: 0 }, args), args).instructions;
  expect(counts(["303", "false"])).toBeLessThanOrEqual(3 * 100 + 4);
  expect(counts(["0", "true"])).toBeLessThanOrEqual(4);
});

test("without a level's improvements, the result shows just what the listed passes did", () => {
  const text = "@main(a: int) { dead = mul a a; x = add a a; y = add a a; print x y; }";
  const operations = (passes) => writtenBack(text, { passes }).match(/mul|add/g);
  expect([[], ["dce"], ["gvn"]].map(operations)).toEqual([
    ["mul", "add", "add"],
    ["add", "add"],
    ["mul", "add"],
  ]);
});

test("what is unset on one path is never read there, though a pass moves its use", () => {
  const text = `@main(go: bool, n: int) { one = const 1; zero = const 0;
      br go .make .top;
    .make: x = add n one; p: ptr<int> = alloc x; u: char = undef;
    .top: br go .use .next;
    .use: y = mul x x; q = ptradd p one; store q y; z = load q; print z;
    .next: n = sub n one; more = gt n zero; br more .top .out;
    .out: br go .release .end;
    .release: free p;
    .end: }`;
  for (const options of [{ passes: ["licm"] }, { level: 1 }, FOR_BRIL])
    checked(text, options, ["true", "3"], ["false", "3"]);
});

test("an int, a bool and a char that the passes have made one value get their own types back", () => {
  const text = `@main(c: char, n: int) { k = char2int c; more = lt k n; br more .yes .no;
    .yes: i = const 1; b = const true; d = const 'a'; e = const 97; jmp .out;
    .no: i = const 0; b = const false; d = id c; e = id k;
    .out: same = ceq c d; sum = add i e; print i b d e same sum; }`;
  for (const options of [{ level: 1 }, { level: 2 }, FOR_BRIL]) checked(text, options, ["x", "0"], ["x", "500"]);
});

test("a pointer that strength reduction steps by bytes is stepped by cells", () => {
  const text = `@main(n: int) { one = const 1; two = const 2; i = const 0; size = mul n two;
      rows: ptr<ptr<int>> = alloc one; p: ptr<int> = alloc size; store rows p;
    .top: k = mul i two; cell = ptradd p k; store cell i; i = add i one; more = lt i n; br more .top .out;
    .out: row = load rows; last = ptradd row k; x = load last; print x; free row; free rows; }`;
  const written = checked(text, { level: 1, settings: { osr: "always" } }, ["1"], ["6"]);
  expect(written).toMatch(/(\S+): ptr<int> = ptradd \1 c2/);
  expect(written).not.toMatch(/div|const (8|16)/);
  expect(() => writtenBack(text.replace("ptradd row k", "id row"), { settings: { lftr: "force" } })).toThrow(
    "on line 3 cannot be written in Bril: all that it does with a pointer is add to it",
  );
});

test.each(["_alloc", "_alloc b", "_alloc int", "_alloc'int", "_free", "_int2char", "_start"])(
  "a function may be called %s, like one of the library's",
  (name) => {
    const text = "@f(x: int): int { print x; ret x; } @main { a = const 1; b: int = call @f a; print b; }";
    const pipeline = brilPipeline(asJson(text).replaceAll('"f"', JSON.stringify(name)), { level: 0 });
    const written = brilJson(brilOf(pipeline.compile(pipeline.lastIrIndex), pipeline.options));
    expect(runAsWritten(written).stdout).toBe("1\n1\n");
  },
);

test("each literal is one that a double holds, as brili needs", () => {
  const text = "@main { a = const 3037000499; b = mul a a; c = const 9223372036854775807; d = sub a c; print b c d; }";
  const literals = checked(text, { level: 1 }, []).match(/(?<=const )-?\d+/g);
  expect(literals.filter((digits) => BigInt(Number(digits)) !== BigInt(digits))).toEqual([]);
});

test.each(Object.keys(OPERATORS))("the IR's %s can be written, for a plug-in that makes it", (op) => {
  const pipeline = brilPipeline("@main(a: int, b: int) { x = add a b; print x; }", { level: 0 });
  const unit = pipeline.compile(pipeline.lastIrIndex);
  const edit = new Editor(unit.ir.functions[0]);
  drain(propagateCopies(edit, null));
  const sum = instrsOf(edit.fn).find((instr) => instr.op === "add");
  edit.rewrite(sum, { op, results: sum.results, args: sum.args });
  const written = brilText(brilOf(unit, pipeline.options));
  const numbers = [1n, -1n, 3n, -7n, 65n, 0x1234_5678_9abcn, MAX_INT, MIN_INT];
  for (const a of [0n, ...numbers])
    for (const b of numbers)
      expect(runAsWritten(written, [`${a}`, `${b}`]).stdout, `${a}, ${b}`).toBe(`${fold(op, a, b)}\n`);
});

test("-O2 leaves a loop of calls no jump, copy or constant", () => {
  const text = `@step(x: int): int { three = const 3; y = mul x three; z = id y; ret z; }
    @main(n: int) { i = const 0; x = const 1;
    .test: v = id i; more = lt v n; br more .body .out;
    .body: x = call @step x; one = const 1; i = add v one; print x; jmp .test;
    .out: }`;
  const written = checked(text, FOR_BRIL, ["0"], ["7"]);
  const [few, many] = ["100", "200"].map((n) => runAsWritten(written, [n]).instructions);
  expect((many - few) / 100).toBe(5);
});
