// Running the program.
import { counted } from "../../compiler/core/words.ts";
import {
  addressRemark,
  type Blame,
  changeOfBehaviour,
  comparisonView,
  outputLines,
  type StageRun,
  standInRemark,
} from "../../tui/views/runs/runs.ts";
import { paragraphs } from "../../tui/views/text/lines.ts";
import { line, styled } from "../../tui/views/view.ts";
import { utf8Bytes, utf8Text } from "../bytes.ts";
import { limitsOf } from "../config.ts";
import { EXIT } from "../failure.ts";
import { MAX_INPUT_BYTES } from "../files.ts";
import { describeEnd, statusOf, trapOf } from "../running.ts";
import { findAddressUse } from "../session/addresses.ts";
import { unquoted, wordsIn } from "../session/arguments.ts";
import type { Symptom } from "../session/bisect/differences.ts";
import { type Culprit, findCulprit } from "../session/bisect.ts";
import {
  type Comparison,
  type Conditions,
  compareStages,
  executeNatively,
  interpret,
  NATIVE,
  type Outcome,
  STATUS_OF_VERDICT,
  type Trial,
} from "../session/compare.ts";
import { type Reply, reportOf, say } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import type { Work } from "../session/work.ts";
import type { Command } from "./command.ts";
import { arrival } from "./move.ts";
import { pathIn, pathsNear } from "./paths.ts";

/** Arguments, once given, hold for later runs too. `--` alone clears them. */
export function conditionsOf(session: Session, argument = ""): Conditions {
  const words = wordsIn(argument);
  if (words.length > 0) session.args = words.slice(words[0] === "--" ? 1 : 0);
  return { host: session.host, args: session.runArguments, input: session.input, limits: limitsOf(session.config) };
}

function dataOf({ stdout, end, counts }: Outcome): Record<string, unknown> {
  return { stdout: utf8Text(stdout), trap: trapOf(end), end: end.kind, ...counts };
}

function ran(what: string, outcome: Outcome, { limits }: Conditions, remark = ""): Reply {
  const { stdout, end, counts } = outcome;
  const work = counts && end.kind !== "limit" ? `, after ${counted(counts.instructions, "instruction")}` : "";
  const verdict = `${what} ${describeEnd(end, limits)}${work}.`;
  const style = end.kind === "exit" ? "dim" : "bad";
  return {
    report: reportOf((canvas) => {
      const lines = outputLines(utf8Text(stdout), [
        ...(remark === "" ? [] : paragraphs(remark, canvas)),
        ...paragraphs(verdict, canvas, style),
      ]);
      return { title: "output", lines, anchor: lines.length - 1 };
    }),
    data: dataOf(outcome),
    status: statusOf(end),
  };
}

export function stageRunOf({ pass, outcome, verdict }: Trial, { limits }: Conditions): StageRun {
  const { stdout, end, counts } = outcome;
  const instructions = counts?.instructions ?? null;
  return { pass, verdict, stdout: utf8Text(stdout), ending: describeEnd(end, limits), instructions };
}

function blameOf({ pass, fn, step, group }: Culprit): Blame {
  return { pass, function: fn, step, ...(group && { among: [group.first, group.last] }) };
}

async function runNatively(session: Session, argument: string, work: Work): Promise<Reply> {
  const { timeline } = session.program;
  const conditions = conditionsOf(session, argument);
  const unit = await timeline.reach(timeline.lastStage, work);
  const { outcome, whySimulated } = await executeNatively(unit, conditions, work, () =>
    interpret(unit, conditions, work),
  );
  const reply =
    whySimulated === null
      ? ran("The native binary", outcome, conditions)
      : ran("In the simulator, the program", outcome, conditions, standInRemark(whySimulated));
  return { ...reply, data: { ...dataOf(outcome), simulated: whySimulated !== null } };
}

async function compare(session: Session, argument: string, work: Work): Promise<Reply> {
  const { timeline } = session.program;
  const conditions = conditionsOf(session, argument);
  const comparison = await compareStages(timeline, conditions, work);
  const { verdict, trials, whySimulated } = comparison;
  const addressUse = await findAddressUse(timeline, comparison, conditions, work);
  const found = addressUse ? null : await findCulprit(timeline, comparison, work);
  const culprit = found && blameOf(found);
  const simulated = whySimulated !== null;
  const runs = trials.map((trial) =>
    stageRunOf(simulated && trial.pass === NATIVE ? { ...trial, pass: "simulator" } : trial, conditions),
  );
  const stages = trials.map(({ pass, outcome, verdict }) => ({
    pass,
    verdict,
    ...dataOf(outcome),
    ...(pass === NATIVE && { simulated }),
  }));
  return {
    report: reportOf((canvas) => comparisonView({ verdict, runs, whySimulated, culprit, addressUse }, canvas)),
    data: { agree: verdict === "agree", verdict, simulated, culprit, addressUse, stages },
    status: STATUS_OF_VERDICT[verdict],
  };
}

