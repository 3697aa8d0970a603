// Xi's keywords, signs and library.
import { entriesIn } from "./entry.ts";

const SYNTAX = entriesIn(
  "Xi",
  "xi",
  `
use
  Makes the functions of an interface known. It reads NAME.ixi (in Eta .eti, in Rho .ri) beside the source or on --libpath; io, conv, assert and timer are built in.
  > use io
  see :doc println

if, else
  Runs a statement if a bool is true, and the one after else, if any, otherwise. The condition needs no parentheses. An else belongs to the nearest if.
  > if a < b b = b - a else a = a - b
  see :doc br

while
  Runs a statement again and again, as long as a bool is true. It is the only loop. Rho and OXi can leave it with break.
  > while i < n { i = i + 1 }
  see :loops

return
  Leaves the function, with as many values as it has results. It must be the last statement of its block.
  > return a / b, a % b
  see :doc tail call

length
  The number of cells in an array. It is fixed when the array is made.
  > length("four") == 4
  see :doc array

int
  The type of 64-bit integers, whose arithmetic wraps. A character is an int too: its code point.
  > n: int = 'a' + 1
  see :doc wrapping

bool, true, false
  bool is the type of true and false, which conditions must have. In the IR they are 1 and 0.
  > done: bool = false
  see :doc &

array, string, []
  A row of cells of one type, counted from 0, with every index checked. A string is an array of ints. + joins two arrays into a new one, and == asks whether they are the very same.
  > a: int[] = {1, 2} + "c"
  see :doc length, :doc bounds check

&, |, !, short circuit
  And, or and not, on bools. & and | evaluate their right side only if the left does not settle the answer, so they become branches.
  > i < length(a) & a[i] != 0
  see :doc br

_
  Stands for a result of a call that is not wanted. It is no variable, and cannot be read.
  > n: int, _ = parseInt(s)
  see :doc parseInt

main
  The function that a program starts in. Its argument holds the program's name, and then the words of its command line.
  > main(args: int[][]) { println(args[0]) }
  see :run
`,
);

const LIBRARY = entriesIn(
  "library",
  "xi",
  `
print, println, io
  print writes a string to the standard output, and println ends the line too. Both need use io.
  > println("n is " + unparseInt(n))
  see :doc unparseInt, :doc readln

readln, getchar, eof
  readln gives the next line of input without its end, and getchar the next character, or -1 if there is none. eof is true once a read has met the end. They need use io.
  > line: int[] = readln()
  see :help input

parseInt, conv
  Gives the number that a string spells and true, or else 0 and false. It takes an optional minus and digits, and needs use conv.
  > n: int, ok: bool = parseInt("-12")
  see :doc unparseInt

unparseInt
  Gives a number's decimal digits as a new string. It needs use conv.
  > println(unparseInt(42))
  see :doc parseInt

assert
  Traps with "assertion failed" unless its argument is true. It needs use assert.
  > assert(n > 0)
  see :doc trap

getTimestamp, timestampDifference, timer
  getTimestamp notes the time. timestampDifference gives the milliseconds between a later note and an earlier one. They need use timer.
  > ms: int = timestampDifference(getTimestamp(), start)
  see :native
`,
);

const RUN_TIME = entriesIn(
  "library",
  "ir",
  `
_I_alloc_i, _I_allocFlat_i, _xi_alloc, _alloc, _allocFlat
  These give so many bytes of zeroed memory, for a new array and its length. Flat memory holds no arrays, so the collector need not look into it.
  > call _I_alloc_i
  see :doc newarray, :doc heap

_I_outOfBounds_p, _xi_out_of_bounds, _I_divisionByZero_p, _I_fail_pai, _fail
  Compiled code calls one of these to trap. It prints the message and ends the program with status 3.
  > call _I_outOfBounds_p
  see :doc trap

_copy, memcpy
  Copies so many bytes into a new array. String literals and + on arrays use it.
  > call @_copy(to, from, 16)
  see :doc array
`,
);

export const LANGUAGE = [...SYNTAX, ...LIBRARY, ...RUN_TIME];
