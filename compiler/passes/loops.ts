import type { Pass } from "../pass.ts";

export const LOOP_PASSES: readonly Pass[] = [];
