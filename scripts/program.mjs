// The entry of the script dist/program.js.
export { runCommandLine } from "../src/cli/program.ts";
export { leaveBuildsUntuned } from "../src/hosts/node/v8-flags.ts";
export { main } from "../src/main.ts";
export * as plugin from "../src/plugin.ts";
