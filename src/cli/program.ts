// The command line. Each subcommand is imported when it is used, so that none pays for the others.
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { printable } from "../../tui/views/text/printable.ts";
import { type Attempt, EXIT, failureOf } from "../failure.ts";
import { NODE_HOST } from "../hosts/node/host.ts";
import {
  addSharedOptions,
  type CliContext,
  choosesPasses,
  contextOf,
  type FlagDefaults,
  type Flags,
  repeated,
} from "./flags.ts";
import { complain } from "./output.ts";

/** Returns the exit status. */
export async function runCommandLine(argv: readonly string[]): Promise<number> {
  if (argv[0] === "xic") return runXic(argv.slice(1));
  let status: number = EXIT.fine;
  const program = addSharedOptions(new Command("xi-repl"))
    .description(
      "A debugger for a compiler. With no command, it opens the debugger: xi-repl [FILE] [-c CMD]… [--script PATH]",
    )
    .version(manifest.version)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text, write) => write(text.split("\n").map(printable).join("\n")) })
    .exitOverride();

  /** Runs a subcommand about `path`, and tells the user of whatever it throws. */
  async function perform(
    name: string,
    path: string | undefined,
    work: (context: CliContext) => Promise<number>,
    defaults?: FlagDefaults,
  ): Promise<void> {
    const flags = program.opts<Flags>();
    let attempt: Attempt | null = null;
    try {
      const context = await contextOf(flags, defaults);
      attempt = path === undefined ? null : { path, config: context.config };
      status = (await work(context)) || status;
    } catch (error) {
      status = complain(name, flags.json === true, await failureOf(NODE_HOST, error, attempt));
    }
  }

  const session: FlagDefaults = {
    async onBadPlugin(error: Error): Promise<void> {
      status = complain("load", false, await failureOf(NODE_HOST, error));
    },
  };

  program
    .command("debug", { isDefault: true })
    .description("step through the compilation of a program (the default)")
    .argument("[file]")
    .option("-c <command>", "run this command and exit; may be repeated", repeated)
    .option("--script <path>", "run the commands in this file and exit")
    .action((file, options) =>
      perform("load", file, async (context) => (await import("./debug.ts")).debug(file, options, context), session),
    );
  program
    .command("check")
    .description("report the errors in programs")
    .argument("<file...>")
    .action((files) =>
      perform("check", files[0], async (context) => (await import("./check.ts")).checkCommand(files, context)),
    );
  program
    .command("run")
    .description("run a program, by default in the IR interpreter after the last IR pass")
    .argument("<file>")
    .argument("[arg...]", "the program's arguments, after --")
    .addOption(new Option("--at <pass>", "run the code as this pass leaves it").conflicts("native"))
    .option("--native", "link it, and run the binary")
    .action((file, args, options) => {
      const how = { ...options, choosesPasses: choosesPasses(program.opts()) };
      return perform("run", file, async (context) => (await import("./run.ts")).run(file, args, how, context));
    });
  program
    .command("build")
    .description("compile and link programs, with .o and .c files")
    .argument("<file...>")
    .option("-o <out>", "the file to write, or - for standard output")
    .addOption(new Option("-S", "write assembly").conflicts(["c", "emit"]))
    .addOption(new Option("-c", "write an object file").conflicts("emit"))
    .option("--emit <form>", "write the optimized program as ir, llvm, c, bril or bril-json")
    .action((files, options) => {
      const build = async (context: CliContext): Promise<number> =>
        (await import("./build.ts")).buildCommand(files, options, context);
      return perform("build", files[0], build, { defaults: ["verify=off"] });
    });
  program
    .command("compare")
    .description("run a program after every pass and natively, and compare")
    .argument("<file>")
    .argument("[arg...]", "the program's arguments, after --")
    .option("--input <path>", "the program's standard input")
    .option("--against <file>", "compare with your own compiler's IR, assembly, object file or binary instead")
    .action((file, args, options) =>
      perform("compare", file, async (context) =>
        (await import("./compare.ts")).compareFile(file, args, options, context),
      ),
    );
  program
    .command("bril")
    .description("optimize the Bril JSON on standard input, and write it to standard output")
    .action(() =>
      perform("bril", undefined, async (context) => (await import("./bril.ts")).brilCommand(context), {
        defaults: ["verify=off"],
      }),
    );
  withShrinkOptions(program.command("reduce"))
    .description("shrink a program on which stages differ to a small one on which they still do")
    .argument("<file>")
    .argument("[arg...]", "the program's arguments, after --")
    .option("--input <path>", "the program's standard input")
    .action((file, args, options) =>
      perform("reduce", file, async (context) =>
        (await import("./reduce.ts")).reduceCommand(file, args, options, context),
      ),
    );
  withShrinkOptions(program.command("fuzz"))
    .description("look for a program on which a filter or a plug-in goes wrong, and shrink it")
    .option("--seed <n>", "of the first random program", wholeNumber, 1)
    .option("--count <n>", "how many random programs to try", wholeNumber, 200)
    .addOption(
      new Option("--language <name>", "by default bril for a filter, and otherwise xi").choices(["xi", "bril"]),
    )
    .option("--extensions <a,b>", "which of memory, char and ssa the Bril may use, or none", "memory")
    .action((options) =>
      perform("fuzz", undefined, async (context) => (await import("./reduce.ts")).fuzzCommand(options, context)),
    );
  program
    .command("lesson")
    .description("list the lessons, or take one; an instructor's is given by its folder")
    .argument("[name]")
    .option("-c <command>", "run this command in the lesson and exit; may be repeated", repeated)
    .option("--script <path>", "run the commands in this file and exit")
    .action((name, options) =>
      perform("lesson", undefined, async (context) =>
        (await import("./lesson.ts")).lessonCommand(name, options, context),
      ),
    );
  program
    .command("homework")
    .description("take or resume a homework sheet")
    .argument("<sheet>")
    .requiredOption("--student <id>", "who takes it; each student has questions of their own")
    .option("-o <answers>", "the file that the answers are saved in; by default ID.answers.json")
    .option("-c <command>", "run this command in the homework and exit; may be repeated", repeated)
    .option("--script <path>", "run the commands in this file and exit")
    .action((sheet, options) =>
      perform("homework", undefined, async (context) =>
        (await import("./homework.ts")).homeworkCommand(sheet, options, context),
      ),
    );
  program
    .command("grade")
    .description("mark the answers to a homework sheet")
    .argument("<sheet>")
    .argument("<answers...>")
    .addOption(new Option("--format <format>", "what to print").choices(["csv", "gradescope"]).default("csv"))
    .action((sheet, answers, { format }) =>
      perform("grade", undefined, async (context) =>
        (await import("./homework.ts")).gradeCommand(sheet, answers, format, context),
      ),
    );
  program
    .command("passes")
    .description("list every pass, with its choices and its level")
    .action(() => perform("passes", undefined, async (context) => (await import("./passes.ts")).passes(context)));
  program
    .command("doctor")
    .description("check the toolchain, the collector and the terminal")
    .action(() => perform("doctor", undefined, async (context) => (await import("./doctor.ts")).doctor(context)));
  program
    .command("xic")
    .description("the course's compiler interface; see xi-repl xic --help")
    .argument("[arg...]")
    .allowUnknownOption()
    .action(() => program.error("error: xic has options of its own, so it must come first"));

  try {
    await program.parseAsync(argv, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.fine : EXIT.usage;
    throw error;
  }
}

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError("It must be a whole number, of at most 9 digits.");
  return Number(text);
}

function withShrinkOptions(command: Command): Command {
  return command
    .option("-o <out>", "the file to write the small program to; by default, standard output")
    .option("--seconds <n>", "how long to go on shrinking", wholeNumber, 120);
}

/** Its options, such as `-libpath` and `-O-no-cf`, are none that commander can read. */
async function runXic(argv: readonly string[]): Promise<number> {
  try {
    return await (await import("./xic.ts")).xic(argv);
  } catch (error) {
    return complain("xic", false, await failureOf(NODE_HOST, error));
  }
}
