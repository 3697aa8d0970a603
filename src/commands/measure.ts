import type { Command } from "./command.ts";

export const MEASURE_COMMANDS: readonly Command[] = [];
