import type { Analysis, Pass } from "../pass.ts";

export const SCALAR_PASSES: readonly Pass[] = [];

export const SCALAR_ANALYSES: readonly Analysis[] = [];
