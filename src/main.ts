import { printLines } from "./cli/output.ts";
import { runCommandLine } from "./cli/program.ts";
import { failureOf } from "./failure.ts";
import { NODE_HOST } from "./hosts/node/host.ts";
import { onUncaught } from "./hosts/node/uncaught.ts";

export async function main(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    // Whoever was reading has seen enough, as `head` does.
    stream.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));
  }

  onUncaught(async (error) => {
    const { lines, status } = await failureOf(NODE_HOST, error);
    // Printed last of all, when the terminal is the user's again.
    process.on("exit", () => printLines(lines, process.stderr));
    process.exit(status);
  });

  process.exitCode = await runCommandLine(process.argv.slice(2));
  // A plug-in may have left a timer running. Once all is written, nothing is worth waiting for.
  process.stderr.write("", () => process.stdout.write("", () => setTimeout(() => process.exit(), 0).unref()));
}
