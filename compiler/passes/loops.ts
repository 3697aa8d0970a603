import type { Analysis, Pass } from "../pass.ts";

export const LOOP_PASSES: readonly Pass[] = [];

export const LOOP_ANALYSES: readonly Analysis[] = [];
