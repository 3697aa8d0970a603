// The entry of the script dist/program.js.
export { runCommandLine } from "../src/cli/program.ts";
export { main } from "../src/main.ts";
export * as plugin from "../src/plugin.ts";
