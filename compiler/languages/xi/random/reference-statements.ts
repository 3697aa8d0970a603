// Random statements about records, objects and null, in the shapes that the passes for them look for.

import { bool, int, lines, list, type Phrase, reference, statement } from "../../../shrink/phrase.ts";
import { arrayLiteral, boolOf, call, intOf, intVariable, randomExpression } from "./expressions.ts";
import { construction, intsBehind, nullableOf, objectOf } from "./references.ts";
import { type DrawnSignature, type DrawnVariable, type GeneratorScope, ROWS, USUAL_LENGTH } from "./scope.ts";
import { body, callStatement, kernel, loop, returning, show, target } from "./statements.ts";
import {
  type DrawnField,
  type DrawnNamedType,
  fieldsOfRandomType,
  isNullable,
  type Nullable,
  nonNull,
  spelled,
  type TypeName,
} from "./types.ts";

const LONGEST_WALK = 5;

export function simpleOnReferences(scope: GeneratorScope): Phrase {
  const { random } = scope;
  const walked = (name: string): boolean => scope.indexes.some(({ array }) => array?.startsWith(`${name}.`));
  const free = scope.references().filter(({ name, fixed }) => !fixed && !walked(name));
  const assignment = ({ name, type }: DrawnVariable): Phrase => statement`${name} = ${randomExpression(scope, type)}`;
  return random.oneOf([
    [3, () => referenceDeclaration(scope)],
    [free.length > 0 ? 4 : 0, () => assignment(random.pick(free))],
    [1, () => arrayOfReferences(scope)],
    [1.5, () => scratchObject(scope)],
    [1.5, () => fieldStoreBetweenLoads(scope)],
    [scope.counters.length > 0 ? 8 : 2, () => guardedRead(scope, target(scope))],
    [0.7, () => leaveIfNull(scope)],
  ]);
}

export function compoundOnReferences(scope: GeneratorScope, size: number, mayLoop: boolean): Phrase {
  const { random } = scope;
  const loops = (weight: number, possible = true): number => (mayLoop && possible ? weight : 0);
  const linked = scope.program.types.flatMap((type) =>
    type.fields.filter((field) => field.type === `${type.name}?`).map(({ name }) => ({ type, link: name })),
  );
  const methods = scope.affordable().flatMap((method) => (method.owner ? { method, type: method.owner.name } : []));
  return random.oneOf([
    [3, () => unlessNull(scope, size)],
    [loops(2), () => loopUnlessNull(scope)],
    [loops(4), () => loop(scope, (inside) => [guardedRead(inside, target(inside))])],
    [loops(2, linked.length > 0), () => buildAndWalk(scope, random.pick(linked), size)],
    [loops(3, methods.length > 0), () => changingReceiver(scope, random.pick(methods))],
  ]);
}

export function referenceDeclaration(scope: GeneratorScope): Phrase {
  const type = scope.anyReference();
  const value = randomExpression(scope, type);
  return statement`${scope.declare(type, { fixed: scope.random.chance(0.3) })}:${spelled(type)} = ${value}`;
}

interface Declared {
  readonly name: string;
  readonly type: Nullable;
  readonly before: Phrase[];
}

/** A variable that is invariant in later loops, and null or not as is known only at run time. */
export function perhapsNull(scope: GeneratorScope): Declared {
  const { random } = scope;
  const type = scope.anyNullable();
  const base = nonNull(type);
  const made = base === "int[]" ? arrayLiteral(scope, USUAL_LENGTH) : construction(scope, scope.named(base));
  const [first, second] = random.shuffled([reference`null`, random.chance(0.6) ? made : randomExpression(scope, base)]);
  const test = bool`${intVariable(scope)} % 2 == 0`;
  const name = scope.declare(type, { fixed: true });
  const before = [statement`${name}:${base} = ${first}`, statement`if ${test} { ${name} = ${second} }`];
  return { name, type, before };
}

/** Its cells become variables. */
function arrayOfReferences(scope: GeneratorScope): Phrase {
  const { random } = scope;
  const [name, type] = [scope.fresh("cells"), scope.anyNullable()];
  const cells = list(random.several(ROWS, ROWS, () => nullableOf(scope, type)));
  const index = random.pick(scope.all("int")).name;
  for (const at of [0, `(${index} % ${ROWS} + ${ROWS}) % ${ROWS}`]) scope.add({ name: `${name}[${at}]`, type });
  return random.pick([statement`${name}:${sizedArrayOf(type)}`, statement`${name}:${spelled(type)}[] = {${cells}}`]);
}

