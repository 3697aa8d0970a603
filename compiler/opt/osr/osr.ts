// Cooper, Simpson and Vick, "Operator Strength Reduction". Needs SSA form, and finds most once invariants have left
// their loops. Keeps SSA form and the CFG. A product of an induction variable becomes a variable of its own:
//   i = φ(0, i2)                   v = φ(0, v2)
//   t = i * 8          becomes     t is v
//   i2 = i + 1                     v2 = v + 8
// Then linear function test replacement turns `i < n` into `v < n * 8`. Unlike the paper, it does that only if it is safe
// (`test-replacement.ts`), and it reduces only what is safe for the garbage collector (`reducer.ts`) and pays (`cost.ts`).
import { isCycle, resultOf, ssaComponents } from "../../analysis/loops/ssa-graph.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import { expose, type Steps } from "../../core/step.ts";
import type { Editor } from "../../ir/editor.ts";
import { isBinary, isPure } from "../../ir/effects.ts";
import type { Block, BodyInstr, Instr } from "../../ir/ir.ts";
import type { Operand, Value } from "../../ir/operand.ts";
import { whyUnprofitable } from "./cost.ts";
import {
  firstNonInductive,
  type Induction,
  isReducible,
  isRegionConstant,
  type Member,
  readersOf,
  valuesOf,
} from "./induction.ts";
import { type Obstacle, Reducer } from "./reducer.ts";
import { replaceTests, type TestEvent, type TestPolicy, type TestRefusal } from "./test-replacement.ts";

/** The refusals that are steps too. */
type Rejection =
  | { kind: "not-induction"; values: Value[]; misfit: Instr }
  | { kind: "not-reduced"; instr: BodyInstr; member: Value; obstacle: Obstacle };

export type OsrEvent =
  | { kind: "induction"; values: Value[]; header: Block }
  | { kind: "reduce"; instr: BodyInstr; by: Value; induction: Induction; isNew: boolean }
  | { kind: "orphan"; values: Value[] }
  | Rejection
  | TestEvent;

export type OsrRefusal =
  | { kind: "no-header"; values: Value[] }
  | { kind: "no-counter"; instr: BodyInstr }
  | { kind: "moving-operand"; instr: BodyInstr; member: Operand; other: Operand; header: Block }
  | { kind: "operator"; instr: BodyInstr; member: Operand }
  | Rejection
  | TestRefusal;

export interface OsrState {
  readonly inductions: readonly Induction[];
  readonly removed: Set<Induction>;
}

type OsrSteps = Steps<OsrEvent, OsrState>;

type OsrInquiry = Inquiry<OsrRefusal> | null;

export function* reduceStrength(edit: Editor, policy: TestPolicy, weighsCost: boolean, inquiry: OsrInquiry): OsrSteps {
  if (edit.loops.all.length === 0) return;
  const reducer = new Reducer(edit, weighsCost);
  const removed = new Set<Induction>();
  yield expose({ inductions: reducer.inductions, removed });

  for (const component of ssaComponents(edit, (instr) => instr.op === "phi" || isPure(instr))) {
    if (isCycle(component)) yield* classify(edit, reducer, component as Member[], inquiry);
    else yield* replace(edit, reducer, component[0] as BodyInstr, inquiry);
  }
  yield* removeOrphans(edit, reducer, removed);
  for (const counter of reducer.inductions.filter(({ origin }) => !origin)) {
    if (!removed.has(counter)) yield* replaceTests(reducer, counter, removed, policy, inquiry);
  }
  yield* removeOrphans(edit, reducer, removed);
}

