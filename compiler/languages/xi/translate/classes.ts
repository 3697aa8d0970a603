// What a module holds for each class that it defines: its dispatch vector, its size, and the function that sets them up.
// Where all its superclasses are in this module too, the first two are constants, and that function does nothing.
import { present } from "../../../core/invariant.ts";
import type { Span } from "../../../core/source.ts";
import { mangleClassPart } from "../../../ir/mangle.ts";
import { type ClassNode, type Datum, methodName, vectorName, WORD_BYTES } from "../../../ir/module.ts";
import { constant, symbol } from "../../../ir/operand.ts";
import { binary, type Stmt, sequence } from "../../../tree/tree.ts";
import { type ClassType, type DeclaredType, objectSize, vectorOf } from "../types/declared-types.ts";
import { copyCells } from "./arrays.ts";
import type { FunctionContext } from "./context.ts";
import { globalWord, partOf, setUp, sizeName, when, wordAt } from "./objects.ts";

/** `exported` says that other modules may make one, or extend it. */
export function dataOf(type: DeclaredType, exported: boolean): Datum[] {
  const size = objectSize(type);
  const kind = size === null ? "global" : "text";
  const linkName = (part: "size" | "vt"): string => mangleClassPart(part, type.name);
  const sizeWord: Datum = {
    name: sizeName(type),
    kind,
    words: [constant(size ?? 0)],
    linkName: linkName("size"),
    exported,
  };
  const data = exported || size === null ? [sizeWord] : [];
  if (type.kind === "record") return data;
  const words = vectorOf(type).map((method) =>
    method && size !== null ? symbol(methodName(method.owner.name, method.signature.name)) : constant(0),
  );
  return [{ name: vectorName(type.name), kind, words, linkName: linkName("vt"), exported }, ...data];
}

/** The body of `_I_init_C`. It runs once, since the size is 0 only until it has. */
export function setUpBody(cx: FunctionContext, type: ClassType, span: Span): Stmt[] {
  if (objectSize(type) !== null) return [];
  const { module } = cx;
  const superclass = present(type.superclass, "superclass");
  const [size, vector] = [globalWord(partOf(module, type, "size")), partOf(module, type, "vt")];
  const inherited = globalWord(partOf(module, superclass, "size"));
  const body: Stmt[] = [
    setUp(module, superclass, span),
    { kind: "move", target: size, value: binary("add", inherited, constant(WORD_BYTES * type.fields.size)), span },
    copyCells(cx, vector, partOf(module, superclass, "vt"), constant(superclass.slotCount), span),
  ];
  for (const [name, { slot }] of type.methods) {
    body.push({
      kind: "move",
      target: wordAt(vector, WORD_BYTES * slot, "method"),
      value: symbol(methodName(type.name, name)),
      span,
    });
  }
  return when(cx, binary("eq", size, constant(0)), sequence(body, span));
}

export function classNodeOf({ name, superclass, isDefined, methods }: ClassType, exported: boolean): ClassNode {
  const kind = !isDefined ? "foreign" : exported ? "open" : "closed";
  return { name, superclass: superclass?.name ?? null, kind, methods: isDefined ? [...methods.keys()] : [] };
}
