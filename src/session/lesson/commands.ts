// What the commands of `src/commands/learn.ts` do.
import { UserError } from "../../../compiler/errors.ts";
import { counted } from "../../../compiler/support/words.ts";
import { findLesson } from "../../../lessons/course.ts";
import { headOf } from "../../../lessons/lesson.ts";
import { courseLines } from "../../../tui/views/lesson.ts";
import { line, styled } from "../../../tui/views/view.ts";
import { countIn, type Reply, reportOf, say } from "../../commands/command.ts";
import { course } from "../../commands/learn.ts";
import { pathIn } from "../../commands/paths.ts";
import { EXIT } from "../../failure.ts";
import type { Session } from "../session.ts";
import type { Work } from "../work.ts";
import { checkLesson } from "./check.ts";
import { adviceOn, courseRows, openProgress, readLesson } from "./school.ts";
import { Tutor } from "./tutor.ts";

export function tutorOf({ companion }: Session): Tutor {
  if (companion instanceof Tutor) return companion;
  throw new UserError("no lesson is under way. :lesson lists them, and :practice has exercises");
}

function list(): Reply {
  const progress = openProgress();
  const rows = courseRows(progress);
  return {
    message: progress.takeNotices().map((notice) => line(styled("warning", notice))),
    report: reportOf((canvas) => ({ title: "lessons", lines: courseLines(rows, adviceOn(rows, ":lesson"), canvas) })),
    data: rows,
  };
}

async function check(session: Session, wanted: string, work: Work): Promise<Reply> {
  if (wanted === "") throw new UserError(":lesson check needs a lesson's name or folder");
  const lesson = readLesson(findLesson(course(), pathIn(wanted)));
  const problems = (await checkLesson(lesson, session.config, work)).map(({ message }) => message);
  const verdict = `"${lesson.title}" plays to its end: ${counted(lesson.length, "page")}, ${counted(problems.length, "problem")}.`;
  return { ...say(...problems, verdict), data: { problems }, status: problems.length > 0 ? EXIT.failed : EXIT.fine };
}

export async function lesson(session: Session, argument: string, work: Work): Promise<Reply> {
  const [word, rest] = headOf(argument);
  if (word === "check") return check(session, rest, work);
  if (word === "page") return tutorOf(session).turnTo(countIn(rest) - 1, work);
  switch (argument) {
    case "":
      return session.companion ? tutorOf(session).resume(work) : list();
    case "list":
      return list();
    case "back":
      return tutorOf(session).back(work);
    case "restart":
      return tutorOf(session).turnTo(0, work);
    case "off":
      return tutorOf(session).leave();
    default:
      return Tutor.startLesson(session, findLesson(course(), pathIn(argument)), work);
  }
}
