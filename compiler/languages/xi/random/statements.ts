// Random statements, in the shapes that optimizers and allocators look for.

import { bool, int, lines, list, other, type Phrase, statement, tied } from "../../../shrink/phrase.ts";
import { group, multipleAssignment } from "./assignments.ts";
import {
  arrayLiteral,
  boolOf,
  call,
  cell,
  divisor,
  factor,
  intOf,
  intVariable,
  randomArray,
  randomExpression,
  row,
} from "./expressions.ts";
import { countingFor } from "./loops.ts";
import { compoundOnReferences, guardedRead, simpleOnReferences } from "./reference-statements.ts";
import { type DrawnSignature, type GeneratorScope, ROWS, USUAL_LENGTH } from "./scope.ts";
import { spelled } from "./types.ts";

const DEEPEST_NESTING = 3;
const MAX_TRIPS = 60;
const LONGEST_ARRAY = 14;

/** About `size` statements, counting those that are nested. */
export function statements(scope: GeneratorScope, size: number): Phrase[] {
  const made: Phrase[] = [];
  for (let left = size; left > 0; left--) {
    const nests = left > 1 && scope.depth < DEEPEST_NESTING && scope.random.chance(0.42);
    const inner = nests ? scope.random.between(1, Math.min(left - 1, 6)) : 0;
    left -= inner;
    scope.fn.work += scope.trips;
    made.push(nests ? compound(scope, inner) : simple(scope));
  }
  return made;
}

function compound(scope: GeneratorScope, size: number): Phrase {
  return scope.random.oneOf([
    [scope.trips < MAX_TRIPS ? 6 : 0, () => loop(scope, (inside) => body(inside, size))],
    [scope.trips < MAX_TRIPS ? 3 : 0, () => loop(scope, kernel)],
    [3, () => conditional(scope, size)],
    [0.7, () => guardedIndex(scope, size)],
    [0.6, () => flagThenTest(scope, size)],
    [scope.dialect.namedTypes ? 8 : 0, () => compoundOnReferences(scope, size, scope.trips < MAX_TRIPS)],
  ]);
}

function simple(scope: GeneratorScope): Phrase {
  const { random, dialect } = scope;
  const inLoop = scope.counters.length > 0 ? 1 : 0;
  const callees = scope.affordable();
  const x = target(scope);
  return random.oneOf([
    [4, () => statement`${x} = ${intOf(scope)}`],
    [4, () => statement`${x} = ${x} ${random.pick(["+", "+", "-", "* 3 +"])} ${intOf(scope)}`],
    [3 * inLoop, () => statement`${x} = ${x} + ${random.pick(scope.counters)} * ${factor(random)}`],
    [3 - inLoop, () => declaration(scope)],
    [3, () => statement`${cell(scope)} = ${intOf(scope)}`],
    [1.5, () => update(scope)],
    [2, () => storeBetweenLoads(scope, x)],
    [0.7 + 1.5 * inLoop, () => rotation(scope)],
    [inLoop, () => lagging(scope, x)],
    [1, () => storeTwice(scope)],
    [1, () => scratchArray(scope, x)],
    [1.5, () => arrayDeclaration(scope)],
    [1, () => arrayAssignment(scope)],
    [1, () => statement`if ${boolOf(scope, 1)} { ${x} = ${intOf(scope, 1)} }`],
    [0.5 + inLoop, () => guardedTrap(scope, x)],
    [0.7, () => partlyRedundant(scope, x)],
    [0.5 + 25 * scope.program.risk, () => unused(scope)],
    [0.7, () => show(intOf(scope, 1))],
    [0.4, () => statement`if ${boolOf(scope, 1)} {\n${returning(scope)}\n}`],
    [scope.program.risk, () => statement`assert(${boolOf(scope)})`],
    [callees.length > 0 ? 2 : 0, () => callStatement(scope, random.pick(callees))],
    [dialect.multipleAssignment ? 6 : 0, () => multipleAssignment(scope)],
    [dialect.groups ? 1 : 0, () => group(scope)],
    [dialect.keywords.includes("break") ? 2 * inLoop : 0, () => statement`if ${boolOf(scope, 1)} { break }`],
    [dialect.namedTypes ? 14 : 0, () => simpleOnReferences(scope)],
  ]);
}

export function target(scope: GeneratorScope): string {
  return scope.random.pick(scope.assignable("int")).name;
}

export function show(value: Phrase): Phrase {
  return statement`println(unparseInt(${value}))`;
}

