// Running a compiled unit, interpreted or natively, and putting the outcome into words.
import { basename } from "node:path";
import { UserError } from "../compiler/core/errors.ts";
import { present } from "../compiler/core/invariant.ts";
import { MAIN } from "../compiler/ir/module.ts";
import { BrilForm } from "../compiler/languages/bril/form.ts";
import { functionsOf } from "../compiler/pipeline/code.ts";
import type { Unit } from "../compiler/pipeline/unit.ts";
import type { Abi, BuildRequest, NativeEnd, NativeRequest } from "../runtime/native.ts";
import type { RunEnd } from "../runtime/vm/end.ts";
import { type RunLimits, showAmount } from "./config.ts";
import { EXIT } from "./failure.ts";

export type End = RunEnd | NativeEnd;

export function programNameOf({ source }: Unit): string {
  return basename(source.path);
}

/** What the toolchain needs to know of a unit that has been through `emit`. */
export function buildOf({ machine, assembly }: Unit): BuildRequest {
  const { target } = present(machine, "machine code");
  const inputs = [{ text: present(assembly, "assembly").text, extension: ".s" } as const];
  return { platform: target.platform, abi: target.convention.name as Abi, inputs };
}

export function trapOf(end: End): string | null {
  return end.kind === "trap" ? end.words.trim() : null;
}

/** For a command that has run the program. A trap is an answer like any other, and a limit leaves it open. */
export function statusOf({ kind }: End): number {
  return kind === "exit" || kind === "trap" ? EXIT.fine : kind === "limit" ? EXIT.undecided : EXIT.failed;
}

const LIMIT_SETTINGS = {
  instructions: ["max-instructions", "instructions", "instruction", "instructions"],
  time: ["max-seconds", "seconds", "second", "seconds"],
  output: ["max-output", "outputBytes", "byte of output", "bytes of output"],
} as const;

/** Completes "The program …". */
export function describeEnd(end: End, limits: RunLimits): string {
  const place = "span" in end && end.span.line > 0 ? ` on line ${end.span.line}` : "";
  switch (end.kind) {
    case "exit":
      return "ended normally";
    case "interrupted":
      return "was interrupted";
    case "crash":
      return `crashed${place}: ${end.detail}`;
    case "trap": {
      const bounds = "index" in end && end.index !== undefined ? ` (index ${end.index}, length ${end.length})` : "";
      const advice = end.words.includes("memory") ? ` (max-memory is ${showAmount(limits.memoryBytes)})` : "";
      return `trapped${place}: ${end.words.trim()}${bounds}${advice}`;
    }
    case "limit": {
      const [key, field, one, many] = LIMIT_SETTINGS[end.limit];
      const unit = limits[field] === 1 ? one : many;
      return `was stopped at the limit of ${showAmount(limits[field])} ${unit}; the setting ${key} raises it`;
    }
  }
}

/** Says so before the linker does, in its own terms. */
export function requireMain(unit: Unit): void {
  if (functionsOf(unit).some((fn) => fn.linkName === MAIN)) return;
  throw new UserError(
    `there is no ${unit.own instanceof BrilForm ? "@main" : "main(args: int[][])"} to start the program in`,
  );
}

export function nativeRequestFor(
  unit: Unit,
  args: readonly string[],
  io: NativeRequest["io"],
  limits: Partial<RunLimits>,
): NativeRequest {
  requireMain(unit);
  unit.own?.checkArguments?.(args);
  const milliseconds = limits.seconds === undefined ? undefined : limits.seconds * 1000;
  return { ...buildOf(unit), programName: programNameOf(unit), args, io, limits: { ...limits, milliseconds } };
}
