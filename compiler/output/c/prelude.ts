// The start of every C file. It includes no header, so that no name of the program can meet one of the C library's.
import {
  ALLOCATE,
  ALLOCATE_FLAT,
  DIVISION_BY_ZERO,
  EMPTY_LINK_NAME,
  NULL_DEREFERENCE,
  OUT_OF_BOUNDS,
  TOO_MANY_CELLS,
} from "../../ir/library.ts";

export const PRELUDE = `typedef long word;
typedef unsigned long uword;
typedef void *array; /* The address of cell 0. The length stands just before. */
typedef word any_word __attribute__((may_alias, aligned(1)));
_Static_assert(sizeof(word) == 8 && sizeof(array) == 8, "Xi needs a 64-bit target");

/* Lengths, numbers and rows have three types, so the compiler knows that a store to one leaves the others alone. */
#define CELL(type, a, i) (*(type *)((char *)(a) + (word)((uword)(i) * 8)))
#define LENGTH(a) CELL(long long, a, -1)
#define INT(a, i) CELL(word, a, i)
#define ROW(a, i) CELL(array, a, i)
#define ANY(a) (*(any_word *)(a))

/* Arithmetic wraps. gcc is told so, because with casts it would keep a signed and an unsigned copy of each value. */
#ifdef __clang__
typedef uword wrapping;
#else
#pragma GCC optimize("wrapv")
typedef word wrapping;
#endif
#define ADD(a, b) ((word)((wrapping)(a) + (wrapping)(b)))
#define SUB(a, b) ((word)((wrapping)(a) - (wrapping)(b)))
#define MUL(a, b) ((word)((wrapping)(a) * (wrapping)(b)))
#define MULH(a, b) ((word)((__int128)(a) * (b) >> 64))
#define SHL(a, b) ((word)((uword)(a) << ((b) & 63)))
#define SHR(a, b) ((word)((uword)(a) >> ((b) & 63)))
#define SAR(a, b) ((word)(a) >> ((b) & 63))

/* A symbol as the linker spells it: on macOS, an underscore comes first. */
#define QUOTED(text) #text
#define PREFIXED(prefix, name) QUOTED(prefix) name
#define SYMBOL(name) PREFIXED(__USER_LABEL_PREFIX__, name)

#define HELPER static inline __attribute__((always_inline, unused))

__attribute__((cold, noreturn)) void out_of_bounds(void) __asm__(SYMBOL("${OUT_OF_BOUNDS}"));
__attribute__((cold, noreturn)) void division_by_zero(void) __asm__(SYMBOL("${DIVISION_BY_ZERO}"));
__attribute__((cold, noreturn)) void null_dereference(void) __asm__(SYMBOL("${NULL_DEREFERENCE}"));
__attribute__((malloc, returns_nonnull)) array allocate(word bytes) __asm__(SYMBOL("${ALLOCATE.linkName}"));
__attribute__((malloc, returns_nonnull)) array allocate_flat(word bytes) __asm__(SYMBOL("${ALLOCATE_FLAT.linkName}"));

HELPER void check(word index, word length) { if ((uword)index >= (uword)length) out_of_bounds(); }
HELPER void check_size(word size) { if (size < 0) out_of_bounds(); }
HELPER void check_null(array pointer) { if (!pointer) null_dereference(); }
HELPER word divisor(word b) { if (b == 0) division_by_zero(); return b; }
HELPER word quotient(word a, word b) { return divisor(b) == -1 ? SUB(0, a) : a / b; }
HELPER word modulo(word a, word b) { return divisor(b) == -1 ? 0 : a % b; }
HELPER void copy_cells(array to, array from, word bytes) { __builtin_memcpy(to, from, bytes); }

HELPER array new_array(array (*allocator)(word), word size) {
  const uword too_many = ${TOO_MANY_CELLS};
  array cells = (word *)allocator(((uword)size < too_many ? (uword)size : too_many) * 8 + 8) + 1;
  LENGTH(cells) = size;
  return cells;
}`;

export const TAIL_CALLS = `/* A tail call must not grow the stack. A gcc that cannot be told so sees to it at -O2, or with this pragma. */
#if __has_attribute(musttail)
#define TAIL __attribute__((musttail))
#else
#define TAIL
#ifndef __OPTIMIZE__
#pragma GCC optimize("O1", "optimize-sibling-calls")
#endif
#endif`;

/** C cannot give a linker's name to the middle of an object. */
export const EMPTY_DEFINITION = `#define EMPTY SYMBOL("${EMPTY_LINK_NAME}")
#ifdef __APPLE__
#define BEGIN_EMPTY ".pushsection __TEXT,__xi_empty,regular,no_dead_strip\\n.private_extern " EMPTY "\\n.weak_definition " EMPTY
#else
#define BEGIN_EMPTY ".pushsection .rodata\\n.weak " EMPTY
#endif
__asm__(BEGIN_EMPTY "\\n.p2align 3\\n.quad 0\\n" EMPTY ": .quad 0\\n.popsection");`;

/** C's keywords, the macros that compilers predefine, and the names above. */
export const RESERVED: readonly string[] = `
  alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern false float
  for goto if inline int long nullptr register restrict return short signed sizeof static static_assert struct switch
  thread_local true typedef typeof typeof_unqual union unsigned void volatile while linux unix
  word uword wrapping array any_word CELL LENGTH INT ROW ANY ADD SUB MUL MULH SHL SHR SAR TAIL HELPER out_of_bounds
  division_by_zero allocate allocate_flat check check_size divisor quotient modulo copy_cells new_array results returned
  QUOTED PREFIXED SYMBOL EMPTY BEGIN_EMPTY check_null null_dereference`
  .trim()
  .split(/\s+/);
