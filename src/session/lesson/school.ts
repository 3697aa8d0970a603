// The course that comes with xi-repl, and the student's progress in it.
import { join } from "node:path";
import type { CourseEntry } from "../../../lessons/course.ts";
import type { Lesson } from "../../../lessons/lesson.ts";
import { parseLesson } from "../../../lessons/parse.ts";
import { Progress } from "../../../lessons/progress.ts";
import { writeAtomically } from "../../../runtime/toolchain/atomic-write.ts";
import { makeFolders } from "../../../runtime/toolchain/folders.ts";
import type { LessonRow } from "../../../tui/views/help/lesson.ts";
import { course } from "../../commands/learn.ts";
import { readSource } from "../../files.ts";
import { stateFolder } from "../history.ts";

export function readLesson({ path }: CourseEntry): Lesson {
  return parseLesson(readSource(path));
}

export function openProgress(): Progress {
  const folder = join(stateFolder(), "progress");
  return new Progress(folder, (path, text) => {
    makeFolders(folder, 0o700);
    return writeAtomically(path, text);
  });
}

/** `command` is what starts a lesson where the list is shown. */
export function adviceOn(rows: readonly LessonRow[], command: string): string {
  const next = rows.find(({ done, page }) => !done && page > 1) ?? rows.find(({ done }) => !done);
  if (!next) return `You have done them all. ${command} NAME takes one again.`;
  return `Each lesson takes ten to fifteen minutes. ${next.page > 1 ? "Go on" : "Start"} with: ${command} ${next.name}`;
}

export function courseRows(progress: Progress): LessonRow[] {
  return course().map((entry) => {
    const { title, length } = readLesson(entry);
    const { done, page } = progress.standing(entry.key);
    return { name: entry.name, title, done, page: Math.min(page + 1, length), pages: length };
  });
}
