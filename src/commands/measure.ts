// Seeing what the passes and the choices are worth.
import { ABLATE } from "./ablate.ts";
import type { Command } from "./command.ts";
import { STATS } from "./stats.ts";
import { VERSUS } from "./versus.ts";

export const MEASURE_COMMANDS: readonly Command[] = [STATS, VERSUS, ABLATE];