export function declaration(
  scope: GeneratorScope,
  type: "int" | "bool" = scope.random.chance(0.8) ? "int" : "bool",
): Phrase {
  if (scope.random.chance(0.05)) return statement`${scope.declare(type)}:${type}`;
  const value = randomExpression(scope, type, scope.random.between(1, 2));
  return statement`${scope.declare(type)}:${type} = ${value}`;
}

function update(scope: GeneratorScope): Phrase {
  const place = cell(scope);
  return statement`${place} = ${place} ${scope.random.pick(["+", "-", "*"])} ${intOf(scope, 1)}`;
}

/** Whether the second load sees the store depends on which arrays are the same. */
function storeBetweenLoads(scope: GeneratorScope, x: string): Phrase {
  const { random } = scope;
  const arrays = scope.all("int[]").filter(({ ownLength }) => ownLength === undefined);
  const [a, known] = random.shuffled(arrays).map(({ name }) => name);
  const b = known && random.chance(0.5) ? known : scope.fresh("alias");
  const index = random.between(0, USUAL_LENGTH - 1);
  const perhapsAlias = (): Phrase[] => [
    statement`${b}:int[] = ${a}`,
    statement`if ${boolOf(scope, 0)} { ${b} = ${known ?? arrayLiteral(scope, USUAL_LENGTH)} }`,
  ];
  return lines([
    ...(b === known ? [] : perhapsAlias()),
    random.pick([statement`${x} = ${x} + ${a}[${index}]`, statement`${a}[${index}] = ${x}`]),
    statement`${b}[${index}] = ${intOf(scope, 1)}`,
    statement`${x} = ${x} - ${a}[${index}]`,
  ]);
}

/** One of the stores is useless, unless what comes between them reads the cell, traps or returns. */
function storeTwice(scope: GeneratorScope): Phrase {
  const place = cell(scope);
  const saved = scope.fresh("t");
  const restores = scope.random.chance(0.3);
  return lines([
    restores ? statement`${saved}:int = ${place}` : statement`${place} = ${intOf(scope, 0)}`,
    ...scope.random.several(0, 1, () => simple(scope)),
    statement`${place} = ${restores ? saved : intOf(scope, 1)}`,
  ]);
}

/** An array that need not exist, since all of its indexes are constant. */
function scratchArray(scope: GeneratorScope, x: string): Phrase {
  const { random } = scope;
  const name = scope.fresh("s");
  const length = random.between(1, 3);
  const place = (): string => `${name}[${random.between(0, scope.risks() ? length : length - 1)}]`;
  const step = (inside: GeneratorScope): Phrase => statement`${place()} = ${place()} + ${intOf(inside, 1)}`;
  return lines([
    random.pick([statement`${name}:int[${length}]`, statement`${name}:int[] = ${arrayLiteral(scope, length)}`]),
    scope.trips < MAX_TRIPS && random.chance(0.4)
      ? loop(scope, (inside) => [step(inside)])
      : statement`if ${boolOf(scope, 0)} { ${step(scope)} }`,
    statement`${x} = ${x} + ${place()}`,
  ]);
}

/** Once copies are propagated, these are φs that read each other. */
function rotation(scope: GeneratorScope): Phrase {
  const { random } = scope;
  const type = scope.assignable("int[]").length > 1 && random.chance(0.15) ? "int[]" : "int";
  const ring = random.shuffled(scope.assignable(type)).slice(0, random.pick([2, 2, 3, 4]));
  const spare = scope.fresh("t");
  const moves = ring.map(({ name }, i) => statement`${name} = ${ring[i + 1]?.name ?? spare}`);
  return lines([statement`${spare}:${type} = ${ring[0].name}`, ...moves]);
}

/** After the loop, a value from the trip before is still wanted. */
function lagging(scope: GeneratorScope, x: string): Phrase {
  return lines([statement`${target(scope)} = ${x}`, statement`${x} = ${x} + ${intOf(scope, 0)}`]);
}

function arrayDeclaration(scope: GeneratorScope): Phrase {
  const { random } = scope;
  const declared = (value: Phrase, ownLength?: number): Phrase =>
    statement`${scope.declare("int[]", { ownLength })}:int[] = ${value}`;
  const short = random.between(1, USUAL_LENGTH);
  const size = scope.risks()
    ? int`${intVariable(scope)} % 9`
    : random.pick([int`5`, int`${intVariable(scope)} % 3 + 6`]);
  const callees = scope.affordable().filter(({ results }) => results.join() === "int[]");
  return random.oneOf([
    [3, () => declared(randomArray(scope))],
    [3, () => declared(arrayLiteral(scope, short), short)],
    [1, () => declared(other`${randomArray(scope)} + ${arrayLiteral(scope, short - 1)}`, USUAL_LENGTH + short - 1)],
    [2, () => statement`${scope.declare("int[]")}:int[${size}]`],
    [1, () => statement`${scope.declare("int[][]")}:int[${ROWS}][${size}]`],
    [callees.length > 0 ? 2 : 0, () => declared(call(scope, random.pick(callees)))],
  ]);
}

