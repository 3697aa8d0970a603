// What a unit holds of an interference graph, and the pass that colours it.
import { COLOURERS, type Colourer } from "../../../back/regalloc/colouring/colourers.ts";
import { coloursOf, edgeCountOf, interferenceIn } from "../../../back/regalloc/colouring/interference.ts";
import { played } from "../../../core/chooser.ts";
import { OptionError } from "../../../core/errors.ts";
import type { CodeLine } from "../../../core/listing.ts";
import type { PassOver, Settings } from "../../../core/pass.ts";
import type { Diagnostic } from "../../../core/source.ts";
import { drain } from "../../../core/step.ts";
import { counted, listOf, namesOf } from "../../../core/words.ts";
import type { Interference } from "../../../machine/allocation.ts";
import type { OwnForms } from "../../own-form.ts";
import { type Findings, formOf, Problem, type Report } from "../../problem.ts";
import { BookInterference } from "./colouring.ts";
import { MAX_NODES, type WrittenGraph } from "./written.ts";

class InterferenceForm extends Problem {
  readonly title = "interference graph";
  readonly kind = "interference";
  readonly warnings: readonly Diagnostic[];

  constructor(
    readonly written: WrittenGraph,
    readonly graph: BookInterference,
    /** Completes "… colours". */
    private readonly origin: string,
    private readonly isColoured = false,
  ) {
    super();
    this.warnings = written.places.warnings;
  }

  /** A fresh graph, for a colourer to work on. */
  forColouring(): InterferenceForm {
    return new InterferenceForm(this.written, new BookInterference(this.written, this.graph.colours.length), "", true);
  }

  override interference(): Interference {
    return interferenceIn(this.graph);
  }

  print(): CodeLine[] {
    const { nodes, moves } = this.written;
    return [
      ...Array.from(nodes.values(), ({ name, targets }) => `${name} -- ${namesOf(targets).join(", ")}`),
      ...moves.map(([a, b]) => `move ${a.name} ${b.name}`),
    ].map((text) => ({ text: text.replace(/ -- $/, "") }));
  }

  outcome(): string {
    const interference = this.interference();
    const { nodes, spilled } = interference;
    const [colours, { moves }] = [counted(this.graph.colours.length, "colour"), this.written];
    if (!this.isColoured) {
      const size = `${counted(nodes.length, "node")}, ${counted(edgeCountOf(interference), "edge")} and ${counted(moves.length, "move")}`;
      return `found an interference graph of ${size}. It gets ${colours}${this.origin}`;
    }
    const left = moves.length > 0 ? `, and left ${this.movesLeft().length} of ${counted(moves.length, "move")}` : "";
    return `spilled ${listOf(spilled)} with ${colours}${left}`;
  }

  table(): Report {
    const picture = this.interference();
    const colours = coloursOf(picture);
    const rows = Array.from(this.written.nodes.keys(), (name) => {
      const colour = colours.get(name);
      return [name, colour === null ? "spilled" : colour === undefined ? "-" : picture.palette[colour]];
    });
    const movesLeft = this.movesLeft();
    return {
      parts: [
        { prose: `The allocator ${this.outcome()}.`, tone: "strong" },
        { title: "colours", columns: ["node", "colour"], rows },
        ...(movesLeft.length > 0 ? [{ title: "moves left", items: movesLeft.map((ends) => ends.join("↔")) }] : []),
      ],
      data: () => ({ colours: Object.fromEntries(colours), registers: picture.palette.length, movesLeft }),
    };
  }

  findings(): Findings {
    const spills = namesOf(this.graph.spilledValues()).map((name) => `${name} is spilled`);
    const moves = this.movesLeft().map(([a, b]) => `the move between ${a} and ${b} stays`);
    const list = [...spills, ...moves].map((text) => ({ key: text, text }));
    return { noun: "cost", verb: "avoids", figures: { spills: spills.length, "moves left": moves.length }, list };
  }

  private movesLeft(): string[][] {
    const left = this.graph.moves.filter(({ ends: [a, b] }) => a.colour < 0 || a.colour !== b.colour);
    return left.map(({ ends }) => namesOf(ends));
  }
}

/** The other allocators need code. A graph gets iterated coalescing in their place. */
export function colourerFor(setting: Settings): Colourer {
  const chosen = Object.entries(COLOURERS).find(([name]) => name === setting("regalloc"));
  return chosen?.[1] ?? COLOURERS.irc;
}

export function interferenceFormOf(written: WrittenGraph, setting: Settings): InterferenceForm {
  const fixed = written.precoloured;
  const wanted = setting("registers") === "all" ? written.registers : Number(setting("registers"));
  if (wanted !== null && wanted < fixed.length)
    throw new OptionError(`${listOf(fixed)} are precoloured, so there must be ${fixed.length} registers or more`);
  if (wanted !== null && wanted > MAX_NODES) throw new OptionError(`a graph can have at most ${MAX_NODES} registers`);
  const [count, origin] =
    wanted !== null
      ? [wanted, ""]
      : fixed.length > 0
        ? [fixed.length, ", one for each precoloured node"]
        : [
            enoughColours(written, colourerFor(setting)),
            ", since one fewer would spill; :set registers N changes that",
          ];
  return new InterferenceForm(written, new BookInterference(written, count), count > 1 ? origin : "");
}

/** A number of colours with which nothing is spilled, though something is with one fewer. */
function enoughColours(written: WrittenGraph, { colour }: Colourer): number {
  const { nodes } = new BookInterference(written, 1);
  let [tooFew, enough] = [0, 1 + Math.max(...nodes.map(({ degree }) => degree))];
  while (tooFew + 1 < enough) {
    const graph = new BookInterference(written, (tooFew + enough) >> 1);
    drain(colour(graph));
    if (graph.uncoloured.length > 0) tooFew = graph.colours.length;
    else enough = graph.colours.length;
  }
  return enough;
}

export const COLOUR_PASS: PassOver<OwnForms> = {
  name: "regalloc",
  summary: "colour the graph, so that no two neighbours share a colour",
  about:
    "The colourer is the compiler's own: iterated coalescing, unless regalloc is briggs or chordal. There is no code to rewrite, so it takes one round, and a node that finds no colour is spilled.",
  paper: "George and Appel, Iterated Register Coalescing",
  from: "own",
  to: "own",
  guides: Object.values(COLOURERS).flatMap(({ guides }) => guides),
  run(unit, context) {
    const form = formOf(unit, InterferenceForm).forColouring();
    unit.own = form;
    const chooser = context.chooser();
    return played(chooser, colourerFor(context.setting).colour(form.graph, chooser));
  },
};
