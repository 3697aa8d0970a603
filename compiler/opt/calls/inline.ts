// Inline substitution (Scheifler, "An Analysis of Inline Substitution for a Structured Programming Language"), bottom-up
// over the call graph, so that a callee is judged with its own callees already in it. `inline-cost.ts` decides.
// Needs SSA form. Leaves φs with one argument, straight lines of blocks and uncalled functions to later passes.
// Scheifler ranks calls by run-time counts; here loop depth and constant arguments stand in for a profile.
import { type CallGraph, type CallNode, callGraphOf, callsIn } from "../../analysis/calls/call-graph.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import { present } from "../../core/invariant.ts";
import type { PassContext } from "../../core/pass.ts";
import { expose, type Steps } from "../../core/step.ts";
import { dominatorsOf } from "../../graph/dominators.ts";
import { loopsOf } from "../../graph/loops.ts";
import { cloneFunction } from "../../ir/clone.ts";
import { throughCopies } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import { calleeName } from "../../ir/effects.ts";
import { type Block, type Call, type IrFunction, type IrModule, instrsOf } from "../../ir/ir.ts";
import { INITIALIZER, isDriver } from "../../ir/module.ts";
import type { Operand } from "../../ir/operand.ts";
import { editorFor } from "../../ir/pass.ts";
import { baseCasesOf, mayCallTwice } from "./base-cases.ts";
import {
  BASE_CASES_SIZE,
  type CallSite,
  decideInlining,
  growthBudget,
  inlineSizeOf,
  type RecursionLimit,
  recursionLimitOf,
  type Verdict,
} from "./inline-cost.ts";
import { spliceCall } from "./splice.ts";

export type InlineEvent =
  | { kind: "inline"; call: Call; callee: string; site: CallSite; verdict: Verdict; blocks: Block[] }
  | { kind: "inline-self"; call: Call; callee: string; level: number; blocks: Block[] }
  | { kind: "inline-base"; call: Call; callee: string; size: number; blocks: Block[] }
  | InlineRefusal;

export type InlineRefusal =
  | { kind: "not-inlined"; call: Call; callee: string; site: CallSite; verdict: Verdict }
  | { kind: "no-body"; call: Call; callee: string | null }
  | { kind: "recursive"; call: Call; callee: string }
  | { kind: "deep-enough"; call: Call; callee: string; size: number; limit: RecursionLimit };

interface Summary {
  size: number;
  budget: number;
  /** How often code and data name it, in calls or otherwise. The outside world counts as one. */
  mentions: number;
  /** It is called from a loop or a recursion, perhaps by way of other functions. */
  hot: boolean;
  callsItself: boolean;
}

/** By function name, in the order in which they are worked on. */
export type Summaries = ReadonlyMap<string, Summary>;

interface Candidate {
  readonly call: Call;
  readonly depth: number;
}

export function* inlineCalls(
  module: IrModule,
  context: PassContext,
  inquiry: Inquiry<InlineRefusal> | null,
): Steps<InlineEvent, Summaries> {
  const inliner = new Inliner(module, inquiry);
  yield expose(inliner.summaries);
  for (const { fn } of inliner.order) {
    // The user's main is to be the one that runs, and not a copy of it.
    if (isDriver(fn)) continue;
    const edit = editorFor(fn, context);
    yield* inliner.inlineCallees(edit);
    yield* inliner.inlineRecursion(edit);
    if (edit.edits > 0) edit.removeUnreachable();
  }
}

class Inliner {
  readonly order: readonly CallNode[];
  readonly summaries = new Map<string, Summary>();
  private readonly graph: CallGraph;
  /** Of the recursive functions whose base cases are small. */
  private readonly baseCases = new Map<IrFunction, IrFunction>();
  private readonly candidates = new Map<IrFunction, Candidate[]>();

  constructor(
    module: IrModule,
    private readonly inquiry: Inquiry<InlineRefusal> | null,
  ) {
    this.graph = callGraphOf(module);
    this.order = this.graph.components.flat();
    for (const { name, fn, recursive } of this.order) {
      const size = inlineSizeOf(fn.blocks);
      const budget = growthBudget(size, this.order.length);
      const mentions = fn.exported || name === INITIALIZER ? 1 : 0;
      this.summaries.set(name, { size, budget, mentions, hot: recursive, callsItself: selfCallsIn(fn).length > 0 });
    }
    for (const { words } of module.data) this.countMentions(words);
    for (const { fn } of this.order.toReversed()) {
      for (const { args } of instrsOf(fn)) this.countMentions(args);
      this.candidates.set(fn, this.findCandidates(fn));
    }
  }

