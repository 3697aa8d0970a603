// Syntax-directed translation of a checked program to the tree IR (Appel, "Modern Compiler Implementation", ch. 7).
// Ensures that all the source leaves implicit is spelt out: order of evaluation, short circuits, bounds checks, allocation.
// Unlike Appel's, it has no Ex, Nx and Cx: an expression is translated either for its value or, given two labels, as a
// condition. A bounds check is one statement, not a jump, so that blocks stay whole.
import type { PassOptions } from "../../../core/pass.ts";
import type { Recorder } from "../../../core/recorder.ts";
import { NO_SPAN, type Source, type Span } from "../../../core/source.ts";
import { mangle, mangleClassPart, mangleGlobal, mangleMethod } from "../../../ir/mangle.ts";
import { type Datum, EMPTY_ARRAY, type FunctionHeader, INITIALIZER, methodName } from "../../../ir/module.ts";
import { Names } from "../../../ir/names.ts";
import { constant } from "../../../ir/operand.ts";
import type { Type } from "../../../ir/source-type.ts";
import type { Stmt, TreeFunction, TreeModule } from "../../../tree/tree.ts";
import type * as ast from "../syntax/ast.ts";
import { nodesIn } from "../syntax/walk.ts";
import type { CheckedProgram } from "../types/checked.ts";
import { signatureOf } from "../types/context.ts";
import { type ClassType, type DeclaredType, objectSize } from "../types/declared-types.ts";
import { classNodeOf, dataOf, setUpBody } from "./classes.ts";
import { FunctionContext, ModuleContext } from "./context.ts";
import { literalValue, translateExpression, variable } from "./expression.ts";
import type { IrgenEntry } from "./irgen-steps.ts";
import { setUp, setUpName } from "./objects.ts";
import { declaration, translateStatement } from "./statement.ts";

type Linkage = Pick<FunctionHeader, "name" | "linkName" | "exported">;

export function generateTrees(
  source: Source,
  checked: CheckedProgram,
  { unsafe, roots }: Pick<PassOptions, "unsafe" | "roots">,
  recorder?: Recorder<IrgenEntry>,
): TreeModule {
  const { definitions, dialect } = checked.program;
  const module = new ModuleContext(source, checked, unsafe, recorder);
  // A file with none of the roots is a library, and all of it matters.
  const isProgram = definitions.some((each) => each.kind === "function" && roots?.includes(each.header.name));
  function isExported(name: string): boolean {
    if (roots !== null) return !isProgram || roots.includes(name);
    return !dialect.modules || name === "main" || checked.publicFunctions.has(name);
  }
  const isTypeExported = ({ isPublic }: DeclaredType): boolean => !isProgram && (isPublic || roots !== null);
  const types = [...checked.declarations.values()];
  const classes = types.filter((type) => type.kind === "class");
  const globals = definitions.filter((definition) => definition.kind === "global");

  const functions = definitions.flatMap((definition) => {
    if (definition.kind === "function") {
      const { name } = definition.header;
      return translateFunction(module, definition, {
        name,
        linkName: mangle(signatureOf(definition.header)),
        exported: isExported(name),
      });
    }
    if (definition.kind !== "class") return [];
    const type = checked.declarations.get(definition.name) as ClassType;
    return translateClass(module, definition, type, isTypeExported(type));
  });
  functions.push(...initializer(module, classes, globals));
  const data = [
    ...globals.map((global) => globalDatum(module, global)),
    ...types.flatMap((type) => (type.isDefined ? dataOf(type, isTypeExported(type)) : [])),
    ...module.imports.values(),
    ...module.texts.values(),
  ];
  return {
    functions,
    externs: [...module.externs.values()],
    data: module.usesEmptyArray ? [...data, EMPTY_ARRAY] : data,
    classes: classes.map((type) => classNodeOf(type, isTypeExported(type))),
  };
}

