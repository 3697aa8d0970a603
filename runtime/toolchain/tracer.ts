// Runs a binary under `c/tracer/tracer.c`: writes its plan, and reads back the calls and the violations of the ABI.
import { open, readFile } from "node:fs/promises";
import { join } from "node:path";
import { entryFor } from "../../compiler/core/maps.ts";
import { lastAtMost } from "../../compiler/core/sorted.ts";
import { BOUNDS_ERRORS, LIBRARY } from "../../compiler/ir/library.ts";
import { demangle } from "../../compiler/ir/mangle.ts";
import { WORD_BYTES } from "../../compiler/ir/module.ts";
import { isReference, showType, type Type } from "../../compiler/ir/source-type.ts";
import type { Target } from "../../compiler/machine/target/target.ts";
import { type Probe, type TracePlan, typesOf } from "../calls/plan.ts";
import { type CallRow, type CallTrace, NONE, ROW_FIELDS, SnapshotTag, TRACE_LIMITS } from "../calls/trace.ts";
import { MissingToolError } from "../errors.ts";
import type { NativeResult, RunOptions } from "../native.ts";
import { type BuildFolder, writeIn } from "./build-folder.ts";
import type { Elf } from "./elf.ts";
import type { LineTable } from "./line-labels.ts";
import { packageRoot } from "./package-root.ts";
import { runTool } from "./run-tool.ts";
import { supervise } from "./supervise.ts";
import { findCompiler } from "./tools.ts";

export interface TracedBinary {
  readonly path: string;
  readonly elf: Elf;
  readonly lines: LineTable;
  readonly target: Target;
}

export interface Violation {
  /** Symbols. The caller is null if the library made the call. */
  readonly caller: string | null;
  readonly callee: string;
  /** Of the call, and of the callee's first instruction; 0 if there is no assembly. */
  readonly line: number;
  readonly calleeLine: number;
  /** The register that the callee did not preserve; or else by how many bytes the stack was past its alignment. */
  readonly register: string | null;
  readonly misalignment: number;
}

export interface NativeTrace extends NativeResult {
  readonly trace: CallTrace;
  readonly violations: readonly Violation[];
  /** The line at which a signal ended it, or 0. */
  readonly stoppedAt: number;
}

// The tracer's enumerations.
const Kind = { scalar: 0, array: 1, record: 2 } as const;
const Place = { register: 0, stack: 1, global: 2, resultArea: 3 } as const;
const Role = { recorded: 0, checked: 1, callSite: 2 } as const;
const [PLAN_HEADER, BREAKPOINT_WORDS, TRACE_HEADER, VIOLATION_WORDS, VIOLATIONS] = [6, 11, 5, 5, 20];

const CONSTANTS = {
  CALLS: TRACE_LIMITS.calls,
  CALLS_EACH: TRACE_LIMITS.callsEach,
  WORDS: TRACE_LIMITS.words,
  WORDS_EACH: TRACE_LIMITS.wordsEach,
  TAG_NULL: SnapshotTag.null,
  TAG_WILD: SnapshotTag.wild,
  TAG_SEEN: SnapshotTag.seen,
  NONE,
  VIOLATIONS,
};

