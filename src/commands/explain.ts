// `:explain`: choosing an analysis, and the code for it to look at.
import { UserError, unknownOption } from "../../compiler/core/errors.ts";
import { listOf, namesOf } from "../../compiler/core/words.ts";
import type { IrFunction, IrModule } from "../../compiler/ir/ir.ts";
import { named } from "../../compiler/ir/lazy-module.ts";
import { ANALYSES, type Analysis } from "../../compiler/pipeline/analyses.ts";
import { columns } from "../../tui/views/text/lines.ts";
import { styled } from "../../tui/views/view.ts";
import { EXIT } from "../failure.ts";
import { AnalysisMode } from "../session/analysis-mode.ts";
import type { Debuggee } from "../session/debuggee.ts";
import { type Reply, reportOf, say } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import type { Work } from "../session/work.ts";

interface Subject {
  readonly stage: number;
  readonly fn: IrFunction;
  readonly module: IrModule;
}

/** Those that suit what is loaded. */
export function analysesIn({ config, debuggee }: Session): Analysis[] {
  const problem = debuggee?.problem;
  if (!problem?.flow) return [...ANALYSES, ...config.analyses];
  return ANALYSES.filter(({ needs }) => needs === "edges" || (needs && problem.kind === "flow with code"));
}

/** An analysis needs whole IR, so it looks at the last IR that a pass finished, or else at the nearest that suits it. */
function stageFor({ ssa }: Analysis, { timeline, lastFinished }: Debuggee): number {
  const { stages, pipeline } = timeline;
  const first = ssa ? pipeline.indexOf("ssa") : stages.findIndex(({ pass }) => pass.to === "ir");
  const last = ssa === false ? pipeline.indexOf("ssa") - 1 : pipeline.lastIrIndex;
  return Math.min(Math.max(lastFinished, first), last);
}

async function subjectInProgram(analysis: Analysis, debuggee: Debuggee, work: Work): Promise<Subject> {
  const { timeline, focus } = debuggee;
  const stage = stageFor(analysis, debuggee);
  const { ir: module } = await timeline.reachFor(stage, focus, work);
  const fn = named(module, focus);
  if (!fn || !module) throw new UserError(`${focus} is gone by now; :fn chooses another function`);
  if (analysis.ssa === false && fn.ssa)
    throw new UserError(`${analysis.name} needs the code from before SSA form, but ${focus} was written in SSA form`);
  return { stage, fn, module };
}

export async function explainAnalysis(session: Session, name: string, work: Work, step = 1): Promise<Reply> {
  const analyses = analysesIn(session);
  if (name === "") {
    const rows = analyses.map((analysis) => [styled("label", `:explain ${analysis.name}`), analysis.summary]);
    return {
      report: reportOf(({ ascii, width }) => ({ title: "analyses", lines: columns(rows, ascii, width) })),
      data: { analyses: namesOf(analyses) },
    };
  }
  const analysis = analyses.find((candidate) => candidate.name === name);
  if (!analysis && [...ANALYSES, ...session.config.analyses].some((other) => other.name === name)) {
    const { language } = session.loaded.timeline.pipeline;
    throw new UserError(`${name} does not work on ${language.name}, which has only ${listOf(analyses)}`);
  }
  if (!analysis) throw unknownOption("analysis", name, namesOf(analyses));

  const { timeline, problem } = session.loaded;
  const graph = problem?.flow?.fn;
  const { stage, fn, module } = graph
    ? { stage: 0, fn: graph, module: { functions: [graph], externs: [], data: [] } }
    : await subjectInProgram(analysis, session.program, work);
  const mode = new AnalysisMode(name, timeline.after(stage), timeline.stages[stage].name, () =>
    analysis.run(fn, module, timeline.pipeline.setting),
  );
  if (mode.length === 0)
    return say(`The ${name} analysis has no step to take: it finds nothing in ${graph ? "the graph" : fn.name}.`);
  const reply = mode.endsInFault ? { ...mode.goTo(mode.length), status: EXIT.failed } : mode.goTo(step);
  session.mode = mode;
  session.lastMovement = mode.endsInFault ? ":back" : ":step";
  return reply;
}
