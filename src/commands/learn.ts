import type { Command } from "./command.ts";

export const LEARN_COMMANDS: readonly Command[] = [];
