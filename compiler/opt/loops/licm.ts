// Loop-invariant code motion (Aho, Sethi and Ullman). Needs SSA form, which replaces the book's reaching definitions:
// an instruction is invariant if its operands are defined outside the loop. Ensures that each loop has a pad, and
// that traps keep their order. It does best after `rotate`: before, the loop's test precedes every trap in the body.
import type { Aliases } from "../../analysis/alias/alias.ts";
import { bodyOf, isDefinedOutside, isWriter, type Writer } from "../../analysis/loops/loop-analysis.ts";
import { resultOf } from "../../analysis/loops/ssa-graph.ts";
import type { Inquiry, InquiryTopic } from "../../core/inquiry.ts";
import { expose, type Steps } from "../../core/step.ts";
import type { Loop } from "../../graph/loops.ts";
import { landingPadOf } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import { guardOf, isRepeatable, isSafeLoad, mayTrap } from "../../ir/effects.ts";
import type { Block, BodyInstr, Instr } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { accessesThrough, isFoldedIntoAddress } from "../address-mode.ts";
import { byName } from "../topics.ts";
import { type RepeatEvent, removeRepeats } from "./repeated-test.ts";

/** Why an instruction is not sure to be the first thing that can be observed in the loop. */
export type Obstacle = { why: "effect"; instr: BodyInstr } | { why: "exit" | "cycle" | "branch"; block: Block };

/** What keeps an invariant instruction in its loop. These are steps too. */
type Hazard =
  | { kind: "overwritten"; instr: BodyInstr; writer: Writer }
  | { kind: "may-trap"; instr: BodyInstr; obstacle: Obstacle };

export type LicmRefusal =
  | Hazard
  | { kind: "unrepeatable" | "address-mode"; instr: Instr }
  | { kind: "varies"; instr: BodyInstr; loop: Loop<Block>; edit: Editor };

export type LicmEvent =
  | { kind: "pad"; pad: Block; header: Block }
  | { kind: "loop"; header: Block; pad: Block }
  | RepeatEvent
  | { kind: "hoist"; instr: BodyInstr; pad: Block }
  | Hazard;

export interface LicmState {
  readonly loop: Loop<Block>;
  readonly hoisted: readonly BodyInstr[];
  readonly writers: readonly Writer[];
}

/** `ignoreTraps` is the bug `hoist-trap`. */
export function* hoistInvariants(
  edit: Editor,
  aliases: Aliases,
  ignoreTraps: boolean,
  weighsCost: boolean,
  inquiry: Inquiry<LicmRefusal> | null,
): Steps<LicmEvent, LicmState | undefined> {
  const newPads = edit.loops.all.filter((loop) => !landingPadOf(loop)).map((loop) => edit.landingPad(loop));
  for (const pad of newPads) yield { kind: "pad", pad, header: pad.succs[0] };
  const nest = edit.loops;
  for (const loop of nest.all) {
    const pad = edit.landingPad(loop);
    const writers = bodyOf(loop).filter(isWriter);
    const hoisted: BodyInstr[] = [];
    // These could leave, but stay with their loads.
    const addresses = new Set<Operand>();
    const isInvariant = (arg: Operand): boolean => isDefinedOutside(edit, loop, arg) || addresses.has(arg);
    const firstTrip = new FirstTrip(loop);
    yield expose({ loop, hoisted, writers });
    yield { kind: "loop", header: loop.header, pad };
    for (const repeat of removeRepeats(edit, aliases, loop, pad, writers)) {
      inquiry?.acts(repeat.instr);
      yield repeat;
    }

    for (const block of loop.blocks) {
      firstTrip.enter(block);
      // What had to stay in an inner loop cannot leave this one either.
      const isOwn = nest.loopOf(block) === loop;
      if (isOwn && inquiry)
        for (const instr of choicesIn(block)) inquiry.declined(topicOf(instr), { kind: "unrepeatable", instr });
      for (const instr of isOwn ? [...block.body] : []) {
        const hazard = (): Hazard | null => hazardOf(instr, aliases, writers, ignoreTraps ? null : firstTrip.obstacle);
        if (!isRepeatable(instr) && instr.op !== "load") {
          inquiry?.declined(instr, { kind: "unrepeatable", instr });
        } else if (weighsCost && instr.args.every(isInvariant) && servesStayingLoads(edit, loop, instr)) {
          addresses.add(resultOf(instr));
          inquiry?.declined(instr, { kind: "address-mode", instr });
        } else if (!instr.args.every((arg) => isDefinedOutside(edit, loop, arg))) {
          inquiry?.declined(instr, { kind: "varies", instr, loop, edit });
          // A load that waits only for its check would meet this next.
          const next = inquiry && instr.op === "load" && isInvariant(instr.args[0]) && hazard();
          if (next) inquiry?.declined(instr, next);
        } else {
          const refusal = hazard();
          if (refusal) inquiry?.declined(instr, refusal);
          else {
            edit.moveBefore(instr, pad.terminator);
            hoisted.push(instr);
          }
          yield refusal ?? { kind: "hoist", instr, pad };
        }
        if (instr.block === block) firstTrip.pass(instr);
      }
      firstTrip.leave(block);
    }
  }
}

