// What can be practised, and which questions about a function are worth asking.
import { livenessOf } from "../compiler/analysis/dataflow/liveness.ts";
import { dominatorsOf } from "../compiler/graph/dominators.ts";
import { type IrFunction, instrCount, instrsOf } from "../compiler/ir/ir.ts";
import { isValue, type Operand } from "../compiler/ir/operand.ts";
import type { Unit } from "../compiler/pipeline/unit.ts";
import { definitionSitesOf } from "../compiler/ssa/variables.ts";
import { type NeighboursByName, neighboursIn } from "./questions/colouring.ts";
import { irOf } from "./questions/paths.ts";
import { placeOnCopy } from "./questions/ssa.ts";
import type { ProgramShape } from "./small-programs.ts";

export interface Drill {
  readonly question: string;
  /** The step to stop before. */
  readonly until?: string;
  /** Worth asking only where the program cannot be chosen. */
  readonly isEasy?: boolean;
}

export interface Topic {
  readonly name: string;
  /** Other words for it. */
  readonly aliases: readonly string[];
  readonly reminder: string;
  readonly panes: string;
  /** Where the debugger stands, as `:goto` takes it, and the pass whose result the drills are found in. */
  readonly place: string;
  readonly pass: string;
  readonly shapes: readonly ProgramShape[];
  /** The rows that it takes in its pane. */
  rows(fn: IrFunction): number;
  drills(unit: Unit, fn: string): Drill[];
}

const shapes = (parameters: string, run: number, ...forks: number[]): ProgramShape[] =>
  forks.map((count) => ({ parameters: [...parameters], forks: count, run }));

const BEFORE_SSA = { place: "dominators 0", pass: "dominators" };
const GRAPH = { ...BEFORE_SSA, panes: "graph", shapes: shapes("ab", 1, 2, 3, 3, 4), rows: blockRows };
const CODE = { ...BEFORE_SSA, panes: "code", rows: codeRows };

function blockRows({ blocks }: IrFunction): number {
  return blocks.length + 3;
}

function codeRows(fn: IrFunction): number {
  return 1 + instrCount(fn) + fn.blocks.filter(({ phis }) => phis.length > 0).length;
}

function onIr(questions: (fn: IrFunction) => string[]): Topic["drills"] {
  return (unit, name) => questions(irOf(unit, name)).map((question) => ({ question }));
}

function dominatorQuestions(fn: IrFunction): string[] {
  const tree = dominatorsOf(fn);
  return tree.order
    .slice(1)
    .flatMap((block) => [
      ...(block.preds.length > 1 ? [`idom ${block.label}`] : []),
      ...(block.preds.length > 1 || block.succs.length === 0 ? [`dominators ${block.label}`] : []),
      ...(tree.children(block).length > 0 ? [`dominated ${block.label}`] : []),
    ]);
}

function frontierQuestions({ blocks }: IrFunction): string[] {
  return blocks.slice(1).flatMap(({ label, succs }) => (succs.length > 0 ? `frontier ${label}` : []));
}

function phiDrills(unit: Unit, name: string): Drill[] {
  const fn = irOf(unit, name);
  if (fn.ssa) return [];
  return [...definitionSitesOf(fn, livenessOf(fn))]
    .filter(([, { blocks }]) => [...blocks].some(({ preds, succs }) => preds.length > 0 && succs.length > 0))
    .flatMap(([variable]) =>
      (["minimal", "pruned"] as const).map((flavour) => ({
        question: `phis ${variable.name} ${flavour}`,
        isEasy: placeOnCopy(fn, variable.name, flavour).size === 0,
      })),
    );
}

function livenessQuestions({ blocks }: IrFunction): string[] {
  const inner = blocks.filter(({ succs }) => succs.length > 0);
  return inner.flatMap(({ label }) => [`live-in ${label}`, `live-out ${label}`]);
}

