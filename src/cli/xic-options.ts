// The command line of the course's compiler. Its options have one dash and many letters, so it is read by hand.
import { unknownOption } from "../../compiler/core/errors.ts";
import { DEFAULT_OPTIONS, type Options } from "../../compiler/pipeline/options.ts";
import { UsageError } from "../failure.ts";
import { COURSES, type Course, NO_COURSE } from "./xic-courses.ts";

interface Optimization {
  readonly summary: string;
  readonly passes: readonly string[];
  /** Settings for when it is asked for by name, and for when it is off. Those of a later row win. */
  readonly named?: Options["settings"];
  readonly off?: Options["settings"];
}

export const OPTIMIZATIONS: Readonly<Record<string, Optimization>> = {
  cf: { summary: "constant folding", passes: ["sccp", "simplify"] },
  mc: { summary: "move coalescing", passes: [], named: { regalloc: "irc" }, off: { regalloc: "poletto" } },
  reg: { summary: "register allocation", passes: [], off: { regalloc: "spill-all" } },
  vn: { summary: "local value numbering", passes: ["gvn"], named: { gvn: "local" } },
  cse: { summary: "common subexpression elimination", passes: ["gvn"], named: { gvn: "hash" } },
  alg: { summary: "algebraic identities", passes: ["simplify"] },
  copy: { summary: "copy propagation", passes: ["copyprop"] },
  dce: { summary: "dead code elimination", passes: ["dce", "dse", "cleancfg"] },
  uce: { summary: "unreachable code elimination", passes: ["cleancfg"] },
  inl: { summary: "inlining", passes: ["inline"] },
  sr: { summary: "strength reduction", passes: ["osr"] },
  lu: { summary: "loop unrolling", passes: ["rotate", "unroll"] },
  licm: { summary: "loop-invariant code motion", passes: ["rotate", "licm"] },
  pre: { summary: "partial redundancy elimination", passes: ["pre"] },
  cp: { summary: "constant propagation", passes: ["sccp"] },
};

/** It only prepares loops for other passes, so turning one of those off leaves it on. */
const PREPARATION = "rotate";

const SWITCHES = {
  "--lex": "write the tokens to FILE.lexed",
  "--parse": "write the syntax tree to FILE.parsed",
  "--typecheck": "write the verdict to FILE.typed",
  "--irgen": "write lowered IR to FILE.ir",
  "--irrun": "write the IR, and run it",
  "--report-opts": "list the optimizations",
  "--help": "show this",
} as const;

const VALUED = {
  "--course": ["YEAR", `be the compiler of that year: ${Object.keys(COURSES).join(", ")}`],
  "--optir": ["PHASE", "write the IR to FILE_PHASE.ir; a phase is initial, final or a pass"],
  "--optcfg": ["PHASE", "write each function's graph to FILE_FUNCTION_PHASE.dot"],
  "-sourcepath": ["DIR", "where the source files are"],
  "-libpath": ["DIR", "where the interfaces are"],
  "-D": ["DIR", "where all of the above are written"],
  "-d": ["DIR", "where the assembly, FILE.s, is written"],
  "-target": ["linux", "the operating system"],
} as const;

export const XIC_HELP: readonly string[] = [
  "Usage: xi-repl xic [options] FILE…",
  "",
  ...[
    ...Object.entries(SWITCHES),
    ...Object.entries(VALUED).map(([option, [value, words]]) => [`${option} ${value}`, words]),
    ["-O", "no optimization"],
    ["-O<opt>", "only the optimizations so named"],
    ["-O-no-<opt>", "all but this one"],
  ].map(([option, words]) => `  ${option.padEnd(17)}${words}`),
  "",
  "Optimizations:",
  ...Object.entries(OPTIMIZATIONS).map(([name, { summary }]) => `  ${name.padEnd(6)}${summary}`),
];

export interface XicRequest {
  readonly files: readonly string[];
  readonly options: Options;
  readonly course: Course;
  has(option: keyof typeof SWITCHES): boolean;
  /** In the order given. */
  valuesOf(option: keyof typeof VALUED): readonly string[];
}

export function parseXicArguments(argv: readonly string[]): XicRequest {
  const files: string[] = [];
  const given: [option: string, value: string][] = [];
  const rest = [...argv];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--") files.push(...rest.splice(0));
    else if (!word.startsWith("-")) files.push(word);
    else if (word.startsWith("-O")) given.push(["-O", word.slice(2)]);
    else if (Object.hasOwn(SWITCHES, word) || word === "-h") given.push([word === "-h" ? "--help" : word, ""]);
    else if (!Object.hasOwn(VALUED, word))
      throw unknownOption("option of xic", word, Object.keys({ ...SWITCHES, ...VALUED }));
    else if (rest.length === 0) throw new UsageError(`${word} needs a value`);
    else given.push([word, rest.shift() ?? ""]);
  }
  const valuesOf = (option: string): string[] => given.flatMap(([name, value]) => (name === option ? [value] : []));
  for (const target of valuesOf("-target")) if (target !== "linux") throw unknownOption("target", target, ["linux"]);
  const year = valuesOf("--course").at(-1);
  if (year !== undefined && !Object.hasOwn(COURSES, year)) throw unknownOption("course", year, Object.keys(COURSES));
  const course = year === undefined ? NO_COURSE : COURSES[year];
  const options = optionsFor(valuesOf("-O"), course);
  return { files, options, course, valuesOf, has: (option) => valuesOf(option).length > 0 };
}

/** `words` are what followed each `-O`. */
function optionsFor(words: readonly string[], course: Course): Options {
  const refused = words.filter((word) => word.startsWith("-no-")).map((word) => word.slice("-no-".length));
  const named = words.filter((word) => word !== "" && !word.startsWith("-no-"));
  const all = Object.keys(OPTIMIZATIONS);
  for (const name of [...named, ...refused]) if (!all.includes(name)) throw unknownOption("optimization", name, all);
  const isEverything = words.length === refused.length;
  // Moves are coalesced by the register allocator.
  const wanted = isEverything ? all : named.includes("mc") ? [...named, "reg"] : named;
  const switched: Record<string, boolean> = {};
  const settings: Record<string, string> = { ...course.settings };
  // Nobody has asked for these two by name, so they do only what pays.
  if (isEverything) Object.assign(settings, { osr: "profitable", motion: "profitable" });
  for (const [name, optimization] of Object.entries(OPTIMIZATIONS)) {
    const isOn = wanted.includes(name) && !refused.includes(name);
    if (isOn) for (const pass of optimization.passes) switched[pass] = true;
    Object.assign(settings, !isOn ? optimization.off : isEverything ? {} : optimization.named);
  }
  for (const pass of refused.flatMap((name) => OPTIMIZATIONS[name].passes)) {
    if (pass !== PREPARATION) switched[pass] = false;
  }
  // The course's scripts link one file's assembly with another's, so every function is kept and exported.
  return { ...DEFAULT_OPTIONS, level: isEverything ? 2 : 0, switched, settings, roots: null, verify: false };
}
