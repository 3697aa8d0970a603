// What C and LLVM output must have in common with our assembly, so that all three link together.
export { DIVISION_BY_ZERO, OUT_OF_BOUNDS } from "../machine/emit-syntax.ts";
export { ALLOCATE, ALLOCATE_FLAT } from "../select/lower.ts";

export const EMPTY_LINK_NAME = "_I_empty";
/** More cells than any machine has, yet so few that their size in bytes does not wrap. */
export const TOO_MANY_CELLS = 1n << 59n;