function renamingDrills(unit: Unit, name: string): Drill[] {
  const fn = irOf(unit, name);
  const versions = instrsOf(fn).flatMap(({ results }) => results);
  const reassigned = new Set(
    versions.filter((value) => /\.([2-9]|\d\d+)$/.test(value.name)).map((value) => value.variable),
  );
  const variablesIn = (operands: readonly Operand[]): string[] => [
    ...new Set(operands.flatMap((each) => (isValue(each) && reassigned.has(each.variable) ? each.variable : []))),
  ];
  return fn.blocks.slice(1).flatMap(({ label, phis, preds, body, terminator }) => [
    ...variablesIn([...body, terminator].flatMap(({ args }) => args)).map((variable) => ({
      question: `version ${variable} ${label}`,
      until: `use[variable=${variable},instr.block=${label}]`,
    })),
    ...variablesIn(phis.flatMap(({ results }) => results)).flatMap((variable) =>
      preds
        .filter((pred) => pred !== fn.blocks[0])
        .map((pred) => ({
          question: `phi-argument ${variable} ${label} ${pred.label}`,
          until: `phi-argument[variable=${variable},block=${pred.label},phi.block=${label}]`,
        })),
    ),
  ]);
}

const NODES_TO_COLOUR = 6;

/** The nodes nearest to one, which a student can colour by hand. */
function nearestNodes(graph: NeighboursByName, start: string): string[] {
  const near = new Set([start]);
  for (const node of near) for (const other of graph.get(node) ?? []) if (near.size < NODES_TO_COLOUR) near.add(other);
  return [...near].sort();
}

function colouringDrills(unit: Unit, name: string): Drill[] {
  const graph = neighboursIn(unit, name);
  const parts = Array.from(graph.keys(), (start) => nearestNodes(graph, start)).filter((nodes) => nodes.length > 1);
  function isHard(nodes: readonly string[]): boolean {
    const edges = nodes.flatMap((node) => nodes.filter((other) => graph.get(node)?.includes(other))).length / 2;
    return edges >= nodes.length && edges <= 2 * nodes.length - 1 && nodes.length === NODES_TO_COLOUR;
  }
  const isEasy = !parts.some(isHard);
  const questions = (isEasy ? parts : parts.filter(isHard)).map((nodes) => `colouring ${nodes.join(" ")}`);
  return Array.from(new Set(questions), (question) => ({ question, isEasy }));
}

export const TOPICS: readonly Topic[] = [
  {
    ...GRAPH,
    name: "dominators",
    aliases: ["dominance", "idom"],
    reminder:
      "A *dominates* B if every path from the entry to B passes A. Each block dominates itself. The closest other one is its *immediate dominator*.",
    drills: onIr(dominatorQuestions),
  },
  {
    ...GRAPH,
    name: "frontiers",
    aliases: ["df"],
    reminder:
      "J is in the *dominance frontier* of B if B dominates a predecessor of J, but does not strictly dominate J.",
    drills: onIr(frontierQuestions),
  },
  {
    ...CODE,
    name: "phis",
    aliases: ["φs", "placement", "phi-placement", "ssa"],
    reminder:
      "A definition calls for a φ in each block of its frontier, and a φ is a definition too. That is *minimal* SSA. *Pruned* SSA leaves a φ out where the variable is *dead*: no path reads it before assigning it.",
    shapes: shapes("ab", 1, 2, 2, 3),
    drills: phiDrills,
  },
  {
    ...CODE,
    name: "renaming",
    aliases: ["rename", "versions"],
    reminder:
      "A use gets the nearest definition that dominates it. The argument of a φ counts as a use at the end of the block that it comes from.",
    place: "ssa 0",
    pass: "ssa",
    shapes: shapes("ab", 1, 1, 2, 2),
    drills: renamingDrills,
  },
  {
    ...CODE,
    name: "liveness",
    aliases: [],
    reminder: "A value is *live* at a point if some path from there reads it before assigning it.",
    shapes: shapes("abc", 1, 1, 2, 2),
    drills: onIr(livenessQuestions),
  },
  {
    name: "colouring",
    aliases: ["coloring", "registers"],
    reminder:
      "Values that are live at the same time *interfere*, and need different registers. Each row lists a value, and then its neighbours.",
    panes: "figure",
    place: "intervals",
    pass: "intervals",
    shapes: shapes("abcd", 3, 1),
    rows: () => NODES_TO_COLOUR,
    drills: colouringDrills,
  },
];
