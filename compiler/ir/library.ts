// What the compiler knows about the run-time library. An extern that is not listed here may do anything.
import type { Datum, Extern } from "./module.ts";

export interface LibraryFunction {
  readonly paramCount: number;
  readonly resultCount: number;
  /** The arguments whose cells it reads, and those whose cells it writes. It touches no other memory, and keeps no pointer. */
  readonly reads: readonly number[];
  readonly writes: readonly number[];
  /** Its result is a new array, or new memory. */
  readonly allocates: boolean;
  /** It does input or output, or may trap: the call stays even if nothing uses its results. */
  readonly observable: boolean;
}

/** `_copy(to, from, bytes)` fills cells of a new array, for string literals and for `+` on arrays. */
export const COPY: Extern = { name: "_copy", linkName: "memcpy" };
/** `_fail(message)` traps with the given words. */
export const FAIL: Extern = { name: "_fail", linkName: "_I_fail_pai" };
export const ALLOCATE: Extern = { name: "_I_alloc_i", linkName: "_I_alloc_i" };
/** For memory that holds no pointers, so the collector need not look inside. */
export const ALLOCATE_FLAT: Extern = { name: "_I_allocFlat_i", linkName: "_I_allocFlat_i" };
/** More cells than any machine has, yet so few that their size in bytes does not wrap. */
export const TOO_MANY_CELLS = 1n << 59n;

// Link names. Assembly, C and LLVM output must agree on them, so that all three link together.
export const OUT_OF_BOUNDS = "_I_outOfBounds_p";
export const DIVISION_BY_ZERO = "_I_divisionByZero_p";
export const NULL_DEREFERENCE = "_I_nullDereference_p";
/** Of the array of no cells. */
export const EMPTY_LINK_NAME = "_I_empty";
/** The course's later ABIs, and its IR, have names of their own for two functions. */
export const ALLOCATE_2019 = "_xi_alloc";
export const OUT_OF_BOUNDS_2019 = "_xi_out_of_bounds";
export const ALLOCATE_2023 = "_eta_alloc";
export const OUT_OF_BOUNDS_2023 = "_eta_out_of_bounds";
export const BOUNDS_ERRORS: readonly string[] = [OUT_OF_BOUNDS, OUT_OF_BOUNDS_2019, OUT_OF_BOUNDS_2023];
/** libc's `memcpy` under Win64's calling convention. */
export const COPY_WIN64 = "_I_memcpy";

/** Each prints a value, and then the character that is its second argument. */
export const PRINT_VALUE: Readonly<Record<string, Extern>> = {
  int: { name: "_print_int", linkName: "_I_printInt_pii" },
  bool: { name: "_print_bool", linkName: "_I_printBool_pii" },
  char: { name: "_print_char", linkName: "_I_printChar_pii" },
  pointer: { name: "_print_pointer", linkName: "_I_printPointer_pii" },
};
export const PRINT_LINE: Extern = { name: "_print_line", linkName: "_I_printLine_p" };
/** So many words, which last until they are freed, whatever points to them. It traps unless that is 1 or more. */
export const ALLOCATE_CELLS: Extern = { name: "_alloc", linkName: "_I_allocCells_ii" };
export const FREE_CELLS: Extern = { name: "_free", linkName: "_I_freeCells_pi" };
/** Gives its argument back, and traps unless that is the code of a character. */
export const TO_CHARACTER: Extern = { name: "_int2char", linkName: "_I_toChar_ii" };

function row(paramCount: number, resultCount: number, facts: Partial<LibraryFunction>): LibraryFunction {
  return { paramCount, resultCount, reads: [], writes: [], allocates: false, observable: false, ...facts };
}

/** By link name. */
export const LIBRARY: ReadonlyMap<string, LibraryFunction> = new Map([
  ["_Iprint_pai", row(1, 0, { reads: [0], observable: true })],
  ["_Iprintln_pai", row(1, 0, { reads: [0], observable: true })],
  ["_Ireadln_ai", row(0, 1, { allocates: true, observable: true })],
  ["_Igetchar_i", row(0, 1, { observable: true })],
  ["_Ieof_b", row(0, 1, { observable: true })],
  ["_IparseInt_t2ibai", row(1, 2, { reads: [0] })],
  ["_IunparseInt_aii", row(1, 1, { allocates: true })],
  ["_Iassert_pb", row(1, 0, { observable: true })],
  ["_IgetTimestamp_ai", row(0, 1, { allocates: true, observable: true })],
  ["_ItimestampDifference_iaiai", row(2, 1, { reads: [0, 1], observable: true })],
  [ALLOCATE.linkName, row(1, 1, { allocates: true })],
  [ALLOCATE_FLAT.linkName, row(1, 1, { allocates: true })],
  [ALLOCATE_2019, row(1, 1, { allocates: true })],
  [ALLOCATE_2023, row(1, 1, { allocates: true })],
  [OUT_OF_BOUNDS, row(0, 0, { observable: true })],
  [OUT_OF_BOUNDS_2019, row(0, 0, { observable: true })],
  [OUT_OF_BOUNDS_2023, row(0, 0, { observable: true })],
  [DIVISION_BY_ZERO, row(0, 0, { observable: true })],
  [NULL_DEREFERENCE, row(0, 0, { observable: true })],
  [FAIL.linkName, row(1, 0, { reads: [0], observable: true })],
  [COPY.linkName, row(3, 0, { reads: [1], writes: [0] })],
  ...Object.values(PRINT_VALUE).map(({ linkName }) => [linkName, row(2, 0, { observable: true })] as const),
  [PRINT_LINE.linkName, row(0, 0, { observable: true })],
  [ALLOCATE_CELLS.linkName, row(1, 1, { allocates: true, observable: true })],
  [FREE_CELLS.linkName, row(1, 0, { writes: [0], observable: true })],
  [TO_CHARACTER.linkName, row(1, 1, { observable: true })],
]);

/** What other files call a datum that they share with this one. */
export function sharedSymbolOf({ kind, name, linkName }: Datum): string {
  return kind === "empty" ? EMPTY_LINK_NAME : (linkName ?? name);
}

/** Whether the code is a Unicode scalar value: a code point that is no surrogate. */
export function isCharacter(code: bigint): boolean {
  return code >= 0n && code <= 0x10ffffn && (code < 0xd800n || code > 0xdfffn);
}
