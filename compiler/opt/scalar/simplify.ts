// Algebraic simplification: applies the laws of `simplify-rules.ts` from a worklist until none fits. A branch is
// matched as the comparison that it makes. Needs SSA form. Deletes the operations that its rewrites leave unused.
import { resultOf } from "../../analysis/loops/ssa-graph.ts";
import { invariant } from "../../core/invariant.ts";
import { expose, type Steps } from "../../core/step.ts";
import { reversePostorder } from "../../graph/graph.ts";
import { replaceKeepingName, throughCopies } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import { isBodyInstr, isPure } from "../../ir/effects.ts";
import type { Block, BodyInstr, Branch, Instr } from "../../ir/ir.ts";
import { constant, type Operand, type Value } from "../../ir/operand.ts";
import { isComparison } from "../../ir/operators.ts";
import { constantTarget, foldBranches } from "../branches.ts";
import { type Bindings, instantiate, isUnshared, match, type NewOperation } from "./match.ts";
import type { Rule } from "./rule.ts";

export type SimplifyEvent =
  | { kind: "rewrite"; rule: Rule; bound: Bindings; instr: Instr; value: Value | null }
  | { kind: "shared"; rule: Rule; bound: Bindings; instr: Instr }
  | { kind: "constant-branch"; blocks: Block[]; cutOff: Block[] };

/** The rules for each operation, in their order. */
type RuleIndex = ReadonlyMap<string, readonly Rule[]>;

export function* simplify(edit: Editor, rules: RuleIndex): Steps<SimplifyEvent, ReadonlySet<Instr>> {
  const rewriter = new Rewriter(edit, rules);
  const { worklist } = rewriter;
  for (const block of reversePostorder(edit.fn)) {
    for (const instr of block.body) rewriter.enqueue(instr);
    rewriter.enqueue(block.terminator);
  }
  yield expose(worklist);

  for (const next of worklist) {
    // An instruction is finished before its users look at it, so that a long chain is rewritten once, not once a link.
    for (let instr: Instr | null = next; instr; ) {
      worklist.delete(instr);
      const event = rewriter.applyFirstRule(instr as BodyInstr | Branch);
      if (event) yield event;
      instr = event?.kind === "rewrite" && worklist.has(event.instr) ? event.instr : null;
    }
  }

  // Cutting edges waits until here, where one search finds all the blocks that are lost.
  const events = [...foldBranches(edit, constantTarget)];
  const blocks = events.flatMap((event) => (event.kind === "constant-branch" ? event.block : []));
  const cutOff = events.flatMap((event) => (event.kind === "unreachable" ? event.blocks : []));
  if (blocks.length > 0) yield { kind: "constant-branch", blocks, cutOff };
}

class Rewriter {
  readonly worklist = new Set<Instr>();

  constructor(
    private readonly edit: Editor,
    private readonly rules: RuleIndex,
  ) {}

  enqueue(instr: Instr): void {
    if (instr.op === "branch" ? !constantTarget(instr.block) : this.rules.has(instr.op)) this.worklist.add(instr);
  }

  applyFirstRule(instr: BodyInstr | Branch): SimplifyEvent | null {
    const { edit } = this;
    const operands = (instr.args as readonly Operand[]).map((arg) => throughCopies(edit, arg));
    let declined: SimplifyEvent | null = null;
    for (const rule of this.rules.get(instr.op === "branch" ? instr.test : instr.op) ?? []) {
      // A branch needs a comparison or an outcome, and has no use for a bare value.
      if (instr.op === "branch" && rule.result.kind === "letter") continue;
      const bound = match(edit, rule, operands);
      if (!bound) continue;
      if (!rule.unshared || isUnshared(edit, rule.pattern, instr)) return this.apply(rule, bound, instr);
      declined ??= { kind: "shared", rule, bound, instr };
    }
    return declined;
  }

  private apply(rule: Rule, bound: Bindings, instr: BodyInstr | Branch): SimplifyEvent {
    const oldArgs = [...instr.args];
    const value = instr.results.at(0) ?? null;
    const result = instantiate(rule.result, bound, (inner) => this.emit(inner, instr));
    if (instr.op === "branch") this.rewriteBranch(instr, result);
    else this.rewriteInstr(instr, result);
    this.removeUnused(oldArgs);
    return { kind: "rewrite", rule, bound, instr: instr.op === "branch" ? instr.block.terminator : instr, value };
  }

  private emit(inner: NewOperation, before: Instr): Value {
    const result = this.edit.fn.names.temporary();
    this.enqueue(this.edit.insertBefore(before, { ...inner, results: [result] }));
    return result;
  }

  private rewriteBranch({ block }: Branch, result: Operand | NewOperation): void {
    const [yes, no] = block.succs;
    const { op, args } = "op" in result ? result : { op: "ne", args: [result, constant(0)] };
    invariant(isComparison(op), "a rule turned a branch's test into something other than a comparison");
    this.edit.branch(block, op, [args[0], args[1]], yes, no);
    this.enqueue(block.terminator);
  }

  private rewriteInstr(instr: BodyInstr, result: Operand | NewOperation): void {
    this.enqueueUsers(instr);
    if ("op" in result) {
      this.edit.rewrite(instr, { ...result, results: [resultOf(instr)] });
      this.enqueue(instr);
    } else if (instr.results.length === 0) {
      this.edit.remove(instr);
    } else {
      replaceKeepingName(this.edit, instr, result);
    }
  }

  /** Patterns look through copies, so the users of a copy count too. */
  private enqueueUsers(instr: Instr): void {
    const sources = [instr];
    for (const source of sources) {
      for (const user of source.results.flatMap((result) => this.edit.usersOf(result))) {
        if (user.op === "copy") sources.push(user);
        else this.enqueue(user);
      }
    }
  }

  /** A leftover would count as a user, and keep the rules for unshared operations from applying. */
  private removeUnused(operands: Operand[]): void {
    for (let operand = operands.pop(); operand; operand = operands.pop()) {
      const definition = this.edit.definitionOf(operand);
      if (!definition || !isBodyInstr(definition) || !isPure(definition)) continue;
      if (operand.kind !== "value" || this.edit.countUses(operand) > 0) continue;
      this.edit.remove(definition);
      this.worklist.delete(definition);
      for (const arg of definition.args) operands.push(arg);
    }
  }
}
