// What the compiler knows about the run-time library. An extern that is not listed here may do anything.
import type { Extern } from "./module.ts";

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
  ["_I_alloc_i", row(1, 1, { allocates: true })],
  ["_I_allocFlat_i", row(1, 1, { allocates: true })],
  ["_xi_alloc", row(1, 1, { allocates: true })],
  ["_I_outOfBounds_p", row(0, 0, { observable: true })],
  ["_xi_out_of_bounds", row(0, 0, { observable: true })],
  ["_I_divisionByZero_p", row(0, 0, { observable: true })],
  [FAIL.linkName, row(1, 0, { reads: [0], observable: true })],
  [COPY.linkName, row(3, 0, { reads: [1], writes: [0] })],
]);
