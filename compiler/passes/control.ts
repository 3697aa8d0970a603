import type { Pass } from "../pass.ts";

export const CONTROL_PASSES: readonly Pass[] = [];
