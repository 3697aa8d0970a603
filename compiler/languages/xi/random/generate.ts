// Writes a random program, in any dialect of Xi, that is well typed and ends, in the manner of Csmith (Yang, Chen, Eide
// and Regehr, Finding and Understanding Bugs in C Compilers). It takes no input, and prints all of its state.

import type { Random } from "../../../core/random.ts";
import { int, lines, list, other, type Phrase, statement } from "../../../shrink/phrase.ts";
import type { Dialect } from "../dialects.ts";
import { drawTypes, globalDeclarations, lateGlobals, randomTypeDeclaration } from "./declarations.ts";
import { arrayLiteral, call, intOf, number, randomExpression } from "./expressions.ts";
import { addFunction, addMethod } from "./functions.ts";
import { referenceDeclaration } from "./reference-statements.ts";
import { intsBehind } from "./references.ts";
import { type DrawnProgram, type DrawnVariable, GeneratorScope, USUAL_LENGTH } from "./scope.ts";
import { callStatement, show } from "./statements.ts";
import { type DrawnType, isNullable, isTypeName } from "./types.ts";

const DUMP = statement`dump(cells:int[]) {
at:int = 0
while at < length(cells) { println(unparseInt(cells[at])); at = at + 1 }
}`;

/** For shrinking. `zero` is main's variable whose value no analysis can know. */
export const SIMPLEST_PHRASES = { int: ["0", "1", "2", "-1", "zero"], bool: ["true", "false"], reference: ["null"] };

export function generateProgram(random: Random, dialect: Dialect): Phrase {
  const program: DrawnProgram = {
    random,
    dialect,
    types: [],
    functions: [],
    risk: random.chance(0.25) ? 0.12 : 0,
    names: 0,
  };
  if (dialect.namedTypes) drawTypes(program);
  const top = procedureScope(program, "globals");
  const globals = globalDeclarations(top);
  const late = lateGlobals(top);
  const count = random.pick([1, 1, 2, 2, 3]);
  const size = Math.ceil(random.pick([6, 9, 12, 16, 24]) / count);
  if (dialect.namedTypes === "class") random.several(1, 2, () => addMethod(top));
  const functions = Array.from({ length: count }, () => addFunction(top, size));
  return lines([
    ...["io", "conv", "assert"].map((name) => statement`use ${name}`),
    ...random.shuffled(program.types).map((type) => randomTypeDeclaration(program, type)),
    ...globals,
    ...late(),
    ...functions,
    DUMP,
    main(program, top.variables),
  ]);
}

function procedureScope(program: DrawnProgram, name: string): GeneratorScope {
  return new GeneratorScope(program, { name, params: [], results: [], recursive: false, work: 0 });
}

function main(program: DrawnProgram, globals: readonly DrawnVariable[]): Phrase {
  const { random } = program;
  const scope = procedureScope(program, "main");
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
  if (scope.dialect.namedTypes) body.push(...random.several(1, 2, () => referenceDeclaration(scope)));
  const print = (variable: DrawnVariable): Phrase[] => printing(scope, variable);
  const shown = [...scope.variables];
  const argumentFor = (type: DrawnType): Phrase => (type === "int" ? unknown() : randomExpression(scope, type, 0));
  const callees = program.functions.filter(() => random.chance(0.7));
  for (const callee of [...callees, ...program.functions.slice(-1)]) {
    const known = scope.variables.length;
    body.push(callStatement(scope, callee, call(scope, callee, { argumentFor })));
    body.push(...scope.variables.slice(known).flatMap(print));
  }
  body.push(...shown.filter(({ name }) => name !== "zero").flatMap(print));
  if (random.chance(0.1)) body.push(show(intOf(scope)));
  return statement`main(args:int[][]) {\n${lines(body)}\n}`;
}

/** A record or object shows in those of its fields that are in scope. */
function printing(scope: GeneratorScope, { name, type }: DrawnVariable): Phrase[] {
  if (isTypeName(type)) return [];
  if (isNullable(type)) return [statement`if ${name} != null ${show(int`${intsBehind(scope, name, type)[0] ?? 1}`)}`];
  if (type === "int") return [show(int`${name}`)];
  if (type === "bool") return [statement`if ${name} println("yes")`];
  return [statement`dump(${type === "int[]" ? name : `${name}[0] + ${name}[1]`})`];
}
