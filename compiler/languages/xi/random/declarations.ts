// What a random program declares besides functions: records, classes and globals.

import { int, lines, type Phrase, statement, tied } from "../../../shrink/phrase.ts";
import { group } from "./assignments.ts";
import { call, intOf, number, randomExpression } from "./expressions.ts";
import { sizedArrayOf } from "./reference-statements.ts";
import { type DrawnProgram, type GeneratorScope, ROWS, USUAL_LENGTH } from "./scope.ts";
import {
  type DrawnField,
  type DrawnNamedType,
  type DrawnType,
  fieldsOfRandomType,
  spelled,
  stemOf,
  type TypeName,
} from "./types.ts";

export function drawTypes(program: DrawnProgram): void {
  const { random, dialect, types } = program;
  const isClass = dialect.namedTypes === "class";
  const names = random.several<TypeName>(isClass ? 2 : 1, isClass ? 4 : 3, () => `T${program.names++}`);
  for (const name of names) {
    const superclass = isClass && types.length > 0 && random.chance(0.8) ? random.pick(types) : null;
    const hidable = random.shuffled(superclass ? fieldsOfRandomType(superclass) : []);
    const kinds: DrawnField["type"][] = ["int", "int", "int", "int", "bool", "int[]", `${random.pick(names)}?`];
    if (dialect.nullArrays) kinds.push("int[]?");
    const own = random.several(1, 3, () => random.pick(kinds));
    if (random.chance(superclass ? 0.2 : 0.7)) own.push(`${name}?`);
    const fields = random.shuffled(random.chance(0.1) ? [] : own).map((type) => {
      // An array is never hidden, so the visible fields tell whether an object needs its `init`.
      const hidden = random.chance(0.25) ? hidable.pop() : undefined;
      return { name: hidden && hidden.type !== "int[]" ? hidden.name : `${stemOf(type)}${program.names++}`, type };
    });
    types.push({ name, superclass, fields, methods: [] });
  }
}

export function randomTypeDeclaration({ dialect }: DrawnProgram, type: DrawnNamedType): Phrase {
  const { name, superclass, methods } = type;
  const fields = type.fields.map((field, i) => {
    const endsGroup = type.fields[i + 1]?.type !== field.type;
    return tied(field.name, endsGroup ? `${field.name}:${spelled(field.type)}` : `${field.name},`);
  });
  if (dialect.namedTypes === "record") return statement`record ${name} {\n${lines(fields)}\n}`;
  const parent = superclass ? ` extends ${superclass.name}` : "";
  return statement`class ${name}${parent} {\n${lines([...fields, initMethod(type), ...methods])}\n}`;
}

function initMethod({ name, superclass, fields }: DrawnNamedType): Phrase {
  const values: Partial<Record<DrawnType, string>> = { bool: "seed > 0", "int[]": "cells" };
  const stores = fields.flatMap((field, i) => {
    const value = field.type === "int" ? `seed + ${i}` : values[field.type];
    return value ? tied(field.name, `${field.name} = ${value}`) : [];
  });
  const inherited = superclass ? [statement`_ = init${superclass.name}(seed * 3, cells)`] : [];
  const body = lines([...inherited, ...stores, statement`return this`]);
  return statement`init${name}(seed:int, cells:int[]): ${name} {\n${body}\n}`;
}

/** Declares them in the scope. No function exists yet, so none can meet a global that is not yet set. */
export function globalDeclarations(scope: GeneratorScope): Phrase[] {
  const { random, dialect } = scope;
  const declared = (type: DrawnType): string => scope.declare(type, { name: scope.fresh("g") });
  function literal(type: DrawnType): Phrase {
    if (type === "int") return statement`${declared(type)}:int = ${number(random)}`;
    if (type === "bool") return statement`${declared(type)}:bool = ${random.pick(["true", "false"])}`;
    return statement`${declared(type)}:int${type === "int[]" ? "" : `[${ROWS}]`}[${USUAL_LENGTH + random.between(0, 2)}]`;
  }
  function computed(type: DrawnType): Phrase {
    const value = randomExpression(scope, type);
    return statement`${declared(type)}:${spelled(type)} = ${value}`;
  }
  function references(): Phrase {
    const type = scope.anyNullable();
    if (random.chance(0.6)) return statement`${declared(type)}:${spelled(type)}`;
    const name = scope.fresh("g");
    for (let at = 0; at < ROWS; at++) scope.add({ name: `${name}[${at}]`, type });
    return statement`${name}:${sizedArrayOf(type)}`;
  }
  const types: DrawnType[] = ["int", "int", "int[]", "int[][]", "bool"];
  const made = types.filter(() => random.chance(0.3)).map(literal);
  if (dialect.namedTypes && random.chance(0.5)) made.push(references());
  if (dialect.groups && random.chance(0.2)) made.push(group(scope, "g"));
  if (dialect.computedGlobals && random.chance(0.5)) {
    // An expression needs an int and an array to start from.
    made.push(literal("int"), literal("int[]"), ...random.several(1, 3, () => computed(scope.anyType())));
  }
  return made;
}

/**
 * Globals whose initializers call functions that may read them too early. The functions get to know them now, and the
 * result writes the declarations once the functions exist.
 */
export function lateGlobals(scope: GeneratorScope): () => Phrase[] {
  const canCompute = scope.dialect.computedGlobals && scope.all("int").length > 0 && scope.all("int[]").length > 0;
  if (!canCompute || scope.random.chance(0.3)) return () => [];
  const [value, array] = [scope.fresh("g"), scope.fresh("g")];
  scope.add({ name: value, type: "int" });
  scope.add({ name: `length(${array})`, type: "int", fixed: true });
  return () => {
    const callees = scope.affordable().filter(({ results }) => results.join() === "int");
    const first = callees.length > 0 ? call(scope, scope.random.pick(callees)) : intOf(scope);
    const size = scope.random.pick([3, int`${intOf(scope, 1)} % 3 + 2`]);
    return scope.random.shuffled([statement`${value}:int = ${first}`, statement`${array}:int[${size}]`]);
  };
}
