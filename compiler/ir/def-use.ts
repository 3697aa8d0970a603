import type { Instr, IrFunction } from "./ir.ts";
import type { Operand, Value } from "./operand.ts";

/** One occurrence of a value as an operand. The uses of a value are a linked list, with the latest first. */
interface UseLink {
  readonly user: Instr;
  earlier: UseLink | null;
}

/** Where each value of an SSA function is defined and used. The `Editor` keeps one up to date. */
export class DefUse {
  private readonly definitions: (Instr | null)[];
  private readonly uses: (UseLink | null)[];
  private readonly counts: number[];

  constructor(fn: IrFunction) {
    this.definitions = new Array(fn.names.valueCount).fill(null);
    this.uses = new Array(fn.names.valueCount).fill(null);
    this.counts = new Array(fn.names.valueCount).fill(0);
    for (const block of fn.blocks) {
      for (const phi of block.phis) this.add(phi);
      for (const instr of block.body) this.add(instr);
      this.add(block.terminator);
    }
  }

  definitionOf(value: Value): Instr | null {
    return this.definitions[value.id] ?? null;
  }

  usersOf(value: Value): Instr[] {
    const users = this.usesOf(value);
    return users.length > 1 ? [...new Set(users)] : users;
  }

  countUses(value: Value): number {
    return this.counts[value.id] ?? 0;
  }

  add(instr: Instr): void {
    for (const result of instr.results) this.definitions[result.id] = instr;
    for (const arg of instr.args) this.addUse(arg, instr);
  }

  remove(instr: Instr): void {
    for (const result of instr.results) if (this.definitions[result.id] === instr) this.definitions[result.id] = null;
    for (const arg of instr.args) this.removeUse(arg, instr);
  }

  addUse(arg: Operand, user: Instr): void {
    if (arg.kind !== "value") return;
    this.uses[arg.id] = { user, earlier: this.uses[arg.id] ?? null };
    this.counts[arg.id] = this.countUses(arg) + 1;
  }

  removeUse(arg: Operand, user: Instr): void {
    if (arg.kind !== "value") return;
    let later: UseLink | null = null;
    for (let use = this.uses[arg.id]; use; later = use, use = use.earlier) {
      if (use.user !== user) continue;
      if (later) later.earlier = use.earlier;
      else this.uses[arg.id] = use.earlier;
      this.counts[arg.id]--;
      return;
    }
  }

  /** Forgets all uses of a value at once, and returns them. */
  takeUses(value: Value): Instr[] {
    const users = this.usesOf(value);
    this.uses[value.id] = null;
    this.counts[value.id] = 0;
    return users;
  }

  /** The user of each, with the earliest first. */
  private usesOf(value: Value): Instr[] {
    const users: Instr[] = [];
    for (let use = this.uses[value.id]; use; use = use.earlier) users.push(use.user);
    return users.reverse();
  }
}
