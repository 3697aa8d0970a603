// What a name means: a local, then a member of `this`, then a global. Each function reports a name that means nothing.
import type { Span } from "../../../core/source.ts";
import { isNamed, type Signature, type Type } from "../../../ir/source-type.ts";
import type { CallExpr, Name, Select } from "../syntax/ast.ts";
import { describe, didYouMean, type TypingContext } from "./context.ts";
import { allFieldsOf, ancestryOf, type DeclaredType, fieldNamed, methodOf } from "./declared-types.ts";

export function resolveName(context: TypingContext, expr: Name, hint?: string): Type | null {
  const { enclosingClass } = context;
  const binding = context.variables.get(expr.name);
  const field = enclosingClass && (!binding || context.globals.has(binding)) && fieldNamed(enclosingClass, expr.name);
  if (field) {
    context.referents.set(expr, field);
    return field.type;
  }
  if (!binding) context.unknownVariable(expr.name, expr.span, hint);
  return binding?.type ?? null;
}

export function resolveField(context: TypingContext, expr: Select, objectType: Type | null): Type | null {
  const { name, nameSpan } = expr;
  const type = declarationOf(context, objectType, expr.object.span, "fields");
  const field = type && fieldNamed(type, name);
  if (field) context.referents.set(expr, field);
  else if (type) context.report(nameSpan, `\`${type.name}\` has no field \`${name}\``, fieldHint(type, name));
  return field?.type ?? null;
}

function fieldHint(type: DeclaredType, name: string): string | undefined {
  if (type.kind === "class" && methodOf(type, name)) return `it is a method: call it with \`.${name}(…)\``;
  const hidden = ancestryOf(type).find(({ isDefined }) => !isDefined);
  const near = didYouMean(
    name,
    allFieldsOf(type).map((field) => field.name),
  );
  return (
    near ?? (hidden && `another module defines \`${hidden.name}\`, and this one sees only what its interface shows`)
  );
}

/** `receiverType` is null if there is no receiver, or it has an error. */
export function resolveCall(context: TypingContext, call: CallExpr, receiverType: Type | null): Signature | null {
  const { receiver, name, nameSpan } = call;
  const type = receiver ? declarationOf(context, receiverType, receiver.span, "methods") : context.enclosingClass;
  const method = type?.kind === "class" ? methodOf(type, name) : undefined;
  if (method) {
    context.referents.set(call, method);
    return method.signature;
  }
  if (receiver) {
    const names = type
      ? ancestryOf(type).flatMap((each) => (each.kind === "class" ? [...each.methods.keys()] : []))
      : [];
    if (type) context.report(nameSpan, `\`${type.name}\` has no method \`${name}\``, didYouMean(name, names));
    return null;
  }
  const record = context.recordNamed(name);
  if (record) {
    context.referents.set(call, record);
    return { name, params: allFieldsOf(record).map((field) => field.type), results: [{ kind: "record", name }] };
  }
  const signature = context.signatures.get(name);
  if (!signature) context.unknownFunction(name, nameSpan);
  return signature ?? null;
}

function declarationOf(context: TypingContext, type: Type | null, span: Span, members: string): DeclaredType | null {
  if (!type) return null;
  if (isNamed(type)) return context.declarations.get(type.name) ?? null;
  const owner = context.dialect.namedTypes === "record" ? "a record" : "an object";
  context.report(span, `only ${owner} has ${members}, but this is ${describe(type)}`);
  return null;
}
