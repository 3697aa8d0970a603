// Finds lessons. A course is a folder of folders such as `040-dominators`: the number is the lesson's place.
import { basename, dirname, join } from "node:path";
import { UserError, unknownOption } from "../compiler/core/errors.ts";

const LESSON_FILE = "lesson.md";

/** What finding a lesson needs of the host's files. */
export interface Folders {
  kindOf(path: string): "file" | "folder" | null;
  /** The names in a folder. Those of folders end in a slash. */
  list(folder: string): string[];
  /** Absolute, and through no link. */
  realPath(path: string): string;
}

interface CourseHost {
  readonly files: Folders;
  sha256(text: string, encoding: "hex"): string;
}

export interface CourseEntry {
  readonly name: string;
  /** Its Markdown file. */
  readonly path: string;
  /** What its progress is saved under. */
  readonly key: string;
  /** An instructor's lesson has none. */
  readonly part?: string;
}

/** Each part, with the number of its first folder. New lessons go last, since users name lessons by their places. */
const PARTS: readonly (readonly [number, string])[] = [
  [0, "First steps"],
  [30, "SSA form"],
  [100, "Optimization"],
  [200, "Instructions and registers"],
  [300, "The compiler as a whole"],
  [400, "The front end"],
  [500, "Going further"],
];

export function lessonsIn(files: Folders, course: string): CourseEntry[] {
  return files
    .list(course)
    .filter((folder) => files.kindOf(join(course, folder, LESSON_FILE)))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .map((folder) => {
      const name = basename(folder).replace(/^\d+-/, "");
      const part = PARTS.findLast(([first]) => first <= Number.parseInt(folder, 10))?.[1];
      return { name, path: join(course, folder, LESSON_FILE), key: name, part };
    });
}

/** A lesson of the course, by its name, its number or the start of its name; or an instructor's, by its path. */
export function findLesson(host: CourseHost, course: readonly CourseEntry[], wanted: string): CourseEntry {
  const known = /^\d+$/.test(wanted) ? course[Number(wanted) - 1] : course.find(({ name }) => name === wanted);
  if (known) return known;
  if (host.files.kindOf(wanted)) return entryAt(host, wanted);
  if (/[/\\]/.test(wanted)) throw new UserError(`${wanted}: no such folder`);
  const started = course.filter(({ name }) => name.startsWith(wanted));
  // An abbreviation keeps its meaning when a later part gains a lesson.
  if (started.filter(({ part }) => part === started[0].part).length === 1) return started[0];
  const names = (started.length > 1 ? started : course).map(({ name }) => name);
  throw new UserError(unknownOption("lesson", wanted, names).message);
}

function entryAt({ files, sha256 }: CourseHost, place: string): CourseEntry {
  const path = files.kindOf(place) === "folder" ? join(place, LESSON_FILE) : place;
  if (!files.kindOf(path)) throw new UserError(`${place}: a lesson's folder needs a file ${LESSON_FILE}`);
  const real = files.realPath(path);
  return { name: basename(dirname(real)), path, key: sha256(real, "hex").slice(0, 16) };
}
