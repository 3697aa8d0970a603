// `:why`: the story of a value or a source line, from the source to the assembly.
import { UserError } from "../../compiler/core/errors.ts";
import type { Change } from "../../compiler/core/journal.ts";
import type { CodeLine } from "../../compiler/core/listing.ts";
import { nearest } from "../../compiler/core/nearest.ts";
import { counted, listOf, namesOf } from "../../compiler/core/words.ts";
import { named } from "../../compiler/ir/lazy-module.ts";
import type { Value } from "../../compiler/ir/operand.ts";
import { codeOf, definedBy, functionsOf } from "../../compiler/pipeline/code.ts";
import { type PassHistory, type Story, storyView } from "../../tui/views/steps/why.ts";
import type { Debuggee } from "../session/debuggee.ts";
import {
  isCalled,
  lineFilter,
  type RelevantStep,
  relevantSteps,
  type StepFilter,
  valueFilter,
} from "../session/relevant-steps.ts";
import { type Reply, reportOf } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import { comparePoints } from "../session/timeline.ts";
import type { Work } from "../session/work.ts";
import { heirsOf } from "./heirs.ts";

interface Definition {
  readonly value: Value;
  /** Null for a parameter. */
  readonly definition: CodeLine | null;
}

/** The values that a function has after a stage. Trees come before values are worth a story. */
function valuesAfter({ timeline }: Debuggee, stage: number, fn: string): Definition[] {
  const unit = timeline.after(stage);
  if (!unit.ir) return [];
  const params = unit.machine ? [] : (named(unit.ir, fn)?.params ?? []);
  return [
    ...params.map((value) => ({ value, definition: null })),
    ...(codeOf(unit, fn)?.lines ?? []).flatMap((definition) =>
      definition.node ? definedBy(definition.node).map((value) => ({ value, definition })) : [],
    ),
  ];
}

/** Checks that the function in focus has such a value at some time, if only within one pass. */
export async function valueNamed(debuggee: Debuggee, name: string, work: Work): Promise<string> {
  if (!/^\S+$/.test(name)) throw new UserError("name one value, such as sum.2, or a variable, such as sum");
  const { timeline, focus, functions } = debuggee;
  const known = new Set<string>();
  for (const stage of timeline.stages.keys()) {
    await timeline.reachFor(stage, focus, work);
    for (const { value } of valuesAfter(debuggee, stage, focus)) known.add(value.name);
    if (known.has(name) || [...known].some((other) => isCalled(name, other))) return name;
  }
  for (const stage of timeline.stages.keys()) {
    if ((await relevantSteps(timeline, stage, focus, valueFilter(name), work)).length > 0) return name;
  }
  const inSsa = timeline.pipeline.indexOf("ssa");
  if (timeline.after(inSsa).ir?.data.some((datum) => datum.kind === "global" && datum.name === name))
    throw new UserError(
      `${name} is a global: it lives in memory, not in a value. Try :why line N, on a line that uses it`,
    );
  const home = functions.find((fn) => valuesAfter(debuggee, inSsa, fn).some(({ value }) => isCalled(name, value.name)));
  const near = nearest(name, known);
  const hint = home ? ` ${home} has: try :fn ${home} first.` : near ? ` Did you mean ${near}?` : "";
  throw new UserError(`${focus} has no value ${name}.${hint}`);
}

const MAX_STEPS_PER_PASS = 4;

/** The steps of one pass that matter most: those that changed something, then the last that gave it thought. */
async function chapterOf(
  debuggee: Debuggee,
  stage: number,
  fn: string,
  filter: StepFilter,
  work: Work,
): Promise<PassHistory & { all: RelevantStep[] }> {
  const { timeline } = debuggee;
  const all = await relevantSteps(timeline, stage, fn, filter, work);
  const changing = all.filter(({ changes }) => changes.length > 0);
  const shown = changing.length > 0 ? changing.slice(0, MAX_STEPS_PER_PASS) : all.slice(-MAX_STEPS_PER_PASS);
  const events = shown.map(({ point, words, changes }) => {
    const change =
      changes.findLast(({ action }) => action === "copied") ??
      changes.find(({ action }) => action === "replaced") ??
      changes.at(-1);
    const effect = change ? effectOf(change) : null;
    return { step: point.step, words, effect, ahead: comparePoints(point, debuggee.point) > 0 };
  });
  return { pass: timeline.stages[stage].name, events, omitted: (changing.length || all.length) - shown.length, all };
}

