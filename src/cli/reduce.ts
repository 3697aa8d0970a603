// `xi-repl reduce` and `xi-repl fuzz`. The program goes to standard output, and what it shows to standard error.
import { extname } from "node:path";
import { UserError, unknownOption } from "../../compiler/core/errors.ts";
import { counted, listOf, namesOf } from "../../compiler/core/words.ts";
import { FILTER } from "../../compiler/languages/bril/filter/pass.ts";
import { brilJson } from "../../compiler/languages/bril/print.ts";
import { BRIL_EXTENSIONS } from "../../compiler/languages/bril/random/generate.ts";
import { readBril } from "../../compiler/languages/bril/read/read.ts";
import { BRIL_JSON, isBril, languageOf } from "../../compiler/pipeline/languages.ts";
import type { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import { writeAtomically } from "../../runtime/toolchain/atomic-write.ts";
import { changeOfBehaviour } from "../../tui/views/runs/runs.ts";
import { printable } from "../../tui/views/text/printable.ts";
import { stageRunOf } from "../commands/run.ts";
import { limitsOf, pipelineFor, requireBrilForFilters } from "../config.ts";
import { EXIT, UsageError } from "../failure.ts";
import { linesOf, MAX_INPUT_BYTES, readSource } from "../files.ts";
import { NODE_FILES } from "../hosts/node/files.ts";
import { NODE_HOST } from "../hosts/node/host.ts";
import { describeEnd } from "../running.ts";
import { interpret, NATIVE } from "../session/compare.ts";
import {
  type Counterexample,
  findCounterexample,
  generatedBril,
  generatedXi,
  settingsForGenerated,
  shrinkCounterexample,
} from "../session/counterexample.ts";
import { defectOn, meaningOf, type StagesUnderTest } from "../session/defects.ts";
import { requireShrinkable } from "../session/shrinkable.ts";
import type { Work } from "../session/work.ts";
import { checkedOutput } from "./build.ts";
import type { CliContext } from "./flags.ts";
import { answer, printJson, printLines } from "./output.ts";

interface ShrinkFlags {
  readonly o?: string;
  readonly seconds: number;
}

interface FuzzFlags extends ShrinkFlags {
  readonly seed: number;
  readonly count: number;
  readonly language?: "xi" | "bril";
  readonly extensions: string;
}

/** Shows progress on a terminal, and turns Ctrl-C into a signal that the work can answer. */
async function withWork<Result>(use: (work: Work) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort();
  const report = (progress: string): void => void (process.stderr.isTTY && process.stderr.write(`\r\x1b[K${progress}`));
  process.on("SIGINT", interrupt);
  try {
    return await use({ clock: NODE_HOST.clock, signal: controller.signal, report });
  } finally {
    process.off("SIGINT", interrupt);
    report("");
  }
}

function laterStagesOf({ stages, firstRunnableIndex }: Pipeline): string[] {
  return namesOf(stages.slice(firstRunnableIndex + 1));
}

export async function reduceCommand(
  path: string,
  words: readonly string[],
  flags: ShrinkFlags & { input?: string },
  { config, json }: CliContext,
): Promise<number> {
  requireShrinkable(path);
  requireBrilForFilters(path, config);
  if (flags.o !== undefined) checkedOutput(flags.o, [path], []);
  const source = readSource(NODE_FILES, path);
  const pipeline = pipelineFor(source, config, NODE_HOST);
  const written = pipeline.compile(pipeline.firstRunnableIndex);
  const args = words.length > 0 ? words : (written.own?.usualArguments ?? []);
  const input = flags.input === undefined ? new Uint8Array() : NODE_FILES.read(flags.input, MAX_INPUT_BYTES);
  const conditions = { host: NODE_HOST, args, input, limits: limitsOf(config) };
  const tested = { config, conditions, stages: [...laterStagesOf(pipeline), NATIVE] };

  const found = await withWork(async (work) => {
    const defect = await defectOn(tested, source, work);
    if (defect) return { source, defect };
    if (await meaningOf(tested, written, work))
      throw new UserError("there is nothing to reduce: every stage agrees, on this input");
    const { end } = await interpret(written, conditions, work);
    const why = end.kind === "exit" ? "fails a check that --unsafe leaves out" : describeEnd(end, conditions.limits);
    throw new UserError(`there is nothing to compare with: as it is written, the program ${why}`);
  });
  return (await shrinkAndShow("reduce", tested, found, flags, json)) ?? EXIT.fine;
}

export async function fuzzCommand(flags: FuzzFlags, { config: given, json }: CliContext): Promise<number> {
  const { filters, plugins } = given.options;
  const { seed, count, language = filters.length > 0 ? "bril" : "xi" } = flags;
  const extensions = flags.extensions
    .split(",")
    .filter((name) => name !== "none")
    .map((name) => {
      const known = BRIL_EXTENSIONS.find((each) => each === name);
      if (!known) throw unknownOption("extension of Bril", name, [...BRIL_EXTENSIONS, "none"]);
      return known;
    });
  const path = `generated.${language}`;
  if (language === "xi" && filters.length > 0)
    throw new UsageError("a filter reads Bril, so it does not go with --language xi");
  if (given.analyses.length > 0 && plugins.length + filters.length === 0)
    throw new UsageError("an analysis changes no code, so there is nothing to test");

  const settings = settingsForGenerated(NODE_HOST, given);
  const pipeline = pipelineFor({ path, text: "" }, settings.config, NODE_HOST);
  const own = namesOf(pipeline.stages.filter(({ pass }) => pass.name === FILTER || plugins.includes(pass)));
  if (own.length === 0 && plugins.length > 0) throw new UsageError(`these options do not run ${listOf(plugins)}`);
  const tested = { ...settings, stages: own.length > 0 ? own : laterStagesOf(pipeline) };
  const programs =
    language === "bril"
      ? generatedBril(count, seed, extensions)
      : generatedXi(Math.floor(count / 2), Math.ceil(count / 2), seed);
  const { found, tried } = await withWork((work) => findCounterexample(tested, programs, work));
  if (found) return (await shrinkAndShow("fuzz", tested, found, flags, json)) ?? EXIT.failed;
  const words = `Found nothing: ${own.length > 0 ? listOf(own) : "the passes"} kept the behaviour of ${counted(tried, "program")}. --seed and --count give others.`;
  answer("fuzz", json, [words], { found: false, tried });
  return EXIT.fine;
}

/** Gives an exit status only if it was interrupted. */
async function shrinkAndShow(
  command: string,
  tested: StagesUnderTest,
  first: Counterexample,
  flags: ShrinkFlags,
  json: boolean,
): Promise<number | null> {
  const deadline = NODE_HOST.clock.now() + 1000 * flags.seconds;
  const hasTime = (): boolean => NODE_HOST.clock.now() < deadline;
  const [{ source, defect }, isInterrupted] = await withWork(
    async (work) => [await shrinkCounterexample(tested, first, hasTime, work), work.signal?.aborted] as const,
  );
  const isJson = isBril(languageOf(source.path)) && extname(flags.o ?? "") === BRIL_JSON.extension;
  const text = isJson ? brilJson(readBril(source)) : source.text;

  const [before, after] = [first.source, source].map((each) => linesOf(each.text).length);
  const unfinished = isInterrupted
    ? " That is as far as it had come."
    : hasTime()
      ? ""
      : " The time was up; --seconds gives it longer.";
  const lines = [
    ...problemOf(defect, tested).split("\n"),
    `Reduced from ${counted(before, "line")} to ${after}.${unfinished}`,
  ].map(printable);
  const path = flags.o === "-" ? undefined : flags.o;
  if (path !== undefined) await writeAtomically(path, text);
  if (json) {
    const data = { found: true, pass: defect.stage, program: text, lines: after, args: tested.conditions.args };
    printJson({ command, ok: true, text: lines.join("\n"), data });
  } else {
    if (path === undefined)
      process.stdout.write(process.stdout.isTTY ? `${linesOf(text).map(printable).join("\n")}\n` : text);
    printLines(lines, process.stderr);
  }
  return isInterrupted ? EXIT.interrupted : null;
}

function problemOf(defect: Counterexample["defect"], { conditions }: StagesUnderTest): string {
  if (defect.kind !== "difference")
    return `On this program, ${defect.kind === "fault" ? defect.fault.message : defect.text}`;
  const [right, run] = [defect.expected, defect.actual].map((outcome) =>
    stageRunOf({ pass: defect.stage, outcome, verdict: "differ" }, conditions),
  );
  // The limit that it met is the one at which a run counts as endless, which is none of the user's.
  const wrong = defect.actual.end.kind === "limit" ? { ...run, ending: "does not end" } : run;
  const blame = defect.stage === NATIVE ? "The native binary differs" : `${defect.stage} breaks this program`;
  return `${blame}: ${changeOfBehaviour(right, wrong)}.`;
}
