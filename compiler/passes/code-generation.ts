import type { Pass } from "../pass.ts";

export const CODE_GENERATION_PASSES: readonly Pass[] = [];
