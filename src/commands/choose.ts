// `:choose`: the student makes the register allocator's choices, and sees what they cost.
import { ALLOCATORS, allocatorFor } from "../../compiler/back/regalloc/allocators.ts";
import { costTable, costWords } from "../../compiler/back/regalloc/cost.explain.ts";
import { type AllocationCost, type CostVerdict, costVerdict } from "../../compiler/back/regalloc/cost.ts";
import { eitherOf, optionMeantBy, optionTable } from "../../compiler/back/regalloc/options.explain.ts";
import type { OpenChoice, Override } from "../../compiler/core/chooser.ts";
import { UserError } from "../../compiler/core/errors.ts";
import { counted, listOf } from "../../compiler/core/words.ts";
import type { ReportPart } from "../../compiler/languages/problem.ts";
import { colourerFor } from "../../compiler/languages/textbook/graph/interference-form.ts";
import { reportView } from "../../tui/views/problems/report.ts";
import { line, styled } from "../../tui/views/view.ts";
import { withOptions } from "../config.ts";
import { wordsIn } from "../session/arguments.ts";
import { allocationCost, type ChoiceAhead, nextChoice, withoutChoices } from "../session/choices.ts";
import type { Debuggee } from "../session/debuggee.ts";
import { Meter } from "../session/meter.ts";
import { narrate, placeOf } from "../session/narration.ts";
import { type Reply, reportOf, say } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import type { Work } from "../session/work.ts";
import type { Command } from "./command.ts";
import { conditionsOf } from "./run.ts";

const STYLES = { cheaper: "good", same: "dim", dearer: "warning" } as const;

interface Costs {
  readonly yours: AllocationCost;
  readonly compiler: AllocationCost;
  readonly verdict: CostVerdict;
}

/** Throws unless there is an allocator that can be played. */
function allocationStage(debuggee: Debuggee): number {
  const { problem, timeline } = debuggee;
  if (problem && problem.kind !== "interference")
    throw new UserError(":choose plays the register allocator, so it needs a program or an interference graph");
  if (!problem) debuggee.asProgram();
  const { setting } = timeline.pipeline;
  if ((problem ? colourerFor(setting) : allocatorFor(setting)).isPlayable) return timeline.pipeline.indexOf("regalloc");
  const playable = problem ? ["irc", "briggs"] : Object.keys(ALLOCATORS).filter((name) => ALLOCATORS[name].isPlayable);
  throw new UserError(
    `${setting("regalloc")} leaves no choice to you, but ${listOf(playable)} do. Try :set regalloc irc`,
  );
}

function choicesInFocus({ timeline, focusName }: Debuggee): Override[] {
  return timeline.pipeline.options.overrides.filter(({ fn }) => fn === focusName);
}

async function costsOf(session: Session, stage: number, work: Work): Promise<Costs> {
  const { timeline, focus } = session.loaded;
  const meter = new Meter(conditionsOf(session), work);
  const compiler = await allocationCost(withoutChoices(timeline), stage, focus, meter, work);
  const yours = await allocationCost(timeline, stage, focus, meter, work);
  return { yours, compiler, verdict: costVerdict(yours, compiler) };
}

function dataOf(session: Session, open: OpenChoice | null, cost: Costs | null): Record<string, unknown> {
  const options = open?.legal.map(({ name, aliases, weights }) => ({ name, aliases, weights }));
  return {
    open: open && {
      kind: open.kind,
      question: open.question,
      rule: open.rule,
      options,
      illegal: open.illegal,
      compiler: open.usual,
    },
    choices: choicesInFocus(session.loaded).map(({ name }) => name),
    cost,
  };
}

function reportOfParts(parts: readonly ReportPart[]): Reply["report"] {
  return reportOf((canvas) => reportView("choose", { parts, data: () => null }, canvas));
}

async function offer(session: Session, { choice, point }: ChoiceAhead, work: Work): Promise<Reply> {
  const debuggee = session.loaded;
  await debuggee.goTo({ ...point, step: point.step - 1 }, work);
  const earlier = choicesInFocus(debuggee).find(({ turn }) => turn === choice.turn);
  const otherwise = earlier ? `:step keeps your earlier choice, ${earlier.name}` : ":step leaves it to the compiler";
  const table = reportOfParts([optionTable(choice), { prose: choice.rule }]);
  return {
    heading: placeOf(debuggee),
    message: [line(styled("accent", choice.question), ` You can :choose ${eitherOf(choice.legal)}; ${otherwise}.`)],
    // The graph on the screen shows each node's degree and cost, so it stays in view.
    ...(choice.kind === "spill" ? { report: table } : { printed: table }),
    data: dataOf(session, choice, null),
  };
}

