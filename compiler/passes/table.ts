// The pass table. The command line, help, completion, the pipeline bar and the reference page all come from it.
import type { Analysis, Pass } from "../pass.ts";
import { ALLOCATION_PASSES } from "./allocation.ts";
import { CODE_GENERATION_PASSES } from "./code-generation.ts";
import { CONTROL_PASSES } from "./control.ts";
import { LOOP_ANALYSES, LOOP_PASSES } from "./loops.ts";
import { MACHINE_PASSES } from "./machine.ts";
import { MEMORY_ANALYSES, MEMORY_PASSES } from "./memory.ts";
import { NUMBERING_ANALYSES, NUMBERING_PASSES } from "./numbering.ts";
import { SCALAR_ANALYSES, SCALAR_PASSES } from "./scalar.ts";
import { GRAPH_ANALYSES, SSA_PASSES } from "./ssa.ts";

/** All that follow the front end. Each language's own are in `languages.ts`. */
export const PASSES: readonly Pass[] = [
  ...SSA_PASSES,
  ...CONTROL_PASSES,
  ...SCALAR_PASSES,
  ...NUMBERING_PASSES,
  ...LOOP_PASSES,
  ...MEMORY_PASSES,
  ...CODE_GENERATION_PASSES,
  ...ALLOCATION_PASSES,
  ...MACHINE_PASSES,
];

export const ANALYSES: readonly Analysis[] = [
  ...GRAPH_ANALYSES,
  ...SCALAR_ANALYSES,
  ...NUMBERING_ANALYSES,
  ...LOOP_ANALYSES,
  ...MEMORY_ANALYSES,
];
