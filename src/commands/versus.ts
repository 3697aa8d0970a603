// `:versus`: one function, compiled under two values of a setting.
import { UserError } from "../../compiler/core/errors.ts";
import { type Code, codeOf } from "../../compiler/pipeline/code.ts";
import { PASSES } from "../../compiler/pipeline/passes.ts";
import type { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import type { Pass, Unit } from "../../compiler/pipeline/unit.ts";
import { type Side, versusView } from "../../tui/views/runs/versus.ts";
import { type Config, settingNamed, settingsIn, withOptions, withSetting } from "../config.ts";
import { wordsIn } from "../session/arguments.ts";
import { figuresOf, Meter, programFiguresOf } from "../session/meter.ts";
import { type Reply, reportOf } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import { Timeline } from "../session/timeline.ts";
import type { Work } from "../session/work.ts";
import type { Command } from "./command.ts";
import { stageNames } from "./move.ts";
import { conditionsOf } from "./run.ts";
import { versusOnProblem } from "./versus-problem.ts";

/** These belong to no one pass, but have had all their effect by the last IR pass. */
const IR_SETTINGS = ["passes", "unsafe"];

/** The pass that a setting steers, if there is just one. */
function ownerOf({ options }: Config, key: string, values: readonly string[]): Pass | null {
  const owners = [...PASSES, ...options.plugins].filter(({ choices, bugs = {} }) =>
    key === "bug" ? values.some((value) => Object.hasOwn(bugs, value)) : choices?.some((choice) => choice.key === key),
  );
  return owners.length === 1 ? owners[0] : null;
}

/** Two values of a pass's choice would not differ with the pass left out, so it is put in. */
function pipelinesFor(session: Session, configs: readonly Config[], owner: Pass | null): [Pipeline[], string[]] {
  const { source } = session.loaded.timeline.pipeline;
  const pipelines = configs.map((config) => session.pipelineFor(source, config));
  const isThere = pipelines.some(({ stages }) => stages.some(({ pass }) => pass.name === owner?.name));
  if (isThere || !owner?.optional) return [pipelines, []];
  const enabled = configs.map((config) =>
    session.pipelineFor(source, withOptions(config, { switched: { ...config.options.switched, [owner.name]: true } })),
  );
  return [enabled, [`${owner.name} is not in your pipeline, so it was switched on for both.`]];
}

/** For each pipeline, the stage to look after: where an IR pass's choice first tells, and otherwise the end. */
function stagesToShow(pipelines: readonly Pipeline[], key: string, owner: Pass | null, asked?: string): number[] {
  if (asked !== undefined) {
    if (pipelines.some((pipeline) => pipeline.indexOf(asked) < pipeline.firstCodeIndex))
      throw new UserError(`there is no code to compare yet after ${asked}`);
    return pipelines.map((pipeline) => pipeline.indexOf(asked));
  }
  if (IR_SETTINGS.includes(key)) return pipelines.map((pipeline) => pipeline.lastIrIndex);
  const own = pipelines.map(({ stages }) => stages.findIndex(({ pass }) => pass === owner && pass.to === "ir"));
  return own.includes(-1) ? pipelines.map(({ stages }) => stages.length - 1) : own;
}

function listingOf(unit: Unit, fn: string): Code | null {
  const lines = unit.assembly?.functions.get(fn);
  return lines ? { form: "machine", lines } : codeOf(unit, fn);
}

interface Question {
  readonly key: string;
  readonly values: readonly string[];
  readonly pass?: string;
}

function questionIn({ config }: Session, argument: string): Question {
  const [key, ...rest] = wordsIn(argument);
  if (rest.length === 2 || rest.length === 3) return { key, values: rest.slice(0, 2), pass: rest.at(2) };
  const known = key === undefined ? "" : `. For ${key} there are: ${valuesOf(config, key).join(", ")}`;
  throw new UserError(`:versus needs a setting and two values, as in :versus regalloc linear irc${known}`);
}

function valuesOf(config: Config, key: string): string[] {
  return [...Object.keys(settingNamed(config, key).values), ...(key === "registers" ? ["3", "5", "8"] : [])];
}

interface Compilation {
  readonly timeline: Timeline;
  readonly stage: number;
}

async function compiled(
  session: Session,
  config: Config,
  { key, values, pass }: Question,
  work: Work,
): Promise<[Compilation[], string[]]> {
  const owner = ownerOf(config, key, values);
  const configs = values.map((value) => withSetting(config, key, value));
  const [pipelines, notes] = pipelinesFor(session, configs, owner);
  const compilations = stagesToShow(pipelines, key, owner, pass).map((stage, k) => ({
    timeline: new Timeline(pipelines[k], session.loaded.timeline),
    stage,
  }));
  for (const { timeline, stage } of compilations) await timeline.reach(stage, work);
  return [compilations, notes];
}

/** A function that is inlined everywhere would be deleted, and leave nothing to show. */
async function compiledKeepingFocus(
  session: Session,
  question: Question,
  work: Work,
): Promise<[Compilation[], string[]]> {
  const { config } = session;
  const { focus } = session.loaded;
  const { roots } = config.options;
  const plain = await compiled(session, config, question, work);
  if (roots === null || plain[0].every(({ timeline, stage }) => codeOf(timeline.after(stage), focus))) return plain;
  const exporting = withOptions(config, { roots: [...roots, focus] });
  const [compilations, notes] = await compiled(session, exporting, question, work);
  return [compilations, [...notes, `Nothing would be left that calls ${focus}, so it was exported to keep it.`]];
}

async function versus(session: Session, argument: string, work: Work): Promise<Reply> {
  const question = questionIn(session, argument);
  const { key, values } = question;
  if (session.loaded.problem) return versusOnProblem(session, key, values, work);
  const { focus } = session.program;
  const [compilations, notes] = await compiledKeepingFocus(session, question, work);
  const meter = new Meter(conditionsOf(session), work);

  const sides: Side[] = [];
  const caveats: (string | null)[] = [];
  for (const [k, { timeline, stage }] of compilations.entries()) {
    const [value, unit, { name, pass }] = [values[k], timeline.after(stage), timeline.stages[stage]];
    const { counts, caveat } = await meter.read(unit, `${name}, with ${key}=${value}`);
    const inFunction = figuresOf(unit, focus);
    const isOwner = pass === ownerOf(session.config, key, values);
    const figures =
      inFunction && isOwner ? { ...inFunction, steps: timeline.tracesOf(stage, focus).length } : inFunction;
    sides.push({ value, pass: name, code: listingOf(unit, focus), figures, program: programFiguresOf(unit), counts });
    caveats.push(caveat);
  }
  if (caveats[0] !== null && caveats[0] === caveats[1]) notes.push(`With either, ${caveats[0]}.`);
  else for (const [k, caveat] of caveats.entries()) if (caveat) notes.push(`With ${key}=${values[k]}, ${caveat}.`);
  const data = { key, function: focus, sides: sides.map(dataOf), notes };
  return { report: reportOf(versusView(key, focus, sides, notes)), data };
}

function dataOf({ value, pass, code, figures, program, counts }: Side): Record<string, unknown> {
  const executed = counts ?? { instructions: null, loads: null, stores: null };
  return {
    value,
    pass,
    size: null,
    ...figures,
    ...executed,
    program,
    code: code?.lines.map(({ text }) => text) ?? null,
  };
}

function completions(session: Session, [key, ...values]: readonly string[]): string[] {
  if (key === undefined)
    return settingsIn(session.config).flatMap(({ key }) => (/^(max-|verify$)/.test(key) ? [] : key));
  if (values.length < 2) return valuesOf(session.config, key).filter((value) => value !== values[0]);
  return values.length === 2 ? stageNames(session) : [];
}

export const VERSUS: Command = {
  name: "versus",
  group: "Ask",
  usage: "KEY A B [PASS]",
  summary: "set two values of a setting side by side, with their figures",
  details:
    "Shows the function in focus: just after the pass, for an IR pass's choice, and otherwise as assembly; or after the PASS that you name. Executed counts are for a run of the whole program at that point. Your own settings and place stay as they are. Try :versus ssa minimal pruned, :versus regalloc linear irc or :versus level 0 2. On a grammar, :versus parser slr lalr shows the conflicts that each leaves.",
  complete: completions,
  run: versus,
};
