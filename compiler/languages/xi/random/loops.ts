// The ways a random loop counts. Each ends within a few trips, some only because the counter wraps.
import { MAX_INT, MIN_INT } from "../../../ir/operators.ts";
import { bool, int, type Phrase, type PhrasePart, statement } from "../../../shrink/phrase.ts";
import { boolOf, intVariable, number } from "./expressions.ts";
import { type GeneratorScope, USUAL_LENGTH } from "./scope.ts";

interface Counting {
  readonly start: PhrasePart;
  readonly test: Phrase;
  readonly stride: bigint;
  /** About how many it makes. */
  readonly trips: number;
  /** Indexes that are in bounds on each trip, until the counter is stepped. */
  readonly indexes?: GeneratorScope["indexes"];
  /** A declaration that comes first. */
  readonly bound?: Phrase;
}

export function countingFor(scope: GeneratorScope, counter: string): Counting {
  const counting = scope.random.oneOf([
    [4, () => overArray(scope, counter)],
    [3, () => overHiddenWindow(scope, counter)],
    [2, () => overUsualLength(scope, counter)],
    [3, () => toUnknownBound(scope, counter)],
    [3, () => betweenConstants(scope, counter)],
    [1, () => untilItWraps(scope, counter)],
  ]);
  return scope.random.chance(0.12) ? { ...counting, test: bool`${counting.test} & ${boolOf(scope, 0)}` } : counting;
}

function overArray(scope: GeneratorScope, i: string): Counting {
  const { random } = scope;
  const array = random.pick(scope.all("int[]")).name;
  const length = `length(${array})`;
  const at = (...indexes: Phrase[]): GeneratorScope["indexes"] => indexes.map((index) => ({ array, index }));
  const [here, before, after] = [int`${i}`, int`${i} - 1`, int`${i} + 1`];
  const stride = BigInt(random.pick([1, 1, 1, 2, 3]));
  const below = scope.risks() ? "<=" : "<";
  const from = scope.counters.length > 0 && scope.indexes.length > 0 ? random.pick(scope.indexes).index : 0;
  const shape = random.pick([
    { start: 0, test: bool`${i} ${below} ${length}`, stride, indexes: at(here, here, int`${length} - 1 - ${i}`) },
    { start: from, test: bool`${i} ${below} ${length}`, stride, indexes: at(here) },
    { start: 1, test: bool`${i} ${below} ${length}`, stride, indexes: at(here, before) },
    { start: 0, test: bool`${i} + 1 ${below} ${length}`, stride, indexes: at(here, after) },
    { start: `${length} - 1`, test: bool`0 <= ${i}`, stride: -stride, indexes: at(here) },
    { start: length, test: bool`0 ${below} ${i}`, stride: -stride, indexes: at(before) },
  ]);
  return { ...shape, trips: 6 };
}

/** The indexes are linear in the counter, and whether they are in bounds can be found out only at run time. */
function overHiddenWindow(scope: GeneratorScope, i: string): Counting {
  const { random } = scope;
  const array = random.pick(scope.all("int[]")).name;
  const x = intVariable(scope);
  // x² + x is even, whether or not it wraps.
  const hiddenZero = int`(${x} * ${x} + ${x}) % 2 * 1000003`;
  const offset = random.pick([0n, 0n, 1n, -3n, 1n << 32n, MIN_INT + 4n, MAX_INT - 100n]);
  const scale = random.pick([1, 1, 1, 2]);
  const n = scope.declare("int", { fixed: true });
  const bound = statement`${n}:int = length(${array}) / ${scale} + ${offset + (scope.risks() ? 1n : 0n)} + ${hiddenZero}`;
  const forwards = int`(${i} - ${offset}) * ${scale}`;
  const indexes = [forwards, forwards, int`${n} - 1 - ${i}`].map((index) => ({ array, index }));
  const stride = BigInt(random.pick([1, 1, 1, 2, 3]));
  const shape = random.pick([
    { start: offset, test: bool`${i} < ${n}`, stride },
    { start: offset, test: bool`${i} <= ${n} - 1`, stride },
    { start: `${n} - 1`, test: bool`${i} >= ${offset}`, stride: -stride },
  ]);
  return { ...shape, bound, indexes, trips: 6 };
}

/** The bounds hold, but only because of what the callers pass. */
function overUsualLength(scope: GeneratorScope, i: string): Counting {
  const end = scope.random.between(2, USUAL_LENGTH) + (scope.risks() ? 3 : 0);
  const test = bool`${i} ${scope.random.pick(["<", "<", "!="])} ${end}`;
  return { start: 0, test, stride: 1n, trips: end, indexes: [{ array: null, index: int`${i}` }] };
}

function toUnknownBound(scope: GeneratorScope, i: string): Counting {
  const { random } = scope;
  const most = random.pick([USUAL_LENGTH, USUAL_LENGTH, 7, 11]);
  const size = int`${intVariable(scope)} % ${most}`;
  const stride = BigInt(random.pick([1, 1, 1, 2, 3]));
  const n = scope.declare("int", { fixed: true });
  const test = random.pick(["<", "<="]);
  if (random.chance(0.25)) {
    // So close to the end that a bound or a step computed ahead of time would wrap.
    const bound = statement`${n}:int = ${MAX_INT - stride - BigInt(most - 1)} + ${size}`;
    return { bound, start: `${n} - ${most}`, test: bool`${i} ${test} ${n}`, stride, trips: most };
  }
  const bound = statement`${n}:int = ${size}`;
  const indexes = most === USUAL_LENGTH ? [{ array: null, index: int`${i}` }] : [];
  if (random.chance(0.3)) return { bound, start: n, test: bool`0 ${test} ${i}`, stride: -stride, trips: most, indexes };
  return { bound, start: 0, test: bool`${i} ${test} ${n}`, stride, trips: most, indexes };
}

function betweenConstants({ random }: GeneratorScope, i: string): Counting {
  const trips = random.pick([0, 1, 2, 3, 4, 5, 8, 9, 13]);
  const size = random.pick([1n, 1n, 1n, 2n, 3n, 7n, 1n << 31n, 1n << 59n]);
  const span = size * BigInt(trips);
  const wanted = random.pick([0n, number(random), MIN_INT, MAX_INT]);
  const low = wanted + span > MAX_INT ? MAX_INT - span : wanted;
  const high = low + span;
  if (random.chance(0.65)) {
    const test = random.pick([bool`${i} < ${high}`, bool`${i} != ${high}`, bool`${high} > ${i}`]);
    return {
      start: low,
      test: trips > 0 && random.chance(0.3) ? bool`${i} <= ${high - 1n}` : test,
      stride: size,
      trips,
    };
  }
  const test = random.pick([bool`${i} > ${low}`, bool`${i} != ${low}`]);
  return {
    start: high,
    test: trips > 0 && random.chance(0.3) ? bool`${i} >= ${low + 1n}` : test,
    stride: -size,
    trips,
  };
}

function untilItWraps(scope: GeneratorScope, i: string): Counting {
  const { random } = scope;
  const stride = BigInt(random.between(1, 3));
  const distance = random.chance(0.5) ? random.between(0, 7) : int`(${intVariable(scope)} % 4 + 3)`;
  return random.pick([
    { start: int`${MAX_INT} - ${distance}`, test: bool`${i} > 0`, stride, trips: 6 },
    { start: int`${MIN_INT} + ${distance}`, test: bool`${i} < 0`, stride: -stride, trips: 6 },
    { start: int`${MAX_INT} - ${distance}`, test: bool`${i} != ${MIN_INT + 1n}`, stride: 1n, trips: 8 },
  ]);
}