export function sizedArrayOf(cell: Nullable): string {
  return spelled(cell).replace(/(\[\])?$/, `[${ROWS}]$1`);
}

/** Only its fields are used, so it need not exist. */
function scratchObject(scope: GeneratorScope): Phrase {
  const type = scope.random.pick(scope.program.types);
  const name = scope.fresh("s");
  const isBare = scope.dialect.namedTypes === "class" && scope.random.chance(0.6);
  const value = isBare ? `new ${type.name}` : construction(scope, type);
  for (const field of fieldsOfRandomType(type)) {
    const place = `${name}.${field.name}`;
    if (isBare && field.type === "int[]") scope.add({ name: `length(${place})`, type: "int", fixed: true });
    else scope.add({ name: place, type: field.type });
  }
  return statement`${name}:${type.name} = ${value}`;
}

/** Whether the second load sees the store depends on which objects are the same, and on which field hides which. */
function fieldStoreBetweenLoads(scope: GeneratorScope): Phrase {
  const { random } = scope;
  const upper = random.pick(scope.program.types);
  const lower = random.pick(scope.subtypesOf(upper.name));
  const [x, a, b] = [target(scope), scope.fresh("alias"), scope.fresh("alias")];
  const ints = (type: DrawnNamedType): DrawnField[] => fieldsOfRandomType(type).filter((field) => field.type === "int");
  const shared = ints(upper).filter(({ name }) => ints(lower).some((field) => field.name === name));
  if (shared.length === 0) return referenceDeclaration(scope);
  const { name } = random.pick(shared);
  return lines([
    statement`${a}:${lower.name} = ${objectOf(scope, lower.name)}`,
    statement`${b}:${upper.name} = ${a}`,
    statement`if ${boolOf(scope, 0)} { ${b} = ${objectOf(scope, upper.name)} }`,
    random.pick([statement`${x} = ${x} + ${a}.${name}`, statement`${a}.${name} = ${x}`]),
    statement`${b}.${name} = ${intOf(scope, 1)}`,
    statement`${x} = ${x} - ${a}.${name}`,
  ]);
}

function fixedNullable(scope: GeneratorScope): Declared {
  const known = scope.variables.flatMap(({ name, type, fixed }) => (fixed && isNullable(type) ? { name, type } : []));
  return known.length > 0 && scope.random.chance(0.9)
    ? { ...scope.random.pick(known), before: [] }
    : perhapsNull(scope);
}

/** If the test is hidden from the compiler, the checks that it guards stay in place. */
function nonNullTest(scope: GeneratorScope, name: string): Phrase {
  // No even number is 1.
  return scope.random.chance(0.7) ? bool`${name} != null` : bool`(${name} == null) == (${intVariable(scope)} * 2 == 1)`;
}

/** In a loop the read is often invariant, and must stay under its test. Under a risk, it has none. */
export function guardedRead(scope: GeneratorScope, x: string): Phrase {
  const { random } = scope;
  const { name, type, before } = fixedNullable(scope);
  const read = int`${random.pick(intsBehind(scope, name, type)) ?? 1}`;
  const parsed = scope.fresh("t");
  const use = random.oneOf([
    [3, () => statement`${x} = ${x} + ${read}`],
    [1, () => statement`${x} = ${read}`],
    [1, () => statement`${scope.fresh("unused")}:int = ${read}`],
    [type === "int[]?" ? 1 : 0, () => statement`${parsed}:int, _ = parseInt(${name}); ${x} = ${x} + ${parsed}`],
  ]);
  if (scope.risks()) return lines([...before, show(int`${x}`), use]);
  const otherwise = random.chance(0.3) ? statement` else { ${x} = ${intOf(scope, 0)} }` : "";
  return lines([...before, statement`if ${nonNullTest(scope, name)} { ${use} }${otherwise}`]);
}

function leaveIfNull(scope: GeneratorScope): Phrase {
  const { name, type, before } = fixedNullable(scope);
  const leave = scope.counters.length > 0 ? statement`break` : returning(scope);
  scope.add({ name, type: nonNull(type), fixed: true });
  return lines([...before, statement`if ${name} == null {\n${leave}\n}`]);
}

