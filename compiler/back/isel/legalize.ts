// Legalization: lowers an SSA function to operations, so that no tile deals with arrays or the calling convention.
import { writable } from "../../core/writable.ts";
import { DefUse } from "../../ir/def-use.ts";
import { guardOf, isDivisionInstr } from "../../ir/effects.ts";
import type { Instr, InstrOf, IrFunction } from "../../ir/ir.ts";
import { ALLOCATE, ALLOCATE_FLAT, TOO_MANY_CELLS } from "../../ir/library.ts";
import { WORD_BYTES } from "../../ir/module.ts";
import { constant, type Operand, symbol } from "../../ir/operand.ts";
import { fold } from "../../ir/operators.ts";
import { JUMP } from "../../machine/build.ts";
import { draft } from "../../machine/draft.ts";
import type { MachineFunction } from "../../machine/ir.ts";
import { type Operation, Operations } from "../../machine/target/operation.ts";
import type { Target } from "../../machine/target/target.ts";
import { Calls } from "./calls.ts";
import { type DivisionEvent, Divisions } from "./legalize-division.ts";

export type LegalizeEvent =
  | DivisionEvent
  | { kind: "allocate"; instr: InstrOf<"newarray">; flat: boolean }
  | { kind: "tail"; instr: InstrOf<"tailcall">; jumps: boolean };

/** Returns each block's operations, by block id. Sets the sizes of the machine function's frame areas. */
export function* legalize(
  fn: IrFunction,
  machine: MachineFunction,
  target: Target,
): Generator<LegalizeEvent, Operation[][]> {
  const calls = new Calls(fn, target, () => machine.names.temporary("results"));
  const operations: Operation[][] = [];
  let defUse: DefUse | undefined;
  const uses = (): DefUse => {
    defUse ??= new DefUse(fn);
    return defUse;
  };
  for (const block of fn.blocks) {
    const out = new Operations(machine.names, { id: null, span: fn.span });
    const divisions = new Divisions(block, out, target.shapes, uses);
    if (block === fn.blocks[0]) calls.enter(out);
    for (const instr of [...block.body, block.terminator]) {
      out.origin = instr;
      const event = isDivisionInstr(instr) ? divisions.lower(instr) : lowerInstr(instr, out, calls);
      if (event) yield event;
    }
    operations[block.id] = out.list;
  }
  writable(machine).words = calls.words;
  return operations;
}

function lowerInstr(instr: Exclude<Instr, { op: "phi" }>, out: Operations, calls: Calls): LegalizeEvent | null {
  const result = instr.results[0] ?? null;
  switch (instr.op) {
    case "newarray":
      return allocate(instr, out, calls);
    case "tailcall":
      calls.tailCall(out, instr);
      return { kind: "tail", instr, jumps: calls.canJump(instr) };
    case "call":
      calls.call(out, instr.args, instr.results, instr.id);
      break;
    case "return":
      calls.return(out, instr.args);
      break;
    case "jump":
      out.ready(JUMP);
      break;
    case "unreachable":
      out.ready(draft("unreachable", [], []));
      break;
    case "branch":
      out.main("branch", null, instr.args, { test: instr.test });
      break;
    case "newobject":
      calls.call(out, [symbol(ALLOCATE.name), instr.args[0]], instr.results, instr.id);
      break;
    case "length": {
      const alias = guardOf(instr) ? "guarded-length" : "length";
      out.main("load", result, [out.compute("add", instr.args[0], constant(-WORD_BYTES))], { alias });
      break;
    }
    case "load":
      out.main("load", result, [instr.args[0]], { alias: instr.alias });
      break;
    case "store":
      out.main("store", null, instr.args, { alias: instr.alias });
      break;
    case "checksize":
      if (!alwaysHolds("ge", instr.args[0], constant(0))) out.main("checksize", null, instr.args);
      break;
    case "check":
    case "checknull":
    case "assume":
      if (instr.op === "checknull") out.main("checknull", null, instr.args);
      if (instr.op === "check" && !alwaysHolds("ult", instr.args[0], instr.args[1]))
        out.main("check", null, instr.args);
      // This is dead, unless hand-written IR computes with the guard.
      out.part("copy", result, [constant(0)]);
      break;
    default:
      out.main(instr.op, result, instr.args);
  }
  return null;
}

function alwaysHolds(test: "ge" | "ult", left: Operand, right: Operand): boolean {
  return left.kind === "const" && right.kind === "const" && fold(test, left.value, right.value) === 1n;
}

function allocate(instr: InstrOf<"newarray">, out: Operations, calls: Calls): LegalizeEvent {
  const [size] = instr.args;
  const flat = instr.cells === "int" || instr.cells === "bool";
  const block = out.names.temporary();
  calls.call(out, [symbol((flat ? ALLOCATE_FLAT : ALLOCATE).name), bytesFor(size, out)], [block], null);
  out.part("store", null, [block, size], { alias: "length" });
  out.main("add", instr.results[0], [block, constant(WORD_BYTES)]);
  return { kind: "allocate", instr, flat };
}

function bytesFor(size: Operand, out: Operations): Operand {
  const word = constant(WORD_BYTES);
  if (size.kind === "const") {
    // biome-ignore lint/complexity/useMathMinMax: Math.min takes no bigints.
    return constant(((size.value < TOO_MANY_CELLS ? size.value : TOO_MANY_CELLS) + 1n) * word.value);
  }
  const limit = out.compute("copy", constant(TOO_MANY_CELLS));
  const cells = out.compute("select", out.compute("ult", size, limit), size, limit);
  return out.compute("add", out.compute("mul", cells, word), word);
}
