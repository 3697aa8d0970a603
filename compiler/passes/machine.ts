import type { Pass } from "../pass.ts";

export const MACHINE_PASSES: readonly Pass[] = [];
