// Runs the tree IR or the IR with a breakpoint at each function's entry and after each call, and records the calls.
import { isReference, type Type } from "../../compiler/ir/source-type.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { DEFAULT_LIMITS, type RunRequest, startVm } from "../request.ts";
import { inSlices } from "../slices.ts";
import { translate } from "../translate/translate.ts";
import { BREAK_BIT, FrameHeader, OPCODE_MASK, POISON, parameterCell, siteAt, WEIGHT_SHIFT } from "../vm/bytecode.ts";
import type { RunEnd } from "../vm/end.ts";
import { libraryRoutine } from "../vm/library.ts";
import type { Vm } from "../vm/vm.ts";
import { type Maker, type TracePlan, typesOf } from "./plan.ts";
import { type CallRow, type CallTrace, NONE, SnapshotTag, seenAt, TRACE_LIMITS } from "./trace.ts";

export async function recordCalls(
  unit: Unit,
  request: RunRequest,
  plan: TracePlan,
  side: Maker,
): Promise<{ trace: CallTrace; stdout: Uint8Array; end: RunEnd }> {
  const vm = startVm(translate(unit, { withDebugInfo: false }).program, request, false);
  const recorder = new Recorder(vm, plan, side);
  const work = recorder.run(request.limits?.instructions ?? DEFAULT_LIMITS.instructions);
  const end = (await inSlices(work, request.host.clock, {})) ?? { kind: "interrupted" };
  return { trace: recorder, stdout: vm.output.captured(), end };
}

interface OpenCall {
  readonly index: number;
  readonly frame: number;
  readonly callerFrame: number;
  readonly returnPc: number;
  readonly args: readonly bigint[];
}

const STOPS_AT_A_TIME = 256;

class Recorder implements CallTrace {
  readonly rows: CallRow[] = [];
  readonly words = new BigInt64Array(TRACE_LIMITS.words);
  private used = 0;
  private readonly open: OpenCall[] = [];
  private argumentsKept = 0;
  /** The probe of each entry that is still watched. */
  private readonly entries = new Map<number, number>();
  /** How many reasons there are to stop at an operation. */
  private readonly breaks = new Map<number, number>();
  private readonly spent: { calls: number; words: number }[];
  private readonly globals: ReadonlyMap<string, bigint>;

  constructor(
    private readonly vm: Vm,
    private readonly plan: TracePlan,
    private readonly side: Maker,
  ) {
    this.spent = plan.probes.map(() => ({ calls: 0, words: 0 }));
    this.globals = new Map(vm.program.globals.map(({ name, address }) => [name, address]));
    for (const [k, { symbol, params, results }] of plan.probes.entries()) {
      const library = libraryRoutine(symbol.ours);
      const routine = vm.program.routines.find((each) =>
        each.fn ? each.fn.linkName === symbol[side] : library !== null && each.library?.run === library.run,
      );
      // With more parameters or fewer results than its type says, a function has a convention of its own.
      if (!routine || routine.paramCount > Math.max(1, params.length)) continue;
      if (routine.fn && routine.fn.resultCount < results.length) continue;
      this.entries.set(routine.entry, k);
      this.watch(routine.entry, 1);
    }
  }

  *run(limit: number): Generator<void, RunEnd> {
    const { vm } = this;
    const { code } = vm.program;
    for (let stops = 1; !vm.end; stops++) {
      if (vm.instructions + vm.weightAt(vm.pc) > limit) return { kind: "limit", limit: "instructions" };
      if (code[vm.pc] & BREAK_BIT) {
        this.leave();
        this.enter();
        this.stepOver();
      } else vm.advance(Math.floor(limit - vm.instructions));
      if (stops % STOPS_AT_A_TIME === 0) yield;
    }
    return vm.end;
  }

  /** The operation weighs 1 meanwhile: were it to weigh nothing, a chain of returns could pass it again unseen. */
  private stepOver(): void {
    const { vm } = this;
    const { pc, program } = vm;
    const first = program.code[pc];
    vm.instructions += vm.weightAt(pc) - 1;
    program.code[pc] = (first & OPCODE_MASK) | (1 << WEIGHT_SHIFT);
    vm.advance(1);
    program.code[pc] = first;
  }

  private watch(pc: number, change: 1 | -1): void {
    const count = (this.breaks.get(pc) ?? 0) + change;
    const { code } = this.vm.program;
    this.breaks.set(pc, count);
    code[pc] = count > 0 ? code[pc] | BREAK_BIT : code[pc] & ~BREAK_BIT;
  }

