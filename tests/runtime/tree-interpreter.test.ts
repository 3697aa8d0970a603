import fc from "fast-check";
import { expect, test } from "vitest";
import { symbol } from "../../compiler/ir/operand.ts";
import { fold, MAX_INT, MIN_INT, OPERATORS } from "../../compiler/ir/operators.ts";
import { at, call, cjump, eseq, jump, label, mem, move, num, op, ret, runTrees, treeFunction } from "./trees.ts";

const evaluate = (body, others = [], data = []) => runTrees([treeFunction("f", 0, 1, body), ...others], data);

const EDGES = [
  0n,
  1n,
  -1n,
  31n,
  32n,
  33n,
  63n,
  64n,
  2n ** 31n,
  -(2n ** 31n),
  2n ** 32n,
  2n ** 32n - 1n,
  MIN_INT,
  MAX_INT,
];
const word = fc.oneof(fc.constantFrom(...EDGES), fc.bigInt(MIN_INT, MAX_INT), fc.bigInt(-99n, 99n));

test.each(Object.keys(OPERATORS))("%s agrees with constant folding, as a value and as a condition", (name) => {
  const property = fc.property(word, word, (a, b) => {
    const expr = op(name, num(a), num(b));
    const body = () => [cjump(expr, "yes", "no"), label("yes"), ret(expr, num(1)), label("no"), ret(expr, num(0))];
    const { end, results } = runTrees([treeFunction("f", 0, 2, body)]);
    const expected = fold(name, a, b);
    if (expected === null) expect(end).toMatchObject({ kind: "trap", words: "division by zero" });
    else expect(results).toEqual([expected, expected === 0n ? 0n : 1n]);
  });
  fc.assert(property, { seed: 1, numRuns: 150, examples: [[MIN_INT, -1n]] });
});

test("an operand keeps its value when a later ESEQ sets the temporary", () => {
  const { results } = evaluate((a) => [move(a, num(1)), ret(op("sub", a, eseq(move(a, num(10)), a)))]);
  expect(results).toEqual([-9n]);
});

test("a move finds its destination before its source", () => {
  const { results } = evaluate((a, b) => [
    move(a, call("_xi_alloc", num(16))),
    move(b, a),
    move(mem(a), eseq(move(a, op("add", a, num(8))), num(7))),
    ret(mem(b)),
  ]);
  expect(results).toEqual([7n]);
});

test("a function's address is a value that can be stored and called", () => {
  const twice = treeFunction("twice", 1, 1, (a) => [ret(op("add", a, a))]);
  const table = { name: "table", kind: "global", words: [symbol("twice")] };
  expect(evaluate(() => [ret(call(mem(symbol("table")), num(21)))], [twice], [table]).results).toEqual([42n]);
});

test("statements are counted, but not labels", () => {
  const { counts } = evaluate((a) => [
    move(a, num(0)),
    label("loop"),
    move(a, op("add", a, num(1))),
    cjump(op("lt", a, num(5)), "loop", "done"),
    label("done"),
    ret(a),
  ]);
  expect(counts).toEqual({ instructions: 12, loads: 0, stores: 0 });
});

test("a temporary is unset only if the path taken skips it", () => {
  const body = (taken) => (a) => [
    cjump(num(taken), "set", "use"),
    label("set"),
    move(a, num(3)),
    label("use"),
    { ...ret(a), span: at(9) },
  ];
  expect(evaluate(body(1)).results).toEqual([3n]);
  expect(evaluate(body(0)).end).toEqual({
    kind: "crash",
    detail: "the temporary a is read before it is set",
    span: at(9),
    function: "f",
  });
});

const fresh = call("_xi_alloc", num(8));

test.each([
  ["load from the wild address 0x10", ret(mem(num(16)))],
  ["store to the wild address", move(mem(op("add", fresh, num(800))), num(1))],
  ["not aligned", ret(mem(op("add", fresh, num(1))))],
  ["read-only", move(mem(symbol("text")), num(1))],
  ["call to the wild address 0x5", ret(call(num(5)))],
  ["call to elsewhere, which is not defined", ret(call("elsewhere"))],
  ["too few arguments for _xi_alloc", ret(call("_xi_alloc"))],
  ["array at the wild address", ret(call("_Iprint_pai", num(0)))],
  ["copy of 80 bytes from", ret(call("memcpy", fresh, fresh, num(80)))],
  ["jump to the label nowhere", jump("nowhere")],
])("a crash says what and where: %s", (words, stmt) => {
  const text = { name: "text", kind: "text", words: [num(1)] };
  const { end } = evaluate(() => [{ ...stmt, span: at(4) }], [], [text]);
  expect(end).toEqual({ kind: "crash", detail: expect.stringContaining(words), span: at(4), function: "f" });
});
