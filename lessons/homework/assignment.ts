// Derives a student's questions from a sheet. The sheet's seed alone fixes the kind and size of each question, so all are
// equally hard; with the student's ID it fixes the problem. Sheets that are in use depend on every choice made here and
// in the topics: tests/lessons/homework-questions.txt holds them to it.
import { basename } from "node:path";
import { UserError } from "../../compiler/core/errors.ts";
import { entryFor, groupBy } from "../../compiler/core/maps.ts";
import { Random } from "../../compiler/core/random.ts";
import { counted } from "../../compiler/core/words.ts";
import { type Lesson, splitFirstWord } from "../lesson.ts";
import { type CompileTo, type DrillOn, drillsAbout, inventDrills, pageFor } from "../practice/exercises.ts";
import { type Difficulty, TOPIC_NAMES, type TopicName } from "../practice/topic.ts";
import type { HomeworkSheet, SheetEntry } from "./sheet.ts";

/** How many made-up problems show which kinds of question are usual, and in how many of them a usual one occurs. */
const SAMPLES = 12;
const USUAL = 4;
/** A small topic may have no question left that the student has not had. */
const TRIES_FOR_A_NEW_ONE = 20;

export interface Assigned extends DrillOn {
  /** Stands for the question in a file of answers. */
  readonly key: string;
  readonly points: number;
  /** The line of the sheet that it comes from. */
  readonly place: string;
}

interface AssignmentTools {
  readonly compile: CompileTo;
  sha256(text: string, encoding: "hex"): string;
}

/** Questions with the same profile are equally hard. */
export function profileOf({ drill }: DrillOn): string {
  return [splitFirstWord(drill.question)[0], drill.variant ?? "", drill.size].join(" ");
}

export class Assignments {
  private readonly profiles = new Map<string, readonly string[]>();
  /** The questions about the teacher's own problems, which are the same for all. */
  private readonly shared: ReadonlyMap<SheetEntry, readonly DrillOn[]>;

  constructor(
    readonly sheet: HomeworkSheet,
    private readonly tools: AssignmentTools,
  ) {
    const taken = new Set<string>();
    this.shared = new Map(
      sheet.entries.filter(({ file }) => file).map((entry) => [entry, this.aboutFile(entry, taken)]),
    );
  }

  questionsOf(student: string): Assigned[] {
    const made = new Map<string, number>();
    const taken = new Set<string>();
    return this.sheet.entries.flatMap((entry) => {
      const { topic, level, count } = entry;
      const next = (name: TopicName): DrillOn => {
        // Counted within the topic, so that a line added to the sheet leaves the other topics' questions as they are.
        const number = made.get(`${name} ${level}`) ?? 0;
        made.set(`${name} ${level}`, number + 1);
        return this.invent(name, level, number, student, taken);
      };
      const drills = this.shared.get(entry) ?? (topic ? Array.from({ length: count }, () => next(topic)) : []);
      return this.assigned(entry, drills);
    });
  }

  get sharedQuestions(): Assigned[] {
    return [...this.shared].flatMap(([entry, drills]) => this.assigned(entry, drills));
  }

  /** What every student's questions are about, in their order. */
  get topics(): TopicName[] {
    return this.sheet.entries.flatMap((entry) => {
      const { topic, count } = entry;
      return this.shared.get(entry)?.map((each) => each.topic) ?? (topic ? Array<TopicName>(count).fill(topic) : []);
    });
  }

  private assigned({ points, place }: SheetEntry, drills: readonly DrillOn[]): Assigned[] {
    return drills.map((drill) => ({ ...drill, key: this.keyOf(drill), points, place }));
  }

  private keyOf({ source, fn, drill }: DrillOn): string {
    return this.tools.sha256(JSON.stringify([source.text, fn, drill.question, drill.until]), "hex").slice(0, 16);
  }

  private randomFor(...purpose: readonly (string | number)[]): Random {
    const digest = this.tools.sha256(JSON.stringify([this.sheet.seed, ...purpose]), "hex");
    return new Random(Number.parseInt(digest.slice(0, 8), 16), Number.parseInt(digest.slice(8, 16), 16));
  }

  /** The kinds of question take turns. */
  private usualProfiles(topic: TopicName, level: Difficulty): string[] {
    const random = this.randomFor("profiles", topic, level);
    const samples = Array.from({ length: SAMPLES }, () => inventDrills(topic, level, random, this.tools.compile));
    // An empty set is what a student writes who does not know.
    const found = samples.flatMap((drills) => [
      ...new Set(drills.filter(({ drill }) => drill.size > 0).map(profileOf)),
    ]);
    const counts = [...groupBy(found, (profile) => profile)].map(([profile, { length }]) => ({ profile, length }));
    const least = Math.min(USUAL, Math.max(...counts.map(({ length }) => length)));
    const usual = counts.filter(({ length }) => length >= least).map(({ profile }) => profile);
    const kinds = [...groupBy(random.shuffled(usual), (profile) => splitFirstWord(profile)[0]).values()];
    const rounds = Math.max(...kinds.map(({ length }) => length));
    return Array.from({ length: rounds }, (_, round) =>
      kinds.map((profiles) => profiles[round % profiles.length]),
    ).flat();
  }

  private invent(topic: TopicName, level: Difficulty, number: number, student: string, taken: Set<string>): DrillOn {
    const profiles = entryFor(this.profiles, `${topic} ${level}`, () => this.usualProfiles(topic, level));
    const wanted = profiles[number % profiles.length];
    const random = this.randomFor("problem", topic, level, number, student);
    for (let repeats = 0; ; ) {
      const fitting = inventDrills(topic, level, random, this.tools.compile).filter(
        (each) => profileOf(each) === wanted,
      );
      if (fitting.length === 0) continue;
      const chosen = random.pick(fitting);
      if (taken.has(this.keyOf(chosen)) && repeats++ < TRIES_FOR_A_NEW_ONE) continue;
      taken.add(this.keyOf(chosen));
      return chosen;
    }
  }

  private aboutFile({ file, topic, fn, question, level, count, place }: SheetEntry, taken: Set<string>): DrillOn[] {
    if (!file) return [];
    const name = basename(file.path);
    let all: DrillOn[] = [];
    for (const each of topic ? [topic] : TOPIC_NAMES) {
      if (all.length === 0) all = drillsAbout(each, file, level, this.tools.compile);
    }
    const about = all.filter((each) => fn === undefined || each.fn === fn);
    const subject = `${fn === undefined ? "" : `${fn} in `}${name}`;
    if (about.length === 0)
      throw new UserError(`${place}: ${subject} gives nothing to ask${topic ? ` about ${topic}` : ""}`);
    if (question !== undefined)
      return [about.find(({ drill }) => drill.question === question) ?? { ...about[0], drill: { question, size: 0 } }];
    const left = this.randomFor("file", file.text, about[0].topic)
      .shuffled(about)
      .filter((each) => !taken.has(this.keyOf(each)));
    if (left.length < count)
      throw new UserError(
        `${place}: ${subject} gives only ${counted(left.length, "question")} about ${about[0].topic}`,
      );
    for (const each of left.slice(0, count)) taken.add(this.keyOf(each));
    return left.slice(0, count);
  }
}

export function lessonFor(sheet: HomeworkSheet, questions: readonly Assigned[]): Lesson {
  const pages = questions.map((each) => pageFor(each, `${each.topic} (${counted(each.points, "point")})`));
  return { path: "homework", title: sheet.title, length: pages.length, page: (index) => pages[index] };
}
