// Random expressions of each type. None traps, unless the scope takes a risk.

import type { Random } from "../../../core/random.ts";
import { MAX_INT, MIN_INT } from "../../../ir/operators.ts";
import { array, bool, flatText, int, list, other, type Phrase, type PhrasePart, tied } from "../../../shrink/phrase.ts";
import { nullableOf, objectOf, referenceTest, selection } from "./references.ts";
import { type DrawnSignature, type DrawnVariable, type GeneratorScope, ROWS, USUAL_LENGTH } from "./scope.ts";
import { type DrawnNamedType, type DrawnType, isNullable, isTypeName } from "./types.ts";

export const DEEPEST_RECURSION = 3;
export const ORDERINGS = ["<", "<=", ">", ">=", "==", "!="];
/** Where immediates, addressing modes and shifts change their encoding. */
const EDGE_BITS = [7, 8, 12, 16, 31, 32, 33, 60, 61, 62];
export const SPECIAL_CONSTANTS = [0, 1, 2, -1];
const POWERS = [1, 2, 2, 3, 3, 4, 10, 32, 62];
const FACTORS = [-8, -3, -2, -1, 1, 2, 2, 2, 3, 4, 4, 5, 6, 7, 8, 9, 10, 12, 16, 24, 31, 641, 1000003];

export function number(random: Random): bigint {
  const near = (value: bigint): bigint => BigInt.asIntN(64, value + BigInt(random.between(-1, 1)));
  return random.oneOf([
    [3, () => BigInt(random.between(0, 1))],
    [8, () => BigInt(random.between(-5, 9))],
    [2, () => BigInt(random.between(-1000, 1000))],
    [2, () => near(random.pick([1n, -1n]) << BigInt(random.pick(EDGE_BITS)))],
    [1.5, () => near(random.pick([MIN_INT, MAX_INT]))],
    [0.5, () => BigInt.asIntN(64, BigInt(random.between(1, 2 ** 31)) * 0x9e3779b97f4a7c15n)],
  ]);
}

/** A constant to multiply or divide by. Never zero. */
export function factor(random: Random): Phrase {
  return int`${random.chance(0.75) ? random.pick(FACTORS) : number(random) || MIN_INT}`;
}

/** What a peephole rule looks for: `x` twice, or an identity, a zero or a power of two on either side or both. */
export function specialOperands(random: Random, x: Phrase): Phrase[] {
  const constant = (): Phrase =>
    int`${random.chance(0.7) ? random.pick(SPECIAL_CONSTANTS) : random.pick([1n, 1n, -1n]) << BigInt(random.pick(POWERS))}`;
  return random.oneOf([
    [2, () => [x, x]],
    [4, () => [x, constant()]],
    [3, () => [constant(), x]],
    [0.5, () => [constant(), constant()]],
  ]);
}

export function intVariable({ random, counters, variables }: GeneratorScope): Phrase {
  if (counters.length > 0 && random.chance(0.25)) return int`${random.pick(counters)}`;
  return int`${random.pick(variables.filter(({ type }) => type === "int")).name}`;
}

export function intOf(scope: GeneratorScope, depth = 2): Phrase {
  const { random, expressions, fn } = scope;
  if (depth <= 0 || random.chance(0.15)) return random.chance(0.78) ? intVariable(scope) : int`${number(random)}`;
  if (expressions.length > 0 && random.chance(0.2)) return random.pick(expressions.slice(-8));
  const workBefore = fn.work;
  const made = operation(scope, () => intOf(scope, depth - random.between(1, 2)));
  // A call that is written again would not be paid for.
  if (fn.work === workBefore) expressions.push(made);
  return made;
}

