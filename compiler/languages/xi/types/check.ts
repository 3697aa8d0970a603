/**
 * The type checker. It first gathers every type, function and global, which are in scope everywhere, and then checks
 * each body. It goes on after an error, and throws one CompileError with all that it found, in the order of finding.
 */

import type { Recorder } from "../../../core/recorder.ts";
import { type InterfaceFinder, NO_SPAN, type Source } from "../../../core/source.ts";
import { methodName } from "../../../ir/module.ts";
import { INT, type Type } from "../../../ir/source-type.ts";
import type { Dialect } from "../dialects.ts";
import type { ClassDeclaration, Expr, FunctionDefinition, Global, Header, Program } from "../syntax/ast.ts";
import { checkCall, expectType, typeOf } from "./check-expression.ts";
import { checkScope } from "./check-statement.ts";
import type { CheckEntry } from "./check-steps.ts";
import type { CheckedProgram } from "./checked.ts";
import { showSignature, signatureOf, TypingContext } from "./context.ts";
import { gatherDeclarations, requireTypesOf, withoutRepeats } from "./declarations.ts";
import { declareClasses } from "./declare-classes.ts";
import { declareRecord } from "./declare-records.ts";
import { type DeclaringFile, moduleNameOf, type ReachedInterface, reachInterfaces, typeNamesIn } from "./interfaces.ts";

/** Errors point into `source`. The module's own interface is that of `modulePath`; without one, it has none. */
export function checkProgram(
  source: Source,
  program: Program,
  findInterface: InterfaceFinder,
  modulePath: string | null = source.path,
  recorder?: Recorder<CheckEntry>,
): CheckedProgram {
  const context = new TypingContext(source, program.dialect, recorder?.logFor());
  declareAll(context, program, findInterface, modulePath);
  for (const definition of program.definitions) {
    if (definition.kind === "function") checkFunction(context, definition, recorder);
    if (definition.kind === "class") checkMethods(context, definition, recorder);
  }
  context.throwIfFailed();
  const { types, signatures, publicFunctions, declarations, referents } = context;
  return { program, types, signatures, publicFunctions, declarations, referents };
}

/** An interface is valid if a program may use it. */
export function checkInterface(source: Source, dialect: Dialect, findInterface: InterfaceFinder): void {
  const name = moduleNameOf(source.path);
  const find: InterfaceFinder = (fileName) => (moduleNameOf(fileName) === name ? source : findInterface(fileName));
  checkProgram(source, { dialect, uses: [{ name, span: NO_SPAN }], definitions: [] }, find, null);
}

/** The values of an expression typed at the prompt, among a program's definitions. A call has any number. */
export function typesOfExpression(
  source: Source,
  program: Program,
  findInterface: InterfaceFinder,
  modulePath: string | null,
  expr: Expr,
): readonly Type[] {
  const context = new TypingContext(source, program.dialect);
  declareAll(context, program, findInterface, modulePath);
  const types = expr.kind === "call" ? checkCall(context, expr) : [typeOf(context, expr)];
  context.throwIfFailed();
  return types?.filter((type) => type !== null) ?? [];
}

function declareAll(
  context: TypingContext,
  program: Program,
  findInterface: InterfaceFinder,
  modulePath: string | null,
): void {
  const interfaces = reachInterfaces(context, program.uses, findInterface, modulePath);
  const definitions = program.definitions.flatMap((each) =>
    each.kind === "global" ? [] : each.kind === "function" ? each.header : each,
  );
  const typeNames = typeNamesIn([...interfaces.flatMap((file) => file.definitions), ...definitions]);
  const module: DeclaringFile = { source: context.source, definitions, typeNames };

  for (const record of gatherDeclarations(context, "record", interfaces, module).values())
    declareRecord(context, record);
  declareClasses(context, gatherDeclarations(context, "class", interfaces, module));
  for (const file of interfaces) {
    for (const header of headersIn(file)) {
      declareFunction(context, header, file);
      context.publicFunctions.add(header.name);
    }
  }
  for (const header of withoutRepeats(context, headersIn(module), module)) declareFunction(context, header, module);
  if (program.dialect.implementsInterface) requireDefinitions(context, interfaces, module);
  context.log?.push({ kind: "gather", signatures: context.signatures.size, types: context.declarations.size });

  const globals = program.definitions.filter((definition) => definition.kind === "global");
  for (const { binding } of globals) {
    context.declare(binding);
    context.globals.add(binding);
  }
  for (const global of globals) checkGlobal(context, global);
}

function headersIn({ definitions }: DeclaringFile): Header[] {
  return definitions.filter((definition) => definition.kind === "header");
}

function declareFunction(context: TypingContext, header: Header, file: DeclaringFile): void {
  const { name, span } = header;
  const [signature, earlier] = [signatureOf(header), context.signatures.get(name)];
  requireTypesOf(context, header, file);
  if (earlier && showSignature(earlier) !== showSignature(signature)) {
    const message = `an interface has already declared \`${showSignature(earlier)}\``;
    context.report(span, message, "there is no overloading: use the same types, or another name", file.source);
  }
  if (context.recordNamed(name))
    context.report(span, `\`${name}\` is already the name of a record`, undefined, file.source);
  context.signatures.set(name, signature);
}

function requireDefinitions(
  context: TypingContext,
  interfaces: readonly ReachedInterface[],
  module: DeclaringFile,
): void {
  const own = interfaces.find(({ isOwn }) => isOwn);
  const defined = new Set(module.definitions.map(({ name }) => name));
  for (const node of own?.definitions.filter(({ name }) => !defined.has(name)) ?? []) {
    const hint = "a module defines all that the interface of the same name declares";
    const span = node.kind === "header" ? node.span : node.nameSpan;
    context.report(span, `${module.source.path} does not define \`${node.name}\``, hint, own?.source);
  }
}

function checkGlobal(context: TypingContext, global: Global): void {
  const { binding, sizes, value } = global;
  context.log?.push({ kind: "begin", node: global });
  for (const size of sizes) expectType(context, size, INT, "an array's size");
  if (value) expectType(context, value, binding.type, `the value of \`${binding.name}\``);
  context.log?.push({ kind: "conclude", leaves: false });
}

function checkMethods(
  context: TypingContext,
  { name, members }: ClassDeclaration,
  recorder?: Recorder<CheckEntry>,
): void {
  const type = context.declarations.get(name);
  context.enclosingClass = type?.kind === "class" ? type : null;
  for (const member of members) if (member.kind === "function") checkFunction(context, member, recorder);
  context.enclosingClass = null;
}

function checkFunction(context: TypingContext, definition: FunctionDefinition, recorder?: Recorder<CheckEntry>): void {
  const { header, body, span } = definition;
  const name = context.enclosingClass ? methodName(context.enclosingClass.name, header.name) : header.name;
  context.log = recorder?.logFor({ name, span }) ?? null;
  context.log?.push({ kind: "begin", node: definition });
  context.startFunction();
  const scope = context.openScope();
  for (const param of header.params) context.declare(param);
  if (!checkScope(context, header, body.body) && header.results.length > 0) {
    const brace = { ...body.span, end: body.span.start + 1 };
    const hint = "end it with `return`; a loop, or an `if` without `else`, does not count";
    const place = brace.line === header.span.line ? brace : header.span;
    context.report(place, `\`${header.name}\` can reach its end without returning a value`, hint);
  }
  context.log?.push({ kind: "conclude", leaves: false });
  context.closeScope(scope);
}
