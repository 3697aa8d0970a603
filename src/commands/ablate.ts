// `:ablate`: what it would cost to do without each optional pass.
import { UserError, unknownOption } from "../../compiler/core/errors.ts";
import { type Ablation, ablationView } from "../../tui/views/runs/ablation.ts";
import { withOptions } from "../config.ts";
import { withoutChoices } from "../session/choices.ts";
import { Meter, programFiguresOf } from "../session/meter.ts";
import { type Reply, reportOf } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import { Timeline } from "../session/timeline.ts";
import type { Work } from "../session/work.ts";
import type { Command } from "./command.ts";
import { conditionsOf } from "./run.ts";

const MEASURES = {
  instructions: "machine instructions executed",
  loads: "loads executed",
  stores: "stores executed",
  size: "machine instructions in the code",
} as const;

type Measure = keyof typeof MEASURES;

function measureIn(argument: string): Measure {
  if (argument === "") return "instructions";
  if (Object.hasOwn(MEASURES, argument)) return argument as Measure;
  throw unknownOption("figure", argument, Object.keys(MEASURES));
}

async function ablate(session: Session, argument: string, work: Work): Promise<Reply> {
  const wanted = measureIn(argument);
  const { config, program } = session;
  // A student's choices do not carry over to the other pipelines, so the baseline does without them too.
  const timeline = withoutChoices(program.timeline);
  const optional = [...new Set(timeline.stages.flatMap(({ pass }) => (pass.optional ? [pass.name] : [])))];
  if (optional.length === 0)
    throw new UserError("there is no optional pass to leave out. Try :set level 1, or :enable a pass");

  const meter = new Meter(conditionsOf(session), work);
  const whole = await timeline.reach(timeline.lastStage, work);
  const first = wanted === "size" ? null : await meter.read(whole, "all passes");
  const measure = first?.counts ? wanted : "size";
  const baseline = { ...programFiguresOf(whole), ...first?.counts }[measure] ?? 0;
  const notes = first?.caveat ? [`${first.counts ? "Note that" : "Sizes only:"} ${first.caveat}.`] : [];

  const passes: Ablation[] = [];
  for (const [index, pass] of optional.entries()) {
    const report = (words: string): void =>
      work.report?.(`without ${pass} (${index + 1}/${optional.length}): ${words}`);
    const switched = { ...config.options.switched, [pass]: false };
    const without = new Timeline(
      session.pipelineFor(timeline.pipeline.source, withOptions(config, { switched })),
      timeline,
    );
    const unit = await without.reach(without.lastStage, { ...work, report });
    const reading = measure === "size" ? null : await meter.read(unit, `all passes but ${pass}`);
    const value = { ...programFiguresOf(unit), ...reading?.counts }[measure] ?? null;
    if (reading && (reading.differs || !reading.counts)) notes.push(`Without ${pass}, ${reading.caveat}.`);
    passes.push({ pass, value, cost: value === null ? null : value - baseline });
  }
  return {
    report: reportOf((canvas) => ablationView({ measure: MEASURES[measure], baseline, passes, notes }, canvas)),
    data: { measure, baseline, passes, notes },
  };
}

export const ABLATE: Command = {
  name: "ablate",
  group: "Ask",
  usage: "[FIGURE]",
  summary: "chart the cost of leaving out each optional pass",
  details:
    "It compiles the program once without each pass, all of its runs, and runs the machine code on the simulator. FIGURE is instructions (executed; the default), loads, stores or size. A pass can cost nothing because another does its work when it is gone.",
  complete: (_, words) => (words.length === 0 ? Object.keys(MEASURES) : []),
  run: ablate,
};
