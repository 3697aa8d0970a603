import { setFlagsFromString } from "node:v8";
import { printLines } from "./cli/output.ts";
import { runCommandLine } from "./cli/program.ts";
import { failureOf } from "./failure.ts";
import { NODE_HOST } from "./hosts/node/host.ts";
import { onUncaught } from "./hosts/node/uncaught.ts";

// A build runs much code for a short time each, and V8 would spend longer on optimizing it than on running it. So it
// is told to optimize later and less. Each version of V8 has its own flags; these are Node 20's.
if (process.argv[2] === "build" && process.versions.v8.startsWith("11.")) {
  setFlagsFromString("--interrupt-budget=400000 --no-use-osr --no-turbo-loop-peeling --no-turbo-inline-array-builtins");
  setFlagsFromString("--max-inlined-bytecode-size=80 --max-inlined-bytecode-size-cumulative=160 --always-sparkplug");
  // It also makes garbage fast, in bursts too small to share among threads.
  setFlagsFromString("--semi-space-growth-factor=16 --no-parallel-scavenge");
}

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
