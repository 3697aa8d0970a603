// Why code motion leaves a computation where it is. The equations decide that, so the reason is read off their
// solution: either no path brings the result, or something between keeps it from being anticipated on the others.
// Nothing here runs in a build.
import { BitSet } from "../../core/bit-set.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import { present } from "../../core/invariant.ts";
import { groupBy } from "../../core/maps.ts";
import { drain } from "../../core/step.ts";
import { type DataflowProblem, type Solution, solve } from "../../graph/dataflow.ts";
import { type Edge, reachableFrom } from "../../graph/graph.ts";
import { mayTrap } from "../../ir/effects.ts";
import type { Block, BodyInstr, Instr } from "../../ir/ir.ts";
import { isValue, type Operand, showOperand, type Value } from "../../ir/operand.ts";
import type { Equations } from "./equations.ts";

/** Why `vdcm` leaves what `lcm` removes, where its own refusal does not tell. */
export type Shortfall =
  | { kind: "phi-operand"; instr: BodyInstr; phi: Instr }
  | { kind: "left-operand"; instr: BodyInstr; setter: Instr }
  | { kind: "one-round"; instr: BodyInstr; barrier: BodyInstr };

export type PreRefusal =
  | { kind: "once"; instrs: BodyInstr[] }
  | { kind: "varies"; instrs: BodyInstr[]; operand: Value; header: Block }
  | { kind: "other-version"; instr: BodyInstr; other: BodyInstr; operand: Value }
  | { kind: "memory"; instr: BodyInstr }
  | { kind: "address-mode"; instr: BodyInstr }
  | { kind: "same-block"; instr: BodyInstr; earlier: BodyInstr }
  | { kind: "first"; instr: BodyInstr }
  | { kind: "altered"; instr: BodyInstr; block: Block; setter: Instr | undefined }
  | { kind: "trapping-operand"; instr: BodyInstr; setter: Instr }
  | { kind: "pinned"; instr: BodyInstr; barrier: BodyInstr }
  | { kind: "not-anticipated"; instr: BodyInstr; edge: Edge<Block>; leavesLoop: boolean }
  | { kind: "back-edge"; instr: BodyInstr; edge: Edge<Block> }
  | { kind: "budget"; instr: BodyInstr; rounds: number }
  | { kind: "missed"; instr: BodyInstr; cause: PreRefusal }
  | Shortfall;

/** The last word on each computation: a later round may overrule an earlier one. */
export type Refusals = Map<BodyInstr, PreRefusal>;

/** Notes for each computation what would keep it. Those that are then deleted must be struck out. */
export function noteRefusals(equations: Equations, refusals: Refusals): void {
  const paths = new Paths(equations);
  for (const [fact, { computations }] of equations.candidates.entries()) {
    for (const instr of computations) {
      const refusal = paths.refusalOf(fact, instr);
      if (refusal) refusals.set(instr, refusal);
    }
  }
}

/** Tells of `original`, the instructions from before the pass. The plainest reasons come last, and once for a line. */
export function reportRefusals(inquiry: Inquiry<PreRefusal>, original: readonly BodyInstr[], refusals: Refusals): void {
  const lone: Extract<PreRefusal, { kind: "once" | "varies" }>[] = [];
  const alike = groupBy(refusals.keys(), spellingOf);
  for (const instr of original) {
    let refusal: PreRefusal | undefined = instr.op === "load" ? { kind: "memory", instr } : refusals.get(instr);
    if (refusal?.kind === "once") refusal = otherVersion(instr, alike.get(spellingOf(instr)) ?? []) ?? refusal;
    if (refusal && "instrs" in refusal) lone.push(refusal);
    else if (refusal) inquiry.declined(instr, refusal);
  }
  const placeOf = ({ kind, instrs: [{ span, block }] }: (typeof lone)[number]) => `${kind} ${span.line} ${block.id}`;
  for (const group of groupBy(lone, placeOf).values()) {
    const instrs = group.flatMap((refusal) => refusal.instrs);
    inquiry.declined(instrs, { ...group[0], instrs });
  }
}

/** As the source has it, without versions. */
function spellingOf({ op, args }: BodyInstr): string {
  return [op, ...args.map((arg) => (isValue(arg) ? arg.variable : showOperand(arg)))].join(" ");
}

/** Versions that no φ connects are unrelated to the equations, but they look alike to whoever wrote them. */
function otherVersion(instr: BodyInstr, alike: readonly BodyInstr[]): PreRefusal | null {
  const other = alike.findLast(({ id }) => id < instr.id);
  const operand = other && [...instr.args].filter(isValue).find((arg) => !reads(other, arg));
  return operand ? { kind: "other-version", instr, other, operand } : null;
}

function reads({ args }: { readonly args: readonly Operand[] }, value: Value): boolean {
  return args.includes(value);
}

class Paths {
  private readonly available: Solution;
  private readonly partlyAvailable: Solution;
  private readonly anticipated: Solution;

  constructor(private readonly equations: Equations) {
    const solved = (problem: DataflowProblem<Block>): Solution => drain(solve(equations.edit.fn, problem));
    this.available = solved(equations.availability());
    this.anticipated = solved(equations.anticipation());
    this.partlyAvailable = solved({
      ...equations.availability(),
      meet: "union",
      transfer: (block, facts) => facts.subtract(equations.altered.at(block)).union(equations.computed.at(block)),
    });
  }

