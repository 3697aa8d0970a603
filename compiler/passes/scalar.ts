import type { Pass } from "../pass.ts";

export const SCALAR_PASSES: readonly Pass[] = [];
