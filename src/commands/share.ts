import type { Command } from "./command.ts";
import { docCommand } from "./doc/command.ts";
import { EXPORT } from "./export/command.ts";
import { COMMANDS } from "./table.ts";

export const SHARE_COMMANDS: readonly Command[] = [docCommand(() => COMMANDS), EXPORT];