function arrayAssignment(scope: GeneratorScope): Phrase {
  const { random } = scope;
  const walked = scope.indexes.map(({ array }) => array);
  const free = scope.assignable("int[]").filter(({ name }) => !walked.includes(name));
  const a = free.length > 0 ? random.pick(free).name : "";
  return random.oneOf([
    [a ? 2 : 0, () => statement`${a} = ${randomArray(scope)}`],
    [a ? 1 : 0, () => statement`if length(${a}) < ${LONGEST_ARRAY} { ${a} = ${a} + ${arrayLiteral(scope, 1)} }`],
    [scope.all("int[][]").length > 0 ? 2 : 0, () => statement`${row(scope)} = ${randomArray(scope)}`],
    [0.1, () => update(scope)],
  ]);
}

/** The division or the bounds check is often invariant, and must stay under its guard. */
function guardedTrap(scope: GeneratorScope, x: string): Phrase {
  const { random } = scope;
  const fixed = scope.all("int").filter(({ name, fixed }) => fixed && !scope.counters.includes(name));
  const [n, by] = [0, 1].map(() => random.pick(fixed.length > 0 ? fixed : scope.all("int")).name);
  if (random.chance(0.3)) {
    const array = random.pick(scope.all("int[]")).name;
    return statement`if ${by} >= 0 & ${by} < length(${array}) { ${x} = ${x} + ${array}[${by}] }`;
  }
  const d = random.chance(0.3) ? int`${by}` : int`(${by} % 2)`;
  return statement`if ${d} != 0 { ${x} = ${x} + ${n} ${random.pick(["/", "%"])} ${d} }`;
}

function partlyRedundant(scope: GeneratorScope, x: string): Phrase {
  const value = int`(${intVariable(scope)} ${scope.random.pick(["+", "-", "*"])} ${intVariable(scope)})`;
  const onOnePath = statement`if ${boolOf(scope, 0)} { ${target(scope)} = ${value} }`;
  const onTheOther = scope.random.chance(0.3) ? other` else { ${cell(scope)} = ${value} }` : "";
  return lines([statement`${onOnePath}${onTheOther}`, statement`${x} = ${x} + ${value}`]);
}

function unused(scope: GeneratorScope): Phrase {
  const { random } = scope;
  const array = random.pick(scope.all("int[]")).name;
  const value = random.oneOf([
    [1, () => intOf(scope)],
    [1, () => int`${intOf(scope, 0)} / ${divisor(scope)}`],
    [scope.program.risk > 0 ? 2 : 0, () => int`${array}[${intVariable(scope)}]`],
    [scope.program.risk > 0 ? 1 : 0, () => int`${intOf(scope, 0)} % (${intVariable(scope)} % 2)`],
  ]);
  return statement`${scope.fresh("unused")}:int = ${value}`;
}

export function callStatement(scope: GeneratorScope, callee: DrawnSignature, invocation = call(scope, callee)): Phrase {
  if (callee.results.length === 0) return statement`${invocation}`;
  const bindings = callee.results.map((type, i) =>
    tied(`${callee.name}.${i}`, scope.random.chance(0.1) ? "_" : `${scope.declare(type)}:${spelled(type)}`),
  );
  return statement`${list(bindings)} = ${invocation}`;
}

/** A number that most variables in scope have a part in, so that they are live and a wrong one shows. */
export function digest(scope: GeneratorScope): Phrase {
  const { random } = scope;
  const terms = scope.variables
    .filter(({ type, ownLength, name }) => !name.startsWith("g") && (type === "int" || ownLength))
    .filter(() => random.chance(0.9))
    .map(({ name, ownLength }, i) => {
      const value = ownLength ? `${name}[${random.between(0, ownLength - 1)}]` : name;
      return i % 3 === 0 ? int`${value}` : int`${value} * ${2 * i + 1}`;
    });
  return terms.length > 0 ? int`(${list(terms, " + ")})` : int`0`;
}

