import type { Analysis, Pass } from "../pass.ts";

export const MEMORY_PASSES: readonly Pass[] = [];

export const MEMORY_ANALYSES: readonly Analysis[] = [];
