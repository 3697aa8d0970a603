// Compiles one case with the verifiers on, and holds the program's behaviour after each stage against the first.

import { UserError } from "../../compiler/core/errors.ts";
import { OUTPUT_FORMATS } from "../../compiler/output/formats.ts";
import { fingerprintOf } from "../../compiler/pipeline/code.ts";
import { DEFAULT_OPTIONS } from "../../compiler/pipeline/options.ts";
import { CompilerFault, Pipeline } from "../../compiler/pipeline/pipeline.ts";
import { settingsOf } from "../../compiler/pipeline/settings.ts";
import { type Unit, unitOf } from "../../compiler/pipeline/unit.ts";
import { targetFor } from "../../compiler/targets/index.ts";
import { runToEnd } from "../../runtime/run.ts";
import { hostOs } from "../../runtime/toolchain/platform.ts";
import { TRAPS } from "../../runtime/vm/end.ts";
import { NODE_HOST } from "../../src/hosts/node/host.ts";
import { buildOf, type End } from "../../src/running.ts";
import { type Case, pipelineOf } from "./case.ts";
import { type Build, hostPlatform } from "./native.ts";

export interface Behaviour {
  readonly stdout: string;
  /** "exit", a trap's words, or what else stopped it. */
  readonly end: string;
}

export interface Failure {
  /** The pass or format to blame, or "native". */
  readonly culprit: string;
  /** Different behaviour, or a pass that threw or left invalid code. */
  readonly kind: "difference" | "fault";
  readonly detail: string;
}

type Checked =
  | { readonly kind: "failed"; readonly failure: Failure }
  /** The program is no test: it is ill typed or runs too long, as many are while one is being shrunk. */
  | { readonly kind: "void"; readonly rejected: boolean; readonly why: string }
  /** All is well so far. What is left needs the toolchain. */
  | { readonly kind: "agreed"; readonly expected: Behaviour; readonly builds: readonly Build[] };

const FIRST_RUN_INSTRUCTIONS = 500_000;
const RUNAWAY_FACTOR = 100;
const MEMORY_BYTES = 1 << 26;

export function behaviourOf({ stdout, end }: { stdout: Uint8Array; end: End }): Behaviour {
  const words = "words" in end ? end.words.trim() : "detail" in end ? `crash: ${end.detail}` : end.kind;
  return { stdout: Buffer.from(stdout).toString(), end: words };
}

export function differenceOf(culprit: string, expected: Behaviour, actual: Behaviour): Failure | null {
  if (expected.stdout === actual.stdout && expected.end === actual.end) return null;
  const [want, got] = [expected, actual].map(({ stdout, end }) => [...stdout.split("\n").slice(0, -1), `(${end})`]);
  const at = want.findIndex((line, i) => line !== got[i]);
  const detail = at < 0 ? "there is more output" : `line ${at + 1} of the output is ${got[at]}, not ${want[at]}`;
  return { culprit, kind: "difference", detail };
}

function interpret(unit: Unit, instructions: number): Behaviour & { readonly executed: number } {
  const limits = { instructions, memoryBytes: MEMORY_BYTES };
  const result = runToEnd(unit, { host: NODE_HOST, args: ["fuzz.xi"], input: new Uint8Array(), limits });
  return { ...behaviourOf(result), executed: result.counts.instructions };
}

/** With `until`, it stops after the last run of that pass. */
export function check(tested: Case, until: string | null = null): Checked {
  const pipeline = pipelineOf(tested);
  const { stages, firstCodeIndex, lastIrIndex } = pipeline;
  const last = stages.findLastIndex(({ pass }) => pass.name === until);
  const unit = unitOf(pipeline.source);
  let culprit = stages[firstCodeIndex].pass.name;
  try {
    for (const stage of stages.slice(0, firstCodeIndex + 1)) pipeline.run(stage, unit);
    const expected = interpret(unit, FIRST_RUN_INSTRUCTIONS);
    if (["limit", TRAPS.memory, TRAPS.stack].includes(expected.end))
      return { kind: "void", rejected: false, why: expected.end };
    const compare = (code: Unit): Failure | null =>
      differenceOf(culprit, expected, interpret(code, RUNAWAY_FACTOR * (expected.executed + 1000)));

    const builds: Build[] = [];
    let fingerprint = "";
    for (let index = firstCodeIndex + 1; index <= (last < 0 ? stages.length - 1 : last); index++) {
      culprit = stages[index].pass.name;
      pipeline.run(stages[index], unit);
      if (unit.assembly) {
        const build = buildOf(unit);
        if (build.platform.os === hostOs()) builds.push({ culprit: "native", ...build });
        break;
      }
      const previous = fingerprint;
      fingerprint = fingerprintOf(unit);
      let failure = fingerprint === previous ? null : compare(unit);
      if (!failure && index === lastIrIndex && tested.format !== null) {
        culprit = `--emit ${tested.format}`;
        const emitted = emit(tested.format, unit, pipeline);
        if (emitted && "inputs" in emitted) builds.push({ ...emitted, culprit });
        else if (emitted) failure = compare(emitted);
      }
      if (failure) return { kind: "failed", failure };
    }
    return { kind: "agreed", expected, builds };
  } catch (error) {
    if (error instanceof UserError && !unit.checked) return { kind: "void", rejected: true, why: error.message };
    const blamed = error instanceof CompilerFault ? error.stage.pass.name : culprit;
    return { kind: "failed", failure: { culprit: blamed, kind: "fault", detail: String(error) } };
  }
}

/** C and LLVM IR go to the toolchain. Anything else is a language that the compiler reads back. */
function emit(name: string, { ir, source }: Unit, { options }: Pipeline): Omit<Build, "culprit"> | Unit | null {
  const format = OUTPUT_FORMATS.find((candidate) => candidate.name === name);
  if (!format || !ir) throw new Error(`there is no format ${name}`);
  const { extension } = format;
  const text = format.print(ir, source, targetFor(settingsOf(DEFAULT_OPTIONS)));
  if (extension === ".c" || extension === ".ll") {
    const platform = hostPlatform();
    return platform && { platform, abi: "2011", inputs: [{ text, extension }] };
  }
  const reader = new Pipeline({ path: `fuzz${extension}`, text }, options);
  return reader.compile(reader.firstCodeIndex);
}
