// Random statements with several destinations: Eta's multiple assignment, and groups.

import { int, list, other, type Phrase, type PhrasePart, statement, tied } from "../../../shrink/phrase.ts";
import { call, cell, intOf, randomExpression } from "./expressions.ts";
import { selection } from "./references.ts";
import { type DrawnSignature, type GeneratorScope, USUAL_LENGTH } from "./scope.ts";
import { type DrawnType, spelled } from "./types.ts";

export function multipleAssignment(scope: GeneratorScope): Phrase {
  const { random } = scope;
  const callees = scope.affordable().filter(({ results }) => results.length > 0);
  return random.oneOf([
    [2, () => permutation(scope)],
    [3, () => fromExpressions(scope)],
    [callees.length > 0 ? 2 : 0, () => fromCall(scope, random.pick(callees))],
  ]);
}

function permutation(scope: GeneratorScope): Phrase {
  const { random } = scope;
  const type = random.chance(0.8) ? "int" : scope.anyType();
  const places = random.several(2, 4, () => placeOf(scope, type)).filter((place) => place !== null);
  if (places.length === 0) return fromExpressions(scope);
  return statement`${list(places)} = ${list([...places.slice(1), places[0]])}`;
}

function fromExpressions(scope: GeneratorScope): Phrase {
  const types = scope.random.several(1, 4, () => scope.anyType());
  const tie = scope.fresh("tie");
  const values = types.map((type, i) => tied(`${tie}.${i}`, randomExpression(scope, type)));
  return statement`${destinations(scope, types, tie)} = ${list(values)}`;
}

function fromCall(scope: GeneratorScope, callee: DrawnSignature): Phrase {
  const invocation = call(scope, callee);
  return statement`${destinations(scope, callee.results, callee.name)} = ${invocation}`;
}

function destinations(scope: GeneratorScope, types: readonly DrawnType[], tie: string): Phrase {
  const { random } = scope;
  // All places come first, since what the statement declares is in scope only after it.
  const places = types.map((type) =>
    random.oneOf<PhrasePart | null>([
      [5, () => placeOf(scope, type)],
      [type === "int" ? 4 : 0, () => computedPlace(scope)],
      [1.5, () => "_"],
      [2, () => null],
    ]),
  );
  return list(types.map((type, i) => tied(`${tie}.${i}`, places[i] ?? `${scope.declare(type)}:${spelled(type)}`)));
}

function placeOf(scope: GeneratorScope, type: DrawnType): PhrasePart | null {
  if (type === "int" && scope.random.chance(0.35)) return cell(scope);
  return scope.random.pick(scope.assignable(type))?.name ?? null;
}

/** Finding it may call a function, which may print or store. */
function computedPlace(scope: GeneratorScope): PhrasePart | null {
  const { random } = scope;
  if (scope.program.types.length > 0 && random.chance(0.4)) return selection(scope);
  const callees = scope.affordable().filter(({ results }) => results.join() === "int");
  const index = callees.length > 0 ? int`${call(scope, random.pick(callees))}` : intOf(scope);
  const { name } = random.pick(scope.all("int[]").filter(({ ownLength }) => ownLength === undefined));
  return other`${name}[(${index} % ${USUAL_LENGTH} + ${USUAL_LENGTH}) % ${USUAL_LENGTH}]`;
}

/** With a `stem`, it is a group of globals, whose size must be a literal. */
export function group(scope: GeneratorScope, stem?: string): Phrase {
  const { random } = scope;
  const type = random.pick<DrawnType>(["int", "bool", "int[]", scope.anyNullable()]);
  const size = stem === undefined ? int`${intOf(scope, 1)} % 2 + ${USUAL_LENGTH + 1}` : USUAL_LENGTH;
  const names = random.several(2, 3, () => scope.declare(type, stem === undefined ? {} : { name: scope.fresh(stem) }));
  return statement`${list(names)}:${type === "int[]" ? other`int[${size}]` : spelled(type)}`;
}