  private enter(): void {
    const { vm, rows } = this;
    const probe = this.entries.get(vm.pc);
    const caller = this.open.at(-1);
    // A loop may begin at a function's first operation.
    if (probe === undefined || (caller?.frame === vm.frame && rows[caller.index].probe === probe)) return;
    const { paramCount } = siteAt(vm.program, vm.pc).routine;
    const args = this.plan.probes[probe].params.map((_, k) => (k < paramCount ? vm.read(parameterCell(k)) : POISON));
    const isFull = rows.length === TRACE_LIMITS.calls || this.spent[probe].calls++ === TRACE_LIMITS.callsEach;
    const input = isFull ? NONE : this.snapshot(probe, args, [], TRACE_LIMITS.wordsEach);
    if (input === NONE) {
      this.entries.delete(vm.pc);
      this.watch(vm.pc, -1);
    }
    if (rows.length === TRACE_LIMITS.calls) return;

    const header = vm.cells.halves.subarray(vm.frame);
    const returnPc = header[FrameHeader.returnPc];
    this.open.push({ index: rows.length, frame: vm.frame, callerFrame: header[FrameHeader.caller], returnPc, args });
    const site = siteAt(vm.program, header[FrameHeader.site]).span.line;
    const printedBefore = vm.output.length;
    rows.push({ probe, site, caller: caller?.index ?? NONE, printedBefore, printedAfter: NONE, input, output: NONE });
    this.watch(returnPc, 1);
    // The arguments must outlive the call. The collector scans the machine stack, which these forms leave empty.
    vm.memory.stack.reserve(this.argumentsKept + args.length);
    vm.memory.stack.wide.set(args, this.argumentsKept);
    this.argumentsKept += args.length;
  }

  /** After tail calls, one return ends several calls. */
  private leave(): void {
    const { vm, open } = this;
    for (let call = open.at(-1); call?.returnPc === vm.pc && call.callerFrame === vm.frame; call = open.at(-1)) {
      const row = this.rows[call.index];
      const { code, resultCells } = vm.program;
      const results = this.plan.probes[row.probe].results.map((_, k) => vm.read(k ? resultCells[k] : code[vm.pc - 1]));
      row.printedAfter = vm.output.length;
      if (row.input !== NONE) row.output = this.snapshot(row.probe, call.args, results, 2 * TRACE_LIMITS.wordsEach);
      this.watch(vm.pc, -1);
      this.argumentsKept -= call.args.length;
      open.pop();
    }
  }

  private snapshot(probeIndex: number, args: readonly bigint[], results: readonly bigint[], allowed: number): number {
    const [probe, spent, start] = [this.plan.probes[probeIndex], this.spent[probeIndex], this.used];
    const globals = probe.globals.map(({ symbol }) => this.peek(this.globals.get(symbol[this.side]) ?? 0n));
    const types = typesOf(probe);
    const end = Math.min(TRACE_LIMITS.words, start + allowed - spent.words);
    const seen = new Map<bigint, number>();
    const fits = [...args, ...globals, ...results].every((word, k) => this.write(word, types[k], k, seen, end));
    spent.words += this.used - start;
    if (!fits) this.used = start;
    return fits ? start : NONE;
  }

  /** False if the value does not end before `end`. */
  private write(root: bigint, rootType: Type, position: number, seen: Map<bigint, number>, end: number): boolean {
    const { words, plan } = this;
    const first = ++this.used;
    const pending: [bigint, Type][] = [[root, rootType]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (this.used >= end) return false;
      const [word, type] = next;
      const at = this.used++;
      const cells = isReference(type) ? this.partsOf(word, type) : null;
      if (!isReference(type)) words[at] = word;
      else if (word === 0n) words[at] = BigInt(type.kind === "array" ? plan.nullArray : SnapshotTag.null);
      else if (cells === null) words[at] = BigInt(SnapshotTag.wild);
      else if (seen.has(word)) words[at] = BigInt(seen.get(word) ?? 0);
      else {
        words[at] = BigInt(type.kind === "array" ? cells.length : 0);
        if (cells.length > 0) seen.set(word, seenAt(position, at - first));
        if (this.used + cells.length > end) return false;
        if (type.kind === "array" && !isReference(type.element)) {
          words.set(cells, this.used);
          this.used += cells.length;
        } else {
          const { fields } = plan.layoutOf(type);
          for (let k = cells.length - 1; k >= 0; k--)
            pending.push([cells[k], type.kind === "array" ? type.element : fields[k].type]);
        }
      }
    }
    words[first - 1] = BigInt(this.used - first);
    return true;
  }

  /** An array's cells or a record's fields; null at a wild address. */
  private partsOf(address: bigint, type: Type): ArrayLike<bigint> | null {
    const { memory } = this.vm;
    if (type.kind === "array") return memory.peekArray(address);
    const { firstField, fields } = this.plan.layoutOf(type);
    const parts = fields.map((_, k) => memory.peek(address + BigInt(8 * (firstField + k))));
    return parts.every((part) => part !== null) ? parts : null;
  }

  private peek(address: bigint): bigint {
    return this.vm.memory.peek(address) ?? POISON;
  }
}
