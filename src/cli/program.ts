// The command line. Each subcommand is imported when it is used, so that none pays for the others.
import { Command, CommanderError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { printable } from "../../tui/views/printable.ts";
import { type Attempt, EXIT, failureOf } from "../failure.ts";
import { addSharedOptions, type Context, contextOf, type Flags, repeated } from "./flags.ts";
import { complain } from "./output.ts";

/** Returns the exit status. */
export async function runCommandLine(argv: readonly string[]): Promise<number> {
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
    work: (context: Context) => Promise<number>,
    defaults?: string[],
  ): Promise<void> {
    const flags = program.opts<Flags>();
    let attempt: Attempt | null = null;
    try {
      const context = await contextOf(flags, defaults);
      attempt = path === undefined ? null : { path, config: context.config };
      status = await work(context);
    } catch (error) {
      status = complain(name, flags.json === true, await failureOf(error, attempt));
    }
  }

  program
    .command("debug", { isDefault: true })
    .description("step through the compilation of a program (the default)")
    .argument("[file]")
    .option("-c <command>", "run this command and exit; may be repeated", repeated)
    .option("--script <path>", "run the commands in this file and exit")
    .action((file, options) =>
      perform("load", file, async (context) => (await import("./debug.ts")).debug(file, options, context)),
    );
  program
    .command("check")
    .description("report the errors in programs")
    .argument("<file...>")
    .action((files) =>
      perform("check", files[0], async (context) => (await import("./check.ts")).check(files, context)),
    );
  program
    .command("run")
    .description("run a program, by default in the IR interpreter after the last IR pass")
    .argument("<file>")
    .argument("[arg...]", "the program's arguments, after --")
    .addOption(new Option("--at <pass>", "run the code as this pass leaves it").conflicts("native"))
    .option("--native", "link it, and run the binary")
    .action((file, args, options) =>
      perform("run", file, async (context) => (await import("./run.ts")).run(file, args, options, context)),
    );
  program
    .command("build")
    .description("compile and link .xi, .o and .c files")
    .argument("<file...>")
    .option("-o <out>", "the file to write, or - for standard output")
    .addOption(new Option("-S", "write assembly").conflicts(["c", "emit"]))
    .addOption(new Option("-c", "write an object file").conflicts("emit"))
    .option("--emit <form>", "write the optimized program as ir, llvm or c")
    .action((files, options) =>
      perform("build", files[0], async (context) => (await import("./build.ts")).build(files, options, context), [
        "verify=off",
      ]),
    );
  program
    .command("compare")
    .description("run a program after every pass and natively, and compare")
    .argument("<file>")
    .argument("[arg...]", "the program's arguments, after --")
    .option("--input <path>", "the program's standard input")
    .action((file, args, options) =>
      perform("compare", file, async (context) =>
        (await import("./compare.ts")).compareFile(file, args, options, context),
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

  try {
    await program.parseAsync(argv, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.fine : EXIT.usage;
    throw error;
  }
}