export function effectOf({ action, text, block }: Change): string {
  if (action === "replaced") return `replaced by ${text}`;
  if (action === "copied") return `copied as ${text}`;
  if (action === "placed") return `placed in ${text}`;
  return `${action}${action === "moved" ? ` to ${block}` : ""}: ${text}`;
}

export function sourceLineOf({ timeline }: Debuggee, number: number): Story["origin"] {
  const text = timeline.pipeline.source.text.split("\n")[number - 1];
  return text === undefined ? null : { line: number, text: text.trim() };
}

/** More would make the story of one value the story of the function. */
const MAX_HEIRS = 4;

async function storyOfValue(debuggee: Debuggee, name: string, work: Work): Promise<Story> {
  const { timeline, focus } = debuggee;
  await timeline.reachFor(timeline.lastStage, focus, work);
  const values = timeline.stages.map((_, stage) => valuesAfter(debuggee, stage, focus));
  const definitionsOf = (wanted: string): Definition[] =>
    values.flat().filter(({ value }) => isCalled(wanted, value.name));
  const lastSeen = values.findLastIndex((found) => found.some(({ value }) => isCalled(name, value.name)));
  const chapters: (PassHistory & { all: RelevantStep[] })[] = [];
  /** The value and, once it is gone, those that carry on for it. */
  let followed = [name];
  let heirs: Definition[] = [];
  for (const stage of timeline.stages.keys()) {
    const definers = followed.flatMap(definitionsOf).flatMap(({ definition }) => definition?.node?.id ?? []);
    // Once it is machine code, an id may belong to an instruction that serves another value.
    const filter = valueFilter(followed, new Set(timeline.after(stage).machine ? [] : definers));
    chapters.push(await chapterOf(debuggee, stage, focus, filter, work));
    if (lastSeen < 0 || stage <= lastSeen) continue;
    const left = new Map(values[stage].map((each) => [each.value.name, each]));
    if (followed.every((each) => left.has(each))) continue;
    const steps = await relevantSteps(timeline, stage, focus, { change: () => true, mention: () => false }, work);
    const changes = steps.flatMap((step) => step.changes);
    const gone = values[stage - 1]
      .map(({ value }) => value.name)
      .filter((each) => followed.some((f) => isCalled(f, each)));
    followed = [...new Set(gone.flatMap((each) => heirsOf(each, changes, new Set(left.keys()))))].slice(0, MAX_HEIRS);
    if (stage === lastSeen + 1) heirs = followed.flatMap((each) => left.get(each) ?? []);
  }
  const changes = chapters.flatMap(({ all }) => all.flatMap((step) => step.changes));
  const [first] = definitionsOf(name);
  const span = first
    ? (first.definition?.node?.span ?? named(timeline.after(timeline.pipeline.firstCodeIndex).tree, focus)?.span)
    : changes[0]?.instr?.span;
  const replacement = changes.findLast(
    ({ action, values: [one] }) => action === "replaced" && isCalled(name, one.name),
  );
  const lostIn = timeline.stages.at(lastSeen + 1)?.name;
  const ending =
    homesOf(debuggee, [name]) ??
    (lastSeen < 0
      ? `${name} is gone by the end of the pass that made it.`
      : [fateOf(name, lostIn, heirs, replacement?.text), homesOf(debuggee, followed) ?? []].flat().join(" "));
  return {
    title: `why ${name}`,
    origin: sourceLineOf(debuggee, span?.line ?? 0),
    chapters: chapters.filter(({ events }) => events.length > 0).map(({ all: _, ...chapter }) => chapter),
    ending,
    code: [],
  };
}

/** Null if none of these values has a register or a slot. */
function homesOf({ timeline, focus }: Debuggee, names: readonly string[]): string | null {
  const { machine } = timeline.after(timeline.lastStage);
  const parts = named(machine, focus)?.intervals?.parts ?? [];
  const clauses = names.flatMap((name) => {
    const homes = parts.flatMap(({ value, location }) => {
      if (!location || !isCalled(name, value.name)) return [];
      return location.kind === "slot"
        ? `stack slot ${location.slot}`
        : (machine?.target.registerNames[location.register] ?? []);
    });
    return homes.length > 0 ? `${name} lives in ${listOf(new Set(homes))}` : [];
  });
  return clauses.length > 0 ? `In the end, ${clauses.join("; ")}.` : null;
}

