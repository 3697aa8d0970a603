// The glossary: optimizations, and what they must respect.
import { entriesIn } from "./entry.ts";

export const OPTIMIZATION_TERMS = entriesIn(
  "term",
  "ir",
  `
constant folding, constant propagation, folding
  Folding does arithmetic on constants at compile time. Propagation puts the result where it is used, which often gives more to fold.
  > x = 2 * 3 becomes x = 6
  see :doc sccp, :doc simplify

copy propagation
  Replaces each use of a copy by the value that was copied. The copy is then dead.
  > y = x; z = y + 1 becomes z = x + 1
  see :doc copyprop

dead code, dead, faint variable
  Code whose result nothing uses, and that neither prints nor traps. A faint variable is used, but only to compute other dead or faint ones.
  > n = n + 1  ; faint, if nothing else reads n
  see :doc dce, :explain faint

dead store
  A store whose word is overwritten or abandoned before anything can read it. It can be removed.
  > store.int [p], 1  ; dead
  > store.int [p], 2
  see :doc dse

value numbering, value number, congruence, CSE, common subexpression
  Gives one number to values that are sure to be equal, such as the same operator on equal operands. A value whose number is already at hand need not be computed again.
  > x = a + b
  > y = b + a  ; the same as x
  see :doc gvn

partial redundancy, redundancy, lazy code motion
  A computation is redundant if every path has already made it, and partly so if some have. Inserting it on the other paths lets the later one go. Lazy code motion inserts as late as it can, to keep lifetimes short.
  > then: x = a + b
  > join: y = a + b  ; redundant after then
  see :doc pre

loop invariant, invariant, hoisting, code motion
  A computation is invariant in a loop if its operands do not change there. Hoisting moves it to the landing pad, where it runs once. What may trap can move only if it would have run first anyway.
  > t1 = a * b  ; the loop sets neither a nor b
  see :doc licm, :break hoist, :doc landing pad

induction variable, IV
  A value that changes by the same amount in each trip of a loop. Multiples of it and sums with invariants are induction variables too.
  > i.2 = φ(entry: 0, body: i.3)
  > i.3 = i.2 + 1
  see :doc osr, :doc strength reduction

strength reduction, test replacement, LFTR
  Replaces a costly operation by a cheaper one, above all a loop's multiplication by a running sum. Test replacement then makes the loop test that sum, so the old counter can go.
  > t = i * 7 becomes t = t + 7 in each trip
  see :doc osr

loop rotation, loop inversion
  Moves a loop's test to its bottom, with one copy before the loop. Each trip then takes one jump less, and hoisted code runs only if the body does.
  > while c S becomes if c { do S while c }
  see :doc rotate

unrolling, trip count
  Repeats a loop's body so that fewer tests and jumps run. If the number of trips is known and small, no loop is left.
  > three trips of s = s + i become three additions
  see :doc unroll

unswitching
  Makes a test that a loop never changes once, before the loop, and gives each outcome its own copy of the loop.
  > while c { if x A else B } becomes if x { while c A } else { while c B }
  see :doc unswitch

peeling
  Copies a loop's first trip out in front of it, so that the loop may assume that there was a trip before.
  > a loop from 0 becomes its body for 0, and a loop from 1
  see :doc carry, :doc unswitch

predictive commoning
  Keeps in a register what one trip of a loop stores or loads, for a later trip that would load it again.
  > in b[i] = a[i - 1] + a[i], this trip's a[i] is the next one's a[i - 1]
  see :doc carry

loop versioning
  Makes two copies of a loop, and a test before them that chooses one. The fast copy may assume what the test showed, such as that all its indexes are in bounds.
  > br n <= len, fast, checked
  see :doc ranges

inlining
  Replaces a call by a copy of the callee's body. That saves the call, and lets other passes fit the body to these arguments, but the code grows.
  > y = call @twice(x) becomes y = x + x
  see :doc inline

tail call, tail recursion
  A call whose result is returned at once. The caller's frame is no longer needed, so the call can be a jump; if the function calls itself, that is a loop.
  > tailcall @gcd(b, r)
  see :doc tailcall

if-conversion, speculation
  Computes both arms of a small if, and picks one result without a branch. Running an arm that may not be wanted is speculation, and is allowed only if the arm cannot trap or store.
  > m = select c, a, b
  see :doc select

register promotion
  Keeps a word of memory in a variable while a loop runs: one load before, one store after. Nothing else in the loop may alias it.
  > a global sum lives in a register for the loop
  see :doc promote, :doc alias

guard, after
  The result of a check. It means nothing at run time, but a load that needs the check names it as an operand. So no pass can move the load above the check.
  > g1 = check i < n
  > x = load.int [p] after g1
  see :doc check, :doc assume

bounds check
  The test that an index is within its array, made at every access. A check that is proved to pass is removed.
  > g1 = check i < n
  see :doc ranges, :doc guard, :doc unsafe

trap, side effect, observable
  A trap stops the program with a message, as a bad index or a division by zero does. Traps, output and never ending are what can be observed of a program, so no pass may add, drop or reorder them.
  > x = 1 / n  ; stays, even if x is unused
  see :compare, :doc bug

wrapping, overflow
  Xi's integers have 64 bits, and a result that does not fit keeps its low 64. So some rules of school algebra are wrong for an optimizer.
  > x + 1 > x is false for the largest x
  see :doc bug=fold-overflow

miscompilation, verifier
  A miscompilation is valid code that does not do what the source says. The verifier checks after each pass that the code is well formed, but only running it shows that it means the same.
  > prints 78 before a pass, and 77 after it
  see :compare, :bisect

closure, closure conversion, free variable
  A function's free variables are those that it uses but does not bind. A closure is its code together with their values. Closure conversion builds that record explicitly, so that every function can stand at the top level.
  > in λx. x + n, n is free: the closure is (code, n)
  see :doc continuation

continuation, CPS, continuation-passing style
  A continuation is the rest of the computation, as a function that awaits a value. In continuation-passing style nothing returns: each function hands its result to a continuation. A local continuation is a block, and its parameters are φs.
  > f(x) + 1 becomes f(x, λr. k(r + 1))
  see :doc tail call, :doc φ
`,
);
