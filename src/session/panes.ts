// The panes that follow a session: which view each shows, and from what data.

import { type Explanation, pseudocodeOf, type Subjects } from "../../compiler/core/explanation.ts";
import { entryFor } from "../../compiler/core/maps.ts";
import type { AnyBlock, Graph } from "../../compiler/graph/graph.ts";
import type { IrFunction } from "../../compiler/ir/ir.ts";
import { printBlock } from "../../compiler/ir/print.ts";
import { outline } from "../../compiler/languages/xi/syntax/outline.ts";
import type { MachineFunction } from "../../compiler/machine/ir.ts";
import { printMachineBlock } from "../../compiler/machine/print.ts";
import type { Target } from "../../compiler/machine/target/target.ts";
import { type Code, codeOf, functionsOf, graphNamed, named } from "../../compiler/pipeline/code.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { asmView } from "../../tui/views/code/asm.ts";
import { codeView, diffView, sourceView } from "../../tui/views/code/code.ts";
import { astView, tokensView } from "../../tui/views/code/syntax.ts";
import { cfgView } from "../../tui/views/graphs/cfg.ts";
import { domView } from "../../tui/views/graphs/dom.ts";
import { liveView } from "../../tui/views/graphs/live.ts";
import { loopsView } from "../../tui/views/graphs/loops.ts";
import { frameView } from "../../tui/views/registers/frame.ts";
import { interferenceView } from "../../tui/views/registers/interference.ts";
import { intervalsView } from "../../tui/views/registers/intervals.ts";
import { regsView } from "../../tui/views/registers/regs.ts";
import { algorithmView, stateView } from "../../tui/views/steps/algorithm.ts";
import { type Canvas, line, styled, type View } from "../../tui/views/view.ts";
import type { Debuggee } from "./debuggee.ts";

/** What a pane is to show. */
export interface Sight {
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
  /** The first pass after which there is something to show. Until then, the pane looks ahead to it. */
  readonly from?: string;
  /** Null if the unit has nothing to show. */
  view(sight: Sight): View | null;
}

/** Snapshots never change, so each is printed once. */
const printed = new WeakMap<Unit, Map<string, Code | null>>();

function snapshotCode(unit: Unit, fn: string): Code | null {
  const byFunction = printed.get(unit) ?? new Map<string, Code | null>();
  printed.set(unit, byFunction);
  return entryFor(byFunction, fn, () => codeOf(unit, fn));
}

function currentCode({ unit, fn, debuggee: { moment } }: Sight): Code | null {
  return unit === moment.unit && moment.phase === "during" ? codeOf(unit, fn) : snapshotCode(unit, fn);
}

function titleOf(code: Code, unit: Unit): string {
  return { own: unit.own?.title ?? "", tree: "tree IR", ir: "IR", machine: "machine IR" }[code.form];
}

function firstLine({ debuggee: { timeline }, fn }: Sight): number {
  return functionsOf(timeline.after(timeline.pipeline.firstCodeIndex)).find(({ name }) => name === fn)?.span.line ?? 1;
}

function onIr(view: (fn: IrFunction, sight: Sight) => View): Pane["view"] {
  return (sight) => {
    const fn = named(sight.unit.ir, sight.fn);
    return fn ? view(fn, sight) : null;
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

function cfgOf(sight: Sight): View | null {
  const { unit, canvas, subjects } = sight;
  const [machine, ir] = [named(unit.machine, sight.fn), named(unit.ir, sight.fn)];
  if (!machine?.blocks.length || !unit.machine)
    return ir ? cfgView(ir, (block) => printBlock(ir, block), canvas, subjects) : null;
  const { target } = unit.machine;
  return cfgView(machine, (block) => printMachineBlock(block, target), canvas, subjects);
}

export const PANES: readonly Pane[] = [
  {
    name: "source",
    summary: "the program's text",
    view: (sight) => sourceView(sight.unit.source, firstLine(sight), sight.subjects),
  },
  {
    name: "tokens",
    summary: "the tokens",
    from: "lex",
    view: (sight) => sight.unit.tokens && tokensView(sight.unit.tokens, firstLine(sight)),
  },
  {
    name: "ast",
    summary: "the syntax tree, with types once they are checked",
    from: "parse",
    view: (sight) => sight.unit.ast && astView(outline(sight.unit.ast, sight.unit.checked?.types), firstLine(sight)),
  },
  {
    name: "ir",
    summary: "the code as it stands: trees, IR or machine IR",
    from: "irgen",
    view(sight) {
      const code = currentCode(sight);
      return (
        code &&
        codeView(titleOf(code, sight.unit), code, sight.base && snapshotCode(sight.base, sight.fn), sight.subjects)
      );
    },
  },
  {
    name: "before",
    summary: "the code as it was before this pass",
    view({ base, fn, subjects, debuggee }) {
      const code = base && snapshotCode(base, fn);
      return code && codeView(`before ${debuggee.moment.stage.name}`, code, null, subjects);
    },
  },
  {
    name: "diff",
    summary: "what this pass has changed so far",
    view(sight) {
      const { timeline, moment } = sight.debuggee;
      const stage = Math.max(moment.point.stage - (moment.phase === "before" ? 1 : 0), 0);
      const before = snapshotCode(timeline.before(stage), sight.fn);
      return diffView(
        `changes by ${timeline.stages[stage].name}`,
        before,
        currentCode({ ...sight, unit: moment.unit }),
      );
    },
  },
  { name: "cfg", summary: "the control-flow graph", from: "cfg", view: cfgOf },
  { name: "dom", summary: "the dominator tree, with frontiers", from: "cfg", view: onGraph(domView) },
  { name: "loops", summary: "the loop nest", from: "cfg", view: onGraph(loopsView) },
  {
    name: "live",
    summary: "which values are live where, in the IR",
    from: "cfg",
    wide: true,
    view: onIr((fn, { canvas, subjects }) => liveView(fn, canvas, subjects)),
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
    from: "intervals",
    wide: true,
    view: onMachine(() => true, interferenceView),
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
    name: "algorithm",
    summary: "the algorithm's pseudocode, with the current line marked",
    view({ explanation, debuggee, canvas }) {
      if (explanation)
        return algorithmView(
          [{ title: explanation.algorithm, lines: explanation.pseudocode }],
          explanation.kind,
          canvas,
        );
      const { timeline, point, focus, moment } = debuggee;
      const used = timeline.hasReached(point.stage)
        ? new Set(timeline.tracesOf(point.stage, focus).map(({ guide }) => guide))
        : new Set([]);
      const guides = used.size > 0 ? [...used] : moment.stage.pass.guides;
      if (guides.length === 0)
        return {
          title: "algorithm",
          lines: [line(styled("dim", `${moment.stage.name} works in one go, with no steps.`))],
        };
      return algorithmView(
        guides.map((guide) => ({ title: guide.title, lines: pseudocodeOf(guide) })),
        null,
        canvas,
      );
    },
  },
  {
    name: "state",
    summary: "the algorithm's working state: worklists, stacks and sets",
    view: ({ explanation, canvas }) =>
      explanation
        ? stateView(explanation.tables, canvas)
        : {
            title: "state",
            lines: [line(styled("dim", "No algorithm is under way. :step starts the next."))],
            data: () => ({ tables: [] }),
          },
  },
];