async function sumUp(session: Session, stage: number, work: Work): Promise<Reply> {
  const debuggee = session.loaded;
  const made = choicesInFocus(debuggee);
  const costs = made.length > 0 ? await costsOf(session, stage, work) : null;
  const wasOver = debuggee.lastFinished >= stage;
  if (!wasOver) await debuggee.goToEndOf(stage, work);
  const [heading, data] = [placeOf(debuggee), dataOf(session, null, costs)];
  if (!costs) {
    const advice = wasOver
      ? "regalloc is over, and made every choice itself. To play it, :goto regalloc 0 and then :choose."
      : "regalloc had no choice left to make. Fewer registers may give it some: try :set registers 3.";
    return { ...say(advice), heading, data };
  }
  const { yours, compiler, verdict } = costs;
  const words = `Your allocation costs ${costWords(yours, compiler, "the compiler's")}`;
  const parts = [{ title: "you chose", items: made.map(({ name }) => name) }, costTable(yours, compiler)];
  return { heading, message: [line(styled(STYLES[verdict], words))], report: reportOfParts(parts), data };
}

/** Makes the next open choice, and takes its step. Gives the option's full name. */
async function decide(session: Session, { choice, point }: ChoiceAhead, word: string, work: Work): Promise<string> {
  const { name } = optionMeantBy(word, choice);
  const { fn, turn } = choice;
  const { overrides } = session.config.options;
  if (!overrides.some((one) => one.fn === fn && one.turn === turn && one.name === name)) {
    // The later ones were made in a state that this choice no longer leads to.
    const kept = overrides.filter((one) => one.fn !== fn || one.turn < turn);
    await adopt(session, [...kept, { fn, turn, name }], work);
  }
  await session.loaded.goTo(point, work);
  return name;
}

async function decideAll(session: Session, stage: number, words: readonly string[], work: Work): Promise<Reply> {
  const earlier = session.config.options.overrides;
  const chosen: string[] = [];
  let ahead = await nextChoice(session.loaded, stage, work);
  for (const word of words) {
    try {
      if (!ahead)
        throw new UserError("regalloc has no choice left. :back or :goto regalloc 0 returns to earlier ones.");
      chosen.push(await decide(session, ahead, word, work));
    } catch (error) {
      if (chosen.length === 0 || !(error instanceof UserError)) throw error;
      throw new UserError(`After ${listOf(chosen)}: ${error.message}`);
    }
    ahead = await nextChoice(session.loaded, stage, work);
  }
  const costs = await costsOf(session, stage, work);
  const dropped = earlier.filter((one) => !session.config.options.overrides.includes(one)).length;
  const remark = dropped > 0 ? ` This replaces ${counted(dropped, "choice")} that you had made from here on.` : "";
  const verdict = `So far, yours costs ${costWords(costs.yours, costs.compiler, "the compiler's")}`;
  return {
    heading: placeOf(session.loaded),
    message: [line(narrate(session.loaded), styled("accent", remark)), line(styled(STYLES[costs.verdict], verdict))],
    data: { ...dataOf(session, ahead?.choice ?? null, costs), chosen, dropped },
  };
}

function adopt(session: Session, overrides: readonly Override[], work: Work): Promise<void> {
  return session.recompile({ config: withOptions(session.config, { overrides }) }, work);
}

async function forget(session: Session, work: Work): Promise<Reply> {
  const dropped = session.config.options.overrides.length;
  if (dropped > 0) await adopt(session, [], work);
  const done = dropped > 0 ? `Dropped your ${counted(dropped, "choice")}.` : "You have made no choice.";
  return { ...say(`${done} The compiler makes them all.`), data: { open: null, choices: [], cost: null, dropped } };
}

async function play(session: Session, argument: string, work: Work): Promise<Reply> {
  const stage = allocationStage(session.loaded);
  if (argument !== "") return decideAll(session, stage, wordsIn(argument), work);
  const ahead = await nextChoice(session.loaded, stage, work);
  return ahead ? offer(session, ahead, work) : sumUp(session, stage, work);
}

async function choose(session: Session, argument: string, work: Work): Promise<Reply> {
  const before = session.snapshot();
  try {
    const reply = await (argument === "off" ? forget(session, work) : play(session, argument, work));
    Object.assign(session, { mode: null, lostChoices: 0 });
    if (argument !== "off") session.lastMovement = ":choose";
    return reply;
  } catch (error) {
    // A later name may be refused, or the measuring interrupted, after a choice is made.
    session.restore(before);
    throw error;
  }
}

export const CHOOSE: Command = {
  name: "choose",
  group: "Move",
  usage: "[NAME…|off]",
  yieldsPrefix: true,
  summary: "make the register allocator's next choice yourself, and see what it costs",
  details:
    "Alone, it goes to the next open choice and lists the options; once regalloc is over, it sets the cost of your choices against the compiler's. With a NAME, it makes that choice: the node to simplify or to risk spilling under irc and briggs, also in an interference graph, or the value to spill under linear and poletto. Several names make several choices in turn. Every run and the native binary then use your allocation. :choose off drops your choices, as does a change of the program or of a setting.",
  complete: (_, words) => (words.length === 0 ? ["off"] : []),
  run: choose,
};
