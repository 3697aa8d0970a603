// The IR's operators that Bril lacks, as functions that need only Bril's own. A pass may make any of them.
import type { IrFunction } from "../../../ir/ir.ts";
import { type BinaryOp, MIN_INT } from "../../../ir/operators.ts";
import { BOOL, INT, type Signature } from "../../../ir/source-type.ts";
import { builtInModule } from "../../built-in.ts";

export const BOOL_TO_INT = "int";
type Helped = BinaryOp | typeof BOOL_TO_INT;

/** Repeats `step` on x as often as a shift by b does. */
const shifting = (step: string): string => `
  n = b & 63
  x = a
  jump test
test:
  br n > 0, step, done
step:
  n = n - 1
  ${step}
  jump test
done:
  return x`;

/** Each is the body of a function of a and b. The divisions and the product are from Warren, Hacker's Delight. */
const BODIES: Readonly<Partial<Record<Helped, string>>> = {
  [BOOL_TO_INT]: `
  br a != 0, yes, no
yes:
  return 1
no:
  return 0`,
  and: `
  x = 0
  n = 64
  jump bit
bit:
  x = x + x
  br a < 0, second, next
second:
  br b < 0, both, next
both:
  x = x + 1
  jump next
next:
  a = a + a
  b = b + b
  n = n - 1
  br n > 0, bit, done
done:
  return x`,
  or: `
  both = a & b
  x = a + b
  x = x - both
  return x`,
  xor: `
  both = a & b
  x = a | b
  x = x - both
  return x`,
  shl: shifting("x = x + x"),
  sar: shifting(`half = x / 2
  twice = half + half
  isRoundedUp = twice > x
  x = half - isRoundedUp`),
  shr: shifting(`x = x >> 1
  br x < 0, clear, test
clear:
  x = x + ${MIN_INT}`),
  udiv: `
  br b < 0, huge, small
huge:
  q = a >=u b
  return q
small:
  q = a >>> 1
  q = q / b
  q = q + q
  whole = q * b
  rest = a - whole
  more = rest >=u b
  q = q + more
  return q`,
  mulh: `
  a0 = a & ${2 ** 32 - 1}
  a1 = a >> 32
  b0 = b & ${2 ** 32 - 1}
  b1 = b >> 32
  low = a0 * b0
  low = low >>> 32
  first = a1 * b0
  first = first + low
  second = a0 * b1
  low = first & ${2 ** 32 - 1}
  second = second + low
  first = first >> 32
  second = second >> 32
  x = a1 * b1
  x = x + first
  x = x + second
  return x`,
};

/** No function of the user's has such a name in the IR. */
export function helperName(op: Helped): string {
  return `_'${op}`;
}

/** `nameFor` gives a name that the Bril program does not use. */
export function helperSignatures(nameFor: (wanted: string) => string): [string, Signature][] {
  return (Object.keys(BODIES) as Helped[]).map((op) => [
    helperName(op),
    { name: nameFor(`_${op}`), params: op === BOOL_TO_INT ? [BOOL] : [INT, INT], results: [INT] },
  ]);
}

/** Null if it is the name of no helper. */
export function helperNamed(name: string): IrFunction | null {
  const op = (Object.keys(BODIES) as Helped[]).find((each) => helperName(each) === name);
  if (!op) return null;
  return builtInModule(`func ${name}(${op === BOOL_TO_INT ? "a" : "a, b"}) -> 1 {\nentry:${BODIES[op]}\n}`)
    .functions[0];
}
