// What records and classes share: a name may be declared by several interfaces, and defined once by the module.
import { entryFor } from "../../../core/maps.ts";
import type { Binding, Header, TypeDeclaration } from "../syntax/ast.ts";
import type { TypingContext } from "./context.ts";
import type { DeclaredType } from "./declared-types.ts";
import type { DeclaringFile, ReachedInterface } from "./interfaces.ts";

export interface Declaration<Node, File = DeclaringFile> {
  readonly node: Node;
  readonly file: File;
}

/** All that have one name. */
export interface Declarations<Node> {
  readonly shown: Declaration<Node, ReachedInterface>[];
  defined: Declaration<Node> | null;
}

export function gatherDeclarations<Kind extends TypeDeclaration["kind"]>(
  context: TypingContext,
  kind: Kind,
  interfaces: readonly ReachedInterface[],
  module: DeclaringFile,
): Map<string, Declarations<TypeDeclaration & { kind: Kind }>> {
  type Node = TypeDeclaration & { kind: Kind };
  const byName = new Map<string, Declarations<Node>>();
  const entry = ({ name }: Node): Declarations<Node> => entryFor(byName, name, () => ({ shown: [], defined: null }));
  const nodesOf = (file: DeclaringFile): Node[] =>
    withoutRepeats(
      context,
      file.definitions.filter((node): node is Node => node.kind === kind),
      file,
    );
  for (const file of interfaces) for (const node of nodesOf(file)) entry(node).shown.push({ node, file });
  for (const node of nodesOf(module)) entry(node).defined = { node, file: module };
  return byName;
}

/** Reports each that has the name of an earlier one. */
export function withoutRepeats<Node extends Binding | Header | TypeDeclaration>(
  context: TypingContext,
  nodes: readonly Node[],
  { source }: DeclaringFile,
): Node[] {
  const first = new Map<string, Node>();
  for (const node of nodes) {
    const earlier = entryFor(first, node.name, () => node);
    if (earlier === node) continue;
    const hint = node.kind === "header" ? "there is no overloading: rename one of them" : undefined;
    const span = "nameSpan" in node ? node.nameSpan : node.span;
    context.report(span, `\`${node.name}\` is already defined, on line ${earlier.span.line}`, hint, source);
  }
  return [...first.values()];
}

export function addFields(
  context: TypingContext,
  owner: DeclaredType,
  fields: readonly Binding[],
  file: DeclaringFile,
): void {
  for (const [index, { name, type, span }] of withoutRepeats(context, fields, file).entries()) {
    context.requireType(type, span, file.source, file.typeNames);
    owner.fields.set(name, { kind: "field", name, type, owner, index });
  }
}

export function requireTypesOf(context: TypingContext, { params, results, span }: Header, file: DeclaringFile): void {
  for (const param of params) context.requireType(param.type, param.span, file.source, file.typeNames);
  for (const result of results) context.requireType(result, span, file.source, file.typeNames);
}
