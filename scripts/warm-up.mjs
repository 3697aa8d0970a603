// `warm-up.mjs COMMAND` does what users mostly do with that command's script, so that V8 compiles those functions,
// and then saves their bytecode.
import { rmSync } from "node:fs";
import { program, writeCache } from "../dist/load.js";

const OUTPUT = "dist/warm-up.s";
const VARIED = ["inline", "ranges", "unroll", "select", "spill", "tiling", "simplify", "gvn-memory", "promote", "pre"];

const build = (level, name) => ["build", level, "-S", "-o", OUTPUT, `examples/${name}.xi`];
const debug = (...commands) => ["examples/licm.xi", ...commands.flatMap((command) => ["-c", command])];

const RUNS = {
  build: [["check", "examples/gcd.xi"], build("-O1", "osr"), ...VARIED.map((name) => build("-O2", name))],
  debug: [debug(":step", ":goto ssa", ":step", ":goto regalloc", ":intervals", ":goto emit", ":run")],
};

program.leaveBuildsUntuned();
for (const argv of RUNS[process.argv[2]]) await program.runCommandLine(argv);
rmSync(OUTPUT, { force: true });
writeCache();
