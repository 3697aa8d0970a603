// Practice is a lesson without end, whose pages are made up as they are needed. The same seed gives the same pages.
import { UserError, unknownOption } from "../compiler/core/errors.ts";
import { entryFor } from "../compiler/core/maps.ts";
import type { Source } from "../compiler/core/source.ts";
import { namesOf } from "../compiler/core/words.ts";
import { functionsOf } from "../compiler/pipeline/code.ts";
import type { Unit } from "../compiler/pipeline/unit.ts";
import type { Action, Lesson, Page } from "./lesson.ts";
import { phrasesOf } from "./prose.ts";
import { irOf } from "./questions/paths.ts";
import { Random, smallProgram } from "./small-programs.ts";
import { type Drill, TOPICS, type Topic } from "./topics.ts";

/** Compiles at -O0, up to and including a pass. */
type Compile = (source: Source, pass: string) => Unit;

interface Problem {
  readonly program: Source;
  readonly fn: string;
  readonly drill: Drill;
}

/** The rows of a pane at 80x24. */
const MAX_ROWS = 15;

export function topicNamed(word: string): Topic {
  const [topic, other] = TOPICS.filter(({ name, aliases }) =>
    [name, ...aliases].some((each) => each.startsWith(word.toLowerCase())),
  );
  if (topic && !other) return topic;
  throw new UserError(unknownOption("topic", word, namesOf(TOPICS)).message);
}

export function freshPractice(topic: Topic, seed: number, compile: Compile): Lesson {
  return practice(topic, seed, (index) => {
    const random = new Random(seed, index);
    for (;;) {
      const program = { path: "practice.xi", text: smallProgram(random, random.pick(topic.shapes)) };
      const unit = compile(program, topic.pass);
      const drills =
        topic.rows(irOf(unit, "f")) <= MAX_ROWS ? topic.drills(unit, "f").filter(({ isEasy }) => !isEasy) : [];
      if (drills.length > 0) return { program, fn: "f", drill: random.pick(drills) };
    }
  });
}

/** It asks all that it can about the function in focus, then about the others, and then starts again. */
export function ownPractice(topic: Topic, seed: number, compile: Compile, program: Source, focus: string): Lesson {
  const unit = compile(program, topic.pass);
  const random = new Random(seed, 0);
  const isAlreadySsa = topic.pass === "ssa" && compile(program, "dominators").ir?.functions.some(({ ssa }) => ssa);
  const functions = namesOf(functionsOf(unit)).sort((a, b) => Number(b === focus) - Number(a === focus));
  const all = functions.flatMap((fn) =>
    random.shuffled(topic.drills(unit, fn)).map((drill) => ({ program, fn, drill })),
  );
  if (all.length === 0 || isAlreadySsa)
    throw new UserError(
      `this program gives nothing to ask about ${topic.name}; :practice ${topic.name} makes up its own`,
    );
  return practice(topic, seed, (index) => all[index % all.length]);
}

function practice(topic: Topic, seed: number, problemAt: (index: number) => Problem): Lesson {
  const pages = new Map<number, Page>();
  return {
    path: "practice",
    title: `Practice: ${topic.name}, with seed ${seed}`,
    length: Number.POSITIVE_INFINITY,
    page: (index) => entryFor(pages, index, () => pageOf(topic, problemAt(index))),
  };
}

function pageOf({ name, reminder, panes, place }: Topic, { program, fn, drill }: Problem): Page {
  const line = 0;
  const actions: Action[] = [`:fn ${fn}`, `:goto ${place}`].map((text) => ({ verb: "command", text, line }));
  if (drill.until) actions.push({ verb: "until", text: drill.until, line });
  return {
    title: `Practice: ${name}`,
    line,
    prose: [{ kind: "text", line, phrases: phrasesOf(reminder) }],
    loadsProgram: true,
    program,
    actions,
    panes: { text: panes, line },
    exercise: { question: { text: drill.question, line }, options: [], hints: [], afterwards: [], checks: [] },
  };
}
