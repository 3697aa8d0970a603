// What the commands of `src/commands/learn.ts` do.
import { UserError } from "../../../compiler/core/errors.ts";
import type { Source } from "../../../compiler/core/source.ts";
import { counted, namesOf } from "../../../compiler/core/words.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { type CourseEntry, findLesson } from "../../../lessons/course.ts";
import { splitFirstWord, splitWords } from "../../../lessons/lesson.ts";
import { freshPractice, ownPractice, topicNamed } from "../../../lessons/practice.ts";
import { TOPICS } from "../../../lessons/topics.ts";
import { courseLines } from "../../../tui/views/help/lesson.ts";
import { line, styled } from "../../../tui/views/view.ts";
import { EXIT } from "../../failure.ts";
import { countIn } from "../../session/arguments.ts";
import { type Reply, reportOf, say } from "../../session/reply.ts";
import type { Session } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";
import { course } from "../../shipped.ts";
import { pathIn } from "../paths.ts";
import { checkLesson } from "./check.ts";
import { adviceOn, courseRows, openProgress, readLesson } from "./course.ts";
import { baselineFor } from "./driver.ts";
import { Tutor } from "./tutor.ts";

export function tutorOf({ lesson: active }: Session): Tutor {
  if (active instanceof Tutor) return active;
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

async function check(session: Session, wanted: string, work: Work): Promise<Reply> {
  if (wanted === "") throw new UserError(":lesson check needs a lesson's name or folder");
  const lesson = readLesson(session.host.files, lessonNamed(session, wanted));
  const problems = (await checkLesson(lesson, session, work)).map(({ message }) => message);
  const verdict = `"${lesson.title}" plays to its end: ${counted(lesson.length, "page")}, ${counted(problems.length, "problem")}.`;
  return { ...say(...problems, verdict), data: { problems }, status: problems.length > 0 ? EXIT.failed : EXIT.fine };
}

export async function lesson(session: Session, argument: string, work: Work): Promise<Reply> {
  const [word, rest] = splitFirstWord(argument);
  if (word === "check") return check(session, rest, work);
  if (word === "page") return tutorOf(session).turnTo(countIn(rest) - 1, work);
  switch (argument) {
    case "":
      return session.lesson ? tutorOf(session).resume(work) : list(session);
    case "list":
      return list(session);
    case "back":
      return tutorOf(session).back(work);
    case "restart":
      return tutorOf(session).turnTo(0, work);
    case "off":
      return tutorOf(session).leave();
    default:
      return Tutor.startLesson(session, lessonNamed(session, argument), work);
  }
}

export async function practice(session: Session, argument: string, work: Work): Promise<Reply> {
  if (argument === "off") return tutorOf(session).leave();
  const words = splitWords(argument);
  const seeds = words.filter((word) => /^\d{1,9}$/.test(word));
  const [name, stray] = words.filter((word) => word !== "mine" && word !== seeds[0]);
  if (stray !== undefined)
    throw new UserError(`"${stray}" is neither a seed nor "mine": :practice TOPIC [SEED] [mine]`);
  if (name === undefined) {
    const topics = namesOf(TOPICS);
    const how = ":practice TOPIC makes up programs, and :practice TOPIC mine asks about the loaded one.";
    return { ...say(`The topics are: ${topics.join(", ")}.`, how), data: { topics } };
  }

  const topic = topicNamed(name);
  const seed = seeds.length > 0 ? Number(seeds[0]) : Math.floor(Math.random() * 10_000);
  function compile(source: Source, pass: string): Unit {
    const pipeline = session.pipelineFor(source, baselineFor(session.config));
    return pipeline.compile(pipeline.indexOf(pass));
  }
  if (!words.includes("mine")) return Tutor.start(session, freshPractice(topic, seed, compile), null, work);
  const own = session.lesson instanceof Tutor ? session.lesson.home.state.debuggee : null;
  const { timeline, focus } = (own ?? session.loaded).asProgram();
  return Tutor.start(session, ownPractice(topic, seed, compile, timeline.pipeline.source, focus), null, work);
}
