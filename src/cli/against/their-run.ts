// Runs another compiler's work, interpreted or natively, judges it, and records its calls.

import { demangle } from "../../../compiler/ir/mangle.ts";
import { functionsOf } from "../../../compiler/pipeline/code.ts";
import { settingsOf } from "../../../compiler/pipeline/settings.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { targetFor } from "../../../compiler/targets/index.ts";
import { AT_LIMIT, firstDifferentWord, type TracedRun } from "../../../runtime/calls/fault.ts";
import { type Maker, planFor, type TracePlan } from "../../../runtime/calls/plan.ts";
import { recordCalls } from "../../../runtime/calls/record.ts";
import { Symbols } from "../../../runtime/calls/symbols.ts";
import { type CallTrace, callsOf } from "../../../runtime/calls/trace.ts";
import type { NativeResult, RunOptions } from "../../../runtime/native.ts";
import { withBuildFolder } from "../../../runtime/toolchain/build-folder.ts";
import { type NativeCode, TheirBinary } from "../../../runtime/toolchain/their-binary.ts";
import type { Violation } from "../../../runtime/toolchain/tracer.ts";
import { TRAPS } from "../../../runtime/vm/end.ts";
import { type Config, withSetting } from "../../config.ts";
import { type End, programNameOf, trapOf } from "../../running.ts";
import {
  type Conditions,
  isCutShort,
  type Outcome,
  type ReferenceRun,
  requestFor,
  type Trial,
} from "../../session/compare.ts";
import { abiOf } from "./their-file.ts";

export interface Recording extends TracedRun {
  readonly end: End;
}

export interface TheirRun extends Omit<Trial, "pass"> {
  readonly plan: TracePlan;
  /** Null if it was not needed, or could not be made. */
  readonly recording: Recording | null;
  readonly whyUntraced: string | null;
  /** Of native code. */
  readonly abi: string | null;
  readonly isAbiGuessed?: boolean;
  readonly violations: readonly Violation[];
  /** The line of the assembly at which a signal ended the run, or 0. */
  readonly stoppedAt: number;
}

export interface Ours {
  readonly unit: Unit;
  readonly reference: ReferenceRun;
  readonly conditions: Conditions;
}

export async function runInterpreted(unit: Unit, path: string, ours: Ours): Promise<TheirRun> {
  const { outcome, verdict } = await ours.reference.try(path, unit, {});
  const data = (unit.ir ?? unit.tree)?.data.flatMap(({ name, kind }) => (kind === "global" ? [name] : [])) ?? [];
  const plan = planFor(
    ours.unit,
    new Symbols(
      functionsOf(unit).map(({ linkName }) => linkName),
      data,
    ),
  );
  const isNeeded = verdict !== "agree" && !isCutShort(ours.reference.outcome.end);
  const recording = isNeeded ? await record(unit, outcome, plan, "theirs", ours.conditions) : null;
  return { outcome, verdict, plan, recording, whyUntraced: null, abi: null, violations: [], stoppedAt: 0 };
}

/** Repeats an interpreted run, as far as it went. */
export async function record(
  unit: Unit,
  outcome: Outcome,
  plan: TracePlan,
  side: Maker,
  conditions: Conditions,
): Promise<Recording> {
  const instructions = (outcome.end.kind === "limit" && outcome.counts?.instructions) || conditions.limits.instructions;
  const request = requestFor(unit, { ...conditions, limits: { ...conditions.limits, instructions } });
  return recordingOf(await recordCalls(unit, request, plan, side), plan, outcome);
}

function recordingOf(
  { trace, stdout, end }: { trace: CallTrace; stdout: Uint8Array; end: End },
  plan: TracePlan,
  plain: Outcome,
): Recording {
  // Recording takes time and memory, so it may meet a limit that the plain run did not.
  const atLimit = isCutShort(plain.end) ? AT_LIMIT : null;
  const ending = isCutShort(end) ? atLimit : (trapOf(end) ?? end.kind);
  return { calls: callsOf(trace, plan.probes, stdout.length), stdout, end, ending };
}

