// Builds the class hierarchy, gives each method its slot, and holds definitions against interfaces and superclasses.
import { present } from "../../../core/invariant.ts";
import { MAX_DEPTH } from "../../../core/source.ts";
import { showType } from "../../../ir/source-type.ts";
import type { ClassDeclaration, Header } from "../syntax/ast.ts";
import { showSignature, signatureOf, type TypingContext } from "./context.ts";
import { addFields, type Declaration, type Declarations, requireTypesOf, withoutRepeats } from "./declarations.ts";
import { ancestryOf, type ClassType, methodOf } from "./declared-types.ts";
import { isSubtype } from "./subtyping.ts";

type Class = Declarations<ClassDeclaration>;

export function declareClasses(context: TypingContext, classes: ReadonlyMap<string, Class>): void {
  const types = buildHierarchy(context, classes);
  // An override's results may be of any subclass, so the hierarchy must be whole by now.
  for (const type of types.values()) {
    const declarations = present(classes.get(type.name), "class");
    const { shown, defined } = declarations;
    for (const { node, file } of shown) {
      for (const header of headersOf(node)) requireTypesOf(context, header, file);
      if (summaryOf(node) === summaryOf(shown[0].node)) continue;
      context.report(
        node.nameSpan,
        `${shown[0].file.source.path} declares \`${node.name}\` differently`,
        undefined,
        file.source,
      );
    }
    addMethods(context, type, declarations);
    if (!defined) continue;
    addFields(
      context,
      type,
      defined.node.members.filter((member) => member.kind === "binding"),
      defined.file,
    );
    if (shown.length > 0) checkAgainstInterface(context, type, defined.node, shown[0]);
  }
}

/** The declaration that counts. */
function principal({ shown, defined }: Class): Declaration<ClassDeclaration> {
  return defined ?? shown[0];
}

function headersOf({ members }: ClassDeclaration): Header[] {
  return members.flatMap((member) =>
    member.kind === "binding" ? [] : member.kind === "function" ? member.header : member,
  );
}

function summaryOf(node: ClassDeclaration): string {
  return [node.superclass?.name, ...headersOf(node).map((header) => showSignature(signatureOf(header)))].join(";");
}

/** Superclasses first. A class whose superclass is unknown, or closes a cycle, is left without one. */
function buildHierarchy(context: TypingContext, classes: ReadonlyMap<string, Class>): Map<string, ClassType> {
  const types = new Map<string, ClassType>();
  const parentName = (each: Class): string => principal(each).node.superclass?.name ?? "";
  for (const start of classes.values()) {
    const chain = new Set<Class>();
    for (let at = start as Class | undefined; at && !chain.has(at); at = classes.get(parentName(at))) {
      if (types.has(principal(at).node.name)) break;
      chain.add(at);
    }
    for (const each of [...chain].reverse()) {
      const { name } = principal(each).node;
      const superclass = checkedSuperclass(context, principal(each), types.get(parentName(each)), classes);
      const [isDefined, isPublic] = [each.defined !== null, each.shown.length > 0];
      const type: ClassType = {
        kind: "class",
        name,
        superclass,
        fields: new Map(),
        methods: new Map(),
        slotCount: 0,
        isDefined,
        isPublic,
      };
      types.set(name, type);
      context.declarations.set(name, type);
    }
  }
  return types;
}

function checkedSuperclass(
  context: TypingContext,
  { node, file }: Declaration<ClassDeclaration>,
  found: ClassType | undefined,
  classes: ReadonlyMap<string, Class>,
): ClassType | null {
  if (!node.superclass) return null;
  const { name, span } = node.superclass;
  context.requireType({ kind: "class", name }, span, file.source, file.typeNames);
  if (found && ancestryOf(found).length < MAX_DEPTH) return found;
  const problem = found ? `has more than ${MAX_DEPTH - 1} superclasses` : "would be a subclass of itself";
  if (classes.has(name)) context.report(span, `\`${node.name}\` ${problem}`, undefined, file.source);
  return null;
}

function addMethods(context: TypingContext, type: ClassType, declarations: Class): void {
  const { node, file } = principal(declarations);
  const [shown] = declarations.shown;
  const headers = withoutRepeats(context, headersOf(node), file);
  if (shown && shown.node !== node) withoutRepeats(context, headersOf(shown.node), shown.file);
  // Other modules count slots by the interface, so its order comes first.
  const ordered = new Set([...(shown ? headersOf(shown.node) : []), ...headers].map(({ name }) => name));
  const fresh = [...ordered].filter((name) => !methodOf(type.superclass, name));
  const firstSlot = (type.superclass?.slotCount ?? 0) + 1;
  const slots = new Map(fresh.map((name, k) => [name, firstSlot + k]));
  type.slotCount = firstSlot + fresh.length;
  for (const header of headers) {
    requireTypesOf(context, header, file);
    const signature = signatureOf(header);
    const overridden = methodOf(type.superclass, header.name);
    const slot = overridden?.slot ?? present(slots.get(header.name), "slot");
    type.methods.set(header.name, { kind: "method", signature, owner: type, slot });
    if (!overridden) continue;
    const { params, results } = overridden.signature;
    const hasSameParams = params.map(showType).join() === signature.params.map(showType).join();
    const hasFittingResults =
      results.length === signature.results.length &&
      results.every((result, k) => isSubtype(context, signature.results[k], result));
    if (hasSameParams && hasFittingResults) continue;
    const message = `this overrides \`${showSignature(overridden.signature)}\` of \`${overridden.owner.name}\`, but its types differ`;
    context.report(
      header.span,
      message,
      "an override has the same parameters, and results of the same types or of subclasses",
      file.source,
    );
  }
}

function checkAgainstInterface(
  context: TypingContext,
  type: ClassType,
  node: ClassDeclaration,
  shown: Declaration<ClassDeclaration>,
): void {
  const { path } = shown.file.source;
  const superclass = shown.node.superclass?.name;
  if (superclass !== node.superclass?.name) {
    context.report(
      node.nameSpan,
      `in ${path}, \`${node.name}\` extends ${superclass ? `\`${superclass}\`` : "no class"}`,
    );
  }
  const declared = new Map(headersOf(shown.node).map((header) => [header.name, showSignature(signatureOf(header))]));
  const defined = new Map(headersOf(node).map((header) => [header.name, header]));
  for (const [name, signature] of declared) {
    const method = methodOf(type, name);
    if (method && showSignature(method.signature) === signature) continue;
    context.report(
      defined.get(name)?.span ?? node.nameSpan,
      `\`${node.name}\` must have the method \`${signature}\`, which ${path} declares`,
    );
  }
  for (const { name, span } of defined.values()) {
    if (declared.has(name) || methodOf(type.superclass, name)) continue;
    context.report(
      span,
      `${path} declares no method \`${name}\` of \`${node.name}\``,
      "other modules find methods by the interface, so it must list them all",
    );
  }
}
