// What the package exports: all that a plug-in needs. docs/plugins.md is its manual.
import type { Editor } from "../compiler/ir/editor.ts";
import { hasEffect, isBinary, isPure, mayTrap } from "../compiler/ir/effects.ts";
import { type Block, type Instr, instrsOf, phiArg } from "../compiler/ir/ir.ts";
import { constant, isConstant, type Operand, sameOperand, showOperand } from "../compiler/ir/operand.ts";
import { fold } from "../compiler/ir/operators.ts";
import { showInstr } from "../compiler/ir/print.ts";

export type { Editor } from "../compiler/ir/editor.ts";
export type { Block, BodyInstr, Draft, Instr, IrFunction, Phi, Terminator } from "../compiler/ir/ir.ts";
export type { Constant, Operand, SymbolRef, Value } from "../compiler/ir/operand.ts";
export type { BinaryOp, CompareOp } from "../compiler/ir/operators.ts";

export { constant, fold, hasEffect, instrsOf, isBinary, isConstant, isPure, mayTrap, phiArg, sameOperand };

export type Subject = Instr | Operand | Block;

/** As the debugger prints it. */
export function show(subject: Subject): string {
  if ("op" in subject) return showInstr(subject);
  return subject.kind === "block" ? subject.label : showOperand(subject);
}

/** The same functions again, for a plug-in that imports nothing. */
export const helpers = {
  constant,
  fold,
  hasEffect,
  instrsOf,
  isBinary,
  isConstant,
  isPure,
  mayTrap,
  phiArg,
  sameOperand,
  show,
};

/** One decision. Yield it after the edit that it tells of. */
export interface PluginStep {
  /** One sentence on what was done, and why. */
  readonly text: string;
  /** The debugger lights these up. */
  readonly subjects?: readonly Subject[];
  /** One of the pass's `events`. */
  readonly kind?: string;
}

export interface PluginPass {
  /** For `--passes`, `:break` and `:disable`: letters, digits, `-` and `_`. */
  readonly name: string;
  /** A few words for lists. */
  readonly summary?: string;
  /** Two or three sentences for `:doc`. */
  readonly about?: string;
  /** The kinds of step that `:break` can wait for, each with what to call them when they are counted. */
  readonly events?: Readonly<Record<string, string>>;
  /** A line that ends in `@kind` is marked during a step of that kind. */
  readonly pseudocode?: string;
  /** Say false if the IR is valid only at the end. `:bisect` then names the pass, but no step. */
  readonly independentSteps?: boolean;
  /** Called for each function, in SSA form. It is called again to step back, so it must keep nothing between calls. */
  run(edit: Editor, tools: typeof helpers): Iterable<PluginStep | string>;
}

/** Gives the pass back as it is, and lets an editor check and complete it. */
export function definePass(pass: PluginPass): PluginPass {
  return pass;
}