function fateOf(name: string, lostIn: string | undefined, heirs: readonly Definition[], replacement?: string): string {
  if (lostIn === undefined) return `${name} needs no register of its own.`;
  const gone = `${name} is gone after ${lostIn}.`;
  if (lostIn === "isel") return `${gone} It needs no register: it is part of another instruction, or needs no code.`;
  if (heirs.every(({ value }) => value.name === replacement))
    return replacement === undefined ? gone : `${gone} ${replacement} took its place.`;
  const described = heirs.map(({ value, definition }) =>
    definition ? `${value.name} (${definition.text.includes("φ(") ? "a φ " : ""}in ${definition.block})` : value.name,
  );
  return `After ${lostIn}, ${name} lives on as ${listOf(described)}.`;
}

/** The function that has code from a line: the one in focus, if that does. */
export function functionOfLine(debuggee: Debuggee, number: number): string | null {
  const { functions, focus, loadedUnit } = debuggee;
  if (!sourceLineOf(debuggee, number)) throw new UserError(`the program has no line ${number}`);
  const hasLine = (fn: string): boolean =>
    codeOf(loadedUnit, fn)?.lines.some(({ node }) => node?.span.line === number) ?? false;
  return [focus, ...functions].find(hasLine) ?? functions.find((fn) => debuggee.firstLineOf(fn) === number) ?? null;
}

async function storyOfLine(debuggee: Debuggee, number: number, work: Work): Promise<Story> {
  const { timeline, focus } = debuggee;
  const fn = functionOfLine(debuggee, number);
  const origin = sourceLineOf(debuggee, number);
  const isOurs = ({ node }: CodeLine): boolean => node?.span.line === number;
  const codeAfter = (stage: number, fn: string): CodeLine[] =>
    codeOf(timeline.after(stage), fn)?.lines.filter(isOurs) ?? [];
  const { firstCodeIndex } = timeline.pipeline;
  const title = `why line ${number}`;
  if (fn === null || codeAfter(firstCodeIndex, fn).length === 0)
    return { title, origin, chapters: [], ending: "No code comes from this line.", code: [] };

  // A line's code stays in the functions that it is part of, unless a pass works on several.
  const mayBeMoved = timeline.stages.some(({ pass }) => pass.interprocedural);
  const { loadedUnit } = debuggee;
  const holders = namesOf(functionsOf(loadedUnit)).filter(
    (name) => mayBeMoved || codeAfter(firstCodeIndex, name).length > 0,
  );
  for (const name of holders) await timeline.reachFor(timeline.lastStage, name, work);
  const chapters: PassHistory[] = [];
  const sizeAfter = (stage: number): number => {
    // A function that was inlined away lives on in its callers.
    const left = functionsOf(timeline.after(stage)).map(({ name }) => name);
    const hosts = left.includes(fn) ? [fn] : left;
    return new Set(hosts.flatMap((name) => codeAfter(stage, name)).map(({ node }) => node)).size;
  };
  for (let stage = firstCodeIndex; stage < timeline.lastStage; stage++) {
    const { all: _, ...chapter } = await chapterOf(debuggee, stage, fn, lineFilter(number), work);
    const size = sizeAfter(stage);
    const summary = `the line has ${counted(size, timeline.after(stage).ir ? "instruction" : "tree statement")}`;
    const changesForm = timeline.stages[stage].pass.from !== timeline.stages[stage].pass.to;
    if (chapter.events.length > 0 || changesForm || size !== sizeAfter(stage - 1))
      chapters.push({ ...chapter, summary });
  }
  const { assembly } = timeline.after(timeline.lastStage);
  const assemblyIn = (name: string): CodeLine[] => assembly?.functions.get(name)?.filter(isOurs) ?? [];
  const hosts = holders.filter((name) => assemblyIn(name).length > 0);
  const code = hosts.flatMap(assemblyIn).map(({ text }) => text);
  const ending =
    code.length > 0 ? `In the end it is this assembly, in ${listOf(hosts)}:` : "Nothing of it is left in the assembly.";
  return { title: fn === focus ? title : `${title} (steps of ${fn})`, origin, chapters, ending, code };
}

export async function why(session: Session, argument: string, work: Work): Promise<Reply> {
  const debuggee = session.program;
  const [, number] = /^(?:line\s+)?(\d+)$/.exec(argument) ?? [];
  const story = number
    ? await storyOfLine(debuggee, Number(number), work)
    : await storyOfValue(debuggee, await valueNamed(debuggee, argument, work), work);
  return { report: reportOf((canvas) => storyView(story, canvas)), data: story };
}