function unlessNull(scope: GeneratorScope, size: number): Phrase {
  const { name, type, before } = fixedNullable(scope);
  const inside = scope.inner();
  inside.add({ name, type: nonNull(type), fixed: true });
  return lines([...before, statement`if ${nonNullTest(scope, name)} {\n${lines(body(inside, size))}\n}`]);
}

/** The loop makes no trip if the reference is null, so nothing that it reads through it may move above the loop. */
function loopUnlessNull(scope: GeneratorScope): Phrase {
  const { name, type, before } = fixedNullable(scope);
  const [n, i] = [scope.fresh("n"), scope.fresh("i")];
  const inside = scope.inner(3);
  const known = inside.variables.length;
  inside.add({ name, type: nonNull(type), fixed: true });
  const x = scope.random.pick([target(scope), ...inside.variables.slice(known).flatMap(nameIfInt)]);
  inside.addCounter(i);
  const work = [statement`${x} = ${x} + ${scope.random.pick(intsBehind(scope, name, type)) ?? i}`, ...kernel(inside)];
  const shown = scope.random.chance(0.3) ? [show(int`${i}`)] : [];
  return lines([
    ...before,
    statement`${n}:int = ${intVariable(scope)} % 2 + 2`,
    ...(scope.risks() ? [] : [statement`if ${name} == null { ${n} = 0 }`]),
    statement`${i}:int = 0`,
    statement`while ${i} < ${n} {\n${lines([...shown, ...work, statement`${i} = ${i} + 1`])}\n}`,
  ]);
}

function nameIfInt({ name, type }: DrawnVariable): string[] {
  return type === "int" ? [name] : [];
}

/** A list may have become a cycle, so the walk counts its steps. */
function buildAndWalk(
  scope: GeneratorScope,
  { type, link }: { type: DrawnNamedType; link: string },
  size: number,
): Phrase {
  const { random } = scope;
  const first = nullableOf(scope, `${type.name}?`);
  const head = scope.declare(`${type.name}?`);
  const [node, at, i] = ["node", "at", "i"].map((stem) => scope.fresh(stem));
  const building = loop(scope, (inside) => [
    statement`${node}:${type.name} = ${construction(inside, random.pick(scope.subtypesOf(type.name)), { [link]: head })}`,
    ...(scope.dialect.namedTypes === "class" ? [statement`${node}.${link} = ${head}`] : []),
    statement`${head} = ${node}`,
  ]);
  const inside = scope.inner(LONGEST_WALK);
  inside.add({ name: at, type: type.name, fixed: true });
  inside.addCounter(i);
  const [more, some] = [bool`${i} < ${LONGEST_WALK}`, bool`${scope.risks() ? "true" : `${at} != null`}`];
  const [test, inner] = random.shuffled([more, some]);
  const breaks = random.chance(0.5);
  const work = lines([
    ...(breaks ? [statement`if !(${inner}) { break }`] : []),
    ...body(inside, size),
    statement`${at} = ${at}.${link}`,
    statement`${i} = ${i} + 1`,
  ]);
  return lines([
    statement`${head}:${type.name} = ${first}`,
    building,
    statement`${at}:${type.name} = ${head}`,
    statement`${i}:int = 0`,
    statement`while ${breaks ? test : bool`${test} & ${inner}`} {\n${work}\n}`,
  ]);
}

/** The first trip's class says nothing of the next one's. */
function changingReceiver(scope: GeneratorScope, { method, type }: { method: DrawnSignature; type: TypeName }): Phrase {
  const { random } = scope;
  const made = (where: GeneratorScope): Phrase => construction(where, random.pick(scope.subtypesOf(type)));
  const [first, receiver, x] = [made(scope), scope.fresh("o"), target(scope)];
  const calls = loop(scope, (inside) => {
    const known = inside.variables.length;
    const invocation = callStatement(inside, method, call(inside, method, { receiver }));
    const results = inside.variables.slice(known).flatMap(nameIfInt);
    const next = random.chance(0.7) ? made(inside) : objectOf(inside, type);
    return [invocation, statement`${x} = ${list([x, ...results], " + ")}`, statement`${receiver} = ${next}`];
  });
  return lines([statement`${receiver}:${type} = ${first}`, calls]);
}
