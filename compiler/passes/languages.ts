import type { Pass } from "../pass.ts";
import { READ_COURSE_IR } from "./course.ts";
import { READ_IR, TREE_PASSES, XI_PASSES } from "./front.ts";
import { LAM_PASSES } from "./lam.ts";

/** A source language is the passes that take its files to the IR. */
interface Language {
  readonly name: string;
  readonly extension: string;
  readonly passes: readonly Pass[];
}

export const XI: Language = { name: "Xi", extension: ".xi", passes: [...XI_PASSES, ...TREE_PASSES] };

export const COURSE_IR: Language = {
  name: "the course's IR",
  extension: ".ir",
  passes: [READ_COURSE_IR, ...TREE_PASSES],
};

export const LANGUAGES: readonly Language[] = [
  XI,
  COURSE_IR,
  { name: "the λ-calculus", extension: ".lam", passes: LAM_PASSES },
  { name: "IR text", extension: ".xir", passes: [READ_IR] },
];

/** A file with an unknown ending is Xi. */
export function languageOf(path: string): Language {
  return LANGUAGES.find(({ extension }) => path.toLowerCase().endsWith(extension)) ?? XI;
}
