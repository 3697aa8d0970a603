// Random functions and methods. `top` is the scope of the globals.

import { int, lines, list, other, type Phrase, statement, tied } from "../../../shrink/phrase.ts";
import { call, DEEPEST_RECURSION } from "./expressions.ts";
import { perhapsNull, referenceDeclaration } from "./reference-statements.ts";
import { type DrawnSignature, GeneratorScope } from "./scope.ts";
import { declaration, digest, returning, statements } from "./statements.ts";
import { type DrawnNamedType, type DrawnType, spelled, stemOf } from "./types.ts";

export function addFunction(top: GeneratorScope, size: number): Phrase {
  const fn = signature(top);
  const made = definition(top, fn, size);
  top.program.functions.push(fn);
  return made;
}

/** All overrides are written before any can be called, so that dispatch makes no new recursion. */
export function addMethod(top: GeneratorScope): void {
  const { random, program } = top;
  const owner = random.pick([program.types[0], random.pick(program.types)]);
  const method = { ...signature(top), owner };
  for (const type of top.subtypesOf(owner.name).filter((each) => each === owner || random.chance(0.45))) {
    const override = { ...method, owner: type, work: 0 };
    type.methods.push(definition(top, override, random.between(0, 3)));
    method.work = Math.max(method.work, override.work);
  }
  program.functions.push(method);
}

function signature(top: GeneratorScope): DrawnSignature {
  const { random } = top;
  const anyType = (): DrawnType => top.anyType();
  const more = random.chance(0.15) ? random.several(4, 9, anyType) : random.several(0, 2, anyType);
  const types: DrawnType[] = [
    "int",
    ...random.shuffled<DrawnType>([
      "int[]",
      ...more,
      random.pick<DrawnType>(["int", "int", "int", "int[]", "int[]", "int[][]"]),
    ]),
  ];
  const recursive = random.chance(0.25);
  const params = types.map((type, i) => {
    const fixed = (i === 0 && recursive) || random.chance(0.4);
    return { name: top.fresh(stemOf(type)), type, fixed };
  });
  const results = random.oneOf<DrawnType[]>([
    [6, () => ["int"]],
    [1, () => []],
    [0.5, () => ["int[]"]],
    [top.dialect.namedTypes ? 1.5 : 0, () => [top.anyReference()]],
    [2, () => ["int", ...random.several(1, 4, anyType)]],
  ]);
  return { name: top.fresh("f"), params, results, recursive, work: 0 };
}

function definition({ program, random, variables: globals }: GeneratorScope, fn: DrawnSignature, size: number): Phrase {
  const scope = new GeneratorScope(program, fn);
  scope.variables.push(...globals);
  for (const param of fn.params) scope.add(param);
  const hiding = fn.owner ? addMembers(scope, fn.owner) : [];
  if (fn.recursive) scope.trips = DEEPEST_RECURSION + 1;
  const base = fn.recursive ? [statement`if ${fn.params[0].name} <= 0 {\n${returning(scope, digest(scope))}\n}`] : [];
  // Now and then, more values than there are registers.
  const [fewest, most] = random.chance(0.12) ? [8, 16] : [1, 3];
  const locals = random.several(fewest, most, () => declaration(scope, "int"));
  if (scope.dialect.namedTypes && !fn.owner) locals.push(...perhapsNull(scope).before, referenceDeclaration(scope));
  const body = [...hiding, ...base, ...locals, ...statements(scope, size), ...ending(scope)];
  const params = list(fn.params.map(({ name, type }) => tied(name, `${name}:${spelled(type)}`)));
  const results =
    fn.results.length > 0 ? other`: ${list(fn.results.map((type, i) => tied(`${fn.name}.${i}`, spelled(type))))}` : "";
  return statement`${fn.name}(${params})${results} {\n${lines(body)}\n}`;
}

/** Brings `this` and bare members into scope, and now and then declares a local that hides one of those. */
function addMembers(scope: GeneratorScope, owner: DrawnNamedType): Phrase[] {
  scope.add({ name: "this", type: owner.name, fixed: true });
  scope.addFields(owner, "");
  const hidden = owner.fields.filter(({ type }) => type === "int" && scope.random.chance(0.15));
  return hidden.map(({ name }) => statement`${name}:int = this.${name} + 1`);
}

/** Gives away the function's state, and often ends in a call: to itself or to another, in tail position or not. */
function ending(scope: GeneratorScope): Phrase[] {
  const { random, fn } = scope;
  const alike = scope.affordable().filter(({ results }) => results.join() === fn.results.join());
  const callee = fn.recursive ? fn : alike.length > 0 && random.chance(0.4) ? random.pick(alike) : null;
  if (!callee && fn.results[0] === "int") return [returning(scope, digest(scope))];
  const { name } = random.pick(scope.all("int[]").filter(({ ownLength }) => ownLength === undefined));
  const kept = statement`${name}[0] = ${name}[0] + ${digest(scope)}`;
  if (!callee) return [kept, returning(scope)];

  const work = fn.work;
  const last = call(scope, callee);
  if (callee === fn) fn.work = work;
  if (fn.results.length === 0) return [kept, statement`${last}`];
  if (fn.results.length > 1) {
    const names = fn.results.map(() => scope.fresh("r"));
    const each = (text: (i: number) => string): Phrase => list(names.map((_, i) => tied(`${fn.name}.${i}`, text(i))));
    const bindings = each((i) => `${names[i]}:${spelled(fn.results[i])}`);
    return [kept, statement`${bindings} = ${last}`, statement`return ${each((i) => names[i])}`];
  }
  if (fn.results[0] !== "int" || random.chance(0.6)) return [kept, statement`return ${last}`];
  return [statement`return ${int`${digest(scope)} ${random.pick(["+", "*", "-"])} ${int`${last}`}`}`];
}
