// The table of commands. Help, completion and the reference page come from it.
import { UserError } from "../../compiler/core/errors.ts";
import { nearest } from "../../compiler/core/nearest.ts";
import { listOf, namesOf } from "../../compiler/core/words.ts";
import { commandHelp, overview } from "../../tui/views/help/help.ts";
import { reportOf } from "../session/reply.ts";
import { ABLATE } from "./ablate.ts";
import { ASK_COMMANDS } from "./ask.ts";
import { BRIL_COMMAND, FILTER_COMMAND } from "./bril.ts";
import { CHOOSE } from "./choose.ts";
import type { Command } from "./command.ts";
import { DEBUG_COMMANDS } from "./debug.ts";
import { docCommand } from "./doc/command.ts";
import { NEW } from "./draft.ts";
import { EXPORT } from "./export/command.ts";
import { LEARN_COMMANDS } from "./learn.ts";
import { LOAD_COMMANDS } from "./load.ts";
import { LOOK_COMMANDS } from "./look.ts";
import { MOVE_COMMANDS } from "./move.ts";
import { OBJECT } from "./object.ts";
import { PARSE } from "./parse.ts";
import { PLUGIN } from "./plugin.ts";
import { RUN_COMMANDS } from "./run.ts";
import { STATS } from "./stats.ts";
import { STOP_COMMANDS } from "./stop.ts";
import { VERSUS } from "./versus.ts";

const HELP: Command = {
  name: "help",
  group: "Learn",
  usage: "[COMMAND]",
  summary: "list the commands and keys, or explain one command",
  complete: () => COMMANDS.map((command) => command.name),
  run(_, argument) {
    const command = argument === "" ? null : commandNamed(argument.replace(/^:/, ""));
    const shown = command ? [command] : COMMANDS;
    const commands = shown.map(({ name, group, usage, summary }) => ({ name, group, usage, summary }));
    return {
      report: reportOf((canvas) => (command ? commandHelp(command, canvas) : overview(COMMANDS, canvas))),
      data: { commands },
    };
  },
};

export const COMMANDS: readonly Command[] = [
  ...LOAD_COMMANDS,
  NEW,
  PLUGIN,
  FILTER_COMMAND,
  ...MOVE_COMMANDS,
  CHOOSE,
  ...STOP_COMMANDS,
  ...LOOK_COMMANDS,
  OBJECT,
  BRIL_COMMAND,
  ...ASK_COMMANDS,
  PARSE,
  STATS,
  VERSUS,
  ABLATE,
  ...RUN_COMMANDS,
  ...DEBUG_COMMANDS,
  ...LEARN_COMMANDS,
  HELP,
  docCommand(() => COMMANDS),
  EXPORT,
];

/** A name may be shortened while just one command starts so. */
export function commandNamed(word: string): Command {
  const exact = COMMANDS.find(({ name }) => name === word);
  const matches = exact ? [exact] : COMMANDS.filter(({ name }) => name.startsWith(word));
  const preferred = matches.filter(({ yieldsPrefix }) => !yieldsPrefix);
  const rivals = preferred.length > 0 ? preferred : matches;
  // `:brea` means `:break`, although `:breaks` starts so too.
  const stem = rivals.find(({ name }) => rivals.every((other) => other.name.startsWith(name)));
  if (stem && word !== "") return stem;
  if (word === "") throw new UserError("a command's name follows the colon; :help lists them");
  if (matches.length > 0)
    throw new UserError(`:${word} is ambiguous: it starts ${listOf(matches.map(({ name }) => `:${name}`))}`);
  const near = nearest(word, namesOf(COMMANDS));
  throw new UserError(`there is no command :${word}. ${near ? `Did you mean :${near}?` : ":help lists them."}`);
}
