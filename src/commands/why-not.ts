// `:why not`: the first condition that kept a pass from a value or a source line, and what would change it.
import { UserError, unknownOption } from "../../compiler/core/errors.ts";
import type { Reason } from "../../compiler/core/inquiry.ts";
import { capitalized, namesOf } from "../../compiler/core/words.ts";
import { functionsOf } from "../../compiler/pipeline/code.ts";
import { everyPass } from "../../compiler/pipeline/languages.ts";
import type { Pass, Unit } from "../../compiler/pipeline/unit.ts";
import { answerView, sentencesOf, type WhyNotAnswer } from "../../tui/views/steps/why-not.ts";
import { withOptions } from "../config.ts";
import { Debuggee } from "../session/debuggee.ts";
import { Asked, decisionsOf, type WhyNotQuestion } from "../session/inquiry.ts";
import { lineFilter, relevantSteps, valueFilter } from "../session/relevant-steps.ts";
import { type Reply, reportOf } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import type { Timeline } from "../session/timeline.ts";
import type { Work } from "../session/work.ts";
import { functionOfLine, valueNamed } from "./why.ts";

const USAGE = ":why not takes a pass and a value or a line, as in :why not licm t3 or :why not licm line 7";

/** The optimizations and the allocator. */
export function passesThatChoose({ config }: Session): Pass[] {
  return everyPass(config.options.plugins).filter(({ optional, scope }) => optional || scope);
}

function subjectOf(question: WhyNotQuestion): string {
  return "line" in question ? `line ${question.line}` : question.value;
}

/** For what is not in the code when a pass begins: it is gone by then, or is yet to be made. */
async function absenceOf(timeline: Timeline, stage: number, question: WhyNotQuestion, work: Work): Promise<Reason> {
  const [subject, { name }] = [subjectOf(question), timeline.stages[stage]];
  const existsAfter = (index: number): boolean => new Asked(question, timeline.after(index)).exists;
  const last = timeline.stages.findLastIndex((_, index) => index < stage && existsAfter(index));
  if (last < 0)
    return {
      because: `${capitalized(subject)} is not there yet when ${name} runs: a later pass makes it.`,
      remedy: `:why ${subject} tells which.`,
    };
  const filter = "line" in question ? lineFilter(question.line) : valueFilter(question.value);
  const steps = await relevantSteps(timeline, last + 1, question.fn, filter, work);
  const words = steps.findLast(({ changes }) => changes.length > 0)?.words;
  const remover = timeline.stages[last + 1];
  return {
    because: `Nothing is left of ${subject} when ${name} runs: it is gone after ${remover.name}.${words ? ` ${words}` : ""}`,
    remedy: remover.pass.optional ? `:disable ${remover.pass.name} may keep it.` : `:why ${subject} tells its story.`,
  };
}

/** A line of a function that was inlined away lives on in a caller. */
function whereItIs(unit: Unit, question: WhyNotQuestion): WhyNotQuestion {
  const functions = namesOf(functionsOf(unit));
  if (!("line" in question) || functions.includes(question.fn)) return question;
  return functions.map((fn) => ({ ...question, fn })).find((moved) => new Asked(moved, unit).exists) ?? question;
}

async function answerOf(timeline: Timeline, wanted: string, asked: WhyNotQuestion, work: Work): Promise<WhyNotAnswer> {
  const runs = [...timeline.stages.entries()].filter(([, { name, pass }]) => wanted === name || wanted === pass.name);
  const acts: WhyNotAnswer["acts"][number][] = [];
  /** `licm` is two passes. Of the runs of each, the last has the last word on what is still there. */
  const byPass = new Map<Pass, readonly Reason[]>();
  for (const [stage, { name, pass }] of runs) {
    await timeline.reachFor(stage, asked.fn, work);
    const question = whereItIs(timeline.before(stage), asked);
    const decisions = await decisionsOf(timeline, stage, question, work);
    acts.push(...decisions.acts.map((act) => ({ ...act, pass: name })));
    const isThere = decisions.acts.length > 0 || new Asked(question, timeline.before(stage)).exists;
    if (isThere || decisions.refusals.length > 0) byPass.set(pass, decisions.refusals);
  }
  const refusals = [...byPass.values()].flat();
  if (acts.length + refusals.length > 0) return { acts, refusals };
  const [pass] = byPass.keys();
  return {
    acts,
    refusals: [pass ? (pass.scope ?? untold(pass, asked)) : await absenceOf(timeline, runs[0][0], asked, work)],
  };
}

/** A plug-in does not state its conditions. */
function untold({ name }: Pass, question: WhyNotQuestion): Reason {
  return {
    because: `No step of ${name} changes ${subjectOf(question)}, and the pass gives no reason.`,
    remedy: `:break ${name} and :step show what it does.`,
  };
}

/** A pass that is off answers too, from a compilation of its own. */
async function answerWhenOff(
  session: Session,
  pass: Pass,
  question: WhyNotQuestion,
  work: Work,
): Promise<WhyNotAnswer> {
  const { config, program } = session;
  const { pipeline } = program.timeline;
  const switched = { ...pipeline.options.switched, [pass.name]: true };
  const changed = withOptions(config, { switched, roots: pipeline.options.roots });
  const { timeline } = await Debuggee.load(session.pipelineFor(pipeline.source, changed), work, program);
  const off = { because: `${pass.name} does not run: it is off.`, remedy: `:enable ${pass.name} adds it.` };
  return { ...(await answerOf(timeline, pass.name, question, work)), off };
}

export async function whyNot(session: Session, argument: string, work: Work): Promise<Reply> {
  const [, wanted, line, value] = /^(\S+)\s+(?:(?:line\s+)?(\d+)|(\S+))$/.exec(argument) ?? [];
  if (wanted === undefined) throw new UserError(USAGE);
  const debuggee = session.program;
  const { timeline } = debuggee;
  const known = passesThatChoose(session);
  const stage = timeline.stages.find(({ name }) => name === wanted);
  const pass = stage?.pass ?? known.find(({ name }) => name === wanted);
  if (!pass) throw unknownOption("optimization", wanted, namesOf(known));
  if (!known.includes(pass))
    throw new UserError(`${wanted} has no choice in what it does: :why not asks an optimization, or regalloc`);

  const fn = line ? functionOfLine(debuggee, Number(line)) : debuggee.focus;
  if (fn === null) throw new UserError(`no code comes from line ${line}`);
  const question = line ? { fn, line: Number(line) } : { fn, value: await valueNamed(debuggee, value, work) };
  const answer = await (stage
    ? answerOf(timeline, wanted, question, work)
    : answerWhenOff(session, pass, question, work));
  const title = `why not ${wanted} ${subjectOf(question)}${fn === debuggee.focus ? "" : ` (in ${fn})`}`;
  return {
    report: reportOf((canvas) => answerView(title, answer, canvas)),
    data: { reasons: sentencesOf(answer), acts: answer.acts, function: fn },
  };
}
