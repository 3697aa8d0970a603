// The panes that follow a session: which view each shows, and from what data.
import { type Explanation, pseudocodeOf, type Subjects } from "../../compiler/core/explanation.ts";
import type { TreeFigure } from "../../compiler/core/figure.ts";
import { entryFor } from "../../compiler/core/maps.ts";
import type { AnyBlock, Graph } from "../../compiler/graph/graph.ts";
import { named } from "../../compiler/ir/lazy-module.ts";
import { type ProblemKind, problemIn } from "../../compiler/languages/problem.ts";
import { outline } from "../../compiler/languages/xi/syntax/outline.ts";
import type { MachineFunction } from "../../compiler/machine/ir.ts";
import type { Target } from "../../compiler/machine/target/target.ts";
import { blockPrinterFor, type Code, codeOf, graphNamed } from "../../compiler/pipeline/code.ts";
import type { AnyFunction, Unit } from "../../compiler/pipeline/unit.ts";
import { asmView } from "../../tui/views/code/asm.ts";
import { codeView, diffView, sourceView } from "../../tui/views/code/code.ts";
import { astView, tokensView } from "../../tui/views/code/syntax.ts";
import { cfgView } from "../../tui/views/graphs/cfg.ts";
import { domView } from "../../tui/views/graphs/dom.ts";
import { liveView } from "../../tui/views/graphs/live.ts";
import { loopsView } from "../../tui/views/graphs/loops.ts";
import { automatonView, stateListView } from "../../tui/views/problems/automaton.ts";
import { reportView } from "../../tui/views/problems/report.ts";
import { parseTreeView } from "../../tui/views/problems/tree.ts";
import { frameView } from "../../tui/views/registers/frame.ts";
import { colouringView, interferenceView } from "../../tui/views/registers/interference.ts";
import { intervalsView } from "../../tui/views/registers/intervals.ts";
import { regsView } from "../../tui/views/registers/regs.ts";
import { algorithmView } from "../../tui/views/steps/algorithm.ts";
import { stateView } from "../../tui/views/steps/state.ts";
import { type Canvas, line, styled, type View } from "../../tui/views/view.ts";
import type { Debuggee } from "./debuggee.ts";

/** What a pane is to show. */
export interface PaneContext {
  readonly debuggee: Debuggee;
  readonly unit: Unit;
  /** The unit before the present pass, if `unit` is that pass's work. */
  readonly base: Unit | null;
  readonly fn: string;
  readonly explanation: Explanation | null;
  readonly canvas: Canvas;
  readonly subjects: Subjects;
}

export interface Pane {
  readonly name: string;
  readonly summary: string;
  readonly wide?: true;
  /** Without this, it is for programs. */
  readonly suits?: readonly ("program" | ProblemKind)[];
  readonly yieldsPrefix?: true;
  /** The first pass after which there is something to show. Until then, the pane looks ahead to it. */
  readonly from?: string;
  /** The same for a problem: whichever of these passes it has. */
  readonly firstForProblems?: readonly string[];
  /** Asking for it goes to the end of the last pass. */
  readonly finishes?: true;
  /** Null if the unit has nothing to show. */
  view(context: PaneContext): View | null;
}

/** Snapshots never change, so each is printed once. Its listing is dropped with it. */
const printed = new WeakMap<AnyFunction | Unit, Map<string, Code | null>>();

function snapshotCode(unit: Unit, fn: string): Code | null {
  const snapshot = named<AnyFunction>(unit.machine ?? unit.ir ?? unit.tree, fn) ?? unit;
  const byFunction = printed.get(snapshot) ?? new Map<string, Code | null>();
  printed.set(snapshot, byFunction);
  return entryFor(byFunction, fn, () => codeOf(unit, fn));
}

function currentCode({ unit, fn, debuggee: { moment } }: PaneContext): Code | null {
  return unit === moment.unit && moment.phase === "during" ? codeOf(unit, fn) : snapshotCode(unit, fn);
}

function titleOf(code: Code, unit: Unit): string {
  const own = unit.own?.title ?? "";
  return { own, bril: own, problem: own, tree: "tree IR", ir: "IR", machine: "machine IR" }[code.form];
}

function firstLine({ debuggee, fn }: PaneContext): number {
  return debuggee.firstLineOf(fn);
}

