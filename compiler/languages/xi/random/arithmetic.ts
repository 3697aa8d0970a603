// Programs of a few lines, for passes that rewrite one instruction at a time. Such a pass is wrong, if at all,
// for a few special values. A large program rarely brings those to the right instruction; these do little else.
import type { Random } from "../../../core/random.ts";
import { MAX_INT, MIN_INT } from "../../../ir/operators.ts";
import { bool, int, lines, list, type Phrase, statement, tied } from "../../../shrink/phrase.ts";
import { ORDERINGS, SPECIAL_CONSTANTS, specialOperands } from "./expressions.ts";
import { show } from "./statements.ts";

const PARAMETERS = ["x", "y"];
const OPERATORS = ["+", "+", "-", "-", "*", "*", "/", "/", "%", "%", "*>>"];
/** Plain ones first, so that the first call to go wrong is easy to follow. Zero is last: dividing by it ends the run. */
const ARGUMENTS = [3n, -7n, 1n, -1n, 8n, MAX_INT, MIN_INT, 0n];

/** Each operator and comparison on each special pair of operands, since chance would miss some of them. */
export function* singleOperations(): Generator<Phrase> {
  const x = int`x`;
  const pairsWith = (constants: readonly number[]): Phrase[][] => [
    [x, x],
    [int`-7`, int`2`],
    ...constants.flatMap((value) => [
      [x, int`${value}`],
      [int`${value}`, x],
    ]),
  ];
  const programOf = (body: Phrase[]): Phrase =>
    calling(
      body,
      ARGUMENTS.map((value) => [value]),
    );
  for (const [left, right] of pairsWith([...SPECIAL_CONSTANTS, 4, 8, -2]))
    for (const operator of new Set(OPERATORS)) yield programOf([result(int`${left} ${operator} ${right}`)]);
  for (const [left, right] of pairsWith([0]))
    for (const sign of ORDERINGS)
      yield programOf([statement`if ${bool`${left} ${sign} ${right}`} {\n${result(int`1`)}\n}`, result(int`0`)]);
}

/** A few operations on two ints, with a branch or a variable between them. */
export function generateArithmetic(random: Random): Phrase {
  const parameter = (): Phrase => int`${random.pick(PARAMETERS)}`;
  const operands = (x: Phrase): Phrase[] => (random.chance(0.15) ? [x, parameter()] : specialOperands(random, x));
  function operation(x = parameter()): Phrase {
    const [left, right] = operands(x);
    return int`${left} ${random.pick(OPERATORS)} ${right}`;
  }
  function comparison(): Phrase {
    const [left, right] = operands(random.chance(0.3) ? int`(${operation()})` : parameter());
    return bool`${left} ${random.pick(ORDERINGS)} ${right}`;
  }
  const when = (inside: Phrase): Phrase => statement`if ${comparison()} {\n${inside}\n}`;
  const body = random.oneOf<Phrase[]>([
    [1, () => [result(operation())]],
    [2, () => [result(operation(int`(${operation()})`))]],
    [1, () => [result(int`(${operation()}) ${random.pick(["+", "-"])} (${operation()})`)]],
    [1, () => [statement`z: int = ${operation()}`, result(operation(int`z`))]],
    [2, () => [when(result(operation())), result(operation())]],
    [1, () => [when(statement`x = ${operation()}`), result(operation())]],
    [1, () => [statement`b: bool = ${comparison()}`, statement`if b {\n${result(parameter())}\n}`, result(int`5`)]],
  ]);
  return calling(
    body,
    ARGUMENTS.map((x, k) => [x, ARGUMENTS[random.below(k + 2)] ?? x]),
  );
}

function result(value: Phrase): Phrase {
  return statement`return ${value}`;
}

/** A function with this body, and a `main` that prints what it gives for each list of arguments. */
function calling(body: readonly Phrase[], argumentLists: readonly bigint[][]): Phrase {
  const parameters = PARAMETERS.slice(0, argumentLists[0].length);
  const calls = argumentLists.map((values) =>
    show(int`f(${list(parameters.map((name, i) => tied(name, int`${values[i]}`)))})`),
  );
  return lines([
    ...["io", "conv"].map((name) => statement`use ${name}`),
    statement`f(${list(parameters.map((name) => tied(name, `${name}: int`)))}): int {\n${lines(body)}\n}`,
    statement`main(args: int[][]) {\n${lines(calls)}\n}`,
  ]);
}