  /** Null if nothing keeps it. */
  refusalOf(fact: number, instr: BodyInstr): PreRefusal | null {
    const { computations, upward } = this.equations.candidates[fact];
    const { block } = instr;
    const before = computations[computations.indexOf(instr) - 1];
    if (before?.block === block && instr.args.every((arg) => arg.kind !== "value" || reads(before, arg)))
      return { kind: "same-block", instr, earlier: before };
    if (!upward.includes(instr) || !this.partlyAvailable.atEntry[block.id].has(fact)) return this.whyNew(fact, instr);
    const barrier = this.equations.pinned.get(instr);
    return barrier ? { kind: "pinned", instr, barrier } : this.whyNotAnticipated(fact, instr);
  }

  /** No path brings it: none has computed it, or an operand was set since. */
  private whyNew(fact: number, instr: BodyInstr): PreRefusal {
    const { equations } = this;
    const { computations, upward, setters, killable } = equations.candidates[fact];
    const successors = computations.flatMap(({ block }) => block.succs);
    const afterOne = reachableFrom(successors, ({ succs }) => succs);
    const followsOne = (block: Block): boolean =>
      afterOne.has(block) || computations.some((other) => other.block === block);
    const altered = (block: Block, setter: Instr | undefined): PreRefusal =>
      setter && !killable && setter.op !== "call" && mayTrap(setter)
        ? { kind: "trapping-operand", instr, setter }
        : { kind: "altered", instr, block, setter };
    const setterIn = (block: Block, test: (setter: Instr) => boolean): Instr | undefined =>
      setters().findLast((setter) => setter.block === block && test(setter));

    const home = instr.block;
    const isFirst = !afterOne.has(home) && computations.find(({ block }) => block === home) === instr;
    if (isFirst) return { kind: "first", instr };
    if (!upward.includes(instr)) {
      const read = setterIn(home, ({ results }) => results.some((result) => reads(instr, result)));
      return altered(home, read ?? setterIn(home, () => true));
    }
    for (const to of reachableFrom([home], ({ preds }) => preds.filter(followsOne))) {
      for (const from of to.preds.filter(followsOne)) {
        if (equations.alteredOnEdge.at(equations.edge(from, to)).has(fact))
          return altered(
            to,
            setterIn(to, ({ op }) => op === "phi"),
          );
        if (equations.altered.at(from).has(fact))
          return altered(
            from,
            setterIn(from, () => true),
          );
      }
    }
    return { kind: "first", instr };
  }

  /** Goes back along the paths that bring it, to a block where only some have, and that it cannot move above. */
  private whyNotAnticipated(fact: number, instr: BodyInstr): PreRefusal | null {
    const { equations, anticipated } = this;
    const undecided = (to: Block): Block[] =>
      to.preds.filter(
        (from) =>
          this.partlyAvailable.atExit[from.id].has(fact) &&
          !this.available.atExit[from.id].has(fact) &&
          !equations.alteredOnEdge.at(equations.edge(from, to)).has(fact),
      );
    const above = reachableFrom(undecided(instr.block), undecided);
    const block = [...above].find(({ id }) => !anticipated.atEntry[id].has(fact));
    return block ? this.obstacleAfter(block, fact, instr) : null;
  }

  /** A path on from the block that has no need of it or, failing that, what the rule for traps and loops objects to. */
  private obstacleAfter(block: Block, fact: number, instr: BodyInstr): PreRefusal {
    const { equations, anticipated } = this;
    const computes = new Set(equations.candidates[fact].upward.map((each) => each.block));
    const edgesFrom = (from: Block): Edge<Block>[] => from.succs.map((to) => equations.edge(from, to));
    const onward = ({ to }: Edge<Block>): Edge<Block>[] =>
      to === block || computes.has(to) || anticipated.atEntry[to.id].has(fact) ? [] : edgesFrom(to);
    const endsNeed = (edge: Edge<Block>): boolean =>
      equations.alteredOnEdge.at(edge).has(fact) ||
      (!computes.has(edge.to) && (edge.to.succs.length === 0 || equations.altered.at(edge.to).has(fact)));

    const away = edgesFrom(block).find((edge) => [...reachableFrom([edge], onward)].some(endsNeed));
    if (away) {
      const loop = equations.edit.loops.loopOf(instr.block);
      const leavesLoop = loop?.header === block && !loop.blocks.has(away.to);
      return { kind: "not-anticipated", instr, edge: away, leavesLoop };
    }
    const edges = [...reachableFrom(edgesFrom(block), onward)];
    const blocked = [block, ...edges.map(({ to }) => to)].filter(({ id }) => !anticipated.atEntry[id].has(fact));
    const [barrier] = mayTrap(instr) ? blocked.flatMap((each) => equations.firstBarriers.get(each) ?? []) : [];
    if (barrier) return { kind: "pinned", instr, barrier };
    const all = BitSet.full(equations.candidates.length);
    const edge = edges.find((each) => !equations.keepMovableAlong(each, all).has(fact));
    return { kind: "back-edge", instr, edge: present(edge, "obstacle to anticipation") };
  }
}
