// Runs a Bril program as it is written. It counts instructions as brili does, and catches what brili catches.
// What compiled code detects too is a trap. The rest is a crash: the program was ill-formed, and means nothing.
import { present } from "../../compiler/core/invariant.ts";
import { counted } from "../../compiler/core/words.ts";
import { isCharacter } from "../../compiler/ir/library.ts";
import { fold } from "../../compiler/ir/operators.ts";
import { argumentValues } from "../../compiler/languages/bril/arguments.ts";
import type { BrilInstr, BrilProgram, Located } from "../../compiler/languages/bril/bril.ts";
import { irFunctionName } from "../../compiler/languages/bril/translate/names.ts";
import { brilIn } from "../../compiler/pipeline/code.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { type Counts, DEFAULT_LIMITS, outputFor, type RunRequest } from "../request.ts";
import { EntryError } from "../translate/translate.ts";
import { MAX_CALL_DEPTH } from "../vm/bytecode.ts";
import { crash, Halt, type RunEnd, TRAPS, trap } from "../vm/end.ts";
import { type Output, printedValue } from "../vm/streams.ts";
import { type BrilValue, CheckedHeap, type Pointer, UNDEF } from "./heap.ts";
import { type BrilRoutine, type ResolvedInstr, routinesOf } from "./routine.ts";

/** Takes about a millisecond. */
const INSTRUCTIONS_AT_A_TIME = 1 << 14;
/** The most that a cell or a variable takes of the host's heap. Cells may fill half of that, and frames a quarter. */
const VALUE_BYTES = 40;
const FRAME_OVERHEAD = 3;

interface Frame {
  readonly routine: BrilRoutine;
  readonly slots: (BrilValue | undefined)[];
  readonly caller: Frame | null;
  /** Of the next instruction. */
  position: number;
}

/** Told of the numbers, bools and characters in a run. A pointer among the arguments is null. */
interface ValueObserver {
  defined(instr: BrilInstr, value: bigint): void;
  called(name: string, args: (bigint | null)[]): void;
}

/** Null unless the unit's newest form is Bril. */
export function brilRunOf(unit: Unit, request: RunRequest): BrilRun | null {
  const form = brilIn(unit);
  return form && new BrilRun(form.program, request);
}

export class BrilRun {
  readonly output: Output;
  private instructions = 0;
  private loads = 0;
  private stores = 0;
  private frame: Frame;
  private depth = 0;
  private hasEnded = false;
  private stackRoom: number;
  private readonly heap: CheckedHeap;
  private readonly limit: number;

  constructor(
    program: BrilProgram,
    request: RunRequest,
    private readonly observer: ValueObserver | null = null,
  ) {
    const main = routinesOf(program).get("main");
    if (!main) throw new EntryError("there is no @main to run");
    const { instructions, memoryBytes } = { ...DEFAULT_LIMITS, ...request.limits };
    const values = request.host.heapBytes / VALUE_BYTES;
    this.output = outputFor(request);
    this.limit = Math.floor(instructions);
    this.heap = new CheckedHeap(Math.min(memoryBytes / 8, values / 2));
    this.stackRoom = values / 4;
    this.frame = { routine: main, slots: new Array(main.slotCount), caller: null, position: 0 };
    for (const [k, value] of argumentValues(main.fn, request.args.slice(1)).entries()) this.frame.slots[k] = value;
  }

  get counts(): Counts {
    return { instructions: this.instructions, loads: this.loads, stores: this.stores };
  }

  *run(): Generator<Counts, RunEnd> {
    try {
      for (;;) {
        this.advance(Math.min(this.instructions + INSTRUCTIONS_AT_A_TIME, this.limit));
        if (this.hasEnded) return this.leak() ?? { kind: "exit" };
        if (this.instructions >= this.limit) return { kind: "limit", limit: "instructions" };
        this.output.flush();
        yield this.counts;
      }
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      const { routine, position } = this.frame;
      return endAt(error.reason, routine.code[position - 1]?.written ?? routine.fn, routine.fn.name);
    } finally {
      this.output.flush();
    }
  }

  private leak(): RunEnd | null {
    const [first] = this.heap.unfreed;
    if (!first) return null;
    const others = this.heap.unfreed.size - 1;
    const more = others > 0 ? `, and nor ${others === 1 ? "is" : "are"} ${counted(others, "other")}` : "";
    const detail = `a memory leak: the block that ${first.madeBy.dest?.name} gets here is not freed by the end${more}`;
    return endAt({ kind: "crash", detail }, first.madeBy, first.madeIn);
  }

  private advance(until: number): void {
    while (!this.hasEnded) {
      const { frame } = this;
      const { code } = frame.routine;
      // Running off the end of a function returns from it, and counts as no instruction.
      if (frame.position === code.length) this.leave(undefined);
      else if (this.instructions >= until) return;
      else {
        this.instructions++;
        this.execute(code[frame.position++]);
      }
    }
  }

