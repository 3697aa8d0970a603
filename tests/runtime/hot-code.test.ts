import { expect, test } from "vitest";
import { MAX_INT, MIN_INT, OPERATORS } from "../../compiler/ir/operators.ts";
import { countsOf, returnedValues, startVm } from "../../runtime/request.ts";
import { translate } from "../../runtime/translate/translate.ts";
import { BREAK_BIT } from "../../runtime/vm/bytecode.ts";
import { HotCode } from "../../runtime/vm/hot/hot-code.ts";
import { NODE_HOST } from "../../src/hosts/node/host.ts";
import { compile } from "../support/compile.ts";

/** What a run looks like at each of its pauses, and at its end. */
function history(unit, hotCode, more) {
  const request = { host: NODE_HOST, args: ["test"], input: new Uint8Array(), ...more };
  const vm = startVm(translate(unit, { ...request, withDebugInfo: false }).program, request, false);
  vm.hotCode = hotCode;
  const pauses = [];
  while (!vm.end) {
    vm.advance(997);
    pauses.push([vm.pc, countsOf(vm)]);
  }
  expect(vm.program.code.some((field) => field >= BREAK_BIT)).toBe(hotCode !== null);
  return { pauses, end: vm.end, output: Buffer.from(vm.output.captured()).toString(), results: returnedValues(vm) };
}

function expectSameWhenHot(unit, more = {}) {
  const cold = history(unit, null, more);
  expect(history(unit, new HotCode(300), more)).toEqual(cold);
  return cold;
}

const TEXT = `use io use conv
seen: bool[40]
euclid(a: int, b: int): int, int, int {
  if b == 0 { return a, 1, 0 }
  g: int, x: int, y: int = euclid(b, a % b)
  return g, y, x - a / b * y
}
count(n: int, sum: int): int { if n == 0 { return sum } return count(n - 1, sum + n) }
main(args: int[][]) {
  i: int = 0
  while true {
    g: int, x: int, _ = euclid(i * 7919, 104729 - i)
    row: int[i]
    seen[i] = x < 0
    if seen[i / 2] print(unparseInt(g + x + count(10 * i, length(row))))
    i = i + 1
  }
}`;

test.each(["irgen", "cfg", "ssa", "isel", "regalloc", "frame"])(
  "hot code runs, counts and traps alike after %s",
  (at) => {
    expect(expectSameWhenHot(compile(TEXT, { at })).end).toMatchObject({ kind: "trap", index: 40n, length: 40n });
  },
);

const WORDS = [1n, -1n, 3n, 33n, 63n, 2n ** 31n, -(2n ** 32n), 0x123456789abcdefn, MIN_INT, MAX_INT];

test.each(Object.entries(OPERATORS))("hot code agrees on %s", (_, { sign }) => {
  // The first rounds only warm the loop up. Each operand is a variable once, and a constant once.
  const uses = WORDS.flatMap((word) => [`x ${sign} ${word}`, `${word} ${sign} x`, `x ${sign} h`]);
  const text = `
    global words = [${WORDS.join(", ")}]
    func f() -> 1 {
    entry:
      i = 0
      h = 1
      jump loop
    loop:
      k = i % ${WORDS.length}
      k = k * 8
      p = @words + k
      x = load.any [p]
      ${uses.map((use) => `t = ${use}\n h = h * 31\n h = h + t\n h = h | 1\n h = h + t\n h = select h, h, 1`).join("\n")}
      i = i + 1
      br i < 40, loop, done
    done:
      tailcall @same(h)
    }
    func same(h) -> 1 {
    entry:
      return h
    }`;
  expect(expectSameWhenHot(compile(text), { entry: "f" }).end.kind).toBe("exit");
});
