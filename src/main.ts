#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { printLines } from "./cli/output.ts";
import { runCommandLine } from "./cli/program.ts";
import { failureOf } from "./failure.ts";

// Trees may be 1,000 deep, and each level takes several frames. This is half of the usual 8 MiB stack.
setFlagsFromString("--stack-size=4000");

for (const stream of [process.stdout, process.stderr]) {
  // Whoever was reading has seen enough, as `head` does.
  stream.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));
}

process.on("uncaughtException", async (error) => {
  const { lines, status } = await failureOf(error);
  // Printed last of all, when the terminal is the user's again.
  process.on("exit", () => printLines(lines, process.stderr));
  process.exit(status);
});

process.exitCode = await runCommandLine(process.argv.slice(2));
