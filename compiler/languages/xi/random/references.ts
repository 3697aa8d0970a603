// Random expressions that give or test records, objects and null.

import { bool, list, other, type Phrase, reference, tied } from "../../../shrink/phrase.ts";
import { call, intOf, randomArray, randomExpression } from "./expressions.ts";
import type { DrawnVariable, GeneratorScope } from "./scope.ts";
import { type DrawnNamedType, fieldsOfRandomType, isNullable, type Nullable, nonNull, type TypeName } from "./types.ts";

/** Not null, unless the scope takes a risk. */
export function objectOf(scope: GeneratorScope, type: TypeName): Phrase {
  const { random } = scope;
  if (scope.risks() && scope.fitting(`${type}?`).length > 0) return anyOf(scope, scope.fitting(`${type}?`));
  const known = scope.fitting(type);
  // With more arguments, each call might need several others.
  const callees = scope.affordable().filter(({ params, results }) => params.length <= 4 && results.join() === type);
  return random.oneOf([
    [known.length > 0 ? 6 : 0, () => anyOf(scope, known)],
    [2, () => construction(scope, random.pick(scope.subtypesOf(type)))],
    [callees.length > 0 ? 1 : 0, () => reference`${call(scope, random.pick(callees))}`],
  ]);
}

export function nullableOf(scope: GeneratorScope, type: Nullable): Phrase {
  const known = scope.fitting(type);
  const base = nonNull(type);
  return scope.random.oneOf([
    [known.length > 0 ? 4 : 0, () => anyOf(scope, known)],
    [2, () => reference`null`],
    [3, () => (base === "int[]" ? randomArray(scope) : objectOf(scope, base))],
  ]);
}

function anyOf({ random }: GeneratorScope, variables: readonly DrawnVariable[]): Phrase {
  return reference`${random.pick(variables).name}`;
}

/** A new one, whose arrays are of the usual length. `given` has values for some of a record's fields. */
export function construction(
  scope: GeneratorScope,
  type: DrawnNamedType,
  given: Readonly<Record<string, string>> = {},
): Phrase {
  if (scope.dialect.namedTypes === "class") {
    const needsInit = fieldsOfRandomType(type).some((field) => field.type === "int[]") || scope.random.chance(0.6);
    if (!needsInit) return reference`new ${type.name}`;
    return reference`new ${type.name}.init${type.name}(${intOf(scope, 0)}, ${randomArray(scope)})`;
  }
  // A record with several links might never be finished, so the deeper it lies, the likelier a link is null.
  const nullChance = 0.4 + 0.2 * scope.unfinishedRecords++;
  const values = type.fields.map(({ name, type }) => {
    const isNull = isNullable(type) && scope.random.chance(nullChance);
    return tied(name, given[name] ?? (isNull ? "null" : randomExpression(scope, type, 0)));
  });
  scope.unfinishedRecords--;
  return reference`${type.name}(${list(values)})`;
}

/** An int field of an object that may be new or a call's result. Null if no type has one. */
export function selection(scope: GeneratorScope): Phrase | null {
  const places = scope.program.types.flatMap((owner) =>
    owner.fields.filter(({ type }) => type === "int").map(({ name }) => ({ owner, name })),
  );
  if (places.length === 0) return null;
  const { owner, name } = scope.random.pick(places);
  // In a subclass, a field of another type may hide it.
  const isHidden = scope.subtypesOf(owner.name).some((sub) => sub !== owner && sub.fields.some((f) => f.name === name));
  return other`${isHidden ? construction(scope, owner) : objectOf(scope, owner.name)}.${name}`;
}

/** The ints that can be read through a reference that is not null. */
export function intsBehind(scope: GeneratorScope, name: string, type: Nullable): string[] {
  const base = nonNull(type);
  if (base === "int[]") return [`length(${name})`, `${name}[1]`, `${name}[3]`, `length(${name} + ${name})`];
  return fieldsOfRandomType(scope.named(base)).flatMap((field) => {
    const place = `${name}.${field.name}`;
    return field.type === "int" ? [place] : field.type === "int[]" ? [`length(${place})`, `${place}[2]`] : [];
  });
}

export function referenceTest(scope: GeneratorScope): Phrase {
  const { random } = scope;
  const { name, type } = random.pick(scope.references());
  const sign = random.pick(["==", "!="]);
  if (!isNullable(type)) return bool`${name} ${sign} ${nullableOf(scope, `${type}?`)}`;
  const ints = intsBehind(scope, name, type);
  const comparison = (): Phrase => bool`${random.pick(ints)} ${random.pick(["<", ">=", "!="])} ${intOf(scope, 0)}`;
  return random.oneOf([
    [2, () => random.pick([bool`${name} ${sign} null`, bool`null ${sign} ${name}`])],
    [1, () => bool`${name} ${sign} ${nullableOf(scope, type)}`],
    [ints.length > 0 ? 3 : 0, () => bool`(${name} ${sign} null ${sign === "==" ? "|" : "&"} ${comparison()})`],
  ]);
}
