// Finds lessons. A course is a folder of folders such as `040-dominators`: the number is the lesson's place.

import { createHash } from "node:crypto";
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { UserError, unknownOption } from "../compiler/core/errors.ts";

const LESSON_FILE = "lesson.md";

export interface CourseEntry {
  readonly name: string;
  /** Its Markdown file. */
  readonly path: string;
  /** What its progress is saved under. */
  readonly key: string;
}

export function lessonsIn(course: string): CourseEntry[] {
  return readdirSync(course)
    .filter((folder) => existsSync(join(course, folder, LESSON_FILE)))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .map((folder) => {
      const name = folder.replace(/^\d+-/, "");
      return { name, path: join(course, folder, LESSON_FILE), key: name };
    });
}

/** A lesson of the course, by its name, its number or the start of its name; or an instructor's, by its path. */
export function findLesson(course: readonly CourseEntry[], wanted: string): CourseEntry {
  const known = /^\d+$/.test(wanted) ? course[Number(wanted) - 1] : course.find(({ name }) => name === wanted);
  if (known) return known;
  if (existsSync(wanted)) return entryAt(wanted);
  if (wanted.includes("/")) throw new UserError(`${wanted}: no such folder`);
  const started = course.filter(({ name }) => name.startsWith(wanted));
  if (started.length === 1) return started[0];
  const names = (started.length > 1 ? started : course).map(({ name }) => name);
  throw new UserError(unknownOption("lesson", wanted, names).message);
}

function entryAt(place: string): CourseEntry {
  const path = statSync(place).isDirectory() ? join(place, LESSON_FILE) : place;
  if (!existsSync(path)) throw new UserError(`${place}: a lesson's folder needs a file ${LESSON_FILE}`);
  const real = realpathSync(path);
  return { name: basename(dirname(real)), path, key: createHash("sha256").update(real).digest("hex").slice(0, 16) };
}