async function bisect(session: Session, argument: string, work: Work): Promise<Reply> {
  const debuggee = session.program;
  const conditions = conditionsOf(session, argument);
  const comparison = await compareStages(debuggee.timeline, conditions, work, "to the first difference");
  const addressUse = await findAddressUse(debuggee.timeline, comparison, conditions, work);
  if (addressUse)
    return { ...say(addressRemark(addressUse)), data: { pass: null, function: null, step: null, addressUse } };
  const culprit = await findCulprit(debuggee.timeline, comparison, work);
  if (!culprit) return nothingFound(comparison, conditions);

  const { stage, fn, step, trial } = culprit;
  const focus = fn !== null && debuggee.functions.includes(fn) ? fn : debuggee.focus;
  await debuggee.goTo({ stage, step: step ?? Number.POSITIVE_INFINITY }, work, focus);
  session.mode = null;
  session.lastMovement = ":step";
  const change = changeOfBehaviour(stageRunOf(comparison.trials[0], conditions), stageRunOf(trial, conditions));
  const { heading, message = [] } = arrival(debuggee);
  return {
    heading,
    message: [line(styled("bad", `${describeCulprit(culprit)}: `), `${change}.`, certaintyOf(culprit)), ...message],
    pane: step === null && trial.pass !== NATIVE ? "diff" : undefined,
    data: blameOf(culprit),
  };
}

function describeCulprit({ pass, fn, step, group, trial }: Culprit): string {
  if (trial.pass === NATIVE) return `Only the native binary differs, so ${pass} is to blame`;
  if (group?.symptom) return `This step of ${pass} probably breaks ${fn}`;
  if (group) return `One of steps ${group.first}-${group.last} of ${pass} breaks ${fn}`;
  return `${step === null ? pass : `This step of ${pass}`} breaks ${fn ?? "the program"}`;
}

function certaintyOf({ group }: Culprit): string {
  if (!group) return "";
  const { first, last, symptom } = group;
  if (!symptom) return " They can run only together, and nothing tells them apart. This is the first.";
  return ` Steps ${first}-${last} can run only together; this one decides the place where the runs part: ${describeSymptom(symptom)}.`;
}

function describeSymptom(symptom: Symptom): string {
  if (symptom.kind === "value") return `${symptom.name} is ${symptom.wrong} instead of ${symptom.right}`;
  if (symptom.kind === "branch") return `${symptom.block} branches the other way`;
  return `${symptom.line > 0 ? `line ${symptom.line}` : "it"} ${symptom.isNew ? "now traps" : "no longer traps"}`;
}

function nothingFound({ trials, whySimulated }: Comparison, { limits }: Conditions): Reply {
  const open = trials.find(({ verdict }) => verdict === "undecided");
  if (!open) {
    const last = whySimulated === null ? "the native binary" : "the simulator";
    return { ...say(`Nothing to find: every stage and ${last} agree, on this input.`), data: null };
  }
  return {
    ...say(`Undecided: at ${open.pass}, the program ${describeEnd(open.outcome.end, limits)}.`),
    data: { pass: null, function: null, step: null, undecided: open.pass },
    status: EXIT.undecided,
  };
}

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", "\\": "\\" };

function setInput(session: Session, argument: string): Reply {
  const isFile = argument !== "" && session.host.files.kindOf(pathIn(session, argument));
  const text = unquoted(argument).replace(/\\([ntr\\])/g, (_, letter: string) => ESCAPES[letter]);
  session.input = isFile
    ? session.host.files.read(pathIn(session, argument), MAX_INPUT_BYTES)
    : utf8Bytes(text === "" || text.endsWith("\n") ? text : `${text}\n`);
  const size = counted(session.input.length, "byte");
  const what = isFile ? `the file ${argument}: ${size}` : text === "" ? "empty" : `that text: ${size}`;
  return {
    ...say(`The program's input is now ${what}.`),
    data: { bytes: session.input.length },
  };
}

export const RUN_COMMANDS: readonly Command[] = [
  {
    name: "run",
    group: "Run",
    usage: "[ARG…]",
    summary: "run the program as it stands at this stage",
    details:
      "Within a pass, it runs the code from before that pass. Arguments hold for later runs too; `:run --` clears them.",
    async run(session, argument, work) {
      const { timeline, runnableStage } = session.program;
      const conditions = conditionsOf(session, argument);
      const outcome = await interpret(await timeline.reach(runnableStage, work), conditions, work);
      return ran(`The program, as ${timeline.stages[runnableStage].name} leaves it,`, outcome, conditions);
    },
  },
  {
    name: "native",
    group: "Run",
    usage: "[ARG…]",
    summary: "finish compiling, link, and run the binary",
    details: "Where a binary cannot be built or run, the simulator stands in, and says why.",
    run: runNatively,
  },
  {
    name: "input",
    group: "Run",
    usage: "[TEXT|PATH]",
    summary: "set the standard input of every run",
    details:
      "It is the file if there is one by that name, and otherwise the text as one line, in which \\n starts another. With neither, the input is empty.",
    complete: (session, _, partial) => pathsNear(session, partial),
    run: setInput,
  },
  {
    name: "compare",
    group: "Run",
    usage: "[ARG…]",
    summary: "run after every pass, and natively, and compare what happens",
    run: compare,
  },
  {
    name: "bisect",
    group: "Run",
    usage: "[ARG…]",
    summary: "go to the pass, function and step that change what the program does",
    details:
      "It runs the program after each pass, then with the guilty pass applied to some functions only, and then stopped at a step. Where several steps can run only together, it names the one behind the first difference between the right and the wrong run, and says so. To try it, :load examples/bugs.xi and :set bug commute-sub.",
    run: bisect,
  },
];