function* classify(edit: Editor, reducer: Reducer, members: readonly Member[], inquiry: OsrInquiry): OsrSteps {
  const header = members[0].block;
  const loop = edit.loops.loopOf(header);
  if (loop?.header !== header) {
    inquiry?.declined(members, { kind: "no-header", values: valuesOf({ members }) });
    return;
  }
  const values = valuesOf({ members });
  const misfit = firstNonInductive(edit, members, loop);
  if (misfit) inquiry?.declined(members, { kind: "not-induction", values, misfit });
  else reducer.register({ loop, members, origin: null, derived: [] });
  yield misfit ? { kind: "not-induction", values, misfit } : { kind: "induction", values, header };
}

function* replace(edit: Editor, reducer: Reducer, instr: BodyInstr, inquiry: OsrInquiry): OsrSteps {
  const candidate = reducer.candidateFor(instr.op, instr.args);
  if (!candidate) {
    const refusal = inquiry && mismatchOf(reducer, instr);
    if (refusal) inquiry.declined(instr, refusal);
    return;
  }
  const use = {
    isAddress: reducer.gc.isAddress(instr),
    feedsProduct: feedsProduct(edit, resultOf(instr), candidate.induction),
    span: instr.span,
  };
  const obstacle =
    reducer.obstacleTo(candidate, instr.block, use) ??
    (reducer.weighsCost ? whyUnprofitable(edit, instr, candidate.induction) : null);
  if (obstacle) {
    const refusal: Rejection = { kind: "not-reduced", instr, member: candidate.member, obstacle };
    inquiry?.declined(instr, refusal);
    yield refusal;
    return;
  }
  const known = reducer.inductions.length;
  const by = reducer.reduce(candidate, use);
  edit.replace(instr, by);
  const induction = reducer.ownerOf(by) ?? candidate.induction;
  yield { kind: "reduce", instr, by, induction, isNew: reducer.inductions.length > known };
}

/** What keeps an instruction from being a candidate. Null for one so far from it that the pass's scope says enough. */
function mismatchOf(reducer: Reducer, instr: BodyInstr): OsrRefusal | null {
  const { edit } = reducer;
  if (!isBinary(instr)) return null;
  const counter = reducer.counterIn(instr.args.slice(0, 2));
  if (!counter) {
    const isProduct = instr.op === "mul" || instr.op === "shl";
    return isProduct && edit.loops.loopOf(instr.block) ? { kind: "no-counter", instr } : null;
  }
  const { member, other, induction } = counter;
  if (!isReducible(instr.op) || isRegionConstant(edit, other, induction.loop))
    return { kind: "operator", instr, member };
  return { kind: "moving-operand", instr, member, other, header: induction.loop.header };
}

const LONGEST_CHAIN = 4;

/** Reducing a sum saves nothing by itself. It pays if the sum, perhaps with more added, is multiplied in the loop. */
function feedsProduct(edit: Editor, value: Value, induction: Induction, depth = 0): boolean {
  const { loop } = induction;
  return edit.usersOf(value).some((user) => {
    if (!loop.blocks.has(user.block)) return false;
    if (!user.args.every((arg) => arg === value || isRegionConstant(edit, arg, loop))) return false;
    if (user.op === "mul" || user.op === "shl") return user.args[0] !== user.args[1];
    const passesOn = user.op === "add" || user.op === "sub" || user.op === "copy";
    return passesOn && depth < LONGEST_CHAIN && feedsProduct(edit, resultOf(user), induction, depth + 1);
  });
}

/** Reducing `a + 8i` by way of `8i` leaves a variable that only feeds itself. Inner loops' come last, so go backward. */
function* removeOrphans(edit: Editor, reducer: Reducer, removed: Set<Induction>): OsrSteps {
  for (let before = -1; before < edit.edits; ) {
    before = edit.edits;
    for (const induction of reducer.inductions.toReversed()) {
      const isOurs = induction.origin !== null || induction.derived.length > 0;
      if (!isOurs || removed.has(induction) || readersOf(edit, induction).length > 0) continue;
      for (const member of induction.members) edit.remove(member);
      removed.add(induction);
      yield { kind: "orphan", values: valuesOf(induction) };
    }
    reducer.removeUnusedHelpers();
  }
}
