// The opcodes and mnemonics of AArch64, in words. One such as `add+lsl` is explained by its parts.
import { type CompareOp, OPERATORS } from "../../ir/operators.ts";
import type { Manual } from "../manuals.ts";
import { CONDITION_CODES } from "./branches.ts";

const BRANCHES = Object.entries(CONDITION_CODES).map(
  ([test, code]) => `
b.${code}, ${code}
  Branches if the last cmp found its operands to be "${OPERATORS[test as CompareOp].meaning}". cset and csel take the same condition, ${code}, as their last operand.
  > cmp x0, x1
  > b.${code} .Lf.done.1
  see :doc cmp, :doc flags
`,
);

const INSTRUCTIONS = `
mov, movz, movn, movk
  mov copies a register or a simple constant. Any other constant is built 16 bits at a time: movz starts from zeros, movn from ones, and each movk replaces one more part.
  > movz x0, #0x4240
  > movk x0, #0xf, lsl #16
  see :doc immediate

ldr, str, ldur, stur
  ldr loads a word and str stores one; arithmetic never touches memory. ldur and stur take small offsets of either sign, such as the -8 of an array's length.
  > ldr x0, [x1, x2, lsl #3]
  see :doc addressing mode

ldp, stp
  These load or store two registers at neighbouring words. Prologues and epilogues use them for the saved registers.
  > stp x19, x30, [sp]
  see :doc callee-saved, :frame

add, sub, subs, neg
  add and sub put the sum or difference of two operands in a third register, and neg subtracts from 0. subs also sets the flags. The last operand may be shifted on its way in, at no cost.
  > add x0, x1, x2, lsl #3
  see :doc lsl, :doc tile

and, orr, eor, mvn, bic, orn, eon
  and, orr and eor are bitwise and, or and exclusive or, and mvn inverts every bit. bic, orn and eon are the first three with their last operand inverted.
  > and x0, x1, #7
  see :doc immediate

lsl, lsr, asr
  Shifts: lsl to the left, lsr to the right with zeros, asr to the right keeping the sign. Each can also be part of another instruction, which the machine IR writes as add+lsl.
  > lsl x0, x1, #3
  see :doc strength reduction

mul, madd, msub, smulh, umulh
  mul gives the low 64 bits of a product; madd adds that to its last operand, and msub subtracts it from that. smulh and umulh give the high 64 bits, with and without sign.
  > madd x0, x1, x2, x3
  see :doc *>>

sdiv, udiv
  Divides, with or without sign. Dividing by zero gives 0, so the trap takes a check of its own. There is no remainder instruction: an msub works it out from the quotient.
  > sdiv x17, x0, x1
  > msub x0, x17, x1, x0
  see :doc trap

cmp, cmn, tst, flags
  cmp subtracts, cmn adds and tst takes the bitwise and; each keeps only the flags: zero, negative, carry and overflow. In the machine IR, one of them and the instruction that reads the flags are a single one, such as cmp+b.
  > cmp x0, #12
  see :doc b.lt, :doc csel

cset, csel
  cset gives 1 if its condition holds, and else 0. csel gives one of two registers. Neither has a branch for the processor to guess wrong.
  > csel x0, x1, x2, lt
  see :doc cmp, :doc select

cbz, cbnz, tbz, tbnz
  These branch with no cmp: cbz and cbnz on whether a register is zero, tbz and tbnz on whether one bit of it is. Bit 63 is the sign.
  > cbz x0, .Lf.done.1
  see :doc b.eq

b, br
  b goes on at a label, and br at the address in a register. Going to another function so is a tail call.
  > b .Lf.while.1
  see :doc fall-through, :doc tail call

bl, blr, ret
  bl calls a label and blr the address in a register; both leave the return address in x30. ret goes back there.
  > bl _Igcd_iii
  see :doc x30, :doc ABI

adr, adrp
  adr gives the address of a label nearby. adrp gives that of a symbol's 4 KiB page, to which :lo12: adds the rest.
  > adrp x0, total
  > add x0, x0, :lo12:total
  see :asm

udf
  An instruction that always faults. It stands where control can never arrive.
  > udf #0
  see :doc unreachable

xzr
  The zero register, which always reads as 0. Storing or selecting a 0 thus takes no other register.
  > str xzr, [x0]
  see :doc str
`;

export const AARCH64_MANUAL: Manual = { instructions: INSTRUCTIONS + BRANCHES.join(""), partsOf: () => [] };
