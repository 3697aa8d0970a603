// Makes exercises on a topic: about a made-up problem, or about a given one.
import { UserError } from "../../compiler/core/errors.ts";
import type { Random } from "../../compiler/core/random.ts";
import type { Source } from "../../compiler/core/source.ts";
import { namesOf } from "../../compiler/core/words.ts";
import { problemIn } from "../../compiler/languages/problem.ts";
import { functionsOf } from "../../compiler/pipeline/code.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import type { Action, LessonLine, Page } from "../lesson.ts";
import { phrasesOf } from "../prose.ts";
import type { Difficulty, Drill, TopicName } from "./topic.ts";
import { TOPICS } from "./topics.ts";

/** Compiles at -O0 with these settings, up to and including a pass. Null if the file's language has no such pass. */
export type CompileTo = (source: Source, pass: string, settings?: Readonly<Record<string, string>>) => Unit | null;

/** A drill, with what it is about. `fn` is null for a problem that is no program. */
export interface DrillOn {
  readonly topic: TopicName;
  readonly source: Source;
  readonly fn: string | null;
  readonly drill: Drill;
}

const READ = "read";

function subjectsIn(unit: Unit): (string | null)[] {
  // A function without a source line is one that the compiler has added.
  return problemIn(unit) ? [null] : namesOf(functionsOf(unit).filter(({ span }) => span.line > 0));
}

function drillsIn(topic: TopicName, unit: Unit, fn: string | null, level: Difficulty): DrillOn[] {
  const name = fn ?? unit.ir?.functions[0]?.name ?? "";
  return TOPICS[topic].drills(unit, name, level).map((drill) => ({ topic, source: unit.source, fn, drill }));
}

/** Makes up problems until one fits the screen and has something worth asking. */
export function inventDrills(topic: TopicName, level: Difficulty, random: Random, compile: CompileTo): DrillOn[] {
  const { invent, pass, settings, fits } = TOPICS[topic];
  for (;;) {
    const unit = compile(invent(random, level), pass, settings);
    if (!unit) throw new Error(`the problems of ${topic} have no pass ${pass}`);
    const [fn] = subjectsIn(unit);
    if (fits && !fits(unit, fn ?? "")) continue;
    const drills = drillsIn(topic, unit, fn, level).filter(({ drill }) => !drill.isEasy);
    if (drills.length > 0) return drills;
  }
}

/** All that can be asked about a file, function by function. */
export function drillsAbout(topic: TopicName, source: Source, level: Difficulty, compile: CompileTo): DrillOn[] {
  const { pass, place, settings, isForGraphs } = TOPICS[topic];
  const unit = compile(source, pass, settings) ?? (isForGraphs ? compile(source, READ) : null);
  const isAlreadySsa = place === "ssa 0" && compile(source, "dominators")?.ir?.functions.some(({ ssa }) => ssa);
  if (!unit || isAlreadySsa) return [];
  return subjectsIn(unit).flatMap((fn) => {
    try {
      const all = drillsIn(topic, unit, fn, level);
      return all.some(({ drill }) => !drill.isEasy) ? all.filter(({ drill }) => !drill.isEasy) : all;
    } catch (error) {
      // A bare graph has dominators, but no code in which anything could be live.
      if (error instanceof UserError) return [];
      throw error;
    }
  });
}

export function pageFor({ topic, source, fn, drill }: DrillOn, title: string): Page {
  const { reminder, panes, place, isForGraphs, settings = {} } = TOPICS[topic];
  const lineOf = (text: string): LessonLine => ({ text, line: 0 });
  const commands = [
    ...Object.entries(settings).map(([key, value]) => `:set ${key} ${value}`),
    ...(fn === null ? [] : [`:fn ${fn}`]),
    `:goto ${fn === null && isForGraphs ? READ : place}`,
  ];
  const actions = commands.map((text): Action => ({ ...lineOf(text), verb: "command" }));
  if (drill.until) actions.push({ ...lineOf(drill.until), verb: "until" });
  const lists = { options: [], hints: [], mistakes: [], afterwards: [], checks: [] };
  return {
    title,
    line: 0,
    prose: [{ kind: "text", line: 0, phrases: phrasesOf(reminder) }],
    loadsProgram: true,
    program: source,
    actions,
    panes: lineOf(panes),
    exercise: { question: lineOf(drill.question), ...lists, hidden: [lineOf("state")] },
  };
}
