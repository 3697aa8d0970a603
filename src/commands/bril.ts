// `:filter` and `:bril`: a Bril program on its way through the user's own passes, and out again.
import { UserError } from "../../compiler/core/errors.ts";
import { counted, listOf } from "../../compiler/core/words.ts";
import type { BrilProgram } from "../../compiler/languages/bril/bril.ts";
import { FILTER, Filter } from "../../compiler/languages/bril/filter/pass.ts";
import { brilText } from "../../compiler/languages/bril/print.ts";
import { brilOf } from "../../compiler/pipeline/bril-output.ts";
import { lazyLines, line } from "../../tui/views/view.ts";
import { requireBrilForFilters, withOptions } from "../config.ts";
import { linesOf, readSource } from "../files.ts";
import { unquoted } from "../session/arguments.ts";
import { narrate, placeOf } from "../session/narration.ts";
import { type Reply, reportOf, say } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import type { Work } from "../session/work.ts";
import type { Command } from "./command.ts";
import { pathsNear } from "./paths.ts";

async function filter(session: Session, argument: string, work: Work): Promise<Reply> {
  const old = session.config.options.filters.map(({ command }) => command);
  const given = unquoted(argument);
  if (given.trim() === "" && old.length === 0)
    throw new UserError(":filter needs a command, as in :filter python3 lvn.py");
  const commands = argument === "off" ? [] : argument === "" || old.includes(given) ? old : [...old, given];
  const config = withOptions(session.config, { filters: commands.map((command) => new Filter(command)) });
  if (session.debuggee) requireBrilForFilters(session.loaded.timeline.pipeline.source.path, config);
  // A filter may be all that kept the file from loading.
  const source = session.debuggee || session.path === null ? undefined : readSource(session.host.files, session.path);
  await session.recompile({ config, source }, work);

  const data = { filters: commands };
  if (commands.length === 0) return { ...say("There are no filters now."), data };
  if (!session.debuggee)
    return { ...say(`${counted(commands.length, "filter")} will run on the next Bril program.`), data };
  const { timeline, functions, focus } = session.loaded;
  const stages = timeline.stages.flatMap(({ pass }, index) => (pass.name === FILTER ? index : []));
  const stage = stages.at(commands.indexOf(given)) ?? 0;
  const changed = functions.filter((fn) => timeline.changed(stage, fn));
  const words = `${timeline.stages[stage].name} changes ${listOf(changed)}. :diff shows how, and :compare runs the program before and after.`;
  await session.loaded.goTo(
    { stage, step: Number.POSITIVE_INFINITY },
    work,
    changed.includes(focus) ? focus : changed.at(0),
  );
  session.mode = null;
  return { ...say(words, narrate(session.loaded)), heading: placeOf(session.loaded), data };
}

/** The program as the last finished pass has left it, or as the last IR pass has. */
export function brilInView({ program: { timeline, runnableStage } }: Session): { program: BrilProgram; after: string } {
  const stage = Math.min(runnableStage, timeline.pipeline.lastIrIndex);
  return { program: brilOf(timeline.after(stage), timeline.pipeline.options), after: timeline.stages[stage].name };
}

export const FILTER_COMMAND: Command = {
  name: "filter",
  group: "Load",
  usage: "[COMMAND|off]",
  summary: "add a pass of your own, in any language, that reads and writes Bril's JSON",
  details:
    "COMMAND is given to the shell, and runs with your rights. Filters come first, in the order in which they were added, as filter, filter#2 and so on. Without COMMAND they all run again, as they do at :reload; off takes them away. One that fails is not added.",
  yieldsPrefix: true,
  complete: (session, _, partial) => pathsNear(session, partial),
  run: filter,
};

export const BRIL_COMMAND: Command = {
  name: "bril",
  group: "Look",
  summary: "the program as it stands, written as Bril",
  details:
    ":export PATH.bril or PATH.json saves it. xi-repl bril has defaults of its own, which give better Bril: :disable select and :set division keep at -O2, and :set osr always, :set motion always and :set addresses hoist at -O1.",
  yieldsPrefix: true,
  run(session) {
    const { program, after } = brilInView(session);
    const text = brilText(program);
    const texts = linesOf(text);
    const lines = lazyLines(texts.length, (index) => line({ text: texts[index], language: "bril" }));
    return { report: reportOf(() => ({ title: `Bril, after ${after}`, lines })), data: { after, text } };
  },
};
