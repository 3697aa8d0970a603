// `npm run bench`
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Argument, Command } from "commander";
import { UserError } from "../../compiler/core/errors.ts";
import { measureAllocators } from "./allocators.ts";
import { measureCode, measureInterpreter } from "./code.ts";
import { measureCompiler } from "./compile.ts";
import { measureDebugger } from "./debugger.ts";
import { measureGrammar } from "./grammar.ts";
import { type Bench, INTERRUPTED } from "./measure.ts";
import { measurePasses } from "./passes.ts";
import { measureStartup, measureStepping } from "./screen.ts";

const PARTS: Readonly<Record<string, readonly [summary: string, measure: (bench: Bench) => void | Promise<void>]>> = {
  code: ["the time of our -O2 binary over that of clang -O3", measureCode],
  passes: ["the time with each default pass over that without it, where it changes the code", measurePasses],
  compile: ["the time of build -O2 -S on generated programs", measureCompiler],
  debugger: ["the time to look at one function of 10,000 lines, over that of build -O1 -S", measureDebugger],
  grammar: [
    "the time to the LALR table of a grammar of C, over that of bison; and stepping through it",
    measureGrammar,
  ],
  interpreter: ["the time of the IR interpreter over that of the gcc -O2 binary", measureInterpreter],
  startup: ["the time to start, over that of node -e 0", measureStartup],
  stepping: ["from key to frame, in a long function at -O1 and -O2, at 160x48; 95th percentile", measureStepping],
  allocators: ["totals over the programs at -O2, and native time over that of linear", measureAllocators],
};

export async function main(): Promise<void> {
  const summaries = Object.entries(PARTS).map(([name, [summary]]) => `  ${name.padEnd(13)}${summary}`);
  const command = new Command("npm run bench --")
    .description("Measures xi-repl, and prints each figure beside its target. Lower is better.")
    .addArgument(new Argument("[PART...]", "by default, all").choices(Object.keys(PARTS)))
    .option("--quick", "small sizes and one round: shows that it works, but the figures mean nothing", false)
    .addHelpText("after", `\nParts:\n${summaries.join("\n")}`)
    .parse();
  const bench = { folder: mkdtempSync(join(tmpdir(), "xi-bench-")), quick: command.opts().quick };
  process.on("exit", () => rmSync(bench.folder, { recursive: true, force: true }));
  process.on("SIGINT", () => process.exit(INTERRUPTED));
  if (bench.quick) console.log("A quick run: these figures mean nothing.\n");
  for (const name of command.args.length > 0 ? command.args : Object.keys(PARTS)) {
    const [summary, measure] = PARTS[name];
    console.log(`${name}: ${summary}`);
    try {
      await measure(bench);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      console.error(`error: ${error.message}`);
      process.exitCode = 1;
    }
    console.log();
  }
}