function operation(scope: GeneratorScope, operand: () => Phrase): Phrase {
  const { random } = scope;
  const callees = scope.affordable().filter(({ results }) => results.join() === "int");
  const dividing = (): string => random.pick(["/", "%"]);
  return random.oneOf([
    [10, () => binary(scope, operand(), random.pick(["+", "+", "-", "-", "*"]), operand())],
    [3, () => int`(${operand()} ${random.pick(["+", "-"])} ${int`${number(random)}`})`],
    [3, () => int`(${operand()} * ${factor(random)})`],
    [1, () => int`(${operand()} + ${operand()} * ${random.pick([2, 4, 8])} + ${int`${number(random)}`})`],
    [2.5, () => int`(${operand()} ${dividing()} ${factor(random)})`],
    [1, () => int`(${operand()} ${dividing()} ${divisor(scope)})`],
    [0.5, () => int`(${operand()} *>> ${operand()})`],
    [0.7, () => int`(- ${operand()})`],
    [0.7, () => nearIdentity(random, operand(), operand())],
    [2.5, () => specialOperation(scope)],
    [5, () => int`${cell(scope)}`],
    [scope.dialect.namedTypes ? 1 : 0, () => int`${selection(scope) ?? operand()}`],
    [0.7, () => int`length(${randomArray(scope)})`],
    [callees.length > 0 ? 1.5 : 0, () => int`${call(scope, random.pick(callees))}`],
  ]);
}

/** The operands the other way round are kept for later: they are the same value only if the operator commutes. */
function binary(scope: GeneratorScope, left: Phrase, operator: string, right: Phrase): Phrase {
  const isSimple = [left, right].every(({ parts }) => parts.length === 1 && typeof parts[0] !== "object");
  if (isSimple && scope.random.chance(0.5)) scope.expressions.push(int`(${right} ${operator} ${left})`);
  return int`(${left} ${operator} ${right})`;
}

function specialOperation(scope: GeneratorScope): Phrase {
  const { random } = scope;
  const [left, right] = specialOperands(random, intVariable(scope));
  const mayDivide = /^-?[1-9]/.test(flatText(right)) || scope.risks();
  return int`(${left} ${random.pick(["+", "-", "-", "*", ...(mayDivide ? ["/", "/", "%"] : [])])} ${right})`;
}

/** What school algebra would simplify, rightly or not. */
function nearIdentity(random: Random, x: Phrase, y: Phrase): Phrase {
  const c = factor(random);
  return random.pick([
    int`(${x} * ${c} / ${c})`,
    int`(${x} / ${c} * ${c} + ${x} % ${c})`,
    int`(${x} + ${y} - ${x})`,
    int`(${x} * ${c} + ${y} * ${c})`,
    int`((${x} - ${y}) * (${y} - ${x}))`,
    int`(${x} / ${c} / ${factor(random)})`,
  ]);
}

export function divisor(scope: GeneratorScope): Phrase {
  const x = intVariable(scope);
  if (scope.risks()) return x;
  // An odd number is never zero, whether or not it wraps.
  return scope.random.pick([int`(${x} * 2 + 1)`, int`(${x} * 2 - 1)`, int`(${x} % 7 + 8)`]);
}

export function boolOf(scope: GeneratorScope, depth = 2): Phrase {
  const { random } = scope;
  const flags = scope.all("bool");
  const nested = depth > 0 ? 1 : 0;
  const operand = (): Phrase => boolOf(scope, depth - random.between(1, 2));
  const x = intVariable(scope);
  return random.oneOf([
    [5, () => bool`${intOf(scope, depth - 1)} ${random.pick(ORDERINGS)} ${intOf(scope, depth - 1)}`],
    [3, () => bool`${x} ${random.pick(ORDERINGS)} ${int`${number(random)}`}`],
    [1.5, () => bool`${x} % ${random.pick([2, 2, 3, 4])} ${random.pick(["==", "!="])} ${random.between(0, 1)}`],
    [
      0.7,
      () => bool`${x} ${random.pick(["+", "-"])} ${intOf(scope, 0)} ${random.pick(ORDERINGS)} ${random.pick([x, 0])}`,
    ],
    [flags.length > 0 ? 3 : 0, () => bool`${random.pick(flags).name}`],
    [0.2, () => bool`${random.pick(["true", "false"])}`],
    [0.4, () => bool`${randomArray(scope)} ${random.pick(["==", "!="])} ${randomArray(scope)}`],
    [scope.references().length > 0 ? 3 : 0, () => referenceTest(scope)],
    [3 * nested, () => bool`(${operand()} ${random.pick(["&", "|"])} ${operand()})`],
    [0.7 * nested, () => bool`!(${operand()})`],
    [0.3 * nested, () => bool`(${operand()}) ${random.pick(["==", "!="])} (${operand()})`],
  ]);
}

