// `:stats`: what each pass does to the size of the code, and to the work of a run.
import { isBril } from "../../compiler/pipeline/languages.ts";
import { type PassFigures, statsView } from "../../tui/views/runs/stats.ts";
import { type Measurement, Meter, programFiguresOf } from "../session/meter.ts";
import { type Reply, reportOf } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import type { Work } from "../session/work.ts";
import type { Command } from "./command.ts";
import { conditionsOf } from "./run.ts";

async function stats(session: Session, argument: string, work: Work): Promise<Reply> {
  const { timeline, runnableStage } = session.program;
  const meter = new Meter(conditionsOf(session, argument), work);
  const passes: PassFigures[] = [];
  const notes: string[] = [];
  const readings: Measurement[] = [];
  const { language, firstCodeIndex, firstRunnableIndex } = timeline.pipeline;
  for (let stage = isBril(language) ? firstRunnableIndex : firstCodeIndex; stage <= timeline.lastStage; stage++) {
    const unit = await timeline.reach(stage, work);
    const { name } = timeline.stages[stage];
    const previous = readings.at(-1);
    // What stopped one run would stop the later ones too, and each only after a long wait.
    const reading = previous?.counts === null ? previous : await meter.read(unit, name);
    readings.push(reading);
    const { counts, caveat, differs } = reading;
    if (caveat !== null && caveat !== previous?.caveat) {
      notes.push(`${counts ? `After ${name},` : previous ? `No counts from ${name} on:` : "Sizes only:"} ${caveat}.`);
    }
    passes.push({
      pass: name,
      form: unit.machine ? "machine" : unit.ir ? "ir" : unit.tree ? "tree" : "bril",
      size: programFiguresOf(unit).size,
      instructions: counts?.instructions ?? null,
      loads: counts?.loads ?? null,
      stores: counts?.stores ?? null,
      differs,
    });
  }
  const current = timeline.stages[runnableStage].name;
  return { report: reportOf((canvas) => statsView(passes, current, notes, canvas)), data: { passes, notes } };
}

export const STATS: Command = {
  name: "stats",
  group: "Ask",
  usage: "[ARG…]",
  summary: "after each pass: the size of the code, and what a run executes",
  details:
    "The figures are for the whole program, each with the change that the pass made. Runs get the input that :input sets. Bril's instructions, tree statements, IR instructions and machine instructions are different units, so no change is shown where the form changes.",
  run: stats,
};
