// The operands of an allocated instruction, and the loads and stores that reach them.
import { present } from "../../core/invariant.ts";
import type { SymbolRef } from "../../ir/operand.ts";
import type { Address, Argument } from "../../machine/ir.ts";
import type { ObjectFormat } from "../../machine/target/object-format.ts";
import { Operands, operandAt } from "../shared/operands.ts";
import { isScaledOffset, summands } from "./immediates.ts";
import { ADDRESS_SCRATCH, NAMES } from "./registers.ts";

type Access = "ldr" | "str";

const UNSCALED: Readonly<Record<Access, string>> = { ldr: "ldur", str: "stur" };
/** A page is what one `add` with a shifted immediate can step by. */
const PAGE_BYTES = 4096;

/** How to name the page that holds a symbol and its offset there; or with `got`, those of its entry in that table. */
const RELOCATIONS: Readonly<Record<ObjectFormat["name"], (symbol: string, got: boolean) => [string, string]>> = {
  ELF: (symbol, got) => (got ? [`:got:${symbol}`, `:got_lo12:${symbol}`] : [symbol, `:lo12:${symbol}`]),
  "Mach-O": (symbol, got) =>
    got ? [`${symbol}@GOTPAGE`, `${symbol}@GOTPAGEOFF`] : [`${symbol}@PAGE`, `${symbol}@PAGEOFF`],
};

export function atOffset(base: string, bytes: bigint | number): string {
  return Number(bytes) === 0 ? `[${base}]` : `[${base}, #${bytes}]`;
}

export function aboveStack(to: string, bytes: number): string[] {
  if (bytes === 0) return [`mov ${to}, sp`];
  return summands(bytes).map((part, k) => `add ${to}, ${k === 0 ? "sp" : to}, #${part}`);
}

export class OperandText extends Operands {
  /** A register or an immediate. */
  of(arg: Argument): string {
    if (arg.kind === "const") return `#${arg.value}`;
    return NAMES[present(this.register(arg), `register for an operand of ${this.instr.opcode}`)];
  }

  /** Where no immediate is allowed, a constant is zero. */
  orZero(arg: Argument): string {
    return arg.kind === "const" ? "xzr" : this.of(arg);
  }

  isSpilled(arg: Argument): boolean {
    return arg.kind === "operand" && this.register(arg) === null;
  }

  /** adrp finds a page within 4 GiB of the code. A shared library may be further, so its symbols are looked up. */
  symbolAddress(to: string, symbol: SymbolRef): string[] {
    const { text, external } = this.around.link(symbol);
    const [page, offset] = RELOCATIONS[this.around.format.name](text, external);
    return [`adrp ${to}, ${page}`, external ? `ldr ${to}, [${to}, ${offset}]` : `add ${to}, ${to}, ${offset}`];
  }

  /** Loads or stores `register` at an address, a word of the frame or a spilled operand. */
  access(how: Access, register: string, where: Argument): string[] {
    if (where.kind === "address") return this.computed(how, register, where);
    const bytes = this.frameOffset(where);
    if (isScaledOffset(BigInt(bytes))) return [`${how} ${register}, ${atOffset("sp", bytes)}`];
    const rest = bytes % PAGE_BYTES;
    return [...aboveStack(ADDRESS_SCRATCH, bytes - rest), `${how} ${register}, ${atOffset(ADDRESS_SCRATCH, rest)}`];
  }

  private computed(how: Access, register: string, { symbol, base, index, scale, displacement }: Address): string[] {
    if (symbol) {
      const { text, external } = this.around.link(symbol);
      if (external) return [...this.symbolAddress(ADDRESS_SCRATCH, symbol), `${how} ${register}, [${ADDRESS_SCRATCH}]`];
      const [page, offset] = RELOCATIONS[this.around.format.name](text, false);
      return [`adrp ${ADDRESS_SCRATCH}, ${page}`, `${how} ${register}, [${ADDRESS_SCRATCH}, ${offset}]`];
    }
    const from = this.of(operandAt(present(base, "base of an address")));
    if (index === null) {
      return [`${isScaledOffset(displacement) ? how : UNSCALED[how]} ${register}, ${atOffset(from, displacement)}`];
    }
    const shift = scale === 1 ? "" : `, lsl #${Math.log2(scale)}`;
    return [`${how} ${register}, [${from}, ${this.of(operandAt(index))}${shift}]`];
  }
}