/** An address that its loads compute for nothing, where their checks keep them in the loop. */
function servesStayingLoads(edit: Editor, loop: Loop<Block>, instr: BodyInstr): boolean {
  const stays = (guard: Operand | undefined): boolean => guard !== undefined && !isDefinedOutside(edit, loop, guard);
  return isFoldedIntoAddress(edit, instr) && accessesThrough(edit, instr).map(guardOf).every(stays);
}

/** A φ has the line that declares its variable, and that is outside the loop. */
function topicOf(instr: Instr): InquiryTopic {
  return instr.op === "phi" ? byName(instr.results) : instr;
}

function choicesIn({ phis, terminator }: Block): readonly Instr[] {
  return terminator.op === "branch" ? [...phis, terminator] : phis;
}

function hazardOf(instr: BodyInstr, aliases: Aliases, writers: Writer[], obstacle: Obstacle | null): Hazard | null {
  const writer = instr.op === "load" && writers.find((other) => aliases.mayWrite(other, instr));
  if (writer) return { kind: "overwritten", instr, writer };
  const risky = instr.op === "load" ? !isSafeLoad(instr) : mayTrap(instr);
  return risky && obstacle ? { kind: "may-trap", instr, obstacle } : null;
}

/**
 * Follows the first trip through a loop in reverse postorder, to tell whether the present point is sure to be reached
 * before anything observable. Stores are no obstacle, since nobody sees memory after a trap.
 */
class FirstTrip {
  private permanent: Obstacle | null = null;
  private bypass: Obstacle | null = null;
  private readonly seen = new Set<Block>();
  /** Blocks that an edge leads to and that are yet to come. While there is one, some path avoids the present block. */
  private readonly ahead = new Set<Block>();

  constructor(private readonly loop: Loop<Block>) {}

  get obstacle(): Obstacle | null {
    return this.permanent ?? this.bypass;
  }

  enter(block: Block): void {
    const closesCycle = block !== this.loop.header && block.preds.some((pred) => !this.seen.has(pred));
    if (closesCycle) this.permanent ??= { why: "cycle", block };
    this.seen.add(block);
    this.ahead.delete(block);
    this.bypass = this.ahead.size > 0 ? { why: "branch", block } : null;
  }

  pass(instr: BodyInstr): void {
    if (mayTrap(instr)) this.permanent ??= { why: "effect", instr };
  }

  leave(block: Block): void {
    for (const to of block.succs) {
      if (this.loop.blocks.has(to)) this.ahead.add(to);
      else this.permanent ??= { why: "exit", block };
    }
  }
}
