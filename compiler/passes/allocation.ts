import type { Pass } from "../pass.ts";

export const ALLOCATION_PASSES: readonly Pass[] = [];
