// Writes a random Xi program that is well typed and ends, in the manner of Csmith (Yang, Chen, Eide and Regehr,
// Finding and Understanding Bugs in C Compilers). It takes no input, and prints all of its state.

import type { Random } from "../support/random.ts";
import { arrayLiteral, call, DEEPEST_RECURSION, expressionOf, intOf, number } from "./expressions.ts";
import { int, lines, list, other, type Phrase, statement, tied } from "./phrase.ts";
import { type Program, ROWS, Scope, type Signature, STEMS, type Type, USUAL_LENGTH, type Variable } from "./scope.ts";
import { callStatement, declaration, digest, returning, show, statements } from "./statements.ts";

const DUMP = statement`dump(cells:int[]) {
at:int = 0
while at < length(cells) { println(unparseInt(cells[at])); at = at + 1 }
}`;

export function generateProgram(random: Random): Phrase {
  const program: Program = { random, functions: [], risk: random.chance(0.25) ? 0.12 : 0, names: 0 };
  const types: Type[] = ["int", "int", "int[]", "int[][]", "bool"];
  const globals = types.filter(() => random.chance(0.3)).map((type) => ({ name: `g${program.names++}`, type }));
  const count = random.pick([1, 1, 2, 2, 3]);
  const size = random.pick([6, 9, 12, 16, 24]);
  const functions = Array.from({ length: count }, () => definition(program, globals, Math.ceil(size / count)));
  return lines([
    ...["io", "conv", "assert"].map((name) => statement`use ${name}`),
    ...globals.map((global) => globalDeclaration(random, global)),
    ...functions,
    DUMP,
    main(program, globals),
  ]);
}

function globalDeclaration(random: Random, { name, type }: Variable): Phrase {
  if (type === "int") return statement`${name}:int = ${number(random)}`;
  if (type === "bool") return statement`${name}:bool = ${random.pick(["true", "false"])}`;
  return statement`${name}:int${type === "int[]" ? "" : `[${ROWS}]`}[${USUAL_LENGTH + random.between(0, 2)}]`;
}

function signature(program: Program): Signature {
  const { random } = program;
  const anyType = (): Type => random.pick(["int", "int", "int", "int", "int", "int[]", "int[]", "bool"]);
  const more = random.chance(0.15) ? random.several(4, 9, anyType) : random.several(0, 2, anyType);
  const types: Type[] = [
    "int",
    ...random.shuffled<Type>(["int[]", ...more, random.pick<Type>(["int", "int", "int", "int[]", "int[]", "int[][]"])]),
  ];
  const recursive = random.chance(0.25);
  const params = types.map((type, i) => {
    const fixed = (i === 0 && recursive) || random.chance(0.4);
    return { name: `${STEMS[type]}${program.names++}`, type, fixed };
  });
  const results = random.oneOf<Type[]>([
    [6, () => ["int"]],
    [1, () => []],
    [0.5, () => ["int[]"]],
    [2, () => ["int", ...random.several(1, 4, anyType)]],
  ]);
  return { name: `f${program.names++}`, params, results, recursive, work: 0 };
}

function definition(program: Program, globals: readonly Variable[], size: number): Phrase {
  const { random } = program;
  const fn = signature(program);
  const scope = new Scope(program, fn);
  scope.variables.push(...globals, ...fn.params);
  if (fn.recursive) scope.trips = DEEPEST_RECURSION + 1;
  const base = fn.recursive ? [statement`if ${fn.params[0].name} <= 0 {\n${returning(scope, digest(scope))}\n}`] : [];
  // Now and then, more values than there are registers.
  const [fewest, most] = random.chance(0.12) ? [8, 16] : [1, 3];
  const locals = random.several(fewest, most, () => declaration(scope, "int"));
  const body = [...base, ...locals, ...statements(scope, size), ...ending(scope)];
  program.functions.push(fn);
  const params = list(fn.params.map(({ name, type }) => tied(name, `${name}:${type}`)));
  const results =
    fn.results.length > 0 ? other`: ${list(fn.results.map((type, i) => tied(`${fn.name}.${i}`, type)))}` : "";
  return statement`${fn.name}(${params})${results} {\n${lines(body)}\n}`;
}

/** Gives away the function's state, and often ends in a call: to itself or to another, in tail position or not. */
function ending(scope: Scope): Phrase[] {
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
    const bindings = each((i) => `${names[i]}:${fn.results[i]}`);
    return [kept, statement`${bindings} = ${last}`, statement`return ${each((i) => names[i])}`];
  }
  if (fn.results[0] !== "int" || random.chance(0.6)) return [kept, statement`return ${last}`];
  return [statement`return ${int`${digest(scope)} ${random.pick(["+", "*", "-"])} ${int`${last}`}`}`];
}

function main(program: Program, globals: readonly Variable[]): Phrase {
  const { random } = program;
  const scope = new Scope(program, { name: "main", params: [], results: [], recursive: false, work: 0 });
  // No analysis can know the number of arguments, nor bound this product.
  const body = [statement`zero:int = (length(args) - 1) * 1000003`];
  const unknown = (): Phrase =>
    random.chance(0.85) ? int`(zero + ${int`${number(random)}`})` : int`${number(random)}`;
  scope.variables.push(...globals, { name: "zero", type: "int", fixed: true });
  const arrays = random.several(1, 2, () => {
    const cells = random.chance(0.5)
      ? arrayLiteral(scope, USUAL_LENGTH + 1)
      : other`{${list(random.several(USUAL_LENGTH, USUAL_LENGTH + 3, () => int`${number(random)}`))}}`;
    return statement`${scope.declare("int[]")}:int[] = ${cells}`;
  });
  body.push(...arrays);
  const shown = [...scope.variables];
  const argumentFor = (type: Type): Phrase => (type === "int" ? unknown() : expressionOf(scope, type, 0));
  const callees = program.functions.filter(() => random.chance(0.7));
  for (const callee of [...callees, ...program.functions.slice(-1)]) {
    const known = scope.variables.length;
    body.push(callStatement(scope, callee, call(scope, callee, argumentFor)));
    body.push(...scope.variables.slice(known).map(print));
  }
  body.push(...shown.filter(({ name }) => name !== "zero").map(print));
  if (random.chance(0.1)) body.push(show(intOf(scope)));
  return statement`main(args:int[][]) {\n${lines(body)}\n}`;
}

function print({ name, type }: Variable): Phrase {
  if (type === "int") return show(int`${name}`);
  if (type === "bool") return statement`if ${name} println("yes")`;
  return statement`dump(${type === "int[]" ? name : `${name}[0] + ${name}[1]`})`;
}
