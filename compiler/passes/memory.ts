import type { Pass } from "../pass.ts";

export const MEMORY_PASSES: readonly Pass[] = [];
