// What `:why not` adds to the steps of the graph colourers: who has the colours, and where two nodes interfere.
import type { Reason } from "../../../core/inquiry.ts";
import { capitalized, listOf } from "../../../core/words.ts";
import type { Interval, Lifetime } from "../intervals/interval.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import { NEVER } from "../intervals/ranges.ts";
import { registerName, showCost } from "../phrases.ts";
import type { AllocationNotes, AllocatorReasons } from "../why-not/notes.ts";
import {
  atPosition,
  type Reservation,
  remedyForSpill,
  reservationsOver,
  showReservations,
} from "../why-not/phrases.ts";
import type { ChordalEvent, ChordalState } from "./chordal.ts";
import { showColourNode } from "./colouring.explain.ts";
import type { ColourNode } from "./graph.ts";
import type { Coalescer, IrcEvent } from "./irc.ts";

const RIVALS_SHOWN = 3;

function intervalsOf({ members }: ColourNode): Interval[] {
  return members.flatMap(({ interval }) => interval ?? []);
}

function showRate(node: ColourNode): string {
  return `${showColourNode(node)} (${showCost(node.cost)} ÷ ${node.degree})`;
}

/** Some neighbour of each colour that no instruction reserves. */
function holdersAround(node: ColourNode, reserved: readonly Reservation[]): ColourNode[] {
  const holders = new Map<number, ColourNode>();
  for (const other of node.neighbours) {
    if (other.colour >= 0 && !reserved.some(([register]) => register === other.colour))
      holders.set(other.colour, other);
  }
  return [...holders.values()];
}

/** What one round has decided so far. */
class RoundNotes {
  private readonly nodes = new Map<Interval, ColourNode>();
  private readonly risks = new Map<ColourNode, string>();
  private readonly spills = new Map<Lifetime, Reason>();
  /** Tiny intervals that found no colour, for which a neighbour will be spilled. */
  private readonly crowded = new Map<ColourNode, Reason>();

  constructor(
    private readonly problem: AllocationProblem,
    private readonly notes: AllocationNotes,
    nodes: readonly ColourNode[],
  ) {
    notes.copies.clear();
    for (const node of nodes) if (node.interval) this.nodes.set(node.interval, node);
  }

  risk(node: ColourNode, rivals: Iterable<ColourNode>, isOverruled = false): void {
    const next = [...rivals].sort((a, b) => a.cost / a.degree - b.cost / b.degree).slice(0, RIVALS_SHOWN);
    const others = next.length > 0 ? `, ahead of ${listOf(next.map(showRate))}` : "";
    this.risks.set(
      node,
      isOverruled
        ? " You chose to put it at risk."
        : ` It was put at risk for having the least cost for each neighbour: ${showRate(node)}${others}.`,
    );
  }

  /** `victims` are spilled because `node` finds no colour. */
  spill(node: ColourNode, victims: readonly ColourNode[], words: string, comparesHolders: boolean): void {
    const { problem } = this;
    const all = intervalsOf(node).flatMap(({ ranges }) => reservationsOver(problem, ranges));
    const reserved = [...new Map(all.toSorted((a, b) => b[1] - a[1]))];
    const holders = holdersAround(node, reserved);
    const where = node.isTiny && node.interval ? ` It needs one ${atPosition(problem, node.interval.from)}.` : "";
    const taken = reserved.length > 0 ? ` ${capitalized(showReservations(problem, reserved))}.` : "";
    const shown = holders.map((other) => `${showColourNode(other.alias)} (${registerName(problem, other.colour)})`);
    const held = shown.length > 0 ? ` Among its neighbours are ${listOf(shown)}.` : "";
    const rates = comparesHolders
      ? ` Cost for each neighbour: ${listOf([...new Set([...victims, node, ...holders])].map(showRate))}.`
      : (this.risks.get(node) ?? "");
    const reason = {
      because: words + where + taken + held + rates,
      remedy: `${remedyForSpill(problem, node.value?.name ?? node.name, reserved)} :set regalloc linear can spill just a part of a life.`,
    };
    if (victims[0].isTiny) this.crowded.set(node, reason);
    else for (const { life } of victims.flatMap(intervalsOf)) this.spills.set(life, reason);
  }

