// The code that is kept, within a budget. What was used longest ago goes first.

import type { DeclaredFunction } from "../../../compiler/ir/module.ts";
import { estimatedBytes, type FunctionCode, isSameWhenMoved, relocated } from "./function-code.ts";
import { type Relocation, relocationBetween } from "./relocation.ts";

/** Stands for some code, wherever in its file that lies, and whether or not it is in memory. Only its identity counts. */
export type CodeVersion = object;

interface Snapshot {
  readonly code: FunctionCode;
  readonly bytes: number;
  /** How many of the relocations its spans have been through. */
  readonly relocations: number;
}

/** However large a function is, it stays in memory as it is before the present pass and after it. */
const FEWEST_KEPT = 2;

class Pool {
  /** In the order of their use. */
  readonly entries: Map<CodeVersion, Snapshot>;
  private bytes: number;

  constructor(
    private readonly budget: number,
    model?: Pool,
  ) {
    this.entries = new Map(model?.entries);
    this.bytes = model?.bytes ?? 0;
  }

  add(version: CodeVersion, snapshot: Snapshot): void {
    this.delete(version);
    this.entries.set(version, snapshot);
    this.bytes += snapshot.bytes;
    if (this.bytes <= this.budget) return;
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= this.budget || this.entries.size <= FEWEST_KEPT) break;
      this.delete(oldest);
    }
  }

  delete(version: CodeVersion): void {
    this.bytes -= this.entries.get(version)?.bytes ?? 0;
    this.entries.delete(version);
  }
}

export class Snapshots {
  /** Two pools, so that a run of the whole program does not push out the function in focus. */
  private readonly lookedAt: Pool;
  private readonly others: Pool;
  private readonly relocations: Relocation[];
  private places: readonly DeclaredFunction[];

  /** It starts with all that `earlier` has, and leaves that as it is. */
  constructor(budget: number, earlier?: Snapshots) {
    this.lookedAt = new Pool(budget / 4, earlier?.lookedAt);
    this.others = new Pool((budget * 3) / 4, earlier?.others);
    this.relocations = [...(earlier?.relocations ?? [])];
    this.places = earlier?.places ?? [];
  }

  /** This is where the functions lie in the file from now on. Each snapshot follows when it is next used. */
  placeAt(functions: readonly DeclaredFunction[]): void {
    const move = relocationBetween(this.places, functions);
    if (move) this.relocations.push(move);
    this.places = functions;
  }

  set(version: CodeVersion, code: FunctionCode, isLookedAt: boolean): void {
    const pool = isLookedAt || this.lookedAt.entries.has(version) ? this.lookedAt : this.others;
    this.others.delete(version);
    pool.add(version, { code, bytes: estimatedBytes(code), relocations: this.relocations.length });
  }

  get(version: CodeVersion, isLookedAt: boolean): FunctionCode | null {
    const snapshot = this.find(version);
    if (!snapshot) return null;
    const isInPlace = snapshot.relocations === this.relocations.length;
    const code = isInPlace ? snapshot.code : relocated(snapshot.code, this.movesSince(snapshot));
    if (code) this.set(version, code, isLookedAt);
    return code;
  }

  /** False too if that version has been dropped. */
  matches(version: CodeVersion, code: FunctionCode): boolean {
    const snapshot = this.find(version);
    return snapshot !== undefined && isSameWhenMoved(snapshot.code, code, this.movesSince(snapshot));
  }

  private find(version: CodeVersion): Snapshot | undefined {
    return this.lookedAt.entries.get(version) ?? this.others.entries.get(version);
  }

  private movesSince({ relocations }: Snapshot): Relocation {
    const moves = this.relocations.slice(relocations);
    return (span) => moves.reduce((moved, move) => move(moved), span);
  }
}
