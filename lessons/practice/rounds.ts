// Practice is a lesson whose pages are made up as they are needed, in rounds. Two right answers in a row raise the level
// and a miss lowers it. What was missed is asked once more. The same seed and the same answers give the same pages.
import { basename } from "node:path";
import { UserError } from "../../compiler/core/errors.ts";
import { entryFor } from "../../compiler/core/maps.ts";
import { Random } from "../../compiler/core/random.ts";
import type { Source } from "../../compiler/core/source.ts";
import type { Lesson, Page } from "../lesson.ts";
import { type CompileTo, type DrillOn, drillsAbout, inventDrills, pageFor } from "./exercises.ts";
import { DIFFICULTIES, type Difficulty, type TopicName } from "./topic.ts";

const NEW_IN_A_ROUND = 10;
const RIGHT_TO_RISE = 2;
/** Other exercises come between, so that the answer is worked out and not remembered. */
const PAGES_UNTIL_RETURN = 3;

/** Gives the exercise with that number, counting from 0. */
type Supply = (number: number, level: Difficulty) => DrillOn;

interface Turn {
  readonly exercise: DrillOn;
  readonly page: Page;
  readonly isReturn: boolean;
  /** At the first try. */
  wasRight?: boolean;
}

export interface PracticeScore {
  readonly right: number;
  readonly asked: number;
  /** Of those that were missed and came again. */
  readonly mended: number;
  readonly returned: number;
  readonly level: Difficulty;
}

export class Rounds implements Lesson {
  readonly path = "practice";
  readonly length = Number.POSITIVE_INFINITY;
  readonly title: string;
  private readonly turns = new Map<number, Turn>();
  private readonly missed: { readonly exercise: DrillOn; readonly due: number }[] = [];
  private level: Difficulty = 1;
  private streak = 0;
  private made = 0;
  private roundEnd = NEW_IN_A_ROUND;

  constructor(
    private readonly topic: TopicName,
    seed: number,
    private readonly supply: Supply,
  ) {
    this.title = `Practice: ${topic}, with seed ${seed}`;
  }

  page(index: number): Page {
    return entryFor(this.turns, index, () => this.turnAt(index)).page;
  }

  /** Only the first answer on a page counts. */
  record(index: number, wasRight: boolean): void {
    const turn = this.turns.get(index);
    if (!turn || turn.wasRight !== undefined) return;
    turn.wasRight = wasRight;
    if (turn.isReturn) return;
    if (!wasRight) this.missed.push({ exercise: turn.exercise, due: index + PAGES_UNTIL_RETURN });
    this.streak = wasRight ? this.streak + 1 : 0;
    const change = wasRight ? Number(this.streak % RIGHT_TO_RISE === 0) : -1;
    this.level = DIFFICULTIES.find((level) => level === this.level + change) ?? this.level;
  }

  endsAt(index: number): boolean {
    return this.made >= this.roundEnd && this.missed.length === 0 && !this.turns.has(index + 1);
  }

  addRound(): void {
    this.roundEnd = this.made + NEW_IN_A_ROUND;
  }

  get score(): PracticeScore {
    const turns = [...this.turns.values()].filter(({ wasRight }) => wasRight !== undefined);
    const [first, again] = [false, true].map((isReturn) => turns.filter((turn) => turn.isReturn === isReturn));
    const [right, mended] = [first, again].map((some) => some.filter(({ wasRight }) => wasRight).length);
    return { right, asked: first.length, mended, returned: again.length, level: this.level };
  }

  private turnAt(index: number): Turn {
    const isDue = this.missed.length > 0 && (this.missed[0].due <= index || this.made >= this.roundEnd);
    const again = isDue ? this.missed.shift()?.exercise : undefined;
    const exercise = again ?? this.supply(this.made++, this.level);
    const title = again ? `Once more: ${this.topic}` : `${this.topic}, level ${this.level}`;
    return { exercise, page: pageFor(exercise, title), isReturn: again !== undefined };
  }
}

export function freshPractice(topic: TopicName, seed: number, compile: CompileTo): Rounds {
  return new Rounds(topic, seed, (number, level) => {
    const random = new Random(seed, number);
    return random.pick(atLevel(inventDrills(topic, level, random, compile), level));
  });
}

/** The smaller, the middle or the larger half. */
function atLevel(drills: readonly DrillOn[], level: Difficulty): DrillOn[] {
  const half = Math.ceil(drills.length / 2);
  const start = Math.floor(((drills.length - half) * (level - 1)) / 2);
  return drills.toSorted((a, b) => a.drill.size - b.drill.size).slice(start, start + half);
}

/** It asks all that it can about the function in focus, then about the others, and then starts again. */
export function ownPractice(topic: TopicName, seed: number, compile: CompileTo, source: Source, focus: string): Rounds {
  const all = drillsAbout(topic, source, 2, compile);
  if (all.length === 0)
    throw new UserError(
      `${basename(source.path)} gives nothing to ask about ${topic}; :practice ${topic} makes up its own`,
    );
  const random = new Random(seed, 0);
  let left: DrillOn[] = [];
  return new Rounds(topic, seed, (_, level) => {
    if (left.length === 0) left = [...all];
    const { fn } = left.find((each) => each.fn === focus) ?? left[0];
    const ofFunction = left.filter((each) => each.fn === fn);
    const chosen = random.pick(atLevel(ofFunction, level));
    left.splice(left.indexOf(chosen), 1);
    return chosen;
  });
}
