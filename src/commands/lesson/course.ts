// The course that comes with xi-repl, and the student's progress in it.
import type { CourseEntry } from "../../../lessons/course.ts";
import type { Lesson } from "../../../lessons/lesson.ts";
import { parseLesson } from "../../../lessons/parse.ts";
import { Progress } from "../../../lessons/progress.ts";
import type { LessonRow } from "../../../tui/views/help/lesson.ts";
import { readSource } from "../../files.ts";
import type { Files, Host } from "../../host.ts";
import { course } from "../../shipped.ts";

export function readLesson(files: Files, { path }: CourseEntry): Lesson {
  return parseLesson(readSource(files, path));
}

export function openProgress({ store, clock }: Host): Progress {
  return new Progress(store, clock.now);
}

/** `command` is what starts a lesson where the list is shown. */
export function adviceOn(rows: readonly LessonRow[], command: string): string {
  const next = rows.find(({ done, page }) => !done && page > 1) ?? rows.find(({ done }) => !done);
  if (!next) return `You have done them all. ${command} NAME takes one again.`;
  return `A lesson takes ten to fifteen minutes, and you may start at any part. ${next.page > 1 ? "Go on" : "Start"} with: ${command} ${next.name}`;
}

export function courseRows(files: Files, progress: Progress): LessonRow[] {
  return course(files).map((entry) => {
    const { title, length } = readLesson(files, entry);
    const { done, page } = progress.standing(entry.key);
    return { name: entry.name, part: entry.part, title, done, page: Math.min(page + 1, length), pages: length };
  });
}
