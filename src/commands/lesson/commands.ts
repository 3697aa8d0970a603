// What the commands of `src/commands/learn.ts` do.
import { UserError } from "../../../compiler/core/errors.ts";
import { counted } from "../../../compiler/core/words.ts";
import { type CourseEntry, findLesson } from "../../../lessons/course.ts";
import { splitFirstWord, splitWords } from "../../../lessons/lesson.ts";
import { freshPractice, ownPractice } from "../../../lessons/practice/rounds.ts";
import { TOPIC_NAMES } from "../../../lessons/practice/topic.ts";
import { topicNamed } from "../../../lessons/practice/topics.ts";
import { courseLines } from "../../../tui/views/help/lesson.ts";
import { line, styled } from "../../../tui/views/view.ts";
import { EXIT } from "../../failure.ts";
import { countIn } from "../../session/arguments.ts";
import { type Reply, reportOf, say } from "../../session/reply.ts";
import type { Session } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";
import { course } from "../../shipped.ts";
import { pathIn } from "../paths.ts";
import { compilerFor } from "./baseline.ts";
import { checkLesson } from "./check.ts";
import { adviceOn, courseRows, openProgress, readLesson } from "./course.ts";
import { Practice } from "./practice.ts";
import { Sitting } from "./sitting.ts";
import { Tutor } from "./tutor.ts";

export function sittingOf({ lesson: active }: Session): Sitting {
  if (active instanceof Sitting) return active;
  throw new UserError("no lesson is under way. :lesson lists them, and :practice has exercises");
}

function list({ host }: Session): Reply {
  const progress = openProgress(host);
  const rows = courseRows(host.files, progress);
  return {
    message: progress.takeNotices().map((notice) => line(styled("warning", notice))),
    report: reportOf((canvas) => ({ title: "lessons", lines: courseLines(rows, adviceOn(rows, ":lesson"), canvas) })),
    data: rows,
  };
}

function lessonNamed(session: Session, wanted: string): CourseEntry {
  return findLesson(session.host, course(session.host.files), pathIn(session, wanted));
}

async function check(session: Session, verb: string, wanted: string, work: Work): Promise<Reply> {
  if (wanted === "") throw new UserError(`:lesson ${verb} needs a lesson's name or folder`);
  const lesson = readLesson(session.host.files, lessonNamed(session, wanted));
  const found = await checkLesson(lesson, session, work);
  const [problems, advice] = [found.problems, found.advice].map((list) => list.map(({ message }) => message));
  const verdict = `"${lesson.title}" plays to its end: ${counted(lesson.length, "page")}, ${counted(problems.length, "problem")}.`;
  return {
    ...say(...problems, ...advice.map((text) => `advice: ${text}`), verdict),
    ...(verb === "preview" && {
      report: reportOf(() => ({ title: lesson.title, lines: found.preview.map((row) => line(row)) })),
    }),
    data: { problems, advice },
    status: problems.length > 0 ? EXIT.failed : EXIT.fine,
  };
}

async function start(session: Session, entry: CourseEntry, work: Work): Promise<Reply> {
  const lesson = readLesson(session.host.files, entry);
  // An instructor's mistake should not lie in wait on page 12.
  if (entry.part === undefined) await checkLesson(lesson, session, work, false);
  return new Tutor(session, lesson, entry).start(work);
}

export async function lesson(session: Session, argument: string, work: Work): Promise<Reply> {
  const [word, rest] = splitFirstWord(argument);
  if (word === "check" || word === "preview") return check(session, word, rest, work);
  if (word === "page") return sittingOf(session).turnTo(countIn(rest) - 1, work);
  switch (argument) {
    case "":
      return session.lesson ? sittingOf(session).resume(work) : list(session);
    case "list":
      return list(session);
    case "back":
      return sittingOf(session).back(work);
    case "restart":
      return sittingOf(session).turnTo(0, work);
    case "off":
      return sittingOf(session).leave();
    default:
      return start(session, lessonNamed(session, argument), work);
  }
}

export async function practice(session: Session, argument: string, work: Work): Promise<Reply> {
  if (argument === "off") return sittingOf(session).leave();
  const words = splitWords(argument);
  const seeds = words.filter((word) => /^\d{1,9}$/.test(word));
  const [name, stray] = words.filter((word) => word !== "mine" && word !== seeds[0]);
  if (stray !== undefined)
    throw new UserError(`"${stray}" is neither a seed nor "mine": :practice TOPIC [SEED] [mine]`);
  if (name === undefined) {
    const topics = TOPIC_NAMES;
    const how = ":practice TOPIC makes up programs, and :practice TOPIC mine asks about the loaded one.";
    return { ...say(`The topics are: ${topics.join(", ")}.`, how), data: { topics } };
  }

  const topic = topicNamed(name);
  const seed = seeds.length > 0 ? Number(seeds[0]) : Math.floor(Math.random() * 10_000);
  const compile = compilerFor(session);
  if (!words.includes("mine")) return new Practice(session, freshPractice(topic, seed, compile)).start(work);
  const own = session.lesson instanceof Sitting ? session.lesson.home.state.debuggee : null;
  const { timeline, focus } = own ?? session.loaded;
  return new Practice(session, ownPractice(topic, seed, compile, timeline.pipeline.source, focus)).start(work);
}
