// The opcodes and mnemonics of x86-64, in words.
import type { Manual } from "../manuals.ts";
import { NAMES, NAMES_8, NAMES_32 } from "./registers.ts";

const CONDITIONS: Readonly<Record<string, string>> = {
  e: "equal to",
  ne: "not equal to",
  l: "less than",
  le: "less than or equal to",
  g: "greater than",
  ge: "greater than or equal to",
  b: "below (less, without sign)",
  be: "below or equal to (without sign)",
  a: "above (greater, without sign)",
  ae: "above or equal to (without sign)",
};

const CONDITIONALS = Object.entries(CONDITIONS).map(([code, relation]) => {
  const condition = `if the last cmp found its left operand ${relation} its right one`;
  return `
j${code}
  Jumps ${condition}. Otherwise the next instruction runs.
  > cmp rdi, rsi
  > j${code} .Lf.done.1
  see :doc cmp, :doc flags

set${code}
  Sets a byte to 1 ${condition}, and else to 0. An xor before it or a movzx after it clears the rest of the word.
  > cmp rdi, rsi
  > set${code} al
  see :doc cmp, :doc movzx

cmov${code}
  Copies its second operand to its first ${condition}. It chooses a value with no jump for the processor to guess wrong.
  > cmp rdi, rsi
  > cmov${code} rax, rdx
  see :doc cmp, :doc select
`;
});

const INSTRUCTIONS = `
mov
  Copies its second operand to its first. With an address in brackets it is a load or a store, but only one of the two may be memory.
  > mov rax, qword ptr [rdi + 8]
  see :doc addressing mode, :doc move

movabs
  Loads a constant that needs all 64 bits. Other instructions have room for only 32.
  > movabs rax, 10000000000
  see :doc immediate

movzx
  Copies a byte and fills the rest of the register with zeros. It makes a whole word of what a set instruction wrote.
  > movzx eax, al
  see :doc sete

movq, xmm0
  movq copies a word to or from a vector register. The allocator never uses xmm0, so a copy from one stack slot to another goes through it.
  > movq xmm0, qword ptr [rsp + 8]
  see :doc stack slot

lea
  Computes an address, and does not touch the memory there. That makes it an addition of up to three terms, whose result may go in any register.
  > lea rax, [rdi + rsi*8 + 1]
  see :doc addressing mode, :doc tile

add, sub
  Adds the second operand to the first, or subtracts it. The result replaces the first, which may be memory.
  > sub rdi, rsi
  see :doc two-address, :doc lea

and, or, xor
  Combines two words bit by bit, into the first. The xor of a register with itself is the shortest way to make 0.
  > xor eax, eax
  see :doc two-address

neg
  Subtracts its operand from 0, in place. The smallest integer stays as it is.
  > neg rax
  see :doc wrapping

shl, shr, sar
  Shifts the first operand: shl to the left, shr to the right with zeros, sar to the right keeping the sign. The distance is a constant, or is in cl.
  > shl rax, 3
  see :doc strength reduction

imul, mul, imulh, mulh
  With two or three operands, imul gives the low 64 bits of a product. With one, imul (signed) and mul (unsigned) multiply it by rax and leave the high 64 bits in rdx. The machine IR calls those imulh and mulh; they replace division by a constant.
  > imul rax, rdi, 10
  see :doc *>>

idiv, div, rem, udiv, urem, check+div, check+rem, check+udiv, check+urem
  idiv (signed) and div (unsigned) divide rdx:rax by their operand, and leave the quotient in rax and the remainder in rdx. In the machine IR, div, rem, udiv and urem stand for the whole sequence, and check+ adds the test for a zero divisor.
  > cqo
  > idiv rcx
  see :doc cqo, :doc trap

cqo
  Fills rdx with the sign of rax. That makes the 128-bit dividend that idiv takes.
  > cqo
  > idiv rcx
  see :doc idiv

cmp, test
  cmp subtracts its operands and test takes their bitwise and; both keep only the flags. So test of a register with itself compares it with 0.
  > test rdi, rdi
  > je .Lf.done.1
  see :doc flags, :doc je

cmp+j, test+j, cmp+set, test+set, cmp+cmov, test+cmov
  In the machine IR, a comparison and the jump, set or conditional move that reads its flags are one instruction, so nothing can come between them. The test follows the dot.
  > cmp+j.lt i.2, n -> body.1, done.1
  see :doc flags, :doc cmp

flags
  Bits in which the processor notes how the last comparison or sum came out: zero, negative, carry, overflow. Conditional jumps, sets and moves read them.
  > cmp rdi, rsi
  > jl .Lf.body.1
  see :doc cmp

jmp
  Goes on at a label. A jump to another function is a tail call.
  > jmp .Lf.while.1
  see :doc fall-through, :doc tail call

call, ret
  call pushes the address of the next instruction and jumps to a function. ret pops that address and goes back there.
  > call _Igcd_iii
  see :doc ABI, :frame

push, pop
  push lowers rsp by 8 and stores a register there; pop undoes that. Prologues and epilogues use them for callee-saved registers.
  > push rbx
  see :doc callee-saved, :frame

ud2
  An instruction that always faults. It stands where control can never arrive.
  > ud2
  see :doc unreachable

qword, dword, ptr
  These give the size of a memory operand. qword ptr is 8 bytes, and dword ptr is 4.
  > add qword ptr [rdi], 1
  see :doc addressing mode

rip, PLT, GOTPCREL
  rip is the address of the next instruction, and data is addressed from it so that the program can be loaded anywhere. @PLT and @GOTPCREL reach a symbol of another file through tables that the linker makes.
  > lea rax, [rip + total]
  see :asm
`;

export const X86_64_MANUAL: Manual = {
  instructions: INSTRUCTIONS + CONDITIONALS.join(""),
  partsOf: (register) => [
    [NAMES_32[NAMES.indexOf(register)], 32],
    [NAMES_8[NAMES.indexOf(register)], 8],
  ],
};
