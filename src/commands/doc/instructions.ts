// The operations of the three IRs. Each target's own are in its manual.
import { isComparison, OPERATORS } from "../../../compiler/ir/operators.ts";
import type { DocEntry } from "../../../tui/views/help/doc.ts";
import { entriesIn } from "./entry.ts";

const IR = entriesIn(
  "IR instruction",
  "ir",
  `
copy, =
  Gives a value a second name. In SSA form a copy is never needed, since its uses can name the original.
  > y = x
  see :doc copyprop

select
  Gives its second operand unless the first is 0, and else its third. Both are computed beforehand, so there is no branch.
  > m = select c, a, b
  see :doc if-conversion

length
  The number of cells in an array. It never changes, so passes treat this like arithmetic, not like a load. In Rho it has the guard of a null check.
  > n = length a
  see :doc check

newarray
  Makes an array of so many cells, all 0. The class after the dot says what the cells hold.
  > a = newarray.int 10
  see :doc checksize, :doc alias class

check
  Traps unless the index is at least 0 and less than the length. Its result is a guard for the access that depends on it.
  > g1 = check i < n
  see :doc guard, :doc ranges

newobject
  Makes a record or an object of so many bytes, all 0. It has no length.
  > p = newobject 16
  see :object, :doc escape

checknull
  Traps if a pointer is null. Its result is a guard for the loads that go through that pointer.
  > g1 = checknull p
  see :doc guard, :doc nullcheck

checksize
  Traps if a size is negative. It comes before the making of an array.
  > checksize n
  see :doc newarray

assume
  Does nothing, and never moves. It stands where a check was proved to pass, and keeps the loads that needed the check below that point.
  > g1 = assume
  see :doc guard

load
  Reads the word at an address. The class after the dot says which stores can affect it, and a guard ties it to its bounds check.
  > x = load.int [p] after g1
  see :doc alias class, :doc guard

store
  Writes a word to an address. It can change only what loads of its own class, or of any, give.
  > store.int [p], x
  see :doc alias class, :doc dse

call
  Runs a function and binds all its results. The callee is a symbol, or a value that holds an address.
  > q, r = call @divide(a, b)
  see :doc ABI, :doc inline

jump
  Ends a block, and goes on at another. Where that one comes next in the assembly, it costs nothing.
  > jump while.1
  see :cfg

br, branch
  Ends a block with a comparison. Control goes to the first label if it holds, and else to the second.
  > br i < n, body.1, done.1
  see :cfg

return
  Ends the function, and hands its operands to the caller. There may be none, one or several.
  > return q, r
  see :doc epilogue

tailcall
  Ends the function by calling another, whose results become its own. The frame is given up first, so the stack does not grow.
  > tailcall @odd(m)
  see :doc tail call

unreachable
  Ends a block that control never leaves. It follows a call that does not come back, for example.
  > unreachable
  see :doc terminator

undef
  The operand for a variable along a path that never set it. It mostly appears in φs, and is 0 if it is ever read.
  > x.2 = φ(entry: undef, body.1: x.3)
  see :doc ssa=pruned

func, extern, private, global, @
  func starts a function, with its parameters and, after the arrow, its number of results; a private one is not exported. extern names a function from elsewhere, and global some writable data. @ takes the address of any of them.
  > func gcd(a, b) -> 1 {
  see :ir
`,
);