/** Null if the tracer saw no call. */
export async function runTraced(
  binary: TracedBinary,
  plan: TracePlan,
  args: readonly string[],
  options: RunOptions,
  workspace: BuildFolder,
): Promise<NativeTrace | null> {
  const tracer = "xi-tracer.so";
  const { ok, text } = await runTool(
    [
      ...findCompiler(binary.target.platform),
      ...["-std=gnu11", "-O1", "-fPIC", "-shared", "-Wl,-z,now", "-o", join(workspace.folder, tracer)],
      ...Object.entries(CONSTANTS).map(([name, value]) => `-D${name}=(${value}L)`),
      join(packageRoot(), "runtime", "c", "tracer", "tracer.c"),
    ],
    workspace,
  );
  if (!ok) throw new MissingToolError(`the tracer does not compile:\n${text}`);
  const breakpoints = breakpointsOf(binary, plan);
  const words = encodePlan(binary, plan, breakpoints, Math.min(options.limits?.outputBytes ?? Infinity, 2 ** 30));
  const variables = {
    // LD_PRELOAD cannot hold a path with a space.
    LD_LIBRARY_PATH: [workspace.folder, process.env.LD_LIBRARY_PATH].filter(Boolean).join(":"),
    LD_PRELOAD: tracer,
    XI_TRACER_PLAN: await writeIn(workspace, "plan", new Uint8Array(BigInt64Array.from(words, BigInt).buffer)),
    XI_TRACER_TRACE: await writeIn(workspace, "trace", ""),
    XI_TRACER_OUTPUT: await writeIn(workspace, "output", ""),
    // The collector cannot see the arguments and registers that the tracer keeps.
    GC_DONT_GC: "1",
  };
  const { end } = await supervise(
    [binary.path, ...args],
    { ...options, variables: { ...options.variables, ...variables } },
    workspace.signal,
  );
  const recorded = await readTrace(variables.XI_TRACER_TRACE, binary, breakpoints);
  const isTooLong = end.kind === "crash" && end.detail.includes("SIGXFSZ");
  const stdout = await readFile(variables.XI_TRACER_OUTPUT);
  return recorded && { ...recorded, stdout, end: isTooLong ? { kind: "limit", limit: "output" } : end };
}

interface Breakpoint {
  readonly address: number;
  /** Null at a call instruction. */
  readonly symbol: string | null;
  readonly probe?: Probe;
}

/** Ascending. A label counts as a function if it is a probe's or the library's, or if the file calls it. */
function breakpointsOf({ elf, lines }: TracedBinary, { probes }: TracePlan): Breakpoint[] {
  const calls = lines.calls();
  const called = new Set(calls.map(({ callee }) => callee));
  const bySymbol = new Map(probes.map((probe) => [probe.symbol.theirs, probe]));
  const byAddress = new Map<number, Breakpoint>(calls.map(({ address }) => [address, { address, symbol: null }]));
  for (const { name, address, kind } of elf.symbols) {
    const probe = bySymbol.get(name);
    const isFunction = probe || LIBRARY.has(name) || called.has(name);
    // Code may jump to the bounds error from anywhere, with the stack as it is.
    if (kind === "code" && isFunction && !BOUNDS_ERRORS.includes(name) && !byAddress.get(address)?.probe)
      byAddress.set(address, { address, symbol: name, probe });
  }
  return [...byAddress.values()].sort((a, b) => a.address - b.address);
}

function encodePlan(
  { elf, target }: TracedBinary,
  plan: TracePlan,
  breakpoints: readonly Breakpoint[],
  outputLimit: number,
): number[] {
  const { argumentRegisters, resultRegisters, resultsInRegisters, calleeSaved, shadowBytes } = target.convention;
  const addresses = new Map(elf.symbols.map(({ name, address }) => [name, address]));
  const savedMask = calleeSaved.reduce((mask, register) => mask | (1 << register), 0);
  const head = [elf.entry, savedMask, argumentRegisters[0], plan.nullArray, outputLimit, breakpoints.length];
  const tail: number[] = [];
  const append = (words: readonly number[]): number =>
    PLAN_HEADER + BREAKPOINT_WORDS * breakpoints.length + tail.push(...words) - words.length;
  const shapes = new Map<string, number>();

  function shapeOf(type: Type): number {
    return entryFor(shapes, showType(type), () => {
      if (!isReference(type)) return append([Kind.scalar, 0, 0]);
      if (type.kind === "array") return append([Kind.array, 0, 0, shapeOf(type.element)]);
      // A record may refer to itself, so it gets its place before its fields do.
      const { firstField, fields } = plan.layoutOf(type);
      const parts = tail.length + 3;
      const position = append([Kind.record, firstField, fields.length, ...fields.map(() => 0)]);
      shapes.set(showType(type), position);
      for (const [k, field] of fields.entries()) tail[parts + k] = shapeOf(field.type);
      return position;
    });
  }

  function placesOf({ params, globals, results }: Probe): number[][] {
    const inRegisters = resultsInRegisters(results.length);
    const hidden = inRegisters < results.length ? 1 : 0;
    const argument = (k: number): number[] =>
      k < argumentRegisters.length
        ? [Place.register, argumentRegisters[k]]
        : [Place.stack, shadowBytes + WORD_BYTES * (1 + k - argumentRegisters.length)];
    return [
      ...params.map((_, k) => argument(hidden + k)),
      ...globals.map(({ symbol }) => [Place.global, addresses.get(symbol.theirs) ?? 0]),
      ...results.map((_, k) =>
        k < inRegisters ? [Place.register, resultRegisters[k]] : [Place.resultArea, WORD_BYTES * (k - inRegisters)],
      ),
    ];
  }

  for (const { address, symbol, probe } of breakpoints) {
    const types = probe ? typesOf(probe) : [];
    const values = append(probe ? placesOf(probe).flatMap((place, k) => [...place, shapeOf(types[k])]) : []);
    const role = probe ? Role.recorded : symbol === null ? Role.callSite : Role.checked;
    const isLibrary = Number(probe?.isLibrary ?? LIBRARY.has(symbol ?? ""));
    const inputCount = types.length - (probe?.results.length ?? 0);
    head.push(
      address,
      role,
      probe ? plan.probes.indexOf(probe) : NONE,
      isLibrary,
      values,
      inputCount,
      types.length,
      0,
      0,
      0,
      0,
    );
  }
  return head.concat(tail);
}

