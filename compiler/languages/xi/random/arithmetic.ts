// Random programs of a few lines, for passes that rewrite one instruction at a time. Such a pass is wrong, if at all,
// for a few special values. A large program rarely brings those to the right instruction; these do little else.
import type { Random } from "../../../core/random.ts";
import { MAX_INT, MIN_INT } from "../../../ir/operators.ts";
import { bool, int, lines, list, type Phrase, statement, tied } from "../../../shrink/phrase.ts";
import { ORDERINGS, specialOperands } from "./expressions.ts";
import { show } from "./statements.ts";

const PARAMETERS = ["x", "y"];
const OPERATORS = ["+", "+", "-", "-", "*", "*", "/", "/", "%", "%", "*>>"];
/** Plain ones first, so that the first call to go wrong is easy to follow. Zero is last: dividing by it ends the run. */
const ARGUMENTS = [3n, -7n, 1n, -1n, 8n, MAX_INT, MIN_INT, 0n];

/** One function of two ints, which `main` calls with each of the special values. */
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
  const result = (value: Phrase): Phrase => statement`return ${value}`;
  const when = (inside: Phrase): Phrase => statement`if ${comparison()} {\n${inside}\n}`;
  const body = random.oneOf<Phrase[]>([
    [8, () => [result(operation())]],
    [2, () => [result(operation(int`(${operation()})`))]],
    [1, () => [result(int`(${operation()}) ${random.pick(["+", "-"])} (${operation()})`)]],
    [1, () => [statement`z: int = ${operation()}`, result(operation(int`z`))]],
    [2, () => [when(result(operation())), result(operation())]],
    [1, () => [when(statement`x = ${operation()}`), result(operation())]],
    [1, () => [statement`b: bool = ${comparison()}`, statement`if b {\n${result(parameter())}\n}`, result(int`5`)]],
  ]);
  const calls = ARGUMENTS.map((x, k) => {
    const values = [x, ARGUMENTS[random.below(k + 2)] ?? x];
    return show(int`f(${list(PARAMETERS.map((name, i) => tied(name, int`${values[i]}`)))})`);
  });
  return lines([
    ...["io", "conv"].map((name) => statement`use ${name}`),
    statement`f(${list(PARAMETERS.map((name) => tied(name, `${name}: int`)))}): int {\n${lines(body)}\n}`,
    statement`main(args: int[][]) {\n${lines(calls)}\n}`,
  ]);
}