function translateFunction(
  module: ModuleContext,
  definition: ast.FunctionDefinition,
  linkage: Linkage,
  receiver?: Type,
): TreeFunction {
  const { header, body, span } = definition;
  const names = new Names();
  for (const node of nodesIn([definition])) if (node.kind === "binding") names.reserve(node.name);
  const cx = new FunctionContext(module, names);
  const params = [...(receiver ? [{ name: "this", type: receiver }] : []), ...header.params].map((param) =>
    cx.declare(param),
  );
  const stmts: Stmt[] = [];
  const fn = begin(cx, {
    ...linkage,
    resultCount: header.results.length,
    span,
    names,
    params,
    body: stmts,
    phase: "nested",
  });
  stmts.push(translateStatement(cx, body));
  if (body.body.at(-1)?.kind !== "return") {
    // A function with results never gets here, and `traces` drops this return.
    const values = header.results.map(() => constant(0));
    stmts.push({ kind: "return", values, span: module.lastLineOf(body.span) });
  }
  return fn;
}

function begin(cx: FunctionContext, fn: TreeFunction): TreeFunction {
  cx.log = cx.module.recorder?.logFor(fn) ?? null;
  cx.log?.push({ kind: "function", fn });
  return fn;
}

function translateClass(
  module: ModuleContext,
  { members, nameSpan }: ast.ClassDeclaration,
  type: ClassType,
  exported: boolean,
): TreeFunction[] {
  const receiver: Type = { kind: "class", name: type.name };
  const methods = members.flatMap((member) => {
    if (member.kind !== "function") return [];
    const signature = signatureOf(member.header);
    const linkName = mangleMethod(type.name, { ...signature, params: [receiver, ...signature.params] });
    return translateFunction(
      module,
      member,
      { name: methodName(type.name, signature.name), linkName, exported: false },
      receiver,
    );
  });
  if (!exported && objectSize(type) !== null) return methods;
  const linkage = { name: setUpName(type), linkName: mangleClassPart("init", type.name), exported };
  return [...methods, procedure(module, linkage, nameSpan, (cx) => setUpBody(cx, type, nameSpan))];
}

function globalDatum(module: ModuleContext, { binding: { name, type }, value }: ast.Global): Datum {
  const word = (value && literalValue(value)) ?? module.defaultValue(type);
  const linkName = module.dialect.namedTypes === "class" ? mangleGlobal(name, type) : undefined;
  return { name, kind: "global", words: [word], linkName };
}

/** Sets up the classes that need it, and then the globals that are no literals, in the order of the source. */
function initializer(
  module: ModuleContext,
  classes: readonly ClassType[],
  globals: readonly ast.Global[],
): TreeFunction[] {
  const dynamic = classes.filter((type) => type.isDefined && objectSize(type) === null);
  const computed = globals.filter(({ sizes, value }) => sizes.length > 0 || (value && !literalValue(value)));
  if (dynamic.length + computed.length === 0) return [];
  // In OXi, `_I_init_p` would belong to a class called `p`.
  const linkage = {
    name: INITIALIZER,
    linkName: module.dialect.namedTypes === "class" ? "_I_initGlobals_p" : "_I_init_p",
    exported: false,
  };
  const write = (cx: FunctionContext): Stmt[] => [
    ...dynamic.map((type) => setUp(module, type, NO_SPAN)),
    ...computed.flatMap((global) => initialization(cx, global)),
  ];
  return [procedure(module, linkage, computed.at(0)?.span ?? NO_SPAN, write)];
}

function initialization(cx: FunctionContext, { binding, sizes, value, span }: ast.Global): Stmt[] {
  const target = variable(cx, binding.name);
  if (value) return [{ kind: "move", target, value: translateExpression(cx, value), span }];
  const array = cx.names.temporary();
  return [declaration(cx, array, binding.type, sizes, span), { kind: "move", target, value: array, span }];
}

/** A function with no parameters and no results, which the source does not spell out. */
function procedure(
  module: ModuleContext,
  linkage: Linkage,
  span: Span,
  write: (cx: FunctionContext) => Stmt[],
): TreeFunction {
  const names = new Names();
  const cx = new FunctionContext(module, names);
  const fn = begin(cx, { ...linkage, resultCount: 0, span, names, params: [], body: [], phase: "nested" });
  return { ...fn, body: [...write(cx), { kind: "return", values: [], span: NO_SPAN }] };
}
