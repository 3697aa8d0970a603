import type { Pass } from "../pass.ts";

export const NUMBERING_PASSES: readonly Pass[] = [];