const TREE = entriesIn(
  "tree IR",
  "tree",
  `
MOVE
  Evaluates its second operand, and puts the value in its first. That is a temporary, or a MEM for a store.
  > MOVE(x, ADD(x, 1))
  see :doc MEM

MEM
  The word at an address. As the target of a MOVE it is written, and anywhere else it is read.
  > MOVE(x, MEM(ADD(a, 8)))
  see :doc load, :doc store

TEMP, CONST, NAME, temporary
  The leaves of a tree: a variable, a number and a symbol's address. They are printed bare, as x, 8 and @f.
  > CALL(@f, x, 8)
  see :doc tree IR

SEQ
  Runs its statements in order. Lowering flattens all of them into one list.
  > SEQ(MOVE(x, 1), MOVE(y, 2))
  see :doc lower

ESEQ
  Runs a statement, and then gives the value of an expression. It makes translation easy and all else hard, so lowering lifts the statement out.
  > ESEQ(MOVE(t1, 1), ADD(t1, x))
  see :doc lower

EXP
  Evaluates an expression for its effects alone. The value is dropped.
  > EXP(CALL(@f, x))
  see :doc lower

CALL, CALL_STMT
  Calls its first operand with the others as arguments. After lowering, each call is a statement of its own, or the source of a MOVE.
  > MOVE(t1, CALL(@gcd, a, b))
  see :doc lower

LABEL, JUMP
  LABEL names a place among the statements. JUMP goes on there.
  > JUMP(while.1)
  see :doc traces

CJUMP
  Goes to its first label unless the condition is 0, and else to its second. Traces puts the second right after it, since a machine's branch has one target.
  > CJUMP(LT(i, n), body.1, done.1)
  see :doc traces, :doc br

RETURN, LENGTH, NEWARRAY, NEWOBJECT, CHECK, CHECKNULL, CHECKSIZE, ASSUME
  Each of these does in a tree what the IR instruction of the same name does. The first operand of NEWARRAY and NEWOBJECT receives the address.
  > CHECK(i, LENGTH(a))
  see :doc tree IR
`,
);

const MACHINE = entriesIn(
  "machine IR",
  "ir",
  `
entry
  Comes first in a function, and defines the parameters that arrive in registers. It becomes no assembly. The first block is called entry too.
  > a:rdi, b:rsi = entry
  see :doc ABI

move
  Copies a value between registers or stack slots. Where both ends get the same place, it goes.
  > rax(x) = move stack:0(x)
  see :doc coalescing, :doc spill

const
  Puts a number or a symbol's address in a register. It can be repeated anywhere, so its result need never be spilled.
  > t1 = const 12
  see :doc rematerialization
`,
);

const DIRECTIVES = entriesIn(
  "assembler directive",
  "asm",
  `
.text, .data, .section, .quad, .string
  .text, .data and .section choose the part of the object file that the next lines go in. .quad puts 8-byte words there, and .string some bytes.
  > .quad 2, 104, 105
  see :asm

.globl, .weak, .set, .type, .size, .file
  These tell the linker and debuggers about names. .globl exports one, .weak lets another file's definition win, and .set makes an alias.
  > .globl _Imain_paai
  see :doc mangling

.p2align
  Pads up to an address that is a multiple of 2 to this power. Processors fetch functions and loops faster from such addresses.
  > .p2align 4
  see :asm

.cfi, .cfi_startproc, .cfi_endproc, .cfi_offset, .cfi_restore, .cfi_adjust_cfa_offset, .cfi_remember_state, .cfi_restore_state
  Call frame information, which makes no code. It tells a debugger where the return address and the saved registers are at each instruction.
  > .cfi_adjust_cfa_offset 8
  see :frame
`,
);

const OPERATOR_ENTRIES = Object.entries(OPERATORS).map(
  ([op, { sign, meaning, divides, commutative, identity }]): DocEntry => {
    const sentences = [
      isComparison(op)
        ? `The comparison "${meaning}": 1 if it holds, and else 0.`
        : `Takes two 64-bit integers. The result is the ${meaning}.`,
      divides && "It traps if the divisor is 0.",
      commutative && "The order of the operands does not matter.",
      identity !== undefined && `x ${sign} ${identity} is x.`,
      `The tree IR calls it ${op.toUpperCase()}.`,
    ];
    return {
      topic: "IR operator",
      names: [sign, op],
      text: sentences.filter(Boolean).join(" "),
      example: { language: "ir", lines: [`x = a ${sign} b`] },
      see: [isComparison(op) ? ":doc br" : ":doc wrapping", ":doc simplify"],
    };
  },
);

export const INSTRUCTIONS: readonly DocEntry[] = [...IR, ...OPERATOR_ENTRIES, ...TREE, ...MACHINE, ...DIRECTIVES];
