// Restores SSA form after a pass gives one value several definitions, as copying a block does. After Braun, Buchwald,
// Hack, Leißa, Mallon and Zwinkau, "Simple and Efficient Construction of SSA Form". Needs only a finished CFG.
//   left:   x.1 = …      define(left, x.1)
//   right:  x.2 = …      define(right, x.2), for the copy
//   join:   use x        atEntry(join) searches back, finds both, and adds x.3 = φ(x.1, x.2)
// The paper makes φs recursively and removes the trivial ones. Here a block stands for its φ until that proves needed.
import { NO_SPAN, type Span } from "../core/source.ts";
import type { Editor } from "../ir/editor.ts";
import type { Block } from "../ir/ir.ts";
import { type Operand, sameOperand, UNDEFINED, type Value } from "../ir/operand.ts";

/** A block stands for the φ that it may need. */
type Reaching = Operand | Block;

function sameReaching(a: Reaching, b: Reaching): boolean {
  return a.kind === "block" || b.kind === "block" ? a === b : sameOperand(a, b);
}

export class SsaUpdater {
  private readonly atEnds = new Map<Block, Operand>();
  private readonly atEntries = new Map<Block, Reaching>();

  /** New φs are named like `model`. */
  constructor(
    private readonly edit: Editor,
    private readonly model: Value,
    private readonly span: Span = NO_SPAN,
  ) {}

  /** Says what the variable holds at the end of a block. Give all definitions before the first query. */
  define(block: Block, operand: Operand): void {
    this.atEnds.set(block, operand);
  }

  atEnd(block: Block): Operand {
    return this.atEnds.get(block) ?? this.atEntry(block);
  }

  /** What the variable holds at the top of a block, with φs added as needed. */
  atEntry(block: Block): Operand {
    const region = this.unknownBlocksAbove(block);
    let joins = region;
    for (let before = Number.POSITIVE_INFINITY; joins.length < before; ) {
      before = joins.length;
      joins = joins.filter((join) => !this.tryRemoveTrivialPhi(join));
    }
    const results = joins.map(() => this.edit.fn.names.like(this.model));
    for (const [k, join] of joins.entries()) this.atEntries.set(join, results[k]);
    for (const [k, join] of joins.entries()) {
      this.edit.addPhi(join, results[k], (pred) => this.reachingEnd(pred) as Operand, this.span);
      this.edit.noteCopy(this.model, results[k], join);
    }
    return this.resolve(block) as Operand;
  }

  /** The blocks whose entry matters to `start`'s and is not known yet, predecessors first. */
  private unknownBlocksAbove(start: Block): Block[] {
    if (this.atEntries.has(start)) return [];
    const region: Block[] = [];
    const path = [{ block: start, next: 0 }];
    this.atEntries.set(start, start);
    while (path.length > 0) {
      const top = path[path.length - 1];
      const pred = top.block.preds.at(top.next++);
      if (!pred) {
        region.push(top.block);
        path.pop();
      } else if (!this.atEnds.has(pred) && !this.atEntries.has(pred)) {
        this.atEntries.set(pred, pred);
        path.push({ block: pred, next: 0 });
      }
    }
    return region;
  }

  /** If just one thing reaches the block, records that, and returns true. */
  private tryRemoveTrivialPhi(block: Block): boolean {
    let only: Reaching | null = null;
    for (const pred of block.preds) {
      const found = this.reachingEnd(pred);
      if (found === block) continue;
      if (only && !sameReaching(found, only)) return false;
      only ??= found;
    }
    this.atEntries.set(block, only ?? UNDEFINED);
    return true;
  }

  private reachingEnd(block: Block): Reaching {
    return this.atEnds.get(block) ?? this.resolve(block);
  }

  private resolve(block: Block): Reaching {
    let found: Reaching = block;
    while (found.kind === "block" && this.atEntries.get(found) !== found)
      found = this.atEntries.get(found) ?? UNDEFINED;
    this.atEntries.set(block, found);
    return found;
  }
}

/**
 * `value` has gained `copies`: what stands for it at the end of other blocks. Makes each of its uses read whichever
 * reaches it. Uses in its own block, which follow it there, are left alone.
 */
export function repairUses(edit: Editor, value: Value, copies: Iterable<readonly [Block, Operand]>): void {
  const home = edit.homeOf(value);
  const updater = new SsaUpdater(edit, value, edit.definitionOf(value)?.span);
  updater.define(home, value);
  for (const [block, copy] of copies) updater.define(block, copy);
  for (const user of edit.usersOf(value)) {
    for (const [position, arg] of user.args.entries()) {
      if (arg !== value || (user.op !== "phi" && user.block === home)) continue;
      const reaching = user.op === "phi" ? updater.atEnd(user.from[position]) : updater.atEntry(user.block);
      if (reaching !== value) edit.setArg(user, position, reaching);
    }
  }
}
