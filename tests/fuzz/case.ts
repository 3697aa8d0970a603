// One random test: a program, and the options to compile it with. All choices come from the compiler's own tables.

import { OptionError } from "../../compiler/core/errors.ts";
import { Random } from "../../compiler/core/random.ts";
import { namesOf } from "../../compiler/core/words.ts";
import { DIALECTS, type Dialect } from "../../compiler/languages/xi/dialects.ts";
import { generateProgram } from "../../compiler/languages/xi/random/generate.ts";
import { OUTPUT_FORMATS } from "../../compiler/output/formats.ts";
import { optionalPasses } from "../../compiler/pipeline/choose-passes.ts";
import { DEFAULT_OPTIONS, type Level } from "../../compiler/pipeline/options.ts";
import { isOptionalIr, passesAt } from "../../compiler/pipeline/passes.ts";
import { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import { CHOICES, settingsOf } from "../../compiler/pipeline/settings.ts";
import { type Phrase, sourceText } from "../../compiler/shrink/phrase.ts";
import { targetFor } from "../../compiler/targets/index.ts";
import { SYSTEMS } from "../../compiler/targets/systems.ts";
import { defaultPlatform } from "../../runtime/toolchain/platform.ts";

export type Settings = Readonly<Record<string, string>>;

export interface Case {
  readonly seed: number;
  readonly dialect: Dialect;
  readonly program: Phrase;
  readonly level: Level;
  readonly passes: readonly string[] | null;
  readonly settings: Settings;
  /** An output format whose output is run too. */
  readonly format: string | null;
}

/** What the user holds fixed while the rest is drawn. */
export interface Fixed {
  readonly level?: Level;
  readonly passes?: readonly string[];
  readonly settings?: Settings;
  readonly format?: string;
}

/** Most formats need a run of a C compiler for each program, which costs as much as several whole cases. */
const FORMAT_SHARE = 0.04;
/** Another system's code runs only in the simulator. */
const OTHER_SYSTEM_SHARE = 0.2;
/** `bug` and `lftr` are never drawn: their other values may change what a program does. */
const DRAWN_APART = ["bug", "lftr", "dialect", "registers", "os"];
const OPTIONAL_PASSES = optionalPasses(DEFAULT_OPTIONS);
const IR_PASSES = OPTIONAL_PASSES.filter(({ to }) => to === "ir").map(({ name }) => name);

export function drawCase(seed: number, fixed: Fixed = {}): Case {
  const random = new Random(seed);
  const dialect = DIALECTS.find(({ name }) => name === fixed.settings?.dialect) ?? DIALECTS[seed % DIALECTS.length];
  const program = generateProgram(random, dialect);
  const level = random.pick<Level>([0, 1, 1, 1, 2, 2, 2]);
  const passes = random.chance(0.55) ? drawPasses(random) : null;
  const format = random.chance(FORMAT_SHARE) ? random.pick(OUTPUT_FORMATS).name : null;
  return {
    seed,
    dialect,
    program,
    level: fixed.level ?? level,
    passes: fixed.passes ?? (fixed.level === undefined ? passes : null),
    settings: drawSettings(random, { dialect: random.pick(["auto", dialect.name]), ...fixed.settings }),
    format: fixed.format ?? format,
  };
}

/** Any order at all, or a real schedule with gaps and strangers: some passes find work only after others. */
function drawPasses(random: Random): string[] {
  if (random.chance(0.55)) return random.several(1, 12, () => random.pick(IR_PASSES));
  return namesOf(passesAt(random.pick<Level>([1, 2])).filter(isOptionalIr))
    .filter(() => random.chance(0.6))
    .flatMap((name) => (random.chance(0.15) ? [name, random.pick(IR_PASSES)] : [name]));
}

function drawSettings(random: Random, fixed: Settings): Settings {
  for (let attempt = 1; ; attempt++) {
    const drawn = CHOICES.filter(({ key }) => !DRAWN_APART.includes(key) && random.chance(0.67)).map(
      ({ key, values }) => [key, random.pick(Object.keys(values))],
    );
    const settings = { ...Object.fromEntries(drawn), ...fixed };
    try {
      const { allocatable } = targetFor(settingsOf({ ...DEFAULT_OPTIONS, settings }));
      const registers = random.pick([3, random.between(4, 6), random.between(3, allocatable.length), "all", "all"]);
      const os = random.chance(OTHER_SYSTEM_SHARE) ? random.pick(SYSTEMS).os : defaultPlatform().os;
      return { registers: String(registers), os, ...settings };
    } catch (error) {
      // Not every target has every ABI.
      if (!(error instanceof OptionError) || attempt === 100) throw error;
    }
  }
}

export function pathOf({ dialect }: Case): string {
  return `fuzz${dialect.sourceEnding}`;
}

export function pipelineOf(tested: Case): Pipeline {
  const { program, level, passes, settings } = tested;
  return new Pipeline(
    { path: pathOf(tested), text: sourceText(program) },
    { ...DEFAULT_OPTIONS, level, passes, settings },
  );
}

/** The options, as xi-repl's command line takes them. */
export function flagsOf({ level, passes, settings }: Case): string[] {
  const sets = Object.entries(settings).map(([key, value]) => `--set ${key}=${value}`);
  return [`-O${level}`, ...(passes ? [`--passes ${passes.join(",") || '""'}`] : []), ...sets];
}
