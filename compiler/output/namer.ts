import { entryFor } from "../core/maps.ts";
import type { Block } from "../ir/ir.ts";
import type { Value } from "../ir/operand.ts";

/** Hands out names for another language: each is legal there, unique, and as close to the original as possible. */
export class Namer {
  private readonly taken: Set<string>;
  private readonly given = new Map<string | Value | Block, string>();

  constructor(
    private readonly legalize: (name: string) => string,
    reserved: Iterable<string> = [],
    private readonly outer: Namer | null = null,
  ) {
    this.taken = new Set(reserved);
  }

  fresh(hint: string): string {
    const stem = this.legalize(hint);
    let name = stem;
    for (let number = this.taken.size; this.has(name); number++) name = `${stem}_${number}`;
    this.taken.add(name);
    return name;
  }

  /** The same name each time. */
  of(item: string | Value | Block): string {
    const hint = typeof item === "string" ? item : item.kind === "block" ? item.label : item.name;
    return entryFor(this.given, item, () => this.fresh(hint));
  }

  /** For a nested scope, whose names must not shadow any of these. */
  inner(): Namer {
    return new Namer(this.legalize, [], this);
  }

  private has(name: string): boolean {
    return this.taken.has(name) || (this.outer?.has(name) ?? false);
  }
}
