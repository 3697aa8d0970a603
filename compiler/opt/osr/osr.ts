// Cooper, Simpson and Vick, "Operator Strength Reduction". Needs SSA form, and finds most once invariants have left
// their loops. Keeps SSA form and the CFG. A product of an induction variable becomes a variable of its own:
//   i = φ(0, i2)                   v = φ(0, v2)
//   t = i * 8          becomes     t is v
//   i2 = i + 1                     v2 = v + 8
// Then linear function test replacement turns `i < n` into `v < n * 8`. Unlike the paper, it does that only if overflow
// is ruled out (`overflow.ts`), and it reduces only what pays and is safe for the garbage collector (`reducer.ts`).
import { isCycle, resultOf, ssaComponents } from "../../analysis/loops/ssa-graph.ts";
import { expose, type Steps } from "../../core/step.ts";
import { reachableFrom } from "../../graph/graph.ts";
import type { Editor } from "../../ir/editor.ts";
import { isPure } from "../../ir/effects.ts";
import type { Block, BodyInstr, Instr } from "../../ir/ir.ts";
import type { Operand, Value } from "../../ir/operand.ts";
import { COMPARISONS } from "../../ir/operators.ts";
import {
  firstNonInductive,
  type Induction,
  isRegionConstant,
  type Member,
  reductionsTo,
  valuesOf,
} from "./induction.ts";
import { cannotOverflow, factorOf, type LoopTest } from "./overflow.ts";
import { type Obstacle, Reducer } from "./reducer.ts";

export type OsrEvent =
  | { kind: "induction"; values: Value[]; header: Block }
  | { kind: "not-induction"; values: Value[]; misfit: Instr }
  | { kind: "reduce"; instr: BodyInstr; by: Value; induction: Induction; isNew: boolean }
  | { kind: "not-reduced"; instr: BodyInstr; member: Value; obstacle: Obstacle }
  | { kind: "replace-test"; oldArgs: Operand[]; instr: Instr; counter: Operand }
  | { kind: "keep-test"; instr: Instr; counter: Operand; target: Induction; neededBy: Instr | null }
  | { kind: "orphan"; values: Value[] };

export interface OsrState {
  readonly inductions: readonly Induction[];
  readonly removed: Set<Induction>;
}

type OsrSteps = Steps<OsrEvent, OsrState>;

/** `ignoreOverflow` is the bug `test-overflow`. */
export function* reduceStrength(edit: Editor, ignoreOverflow: boolean): OsrSteps {
  if (edit.loops.all.length === 0) return;
  const reducer = new Reducer(edit);
  const removed = new Set<Induction>();
  yield expose({ inductions: reducer.inductions, removed });

  for (const component of ssaComponents(edit, (instr) => instr.op === "phi" || isPure(instr))) {
    if (isCycle(component)) yield* classify(edit, reducer, component as Member[]);
    else yield* replace(edit, reducer, component[0] as BodyInstr);
  }
  yield* removeOrphans(edit, reducer, removed);
  for (const counter of reducer.inductions.filter(({ origin }) => !origin)) {
    const target = survivingDescendant(counter, removed);
    if (target && !removed.has(counter)) yield* replaceTests(reducer, counter, target, ignoreOverflow);
  }
  yield* removeOrphans(edit, reducer, removed);
}

function* classify(edit: Editor, reducer: Reducer, members: readonly Member[]): OsrSteps {
  const header = members[0].block;
  const loop = edit.loops.loopOf(header);
  if (loop?.header !== header) return;
  const values = valuesOf({ members });
  const misfit = firstNonInductive(edit, members, loop);
  if (!misfit) reducer.register({ loop, members, origin: null, derived: [] });
  yield misfit ? { kind: "not-induction", values, misfit } : { kind: "induction", values, header };
}

function* replace(edit: Editor, reducer: Reducer, instr: BodyInstr): OsrSteps {
  const candidate = reducer.candidateFor(instr.op, instr.args);
  if (!candidate) return;
  const use = {
    isAddress: reducer.gc.isAddress(instr),
    feedsProduct: feedsProduct(edit, resultOf(instr), candidate.induction),
    span: instr.span,
  };
  const obstacle = reducer.obstacleTo(candidate, instr.block, use);
  if (obstacle) {
    yield { kind: "not-reduced", instr, member: candidate.member, obstacle };
    return;
  }
  const known = reducer.inductions.length;
  const by = reducer.reduce(candidate, use);
  edit.replace(instr, by);
  const induction = reducer.ownerOf(by) ?? candidate.induction;
  yield { kind: "reduce", instr, by, induction, isNew: reducer.inductions.length > known };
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

/** The instructions outside the cycle that read it. */
function readersOf(edit: Editor, induction: Induction): Instr[] {
  const members = new Set<Instr>(induction.members);
  return [...new Set(valuesOf(induction).flatMap((value) => edit.usersOf(value)))].filter((user) => !members.has(user));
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

/** FOLLOW_EDGES: the nearest variable that was reduced from this one and is still there. */
function survivingDescendant(counter: Induction, removed: ReadonlySet<Induction>): Induction | undefined {
  return [...reachableFrom(counter.derived, ({ derived }) => derived)].find((induction) => !removed.has(induction));
}

function* replaceTests(reducer: Reducer, counter: Induction, target: Induction, ignoreOverflow: boolean): OsrSteps {
  const { edit } = reducer;
  const readers = readersOf(edit, counter);
  for (const reader of readers) {
    const test = asLoopTest(edit, reader, counter);
    if (!test) continue;
    const neededBy = readers.find((other) => other !== reader) ?? null;
    if (ignoreOverflow || (!neededBy && cannotOverflow(edit, counter, test, reductionsTo(target)))) {
      const oldArgs = [...reader.args];
      moveTest(edit, reducer, test, counter, target);
      yield { kind: "replace-test", oldArgs, instr: reader, counter: test.member };
    } else {
      yield { kind: "keep-test", instr: reader, counter: test.member, target, neededBy };
    }
  }
}

function asLoopTest(edit: Editor, branch: Instr, counter: Induction): LoopTest | null {
  if (branch.op !== "branch" || !counter.loop.blocks.has(branch.block)) return null;
  const [left, right] = branch.args;
  if (isRegionConstant(edit, right, counter.loop)) return { branch, test: branch.test, member: left, bound: right };
  if (!isRegionConstant(edit, left, counter.loop)) return null;
  return { branch, test: COMPARISONS[branch.test].swapped, member: right, bound: left };
}

/** APPLY_EDGES: the bound goes through the same operations as the counter did. A negative factor swaps the sides. */
function moveTest(edit: Editor, reducer: Reducer, test: LoopTest, counter: Induction, target: Induction): void {
  const { branch, member } = test;
  let { bound } = test;
  let side = branch.args.indexOf(member);
  for (const reduction of reductionsTo(target)) {
    bound = reducer.compute(reduction, bound, reducer.blockBefore(counter), branch.span);
    if ((factorOf(reduction) ?? 1n) < 0n) side = 1 - side;
  }
  edit.setArg(branch, side, resultOf(target.members[counter.members.findIndex((each) => resultOf(each) === member)]));
  edit.setArg(branch, 1 - side, bound);
}
