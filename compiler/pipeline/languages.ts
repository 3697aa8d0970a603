import { atOnce } from "../core/pass.ts";
import type { Source } from "../core/source.ts";
import { parseIr } from "../ir/parse.ts";
import { BRIL_PASSES } from "../languages/bril/passes.ts";
import { READ_COURSE_IR } from "../languages/course-ir/passes.ts";
import { GRAMMAR_PASSES } from "../languages/grammar/passes.ts";
import { LAM_PASSES } from "../languages/lam/passes.ts";
import { REGEX_PASSES } from "../languages/regex/passes.ts";
import { GRAPH_PASSES, kindOfGraph } from "../languages/textbook/graph/passes.ts";
import { TAC_PASSES } from "../languages/textbook/tac/passes.ts";
import { fixedDialect } from "../languages/xi/dialects.ts";
import { XI_PASSES } from "../languages/xi/passes.ts";
import { cfgPass } from "../tree/build-cfg.explain.ts";
import { lowerPass } from "../tree/lower.explain.ts";
import { tracesPass } from "../tree/traces.explain.ts";
import type { Options } from "./options.ts";
import { PASSES } from "./passes.ts";
import type { Pass } from "./unit.ts";

/** A source language is the passes that take its files to the IR. */
export interface Language {
  readonly name: string;
  readonly extension: string;
  readonly passes: readonly Pass[];
  /** Its files are textbook problems: they are no programs, and have only these passes. */
  readonly isProblem?: true;
  /** Settings whose default differs for it. */
  readonly defaults?: Readonly<Record<string, string>>;
  /** It adds functions of its own, without a source, to run the file. */
  readonly hasDriver?: true;
  /** Unless passes are asked for, it runs without them: they would hide an unset variable or a wild load. */
  readonly runsAsWritten?: true;
}

const TREE_PASSES: readonly Pass[] = [lowerPass, tracesPass, cfgPass];

const READ_IR: Pass = {
  name: "parse",
  summary: "read IR text",
  about: "The file is already three-address code, so the compiler starts at its control-flow graph.",
  ...atOnce("source", "ir", ({ source }) => parseIr(source)),
};

export const XI_FAMILY: Language = { name: "Xi", extension: ".xi", passes: [...XI_PASSES, ...TREE_PASSES] };

export const COURSE_IR: Language = {
  name: "the course's IR",
  extension: ".ir",
  passes: [READ_COURSE_IR, ...TREE_PASSES],
  runsAsWritten: true,
};

export const BRIL: Language = {
  name: "Bril",
  extension: ".bril",
  passes: BRIL_PASSES,
  hasDriver: true,
  runsAsWritten: true,
};
export const BRIL_JSON: Language = { ...BRIL, extension: ".json" };

export function isBril(language: Language): boolean {
  return language === BRIL || language === BRIL_JSON;
}

const PROGRAM_LANGUAGES: readonly Language[] = [
  XI_FAMILY,
  COURSE_IR,
  { name: "the λ-calculus", extension: ".lam", passes: LAM_PASSES },
  { name: "IR text", extension: ".xir", passes: [READ_IR] },
  { name: "three-address code", extension: ".tac", passes: TAC_PASSES, hasDriver: true },
  BRIL,
  BRIL_JSON,
];

const GRAPH_ENDINGS = [".graph", ".dot", ".gv"];

function graphLanguages(extension: string): Record<keyof typeof GRAPH_PASSES, Language> {
  const language = (name: string, passes: readonly Pass[]): Language => ({ name, extension, passes, isProblem: true });
  return {
    flow: language("a flow graph without code", GRAPH_PASSES.flow),
    // A book's figure often has no uses, and there pruned form would have no φs.
    "flow with code": { ...language("a flow graph", GRAPH_PASSES["flow with code"]), defaults: { ssa: "minimal" } },
    interference: { ...language("an interference graph", GRAPH_PASSES.interference), defaults: { regalloc: "irc" } },
  };
}

const PROBLEM_LANGUAGES: readonly Language[] = [
  { name: "a regular expression", extension: ".regex", passes: REGEX_PASSES, isProblem: true },
  { name: "a grammar", extension: ".grammar", passes: GRAMMAR_PASSES, isProblem: true },
  { name: "a grammar", extension: ".y", passes: GRAMMAR_PASSES, isProblem: true },
  ...GRAPH_ENDINGS.map(graphLanguages).flatMap((kinds) => [kinds["flow with code"], kinds.interference]),
];

export const LANGUAGES: readonly Language[] = [...PROGRAM_LANGUAGES, ...PROBLEM_LANGUAGES];

export const PROBLEM_PASSES: readonly Pass[] = [...new Set(PROBLEM_LANGUAGES.flatMap(({ passes }) => passes))];

/** A file with any other ending is Xi, or one of its dialects. */
export function languageOf(path: string): Language {
  return LANGUAGES.find(({ extension }) => path.toLowerCase().endsWith(extension)) ?? XI_FAMILY;
}

/** The same, where the text decides among the languages of one ending. */
export function languageIn(source: Source): Language {
  const language = languageOf(source.path);
  const { extension } = language;
  return GRAPH_ENDINGS.includes(extension) ? graphLanguages(extension)[kindOfGraph(source)] : language;
}

/** The options, with the settings that a file's language makes where the user has not. */
export function withDefaultsFor(path: string, options: Options, language = languageOf(path)): Options {
  const abi = language === XI_FAMILY && fixedDialect(path, options.settings.dialect)?.abi;
  const defaults = abi ? { abi } : language.defaults;
  return defaults ? { ...options, settings: { ...defaults, ...options.settings } } : options;
}

/** All that a program can go through, each once. */
export function everyPass(plugins: readonly Pass[]): Pass[] {
  return [...new Set([...PROGRAM_LANGUAGES.flatMap(({ passes }) => passes), ...PASSES, ...plugins])];
}
