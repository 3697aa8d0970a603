import type { Command } from "./command.ts";

export const DEBUG_COMMANDS: readonly Command[] = [];