  private execute(instr: ResolvedInstr): void {
    const { frame, heap } = this;
    const { operator, written } = instr;
    if (operator) {
      this.define(instr, fold(operator, this.word(instr, 0), this.word(instr, 1)) ?? trap(TRAPS.division));
      return;
    }
    switch (instr.op) {
      case "br":
        frame.position = instr.targets[this.word(instr, 0) === 0n ? 1 : 0];
        break;
      case "jmp":
        [frame.position] = instr.targets;
        break;
      case "call":
        this.enter(instr);
        break;
      case "ret":
        this.leave(instr.args.length > 0 ? this.defined(instr, 0) : undefined);
        break;
      case "print": {
        const shown = (value: bigint | Pointer, kind: string): string =>
          printedValue(kind, typeof value === "bigint" ? value : 0n);
        this.output.writeText(`${instr.kinds.map((kind, k) => shown(this.defined(instr, k), kind)).join(" ")}\n`);
        break;
      }
      case "store":
        this.stores++;
        heap.store(this.pointer(instr), written.args[0], this.defined(instr, 1));
        break;
      case "free":
        heap.free(this.pointer(instr), written.args[0], written);
        break;
      case "nop":
        break;
      default:
        this.define(instr, this.valueOf(instr));
    }
  }

  private valueOf(instr: ResolvedInstr): BrilValue {
    const { written } = instr;
    switch (instr.op) {
      case "const":
        return instr.value;
      case "not":
        return this.word(instr, 0) ^ 1n;
      case "char2int":
        return this.word(instr, 0);
      case "int2char":
        return isCharacter(this.word(instr, 0)) ? this.word(instr, 0) : trap(TRAPS.character);
      case "alloc":
        return this.heap.allocate(this.word(instr, 0), written, this.frame.routine.fn.name);
      case "load":
        this.loads++;
        return this.heap.load(this.pointer(instr), written.args[0]);
      case "ptradd": {
        const { block, offset } = this.pointer(instr);
        return { block, offset: BigInt.asIntN(64, offset + this.word(instr, 1)) };
      }
      case "undef":
        return UNDEF;
      case "get":
        return this.frame.slots[instr.args[0]] ?? crash(`get without a corresponding set for ${written.dest?.name}`);
      default:
        return this.read(instr, 0);
    }
  }

  private enter(instr: ResolvedInstr): void {
    const routine = present(instr.callee, "callee");
    const slots = new Array(routine.slotCount);
    for (let k = 0; k < instr.args.length; k++) slots[k] = this.defined(instr, k);
    this.observer?.called(
      routine.fn.name,
      instr.args.map((_, k) => (typeof slots[k] === "bigint" ? slots[k] : null)),
    );
    this.stackRoom -= routine.slotCount + FRAME_OVERHEAD;
    if (++this.depth > MAX_CALL_DEPTH || this.stackRoom < 0) trap(TRAPS.stack);
    this.frame = { routine, slots, caller: this.frame, position: 0 };
  }

  private leave(value: BrilValue | undefined): void {
    const { routine, caller } = this.frame;
    if (routine.fn.result && value === undefined) crash(`@${routine.fn.name} ends without returning a value`);
    this.hasEnded = !caller;
    if (!caller) return;
    this.depth--;
    this.stackRoom += routine.slotCount + FRAME_OVERHEAD;
    this.frame = caller;
    if (value !== undefined) this.define(caller.routine.code[caller.position - 1], value);
  }

  private define({ dest, written }: ResolvedInstr, value: BrilValue): void {
    this.frame.slots[dest] = value;
    if (typeof value === "bigint") this.observer?.defined(written, value);
  }

  private read({ args, written }: ResolvedInstr, k: number): BrilValue {
    return this.frame.slots[args[k]] ?? crash(`undefined variable ${written.args[k]}: it is read before it is set`);
  }

  private defined(instr: ResolvedInstr, k: number): bigint | Pointer {
    const value = this.read(instr, k);
    if (value === UNDEF) crash(`${instr.written.args[k]} is undef, an undefined value that only id and set may read`);
    return value;
  }

  // The checker has seen to the types.
  private word(instr: ResolvedInstr, k: number): bigint {
    return this.defined(instr, k) as bigint;
  }

  private pointer(instr: ResolvedInstr): Pointer {
    return this.defined(instr, 0) as Pointer;
  }
}

function endAt(reason: Halt["reason"], { span, original }: Located, fn: string): RunEnd {
  if (reason.kind === "limit") return reason;
  const place = { span, function: irFunctionName(fn) };
  if (reason.kind === "trap" || !original) return { ...reason, ...place };
  const from = `line ${original.row} of ${original.src ?? "the text that this JSON was made from"}`;
  return { ...reason, ...place, detail: `${reason.detail} (${from})` };
}