  *inlineCallees(edit: Editor): Steps<InlineEvent, Summaries> {
    const caller = this.summaryOf(edit.fn);
    for (const { call, depth } of this.candidates.get(edit.fn) ?? []) {
      const callee = this.calleeOf(call);
      if (callee === edit.fn) continue;
      if (!callee) {
        yield this.keep({ kind: "no-body", call, callee: calleeName(call) });
        continue;
      }
      const { size, mentions, callsItself } = this.summaryOf(callee);
      if (callsItself) {
        yield this.keep({ kind: "recursive", call, callee: callee.name });
        if (depth > 0) yield* this.inlineBaseCases(edit, call, callee);
        continue;
      }
      const args = call.args.slice(1);
      const constants = args.filter((arg) => throughCopies(edit, arg).kind !== "value").length;
      const site = { size, argumentCount: args.length, constants, depth, only: mentions === 1, budget: caller.budget };
      const verdict = decideInlining(site);
      if (!verdict.inline) {
        yield this.keep({ kind: "not-inlined", call, callee: callee.name, site, verdict });
        continue;
      }
      if (verdict.reason !== "tiny") caller.budget -= size;
      yield { kind: "inline", call, callee: callee.name, site, verdict, blocks: this.splice(edit, call, callee) };
    }
    caller.callsItself = selfCallsIn(edit.fn).length > 0;
  }

  /** Each level puts the original body in the place of every call that the function then makes of itself. */
  *inlineRecursion(edit: Editor): Steps<InlineEvent, Summaries> {
    const { fn } = edit;
    const summary = this.summaryOf(fn);
    if (!summary.callsItself) return;
    if (edit.edits > 0) edit.removeUnreachable();
    const { size } = summary;
    const original = cloneFunction(fn);
    const baseCases = mayCallTwice(selfCallsIn(fn)) ? baseCasesOf(fn) : null;
    if (baseCases && inlineSizeOf(baseCases.blocks) <= BASE_CASES_SIZE) this.baseCases.set(fn, baseCases);
    for (let level = 1; ; level++) {
      const calls = selfCallsIn(fn);
      const growth = calls.length * size;
      const limit = recursionLimitOf(level, summary.size, growth, summary.budget);
      if (limit) {
        for (const call of calls)
          yield this.keep({ kind: "deep-enough", call, callee: fn.name, size: summary.size, limit });
        for (const call of calls) yield* this.inlineBaseCases(edit, call, fn);
        return;
      }
      summary.budget -= growth;
      for (const call of calls) {
        yield { kind: "inline-self", call, callee: fn.name, level, blocks: this.splice(edit, call, original) };
      }
    }
  }

  private *inlineBaseCases(edit: Editor, call: Call, callee: IrFunction): Generator<InlineEvent> {
    const [caller, baseCases] = [this.summaryOf(edit.fn), this.baseCases.get(callee)];
    const size = baseCases ? inlineSizeOf(baseCases.blocks) : 0;
    if (!baseCases || size > caller.budget) return;
    caller.budget -= size;
    yield { kind: "inline-base", call, callee: callee.name, size, blocks: this.splice(edit, call, baseCases) };
  }

  private keep(refusal: InlineRefusal): InlineRefusal {
    this.inquiry?.declined(refusal.call, refusal);
    return refusal;
  }

  private splice(edit: Editor, call: Call, callee: IrFunction): Block[] {
    this.inquiry?.acts(call);
    const blocks = spliceCall(edit, call, callee);
    this.summaryOf(edit.fn).size += inlineSizeOf(blocks) - 1;
    // With its last mention gone the callee is dead, and what it mentions has only moved.
    if (--this.summaryOf(callee).mentions > 0) for (const { args } of instrsOf(callee)) this.countMentions(args);
    return blocks;
  }

  /** The deepest calls get the budget first. Within a block the last goes first, so that no instruction moves twice. */
  private findCandidates(fn: IrFunction): Candidate[] {
    const calls = callsIn(fn);
    const loops = calls.some((call) => this.calleeOf(call)) ? loopsOf(fn, dominatorsOf(fn)) : null;
    const outer = this.summaryOf(fn).hot ? 1 : 0;
    const candidates = calls.reverse().map((call) => ({ call, depth: outer + (loops?.depthOf(call.block) ?? 0) }));
    for (const { call, depth } of candidates) {
      const callee = this.calleeOf(call);
      if (callee && depth > 0) this.summaryOf(callee).hot = true;
    }
    return candidates.sort((a, b) => b.depth - a.depth || a.call.block.id - b.call.block.id);
  }

  private countMentions(operands: readonly Operand[]): void {
    for (const operand of operands) {
      const summary = operand.kind === "symbol" && this.summaries.get(operand.name);
      if (summary) summary.mentions++;
    }
  }

  private calleeOf(call: Call): IrFunction | null {
    return this.graph.nodes.get(calleeName(call) ?? "")?.fn ?? null;
  }

  private summaryOf({ name }: IrFunction): Summary {
    return present(this.summaries.get(name), `summary of ${name}`);
  }
}

function selfCallsIn(fn: IrFunction): Call[] {
  return callsIn(fn).filter((call) => calleeName(call) === fn.name);
}