export function arrayLiteral(scope: GeneratorScope, length: number): Phrase {
  const cells = Array.from({ length }, () => intOf(scope, 0));
  return array`{${list(cells)}}`;
}

/** One of the usual length, which is often another's alias. */
export function randomArray(scope: GeneratorScope): Phrase {
  const { random } = scope;
  const shared = scope.all("int[]").filter(({ ownLength }) => ownLength === undefined);
  return random.oneOf([
    [shared.length > 0 ? 12 : 0, () => array`${random.pick(shared).name}`],
    [scope.all("int[][]").length > 0 ? 3 : 0, () => array`${row(scope)}`],
    [
      scope.all("int[]?").length > 0 ? 6 * scope.program.risk : 0,
      () => array`${random.pick(scope.all("int[]?")).name}`,
    ],
    [0.7, () => arrayLiteral(scope, random.between(USUAL_LENGTH, USUAL_LENGTH + 2))],
    [0.3, () => array`"${"fuzzing".slice(0, random.between(USUAL_LENGTH, 7))}"`],
  ]);
}

export function row(scope: GeneratorScope): Phrase {
  return other`${scope.random.pick(scope.all("int[][]")).name}[${below(scope, ROWS)}]`;
}

/** An index from 0 up to a length. */
function below(scope: GeneratorScope, length: number | string, least = Number(length)): Phrase {
  const { random } = scope;
  if (scope.risks()) return intOf(scope, 1);
  if (random.chance(0.7)) return int`${random.between(0, least - 1)}`;
  return int`(${intVariable(scope)} % ${length} + ${length}) % ${length}`;
}

/** A cell to read or write. */
export function cell(scope: GeneratorScope): Phrase {
  const { random, indexes } = scope;
  const known = indexes.length > 0 && random.chance(0.75) ? random.pick(indexes) : null;
  if (known?.array) return other`${known.array}[${known.index}]`;
  const arrays = scope.all("int[]").filter(({ ownLength = USUAL_LENGTH }) => !known || ownLength >= USUAL_LENGTH);
  if (scope.all("int[][]").length > 0 && random.chance(0.25))
    return other`${row(scope)}[${known?.index ?? below(scope, USUAL_LENGTH)}]`;
  const { name, ownLength = USUAL_LENGTH }: DrawnVariable = random.pick(arrays);
  return other`${name}[${known?.index ?? below(scope, random.pick([ownLength, `length(${name})`]), ownLength)}]`;
}

export function randomExpression(scope: GeneratorScope, type: DrawnType, depth = 1): Phrase {
  if (type === "int") return intOf(scope, depth);
  if (type === "bool") return boolOf(scope, depth);
  if (type === "int[]") return randomArray(scope);
  if (isNullable(type)) return nullableOf(scope, type);
  if (isTypeName(type)) return objectOf(scope, type);
  const matrices = scope.all(type);
  if (matrices.length > 0 && scope.random.chance(0.8)) return other`${scope.random.pick(matrices).name}`;
  return other`{${randomArray(scope)}, ${randomArray(scope)}}`;
}

interface CallParts {
  readonly argumentFor?: (type: DrawnType) => Phrase;
  readonly receiver?: string;
}

export function call(scope: GeneratorScope, callee: DrawnSignature, parts: CallParts = {}): Phrase {
  const { argumentFor = (type) => randomExpression(scope, type, scope.random.between(0, 1)), receiver } = parts;
  scope.fn.work += callee.work * scope.trips;
  const args = callee.params.map(({ name, type }, i) => {
    if (i > 0 || !callee.recursive) return tied(name, argumentFor(type));
    return tied(name, callee === scope.fn ? `${name} - 1` : int`${argumentFor(type)} % ${DEEPEST_RECURSION + 1}`);
  });
  const prefix = receiver ? `${receiver}.` : callee.owner ? receiverFor(scope, callee.owner) : "";
  return other`${prefix}${callee.name}(${list(args)})`;
}

/** With its dot. A method of `this` needs none. */
function receiverFor(scope: GeneratorScope, owner: DrawnNamedType): PhrasePart {
  const isOwn = scope.subtypesOf(owner.name).some((type) => type === scope.fn.owner);
  return isOwn && scope.random.chance(0.4) ? "" : other`${objectOf(scope, owner.name)}.`;
}