/** The trees of the present step, or else the program's. */
export function treesIn({
  explanation,
  unit: { ast, checked },
}: Pick<PaneContext, "explanation" | "unit">): readonly TreeFigure[] | null {
  return explanation?.tree ?? (ast && outline(ast, checked?.types));
}

const FLOWS = ["program", "flow", "flow with code"] as const;
const PROBLEMS = ["automaton", "flow", "flow with code", "interference"] as const;
const ALL = ["program", ...PROBLEMS] as const;
const FROM_CFG = { from: "cfg", firstForProblems: ["read"] } as const;
const AUTOMATON_PASSES = ["nfa", "items"];

function onAutomaton(view: typeof automatonView): Pane["view"] {
  return ({ unit, canvas, subjects }) => {
    const automaton = problemIn(unit)?.automaton?.();
    return automaton ? view(automaton, subjects.states ?? [], canvas) : null;
  };
}

function onMachine(
  isReady: (fn: MachineFunction) => boolean,
  view: (fn: MachineFunction, target: Target, canvas: Canvas, subjects: Subjects) => View,
): Pane["view"] {
  return ({ unit: { machine }, fn: name, canvas, subjects }) => {
    const fn = named(machine, name);
    return machine && fn && isReady(fn) ? view(fn, machine.target, canvas, subjects) : null;
  };
}

/** For views of the graph alone, which machine code has too. */
function onGraph(view: (graph: Graph<AnyBlock>, canvas: Canvas, subjects: Subjects) => View): Pane["view"] {
  return ({ unit, fn, canvas, subjects }) => {
    const graph = graphNamed(unit, fn);
    return graph ? view(graph, canvas, subjects) : null;
  };
}

/** Between steps, it shows the algorithms that the pass used, or else all that it has. */
function pseudocodeView({ explanation: now, debuggee, canvas }: PaneContext): View {
  if (now) return algorithmView([{ title: now.algorithm, lines: now.pseudocode }], now.kind, canvas);
  const { timeline, point, focus, moment } = debuggee;
  const traces = timeline.hasReached(point.stage, focus) ? timeline.tracesOf(point.stage, focus) : [];
  const guides = traces.length > 0 ? [...new Set(traces.map(({ guide }) => guide))] : moment.stage.pass.guides;
  const listings = guides.map((guide) => ({ title: guide.title, lines: pseudocodeOf(guide) }));
  if (listings.length > 0) return algorithmView(listings, null, canvas);
  return { title: "algorithm", lines: [line(styled("dim", `${moment.stage.name} works in one go, with no steps.`))] };
}

