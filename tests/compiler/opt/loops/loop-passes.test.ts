import { expect, test } from "vitest";
import { compile, stepsOf } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { behaviour, LoopPrograms } from "../loop-programs.ts";

const ORDERS = [
  ["copyprop", "rotate", "licm", "unswitch", "ranges", "licm", "select", "carry", "unroll"],
  ["ranges", "select", "rotate", "cleancfg", "carry", "unroll", "ranges", "rotate", "unswitch", "licm"],
];

test.each(ORDERS.map((passes, k) => [passes, k]))("random loops behave the same after %j", (passes, seed) => {
  const random = new LoopPrograms(seed);
  let compared = 0;
  for (let count = 0; count < 30; count++) {
    const text = random.program();
    const [before, after] = [compile(text), compile(text, { passes })];
    for (const input of Array.from({ length: 5 }, () => random.input())) {
      const expected = behaviour(before, input, 5000);
      if (expected === null) continue;
      expect(behaviour(after, input, 50_000), `${text}\n${input}`).toBe(expected);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(100);
});

test("random recurrences behave the same at -O2", () => {
  const random = new LoopPrograms(5);
  for (let count = 0; count < 40; count++) {
    const text = random.recurrence();
    expect(behaviour(compile(text, { level: 2, roots: null }), "", 50_000), text).toBe(
      behaviour(compile(text), "", 50_000),
    );
  }
});

test("a cycle with two ways in is left to work as it did", () => {
  const text = `extern println as _Iprintln_pai
    extern unparseInt as _IunparseInt_aii
    func main(args) as _Imain_paai {
    entry:
      n = length args
      a = newarray.int 5
      br n > 1, left, right
    left:
      i = φ(entry: 0, right: j2)
      i2 = i + 1
      text = call @unparseInt(i2)
      call @println(text)
      jump right
    right:
      j = φ(entry: 0, left: i2)
      g1 = check j < 5
      j2 = j + 1
      br j2 < 9, left, done
    done:
      return
    }`;
  for (const passes of ORDERS)
    expect(behaviour(compile(text, { passes }), "", 5000)).toBe("2\n4\n6\narray index out of bounds");
});

test.each(["rotate", "licm", "unswitch", "ranges", "carry", "unroll", "select"])(
  "each step of %s has a sentence and a line of pseudocode",
  (name) => {
    const steps = stepsOf(example(`${name}.xi`), name, { passes: [...new Set(["rotate", name])] });
    expect(steps).not.toEqual([]);
    for (const { kind, words, pseudocode } of steps) {
      expect(words).toMatch(/^.{20,220}\.$/);
      expect(pseudocode.flatMap(({ kinds }) => kinds)).toContain(kind);
    }
  },
);