  rewrite(life: Lifetime): void {
    const [first] = life.parts;
    const node = this.nodes.get(first);
    const [, crowding] = [...this.crowded].find(([tiny]) => node && tiny.neighbours.has(node)) ?? [];
    const makesWay = crowding && {
      ...crowding,
      because: `${life.value.name} makes way for a value that is spilled already. ${crowding.because}`,
    };
    const reason = this.spills.get(life) ?? makesWay;
    if (reason) this.notes.lost(first, reason);
  }

  /** For all the copies between two nodes. */
  apart([kept, gone]: readonly ColourNode[], reason: Reason): void {
    for (const { life, uses } of intervalsOf(gone)) {
      for (const use of uses) {
        const { partner } = use;
        const isToKept =
          typeof partner === "number"
            ? kept.isPrecoloured && kept.colour === partner
            : partner && this.nodes.get(partner.life.partAt(partner.position))?.alias === kept;
        if (isToKept) this.notes.apart(life, use, reason);
      }
    }
  }

  /** Finds the two values, perhaps merged into these nodes, that are to blame for the edge between them. */
  interference([kept, gone]: readonly ColourNode[]): Reason {
    const { problem } = this;
    const merged = [kept, gone].filter(({ members }) => members.length > 1).map(showColourNode);
    const lead = merged.length > 0 ? `after earlier merges into ${listOf(merged)} they interfere` : "they interfere";
    for (const { interval, name, neighbours } of gone.members) {
      for (const other of neighbours) {
        if (!interval || other.alias !== kept) continue;
        const at = interval.firstOverlapWith(other.interval?.ranges ?? problem.reserved[other.colour]);
        if (at === NEVER) continue;
        return other.interval
          ? {
              because: `${lead}, as ${name} and ${other.name} are both live ${atPosition(problem, at)}`,
              remedy: `They could share a register if ${name} and ${other.name} were never needed at the same time.`,
            }
          : {
              because: `${lead}, as ${showReservations(problem, [[other.colour, at]])} while ${name} is live`,
              remedy: `They could share ${other.name} if ${name} were not live there.`,
            };
      }
    }
    return {
      because: `earlier merges have tied one end to ${kept.name} and the other to ${gone.name}`,
      remedy: "One register cannot suit all of a value's copies, and the most frequent are merged first.",
    };
  }
}

const NOT_SAFE = "With more registers (:set registers), or fewer values live together, a merge would be safe.";

export const colouringReasons: AllocatorReasons<IrcEvent | ChordalEvent, Coalescer | ChordalState> = {
  listen(notes, problem) {
    let round = new RoundNotes(problem, notes, []);
    return (event, state, words) => {
      const refused = (): Reason => ({
        because: `they failed their last test. ${words().slice(0, -1)}`,
        remedy: NOT_SAFE,
      });
      if (event.kind === "build") round = new RoundNotes(problem, notes, state.graph.nodes);
      else if (event.kind === "candidate" && "toSpill" in state) round.risk(event.node, state.toSpill, event.overruled);
      else if (event.kind === "rewrite") for (const value of event.values) round.rewrite(problem.lifetimeOf(value));
      else if (event.kind === "postpone") round.apart(event.ends, refused());
      else if (event.kind === "spill") {
        if ("nodes" in event) round.spill(event.rival ?? event.nodes[0], event.nodes, words(), true);
        else round.spill(event.node, [event.node], words(), false);
      } else if (event.kind === "constrained") {
        const interfere = !("interfere" in event) || event.interfere;
        round.apart(event.ends, interfere ? round.interference(event.ends) : noCommonColour(problem, event.ends));
      }
    };
  },
  copy: {
    because: "one end is a spilled value, and its short stays in a register are never merged",
    remedy: "They could merge if it were not spilled.",
  },
};

function noCommonColour(problem: AllocationProblem, ends: readonly ColourNode[]): Reason {
  const [kept, gone] = ends;
  const blockers = [
    [gone, kept],
    [kept, gone],
  ].flatMap(([node, { colour }]) => {
    const blocker = node.isPrecoloured ? undefined : [...node.neighbours].find((other) => other.colour === colour);
    const register = registerName(problem, colour);
    if (!blocker) return [];
    return blocker.isPrecoloured
      ? `an instruction takes ${register} from ${node.name}`
      : `${node.name}'s neighbour ${blocker.name} has ${register}`;
  });
  return {
    because: `no register is free of both their neighbours, since ${blockers.join(", and ")}`,
    remedy: "This allocator merges only after colouring, and recolours no neighbour. :set regalloc irc merges first.",
  };
}
