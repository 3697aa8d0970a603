// The command line of `npm run fuzz`.
import { Command, InvalidArgumentError, Option, type OptionValues } from "commander";
import { UserError } from "../../compiler/core/errors.ts";
import { counted, namesOf } from "../../compiler/core/words.ts";
import { DIALECTS } from "../../compiler/languages/xi/dialects.ts";
import { OUTPUT_FORMATS } from "../../compiler/output/formats.ts";
import type { Level } from "../../compiler/pipeline/options.ts";
import { sourceText } from "../../compiler/shrink/phrase.ts";
import { drawCase, flagsOf, pathOf, type Settings } from "./case.ts";
import { type Campaign, type Finding, fuzz, shrunk, Tally } from "./fuzz.ts";

const PROGRESS_EVERY = 250;

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError("It must be a whole number of at most nine digits.");
  return Number(text);
}

function addSetting(text: string, settings: Settings = {}): Settings {
  const [, key, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (key === undefined) throw new InvalidArgumentError("It must be KEY=VALUE.");
  return { ...settings, [key]: value };
}

const COMMAND = new Command("npm run fuzz --")
  .description(
    "Compiles random programs under random options, and compares every stage and the native binary with the first " +
      "stage. A failure is shrunk and printed. The exit status is 1 if there was one.",
  )
  .option("--seed <N>", "the first program's seed; the others follow it", wholeNumber, 1)
  .option("--count <N>", "how many programs", wholeNumber, 1000)
  .addOption(new Option("--dialect <NAME>", "only this dialect; else the seeds take turns").choices(namesOf(DIALECTS)))
  .option("--bug <NAME>", "switch on a classic mistake, and stop when it is caught")
  .option("--set <KEY=VALUE>", "hold a setting fixed; may be repeated", addSetting)
  .addOption(new Option("--level <N>", "use this level's own passes").choices(["0", "1", "2"]))
  .option("--passes <a,b,c>", "use these optional IR passes")
  .addOption(
    new Option("--emit <FORM>", "also run each program in this form").choices(OUTPUT_FORMATS.map((e) => e.name)),
  )
  .option("--no-native", "leave out the native runs")
  .option("--no-shrink", "print failures as they were found")
  .option("--print", "print the programs and their options, and run nothing")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));

function campaignOf(flags: OptionValues): Campaign {
  return {
    seed: flags.seed,
    count: flags.count,
    native: flags.native,
    level: flags.level === undefined ? undefined : (Number(flags.level) as Level),
    passes: flags.passes?.split(",").filter((name: string) => name !== ""),
    settings: { ...flags.set, ...(flags.dialect && { dialect: flags.dialect }), ...(flags.bug && { bug: flags.bug }) },
    format: flags.emit,
  };
}

function repeatCommand(seed: number, flags: OptionValues): string {
  const sets = Object.entries(campaignOf(flags).settings ?? {}).map(([key, value]) => `--set ${key}=${value}`);
  const held = ["level", "passes", "emit"].flatMap((key) => (key in flags ? [`--${key} ${flags[key] || '""'}`] : []));
  return ["npm run fuzz -- --seed", seed, "--count 1", ...held, ...sets].join(" ");
}

/** The report is itself a source file. */
function report({ tested, failure }: Finding, flags: OptionValues): string {
  const notes = [
    `${failure.kind} in ${failure.culprit}: ${failure.detail}`,
    `repeat: ${repeatCommand(tested.seed, flags)}`,
    `or save this as ${pathOf(tested)}: xi-repl compare ${pathOf(tested)} ${flagsOf(tested).join(" ")}`,
  ];
  return `${notes.join("\n").replace(/^/gm, "// ")}\n${sourceText(tested.program)}`;
}

async function run(flags: OptionValues): Promise<number> {
  const campaign = campaignOf(flags);
  const tally = new Tally();
  const seen = new Set<string>();
  let failures = 0;
  let announced = 0;
  for await (const findings of fuzz(campaign, tally)) {
    for (const finding of findings) {
      const { kind, culprit, detail } = finding.failure;
      failures++;
      // One fault tends to show in many programs, and shrinking is slow.
      if (seen.has(kind + culprit)) console.log(`// seed ${finding.tested.seed}: ${kind} in ${culprit}: ${detail}`);
      else console.log(report(flags.shrink ? await shrunk(finding) : finding, flags));
      seen.add(kind + culprit);
    }
    if (flags.bug && failures > 0) break;
    if (tally.programs < announced + PROGRESS_EVERY) continue;
    announced = tally.programs;
    console.error(`${announced} of ${campaign.count}…`);
  }
  for (const message of tally.missingTools) console.error(`Some native runs were left out: ${message}`);
  const { programs, trapped, abandoned, nativeRuns } = tally;
  const facts = `${trapped} trapped, ${abandoned} ran too long, ${nativeRuns} native runs`;
  console.log(`// ${counted(programs, "program")} (${facts}): ${counted(failures, "failure")}`);
  return failures > 0 ? 1 : 0;
}

function print(campaign: Campaign): number {
  for (let seed = campaign.seed; seed < campaign.seed + campaign.count; seed++) {
    const tested = drawCase(seed, campaign);
    console.log(`// seed ${seed}: ${flagsOf(tested).join(" ")}\n${sourceText(tested.program)}`);
  }
  return 0;
}

export async function main(): Promise<void> {
  const flags = COMMAND.parse().opts();
  try {
    process.exitCode = flags.print ? print(campaignOf(flags)) : await run(flags);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    console.error(`error: ${error.message}`);
    process.exitCode = 2;
  }
}
