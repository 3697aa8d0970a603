import type { Analysis, Pass } from "../pass.ts";

export const NUMBERING_PASSES: readonly Pass[] = [];

export const NUMBERING_ANALYSES: readonly Analysis[] = [];
