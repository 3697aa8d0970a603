/**
 * The type checker. It first gathers every function and global, which are in scope everywhere, and then checks each
 * body. It goes on after an error, and throws one CompileError with all that it found, in the order of finding.
 */

import { CompileError, type InterfaceFinder, type Source } from "../../../core/source.ts";
import { INT, type Signature, type Type } from "../../../ir/source-type.ts";
import type { Expr, FunctionDefinition, Global, Header, Program, UseDeclaration } from "../syntax/ast.ts";
import { lex } from "../syntax/lexer.ts";
import { parseInterface } from "../syntax/parser.ts";
import { checkCall, expectType, typeOf } from "./check-expression.ts";
import { checkScope } from "./check-statement.ts";
import type { CheckedProgram } from "./checked.ts";
import { didYouMean, showSignature, TypingContext } from "./context.ts";
import { BUILT_IN_INTERFACES, builtInInterface } from "./library.ts";

export function checkProgram(source: Source, program: Program, findInterface: InterfaceFinder): CheckedProgram {
  const context = declareAll(source, program, findInterface);
  for (const definition of program.definitions) if (definition.kind === "function") checkFunction(context, definition);
  context.throwIfFailed();
  return { program, types: context.types, signatures: context.signatures };
}

/** The values of an expression typed at the prompt, among a program's functions and globals. A call has any number. */
export function typesOfExpression(
  source: Source,
  program: Program,
  findInterface: InterfaceFinder,
  expr: Expr,
): readonly Type[] {
  const context = declareAll(source, program, findInterface);
  const types = expr.kind === "call" ? checkCall(context, expr) : [typeOf(context, expr)];
  context.throwIfFailed();
  return types?.filter((type) => type !== null) ?? [];
}

function declareAll(source: Source, { uses, definitions }: Program, findInterface: InterfaceFinder): TypingContext {
  const context = new TypingContext(source);
  const used = new Set<string>();
  for (const use of uses) {
    if (!used.has(use.name)) declareInterface(context, use, findInterface);
    used.add(use.name);
  }
  const defined = new Map<string, Header>();
  for (const definition of definitions) {
    if (definition.kind === "function") defineFunction(context, definition.header, defined);
  }
  for (const definition of definitions) if (definition.kind === "global") declareGlobal(context, definition);
  return context;
}

function declareInterface(context: TypingContext, use: UseDeclaration, findInterface: InterfaceFinder): void {
  const { name, span } = use;
  const source = findInterface(name) ?? builtInInterface(name);
  if (!source) {
    const places = `put ${name}.ixi beside the source or on --libpath; built in are ${BUILT_IN_INTERFACES.join(", ")}`;
    context.report(span, `there is no interface \`${name}\``, didYouMean(name, BUILT_IN_INTERFACES) ?? places);
  }
  const headers = source && readInterface(context, source);
  if (!source || !headers) context.lacksInterface = true;
  else for (const header of headers) declareFunction(context, header, source);
}

function readInterface(context: TypingContext, source: Source): Header[] | null {
  try {
    return parseInterface(source, lex(source));
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    for (const diagnostic of error.diagnostics) context.add(diagnostic);
    return null;
  }
}

function defineFunction(context: TypingContext, header: Header, defined: Map<string, Header>): void {
  const earlier = defined.get(header.name);
  if (earlier) {
    const message = `\`${header.name}\` is already defined, on line ${earlier.span.line}`;
    context.report(header.span, message, "Xi has no overloading: rename one of them");
    return;
  }
  defined.set(header.name, header);
  declareFunction(context, header, context.source);
}

function declareFunction(context: TypingContext, { name, params, results, span }: Header, source: Source): void {
  const signature: Signature = { name, params: params.map((param) => param.type), results };
  const earlier = context.signatures.get(name);
  if (earlier && showSignature(earlier) !== showSignature(signature)) {
    const message = `an interface has already declared \`${showSignature(earlier)}\``;
    context.report(span, message, "Xi has no overloading: use the same types, or another name", source);
  }
  context.signatures.set(name, signature);
}

function declareGlobal(context: TypingContext, { binding, sizes, value }: Global): void {
  context.declare(binding);
  for (const size of sizes) expectType(context, size, INT, "an array's size");
  if (value) expectType(context, value, binding.type, `the value of \`${binding.name}\``);
}

function checkFunction(context: TypingContext, { header, body }: FunctionDefinition): void {
  context.startFunction();
  const scope = context.openScope();
  for (const param of header.params) context.declare(param);
  if (!checkScope(context, header, body.body) && header.results.length > 0) {
    const brace = { ...body.span, end: body.span.start + 1 };
    const hint = "end it with `return`; a loop, or an `if` without `else`, does not count";
    const place = brace.line === header.span.line ? brace : header.span;
    context.report(place, `\`${header.name}\` can reach its end without returning a value`, hint);
  }
  context.closeScope(scope);
}
