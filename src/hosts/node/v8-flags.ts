// Every flag that V8 is given. Once one has changed, V8 refuses all cached bytecode, that of Node's own modules too, so
// each is set as late as it can be.
import { setFlagsFromString } from "node:v8";

/**
 * V8's defaults suit a program that runs a little code for long. A build runs much code for a short time each, and V8
 * would spend as long on optimizing it as on running it. The debugger and the interpreters gain nothing from these.
 * Each has the processor time that leaving it out would add, on 10,000 lines unless it says otherwise.
 */
const FOR_A_BUILD = [
  // 11%
  "--max-inlined-bytecode-size=80 --max-inlined-bytecode-size-cumulative=160",
  // 12%
  "--no-turbo-inline-array-builtins",
  // 3%
  "--no-turbo-loop-peeling",
  // 2%: each change of mind about where objects are allocated throws optimized code away.
  "--no-allocation-site-pretenuring",
  // 7% on 1,500 lines: optimize after twice the usual work.
  "--interrupt-budget=130000",
];

/** The same, on 100 lines. */
const FOR_A_SMALL_BUILD = [
  // 30%: it ends before optimized code has paid for itself.
  "--no-turbofan",
  // 7%: a full collection would run while the output is written.
  "--no-incremental-marking-task",
];

/** About 900 lines, at which both take the same time. */
const MOST_BYTES_IN_A_SMALL_BUILD = 20_000;

/** Each version of V8 has its own flags, and those for a build are Node 20's. */
let tunesBuilds = process.versions.v8.startsWith("11.");

/** For the run that makes the cached bytecode, which has to serve under V8's own flags. */
export function leaveBuildsUntuned(): void {
  tunesBuilds = false;
}

export function tuneV8ForBuild(sourceBytes: number): void {
  if (!tunesBuilds) return;
  setFlagsFromString((sourceBytes <= MOST_BYTES_IN_A_SMALL_BUILD ? FOR_A_SMALL_BUILD : FOR_A_BUILD).join(" "));
}

/** By default the heap may grow to four times what is in use, before it is collected. */
export function growHeapSlowly(): void {
  setFlagsFromString("--heap-growing-percent=12");
}

export function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  process.getBuiltinModule("node:vm").runInNewContext("gc()");
}