async function readTrace(
  path: string,
  { elf, lines, target }: TracedBinary,
  breakpoints: readonly Breakpoint[],
): Promise<Omit<NativeTrace, keyof NativeResult> | null> {
  const file = await open(path);
  async function read(start: number, count: number, most: number): Promise<BigInt64Array> {
    const words = new BigInt64Array(Math.max(0, Math.min(count, most)));
    await file.read(new Uint8Array(words.buffer), 0, words.byteLength, WORD_BYTES * start);
    return words;
  }
  async function table(start: number, width: number, count: number, most: number): Promise<number[][]> {
    const words = await read(start, width * count, width * most);
    return Array.from({ length: words.length / width }, (_, k) =>
      Array.from(words.subarray(k * width, (k + 1) * width), Number),
    );
  }
  const nameAt = functionFinder(elf, breakpoints);
  try {
    const [[started, rowCount, wordCount, violationCount, stoppedAt]] = await table(0, TRACE_HEADER, 1, 1);
    if (!started) return null;
    const firstRow = TRACE_HEADER + VIOLATION_WORDS * VIOLATIONS;
    const violations = (await table(TRACE_HEADER, VIOLATION_WORDS, violationCount, VIOLATIONS)).map(
      ([callee, site, register, misalignment]): Violation => ({
        caller: nameAt(site),
        callee: breakpoints.find(({ address }) => address === callee)?.symbol ?? "",
        line: lines.lineAt(site),
        calleeLine: lines.lineAt(callee),
        register: target.registerNames[register] ?? null,
        misalignment,
      }),
    );
    const rows = (await table(firstRow, ROW_FIELDS.length, rowCount, TRACE_LIMITS.calls)).map(
      ([probe, site, caller, printedBefore, printedAfter, input, output]): CallRow => ({
        probe,
        site: lines.lineAt(site),
        caller,
        printedBefore,
        printedAfter,
        input,
        output,
      }),
    );
    const words = await read(firstRow + ROW_FIELDS.length * TRACE_LIMITS.calls, wordCount, TRACE_LIMITS.words);
    return { trace: { rows, words }, violations, stoppedAt: lines.lineAt(stoppedAt) };
  } finally {
    await file.close();
  }
}

/** Gives the symbol of the program's function at an address; null in a library. */
function functionFinder({ symbols }: Elf, breakpoints: readonly Breakpoint[]): (address: number) => string | null {
  const called = new Set(breakpoints.map(({ symbol }) => symbol));
  const isOwn = (name: string): boolean =>
    !LIBRARY.has(name) && (called.has(name) || demangle(name) !== null || /^_I_/.test(name));
  const starts = symbols
    .filter(({ name, kind, size }) => kind === "data" || size > 0 || isOwn(name))
    .sort((a, b) => a.address - b.address);
  return (address) => {
    const start = starts[lastAtMost(starts, address, (symbol) => symbol.address)];
    return start?.kind === "code" && isOwn(start.name) ? start.name : null;
  };
}