export const PANES: readonly Pane[] = [
  {
    name: "source",
    summary: "the program's text",
    suits: ALL,
    view: (context) => sourceView(context.debuggee.loadedUnit, firstLine(context), context.subjects),
  },
  {
    name: "tokens",
    summary: "the tokens",
    from: "lex",
    view: (context) => context.unit.tokens && tokensView(context.unit.tokens, firstLine(context), context.subjects),
  },
  {
    name: "ast",
    summary: "the syntax tree, with types once they are checked",
    from: "parse",
    view(context) {
      const trees = treesIn(context);
      return trees && astView(trees, firstLine(context));
    },
  },
  {
    name: "ir",
    summary: "the code as it stands: trees, IR or machine IR",
    suits: ALL,
    from: "irgen",
    firstForProblems: ["read"],
    view(context) {
      const code = currentCode(context);
      const before = context.base && snapshotCode(context.base, context.fn);
      return code && codeView(titleOf(code, context.unit), code, before, context.subjects);
    },
  },
  {
    name: "before",
    summary: "the code as it was before this pass",
    suits: ALL,
    view({ base, fn, subjects, debuggee, canvas }) {
      const automaton = base && problemIn(base)?.automaton?.();
      if (automaton) return automatonView(automaton, [], canvas);
      const code = base && snapshotCode(base, fn);
      return code && codeView(`before ${debuggee.moment.stage.name}`, code, null, subjects);
    },
  },
  {
    name: "diff",
    summary: "what this pass has changed so far",
    suits: ["program", "flow with code"],
    view(context) {
      const { timeline, moment } = context.debuggee;
      const stage = Math.max(moment.point.stage - (moment.phase === "before" ? 1 : 0), 0);
      const before = snapshotCode(timeline.before(stage), context.fn);
      const now = currentCode({ ...context, unit: moment.unit });
      return diffView(`changes by ${timeline.stages[stage].name}`, before, now);
    },
  },
  {
    name: "cfg",
    summary: "the control-flow graph",
    suits: FLOWS,
    ...FROM_CFG,
    view({ unit, fn, canvas, subjects }) {
      const graph = graphNamed(unit, fn);
      return graph ? cfgView(graph, blockPrinterFor(unit, fn), canvas, subjects) : null;
    },
  },
  { name: "dom", summary: "the dominator tree, with frontiers", suits: FLOWS, ...FROM_CFG, view: onGraph(domView) },
  { name: "loops", summary: "the loop nest", suits: FLOWS, ...FROM_CFG, view: onGraph(loopsView) },
  {
    name: "live",
    summary: "which values are live where, in the IR",
    suits: ["program", "flow with code"],
    ...FROM_CFG,
    wide: true,
    view({ unit, fn: name, canvas, subjects }) {
      const { fn = named(unit.ir, name), show } = problemIn(unit)?.flow ?? {};
      return fn ? liveView(fn, canvas, subjects, show) : null;
    },
  },
  {
    name: "intervals",
    summary: "live intervals, as bars beside the code",
    from: "intervals",
    wide: true,
    view: onMachine((fn) => fn.intervals !== null, intervalsView),
  },
  {
    name: "interference",
    summary: "the interference graph, with its moves, colours and stack",
    suits: ["program", "interference"],
    from: "intervals",
    firstForProblems: ["read"],
    wide: true,
    view(context) {
      const graph = problemIn(context.unit)?.interference?.();
      return graph
        ? colouringView(graph, context.canvas, context.subjects)
        : onMachine(() => true, interferenceView)(context);
    },
  },
  {
    name: "regs",
    summary: "the registers at an instruction, and where each value lives",
    from: "regalloc",
    view: onMachine((fn) => fn.intervals !== null, regsView),
  },
  { name: "frame", summary: "the stack frame", from: "frame", view: onMachine((fn) => fn.frame !== null, frameView) },
  {
    name: "asm",
    summary: "the assembly, with the source lines it came from",
    from: "emit",
    view({ unit, fn, canvas, subjects }) {
      const lines = unit.assembly?.functions.get(fn);
      return lines ? asmView(lines, unit.source, canvas, subjects) : null;
    },
  },
  {
    name: "automaton",
    summary: "the NFA, the DFA or the LR automaton, as a drawing",
    suits: ["automaton"],
    firstForProblems: AUTOMATON_PASSES,
    wide: true,
    view: onAutomaton(automatonView),
  },
  {
    name: "items",
    summary: "the automaton's states, with what each holds",
    suits: ["automaton"],
    firstForProblems: AUTOMATON_PASSES,
    view: onAutomaton(stateListView),
  },
  {
    name: "table",
    summary: "finish a textbook problem, and show its results as a table",
    suits: PROBLEMS,
    yieldsPrefix: true,
    finishes: true,
    wide: true,
    view({ unit, canvas, subjects }) {
      const report = problemIn(unit)?.table(subjects.states);
      return report ? reportView("table", report, canvas) : null;
    },
  },
  {
    name: "tree",
    summary: "the syntax tree, a parse or a conflict's two readings, drawn from the top down",
    suits: ["program", "automaton"],
    yieldsPrefix: true,
    from: "parse",
    view(context) {
      const trees = treesIn(context);
      return trees && parseTreeView(trees, context.canvas);
    },
  },
  {
    name: "algorithm",
    suits: ALL,
    summary: "the algorithm's pseudocode, with the current line marked",
    view: pseudocodeView,
  },
  {
    name: "state",
    suits: ALL,
    summary: "the algorithm's working state: worklists, stacks and sets",
    view({ explanation, canvas }) {
      if (explanation) return stateView(explanation.tables, canvas);
      const lines = [line(styled("dim", "No algorithm is under way. :step starts the next."))];
      return { title: "state", lines, data: () => ({ tables: [] }) };
    },
  },
];
