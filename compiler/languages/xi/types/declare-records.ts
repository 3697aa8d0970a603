// Makes one record type of all the declarations of a name: each lists a prefix of the fields, and the longest counts.
import { showType } from "../../../ir/source-type.ts";
import type { Binding, RecordDeclaration } from "../syntax/ast.ts";
import type { TypingContext } from "./context.ts";
import { addFields, type Declarations } from "./declarations.ts";
import type { RecordType } from "./declared-types.ts";

export function declareRecord(context: TypingContext, { shown, defined }: Declarations<RecordDeclaration>): void {
  const all = defined ? [defined, ...shown] : shown;
  const longest = all.reduce((a, b) => (b.node.members.length > a.node.members.length ? b : a));
  const { name, members } = longest.node;
  for (const { node, file } of all) {
    const stray = node.members.find((field, k) => showField(field) !== showField(members[k]));
    if (!stray) continue;
    const position = node.members.indexOf(stray);
    const message = `field ${position + 1} of \`${name}\` is \`${showField(members[position])}\` in ${longest.file.source.path}`;
    context.report(stray.span, message, "an interface lists a record's first fields, as they are defined", file.source);
  }
  const own = shown.find(({ file }) => file.isOwn);
  const missing = defined && own?.node.members.at(defined.node.members.length);
  if (defined && missing)
    context.report(defined.node.nameSpan, `\`${name}\` lacks the field \`${showField(missing)}\` of its interface`);

  // A module that only repeats what another's interface shows may still not see all the fields.
  const showsMore = shown.every(({ node }) => node.members.length < members.length);
  const isDefined = longest === defined && (own !== undefined || showsMore);
  const record: RecordType = { kind: "record", name, fields: new Map(), isDefined, isPublic: shown.length > 0 };
  addFields(context, record, members, longest.file);
  context.declarations.set(name, record);
}

function showField({ name, type }: Binding): string {
  return `${name}: ${showType(type)}`;
}