export async function runTheirNative(code: NativeCode, config: Config, ours: Ours): Promise<TheirRun> {
  const known = config.options.settings.abi ?? abiOf(code);
  const first = await runWithAbi(code, config, known ?? "2019", ours);
  // The ABIs differ only in their names and in how several results come back.
  const { functions = [], externs = [] } = ours.unit.tree ?? {};
  const matters = [...functions, ...externs].some(({ linkName }) => (demangle(linkName)?.results.length ?? 0) > 1);
  if (known || !matters || first.verdict === "agree") return first;
  const second = await runWithAbi(code, config, "2011", ours);
  if (second.verdict === "agree") return second;
  const oracle = await record(ours.unit, ours.reference.outcome, first.plan, "ours", ours.conditions);
  const isOlder = sharedResults(oracle, second.recording) > sharedResults(oracle, first.recording);
  return { ...(isOlder ? second : first), isAbiGuessed: true };
}

/** How many values two runs have in common, after their first calls with several results. */
function sharedResults(...runs: (Recording | null)[]): number {
  const [a, b] = runs.map((run) => run?.calls.find(({ probe }) => probe.results.length > 1)?.output ?? []);
  return a.filter((value, k) => b[k] && firstDifferentWord(value, b[k]) < 0).length;
}

function runWithAbi(
  code: NativeCode,
  config: Config,
  abi: string,
  { unit, reference, conditions }: Ours,
): Promise<TheirRun> {
  const { args, input, limits } = conditions;
  const options: RunOptions = {
    programName: programNameOf(unit),
    io: { stdin: input },
    limits: { ...limits, milliseconds: 1000 * limits.seconds },
    // For a binary that has the course's library, which does not know our own variable.
    variables: Number.isFinite(limits.memoryBytes) ? { GC_MAXIMUM_HEAP_SIZE: limits.memoryBytes.toFixed(0) } : {},
  };
  const target = targetFor(settingsOf(withSetting(config, "abi", abi).options));
  const outcomeOf = ({ stdout, end }: NativeResult): Outcome => ({
    stdout,
    end: asTrap(end, reference.outcome.end),
    counts: null,
  });
  return withBuildFolder(async (workspace) => {
    const binary = await TheirBinary.of(code, target, workspace);
    const plan = planFor(unit, binary.symbols);
    const plain = await binary.run(args, options);
    const traced = plain.end.kind === "interrupted" ? "interrupted" : await binary.trace(plan, args, options);
    const isTraced = typeof traced !== "string";
    // A program that a signal kills loses its buffered output, unless the tracer saves it.
    const lostOutput =
      isTraced && plain.end.kind === "crash" && JSON.stringify(traced.end) === JSON.stringify(plain.end);
    const outcome = outcomeOf(lostOutput ? traced : plain);
    if (isTraced) reference.judge(outcomeOf(traced)); // Throws if it was interrupted.
    return {
      outcome,
      verdict: reference.judge(outcome),
      plan,
      recording: isTraced ? recordingOf({ ...traced, ...outcomeOf(traced) }, plan, outcome) : null,
      whyUntraced: isTraced ? null : traced,
      abi,
      violations: isTraced ? traced.violations : [],
      stoppedAt: isTraced ? traced.stoppedAt : 0,
    };
  });
}

/** The course leaves two traps to the processor, and its library aborts on the other two. */
const TRAP_SIGNS: Readonly<Record<string, RegExp>> = {
  [TRAPS.division]: /SIGFPE/,
  [TRAPS.null]: /SIGSEGV/,
  [TRAPS.bounds]: /out of bounds/i,
  [TRAPS.assertion]: /assertion failed/i,
  [TRAPS.stack]: /SIGSEGV/,
};

function asTrap(end: End, ours: End): End {
  const words = trapOf(ours) ?? "";
  return end.kind === "crash" && Object.hasOwn(TRAP_SIGNS, words) && TRAP_SIGNS[words].test(end.detail)
    ? { kind: "trap", words }
    : end;
}
