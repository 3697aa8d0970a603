// Syntax-directed translation of a checked Xi program to the tree IR (Appel, "Modern Compiler Implementation", ch. 7).
// Ensures that all Xi leaves implicit is spelt out: order of evaluation, short circuits, bounds checks, allocation.
// Unlike Appel's, it has no Ex, Nx and Cx: an expression is translated either for its value or, given two labels, as a
// condition. A bounds check is one statement, not a jump, so that blocks stay whole.
import { present } from "../../../core/invariant.ts";
import type { PassOptions } from "../../../core/pass.ts";
import { NO_SPAN, type Source } from "../../../core/source.ts";
import { mangle } from "../../../ir/mangle.ts";
import { type Datum, EMPTY_ARRAY, INITIALIZER } from "../../../ir/module.ts";
import { Names } from "../../../ir/names.ts";
import { constant } from "../../../ir/operand.ts";
import type { TreeFunction, TreeModule } from "../../../tree/tree.ts";
import type * as ast from "../syntax/ast.ts";
import { childrenOf, type SyntaxNode } from "../syntax/walk.ts";
import type { CheckedProgram } from "../types/checked.ts";
import { FunctionContext, ModuleContext } from "./context.ts";
import { defaultValue, literalValue, variable } from "./expression.ts";
import { declaration, translateStatement } from "./statement.ts";

export function generateTrees(
  source: Source,
  checked: CheckedProgram,
  { unsafe, roots }: Pick<PassOptions, "unsafe" | "roots">,
): TreeModule {
  const definitions = checked.program.definitions.filter((definition) => definition.kind === "function");
  const globals = checked.program.definitions.filter((definition) => definition.kind === "global");
  const module = new ModuleContext(source, checked, unsafe);
  // A file with none of the roots is a library, and all of it matters.
  const isProgram = definitions.some(({ header }) => roots?.includes(header.name));
  const functions = definitions.map((definition) =>
    translateFunction(module, definition, !isProgram || roots?.includes(definition.header.name) === true),
  );
  const sized = globals.filter((global) => global.sizes.length > 0);
  if (sized.length > 0) functions.push(initializer(module, sized));
  const data = [...globals.map((global) => globalDatum(module, global)), ...module.texts.values()];
  return {
    functions,
    externs: [...module.externs.values()],
    data: module.usesEmptyArray ? [...data, EMPTY_ARRAY] : data,
  };
}

function translateFunction(module: ModuleContext, definition: ast.FunctionDefinition, exported: boolean): TreeFunction {
  const { header, body, span } = definition;
  const names = new Names();
  for (const name of variablesOf(definition)) names.reserve(name);
  const cx = new FunctionContext(module, names);
  const params = header.params.map((param) => cx.declare(param));
  const stmts = [translateStatement(cx, body)];
  if (body.body.at(-1)?.kind !== "return") {
    // A function with results never gets here, and `traces` drops this return.
    const values = header.results.map(() => constant(0));
    stmts.push({ kind: "return", values, span: module.lastLineOf(body.span) });
  }
  const linkName = mangle(present(module.checked.signatures.get(header.name), "signature"));
  const resultCount = header.results.length;
  return { name: header.name, linkName, exported, resultCount, span, names, params, body: stmts, phase: "nested" };
}

function variablesOf(definition: ast.FunctionDefinition): string[] {
  const nodes: SyntaxNode[] = [definition];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes.flatMap((node) => (node.kind === "binding" ? [node.name] : []));
}

function globalDatum(module: ModuleContext, { binding, value }: ast.Global): Datum {
  const word = value ? present(literalValue(value), "literal of a global") : defaultValue(module, binding.type);
  return { name: binding.name, kind: "global", words: [word] };
}

function initializer(module: ModuleContext, globals: readonly ast.Global[]): TreeFunction {
  const names = new Names();
  const cx = new FunctionContext(module, names);
  const body = globals.flatMap(({ binding, sizes, span }): TreeFunction["body"] => {
    const array = names.temporary();
    const target = variable(cx, binding.name);
    return [declaration(cx, array, binding.type, sizes, span), { kind: "move", target, value: array, span }];
  });
  body.push({ kind: "return", values: [], span: NO_SPAN });
  const header = { name: INITIALIZER, linkName: "_I_init_p", exported: false, resultCount: 0, span: globals[0].span };
  return { ...header, names, params: [], body, phase: "nested" };
}
