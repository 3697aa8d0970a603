// Puts the values of a snapshot into words.
import { shortened } from "../../compiler/core/words.ts";
import { isReference, showType, type Type } from "../../compiler/ir/source-type.ts";
import { asText } from "../show-value.ts";
import type { TracePlan } from "./plan.ts";
import { SnapshotTag, seenAt } from "./trace.ts";

const CELLS_SHOWN = 12;
const LONGEST_TEXT = 60;
const LONGEST_PATH = 80;

/** A value or a part of one, at a word of its snapshot. */
export interface Part {
  readonly words: BigInt64Array;
  readonly at: number;
  readonly type: Type;
  /** Such as `a[2].next`. */
  readonly path: string;
}

export class Values {
  constructor(
    private readonly plan: TracePlan,
    private readonly snapshot: readonly BigInt64Array[],
    private readonly types: readonly Type[],
    private readonly names: readonly string[],
  ) {}

  root(position: number): Part {
    return { words: this.snapshot[position], at: 0, type: this.types[position], path: this.names[position] };
  }

  /** The part of a value that starts at that word. */
  partAt(position: number, word: number): Part {
    const pending = [this.root(position)];
    for (let at = 0; ; at++) {
      const part = { ...(pending.pop() ?? this.root(position)), at };
      if (at === word) return { ...part, path: shortened(part.path, LONGEST_PATH) };
      for (let k = this.countOf(part) - 1; k >= 0; k--) pending.push({ ...part, ...this.child(part, k) });
    }
  }

  show(part: Part): string {
    const { words } = part;
    let [at, left] = [part.at, CELLS_SHOWN];
    const next = (type: Type): string => {
      const self = { ...part, type, at };
      const word = words[at++];
      if (!isReference(type))
        return type.kind === "bool" && (word === 0n || word === 1n) ? `${word === 1n}` : `${word}`;
      if (word < 0n) return this.showTag(Number(word));
      const count = this.countOf(self);
      const cells = words.subarray(at, at + Math.min(count, LONGEST_TEXT));
      const text = type.kind === "array" && type.element.kind === "int" ? asText(cells, count > LONGEST_TEXT) : "";
      const parts: string[] = [];
      while (parts.length < count && left-- > 0) {
        const { type: inner, path } = this.child({ ...self, path: "" }, parts.length);
        parts.push(type.kind === "array" ? next(inner) : `${path.slice(1)}: ${next(inner)}`);
      }
      if (parts.length < count) parts.push(`… ${count - parts.length} more`);
      return type.kind === "array" ? `{${parts.join(", ")}}${text}` : `${showType(type)}{${parts.join(", ")}}`;
    };
    return next(part.type);
  }

  private showTag(tag: number): string {
    if (tag > SnapshotTag.seen) return tag === SnapshotTag.null ? "null" : "<a wild address>";
    const position = this.snapshot.findLastIndex((_, k) => tag <= seenAt(k, 0));
    return `<the same as ${this.partAt(position, seenAt(position, 0) - tag).path}>`;
  }

  private countOf({ words, at, type }: Part): number {
    if (!isReference(type) || words[at] < 0n) return 0;
    return type.kind === "array" ? Number(words[at]) : this.plan.layoutOf(type).fields.length;
  }

  private child({ type, path }: Part, k: number): Pick<Part, "type" | "path"> {
    if (type.kind === "array") return { type: type.element, path: `${path}[${k}]` };
    const field = this.plan.layoutOf(type).fields[k];
    return { type: field.type, path: `${path}.${field.name}` };
  }
}
