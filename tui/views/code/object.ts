// A record or an object as it lies in memory, beside its class's dispatch vector.
import { methodName, vectorName, WORD_BYTES } from "../../../compiler/ir/module.ts";
import { showType } from "../../../compiler/ir/source-type.ts";
import {
  allFieldsOf,
  ancestryOf,
  bytesFromEnd,
  type ClassType,
  type DeclaredType,
  type Method,
  methodOf,
  objectSize,
  offsetOf,
  vectorOf,
} from "../../../compiler/languages/xi/types/declared-types.ts";
import { fitted, remark, spaces, widest, widthOfAll } from "../draw/text.ts";
import { type Canvas, type Line, line, type Segment, styled, type View } from "../view.ts";

interface Word {
  /** In bytes, or in terms of a size that only the running program knows. */
  readonly offset: string;
  readonly holds: string;
  readonly note: string;
  readonly isDim?: boolean;
}

const ARROW = " ──▶ ";
const NARROWEST_TEXT = 8;

export function objectView(type: DeclaredType, canvas: Canvas): View {
  const size = objectSize(type);
  const ancestors = ancestryOf(type)
    .slice(1)
    .map(({ name }) => name);
  const heading = [`${type.kind} ${type.name}`, ...ancestors].join(" extends ");
  const object = box(size === null ? type.name : `${type.name}, ${size} bytes`, wordsOf(type), canvas);
  const vector = type.kind === "class" ? box(vectorName(type.name), slotsOf(type), canvas) : [];
  return {
    title: "object",
    lines: [
      ...remark(heading, canvas, "strong"),
      ...arranged(object, vector, canvas),
      ...remark(legendOf(type), canvas),
    ],
    data: () => ({
      name: type.name,
      kind: type.kind,
      superclass: ancestors.at(0) ?? null,
      size,
      fields: allFieldsOf(type).map((field) => ({
        name: field.name,
        type: showType(field.type),
        owner: field.owner.name,
        offset: offsetOf(field),
      })),
      vector: type.kind === "class" ? vectorOf(type).map((method) => method && targetOf(method)) : null,
    }),
  };
}

function targetOf({ owner, signature }: Method): string {
  return methodName(owner.name, signature.name);
}

function wordsOf(type: DeclaredType): Word[] {
  const fields = ancestryOf(type)
    .reverse()
    .flatMap((owner): Word[] => [
      ...Array.from(owner.fields.values(), (field) => ({
        offset: String(offsetOf(field) ?? `|${owner.name}|-${bytesFromEnd(field)}`),
        holds: `${field.name}: ${showType(field.type)}`,
        note: owner === type ? "" : `from ${owner.name}`,
      })),
      ...(owner.isDefined ? [] : [{ offset: "…", holds: `${owner.name}'s hidden fields`, note: "", isDim: true }]),
    ]);
  if (type.kind === "class") return [{ offset: "0", holds: "dispatch vector", note: "" }, ...fields];
  return fields.length > 0 ? fields : [{ offset: "0", holds: "no fields", note: "", isDim: true }];
}

function slotsOf(type: ClassType): Word[] {
  const privateSlots = new Map(ancestryOf(type).map((owner) => [owner.superclass?.slotCount ?? 0, owner.name]));
  return vectorOf(type).map((method, slot) => {
    const offset = String(WORD_BYTES * slot);
    if (!method) return { offset, holds: `reserved for ${privateSlots.get(slot)}`, note: "", isDim: true };
    const isOverride = methodOf(type.superclass, method.signature.name) !== undefined;
    return {
      offset,
      holds: targetOf(method),
      note: method.owner !== type ? "inherited" : isOverride ? "override" : "new",
    };
  });
}

function legendOf(type: DeclaredType): string {
  if (type.kind === "record") return `A ${type.name} is the address of its first field. Offsets are in bytes.`;
  const dynamic =
    objectSize(type) === null ? " |C| is the size of class C, which is worked out when the program starts." : "";
  return `A call loads the vector's address, and then its method's slot, which is the same in every subclass. Offsets are in bytes.${dynamic}`;
}

/** Its caption, then a row for each word between two borders. */
function box(caption: string, words: readonly Word[], canvas: Canvas): Segment[][] {
  const [margin, noteWidth] = (["offset", "note"] as const).map(
    (part) =>
      widest(
        words.map((word) => word[part]),
        canvas,
      ) + 1,
  );
  const room = Math.max(NARROWEST_TEXT, canvas.width - margin - noteWidth - "│  │".length);
  const width = Math.min(
    room,
    widest(
      words.map(({ holds }) => holds),
      canvas,
    ),
  );
  const border = (left: string, right: string): Segment[] => [
    styled("dim", `${spaces(margin)}${left}${"─".repeat(width + 2)}${right}`),
  ];
  const rows = words.map(({ offset, holds, note, isDim }): Segment[] => [
    styled("dim", `${spaces(margin - 1 - widest([offset], canvas))}${offset} │ `),
    { text: fitted(holds, width, canvas), style: isDim ? "dim" : undefined },
    styled("dim", note === "" ? " │" : ` │ ${note}`),
  ]);
  return [[styled("label", spaces(margin) + caption)], border("┌", "┐"), ...rows, border("└", "┘")];
}

/** Side by side where they fit, with an arrow from the object's first word; else one below the other. */
function arranged(object: Segment[][], vector: Segment[][], canvas: Canvas): Line[] {
  const widthOf = (rows: Segment[][]): number => rows.reduce((most, row) => Math.max(most, widthOfAll(row, canvas)), 0);
  const left = widthOf(object) + widest([ARROW], canvas);
  if (vector.length === 0 || left + widthOf(vector) > canvas.width)
    return [...object, ...vector].map((row) => line(...row));
  const firstWord = 2;
  return Array.from({ length: Math.max(object.length, vector.length) }, (_, k) => {
    const row = object[k] ?? [];
    const gap = left - widthOfAll(row, canvas);
    if (k >= vector.length) return line(...row);
    const between = k === firstWord ? ARROW.replace("─", "─".repeat(1 + gap - widest([ARROW], canvas))) : spaces(gap);
    return line(...row, styled("accent", between), ...vector[k]);
  });
}