export function returning(scope: GeneratorScope, first: Phrase = intOf(scope, 1)): Phrase {
  const { name, results } = scope.fn;
  const values = results.map((type, i) =>
    tied(`${name}.${i}`, i === 0 && type === "int" ? first : randomExpression(scope, type, 0)),
  );
  return values.length > 0 ? statement`return ${list(values)}` : statement`return`;
}

/** What a block declares is folded into an outer variable, or it would all be dead. */
export function body(scope: GeneratorScope, size: number): Phrase[] {
  const outer = scope.variables.length;
  const x = target(scope);
  const made = statements(scope, size);
  const own = scope.variables.slice(outer).filter(({ type }) => type === "int" || type === "int[]");
  const terms = own.map(({ name, type }) => int`${type === "int" ? name : `${name}[0]`}`);
  return terms.length > 0 ? [...made, statement`${x} = ${list([x, ...terms], " + ")}`] : made;
}

/** The body of a tight loop: with little else in it, the loop passes go further. */
export function kernel(scope: GeneratorScope): Phrase[] {
  const { random } = scope;
  const x = target(scope);
  const i = scope.counters[scope.counters.length - 1];
  const invariants = scope.all("int").filter(({ name }) => name !== x && name !== i);
  const scale = (): Phrase =>
    random.pick([
      factor(random),
      int`${BigInt(random.between(-15, 15)) << 59n}`,
      int`${random.pick(invariants)?.name ?? 3}`,
    ]);
  scope.fn.work += 2 * scope.trips;
  return random.several(1, 2, () =>
    random.oneOf([
      [3, () => statement`${x} = ${x} + ${i} * ${scale()}`],
      [1, () => statement`${x} = ${x} * 3 + (${i} + ${intOf(scope, 0)}) * ${scale()}`],
      [2, () => statement`${x} = ${x} + ${int`${cell(scope)}`}`],
      [2, () => update(scope)],
      [3, () => guardedTrap(scope, x)],
      [1.5, () => lagging(scope, x)],
      [2, () => rotation(scope)],
      [scope.dialect.namedTypes ? 4 : 0, () => guardedRead(scope, x)],
    ]),
  );
}

export function loop(scope: GeneratorScope, bodyIn: (inside: GeneratorScope) => Phrase[]): Phrase {
  const counter = scope.fresh("i");
  const { bound, start, test, stride, trips, indexes = [] } = countingFor(scope, counter);
  const inside = scope.inner(Math.max(trips, 1));
  inside.addCounter(counter);
  const step = statement`${counter} = ${counter} ${stride < 0n ? `- ${-stride}` : `+ ${stride}`}`;
  const stepsFirst = indexes.length === 0 && scope.random.chance(0.2);
  inside.indexes.push(...indexes);
  const work = bodyIn(inside);
  if (scope.random.chance(0.4)) scope.variables.push({ name: counter, type: "int" });
  return lines([
    ...(bound ? [bound] : []),
    statement`${counter}:int = ${start}`,
    statement`while ${test} {\n${lines(stepsFirst ? [step, ...work] : [...work, step])}\n}`,
  ]);
}

function conditional(scope: GeneratorScope, size: number, test = boolOf(scope)): Phrase {
  const inElse = scope.random.between(0, size - 1);
  const taken = lines(body(scope.inner(), size - inElse));
  if (inElse === 0) return statement`if ${test} {\n${taken}\n}`;
  return statement`if ${test} {\n${taken}\n} else {\n${lines(body(scope.inner(), inElse))}\n}`;
}

function guardedIndex(scope: GeneratorScope, size: number): Phrase {
  const array = scope.random.pick(scope.all("int[]")).name;
  const value = intOf(scope, 1);
  const k = scope.declare("int", { fixed: true });
  const inside = scope.inner();
  inside.indexes.push({ array, index: int`${k}` });
  const guarded = statement`if ${k} >= 0 & ${k} < length(${array}) {\n${lines(body(inside, size))}\n}`;
  return lines([statement`${k}:int = ${value}`, guarded]);
}

/** The second branch is decided by the way the first one went. */
function flagThenTest(scope: GeneratorScope, size: number): Phrase {
  const test = boolOf(scope, 1);
  const x = target(scope);
  const value = intOf(scope, 1);
  const flag = scope.declare("bool");
  return lines([
    statement`${flag}:bool = false`,
    statement`if ${test} {\n${lines([statement`${flag} = true`, statement`${x} = ${value}`])}\n}`,
    conditional(scope, size, scope.random.pick([test, bool`${flag}`])),
  ]);
}
