// The trees for records and objects. A record is the address of its first field. An object is the address of a word
// that points to its class's dispatch vector, and its fields follow that word.
import { invariant } from "../../../core/invariant.ts";
import type { Span } from "../../../core/source.ts";
import type { AliasClass } from "../../../ir/ir.ts";
import { mangleClassPart } from "../../../ir/mangle.ts";
import { vectorName, WORD_BYTES } from "../../../ir/module.ts";
import { constant, type Operand, type SymbolRef, symbol, type Value } from "../../../ir/operand.ts";
import { binary, type Expr, eseq, type Mem, type Stmt } from "../../../tree/tree.ts";
import {
  allFieldsOf,
  bytesFromEnd,
  type ClassType,
  type DeclaredType,
  type Field,
  type Method,
  objectSize,
  offsetOf,
  type RecordType,
} from "../types/declared-types.ts";
import type { FunctionContext, ModuleContext } from "./context.ts";

export function sizeName({ name }: DeclaredType): string {
  return `_size.${name}`;
}

export function setUpName({ name }: ClassType): string {
  return `_init.${name}`;
}

/** The three things that the ABI has each class export. */
export function partOf(module: ModuleContext, type: ClassType, part: "size" | "vt" | "init"): SymbolRef {
  const name = part === "size" ? sizeName(type) : part === "vt" ? vectorName(type.name) : setUpName(type);
  if (type.isDefined) return symbol(name);
  const linkName = mangleClassPart(part, type.name);
  return part === "init" ? module.extern({ name, linkName }) : module.import({ name, linkName, words: [] });
}

export function globalWord(address: SymbolRef): Mem {
  return { kind: "mem", address, alias: "global", guard: null };
}

export function wordAt(base: Expr, offset: number, alias: AliasClass, guard: Value | null = null): Mem {
  return { kind: "mem", address: offset === 0 ? base : binary("add", base, constant(offset)), alias, guard };
}

export function fieldCell(object: Operand, field: Field, guard: Value | null = null): Mem {
  const [alias, offset] = [`${field.owner.name}.${field.name}` as const, offsetOf(field)];
  if (offset !== null) return wordAt(object, offset, alias, guard);
  const dynamicOffset = binary("sub", globalWord(symbol(sizeName(field.owner))), constant(bytesFromEnd(field)));
  return { kind: "mem", address: binary("add", object, dynamicOffset), alias, guard };
}

/**
 * Another module that makes an object leaves the fields that it cannot see at 0. So where that may have happened,
 * an array field that holds 0 is read as its default.
 */
export function fieldValue(cx: FunctionContext, { owner, type }: Field, value: Expr, before: Stmt[], span: Span): Expr {
  if (owner.kind !== "class" || !owner.isPublic || type.kind !== "array") return value;
  const target = cx.names.temporary();
  before.push({ kind: "move", target, value, span });
  before.push(
    ...when(cx, binary("eq", target, constant(0)), { kind: "move", target, value: cx.module.defaultValue(type), span }),
  );
  return target;
}

/** The address of the code that a call of `method` runs. */
export function dispatch(receiver: Operand, { slot }: Method, guard: Value): Expr {
  return wordAt(wordAt(receiver, 0, "vtable", guard), WORD_BYTES * slot, "method");
}

export function newRecord(cx: FunctionContext, record: RecordType, values: readonly Expr[], span: Span): Expr {
  const target = cx.names.temporary();
  const body: Stmt[] = [];
  body.push({ kind: "newobject", target, size: recordSize(cx, record, body, span), span });
  for (const field of record.fields.values())
    body.push({ kind: "move", target: fieldCell(target, field), value: values[field.index], span });
  return eseq(body, target, span);
}

/** At least a word, so that two records differ. The module that defines a record exports its size, if it is one of ours. */
function recordSize(cx: FunctionContext, record: RecordType, before: Stmt[], span: Span): Operand {
  const visible = constant(WORD_BYTES * Math.max(1, record.fields.size));
  if (record.isDefined) return visible;
  const exported = cx.module.import({
    name: sizeName(record),
    linkName: mangleClassPart("size", record.name),
    words: [constant(0)],
  });
  const target = cx.names.temporary();
  before.push({ kind: "move", target, value: globalWord(exported), span });
  before.push(...when(cx, binary("lt", target, visible), { kind: "move", target, value: visible, span }));
  return target;
}

export function newObject(cx: FunctionContext, className: string, span: Span): Expr {
  const { module } = cx;
  const type = module.checked.declarations.get(className);
  invariant(type?.kind === "class", `no class ${className}`);
  const known = objectSize(type);
  const size = known === null ? globalWord(partOf(module, type, "size")) : constant(known);
  // A global's initializer may get here before the class's own module has set it up.
  const body = known === null ? when(cx, binary("eq", size, constant(0)), setUp(module, type, span)) : [];
  const target = cx.names.temporary();
  body.push({ kind: "newobject", target, size, span });
  body.push({ kind: "move", target: wordAt(target, 0, "vtable"), value: partOf(module, type, "vt"), span });
  for (const field of allFieldsOf(type)) {
    const value = module.defaultValue(field.type);
    if (value.kind === "symbol") body.push({ kind: "move", target: fieldCell(target, field), value, span });
  }
  return eseq(body, target, span);
}

export function setUp(module: ModuleContext, type: ClassType, span: Span): Stmt {
  return { kind: "callstmt", results: [], callee: partOf(module, type, "init"), args: [], span };
}

export function when(cx: FunctionContext, condition: Expr, then: Stmt): Stmt[] {
  const { span } = then;
  const [yes, no] = cx.labels("unset", "set");
  return [
    { kind: "cjump", condition, yes, no, span },
    { kind: "label", label: yes, span },
    then,
    { kind: "label", label: no, span },
  ];
}
