import type { Guide } from "../../../core/step.ts";
import { listOf } from "../../../core/words.ts";
import type { BrilItem } from "../bril.ts";
import { showBrilItem } from "../print.ts";
import type { FilterEvent } from "./pass.ts";

export const filterGuide: Guide<FilterEvent> = {
  title: "Running a filter",
  pseudocode: `
    give the command the program, as JSON         @ran
    read what it writes, and check that
    for each function that is not as it was
      compare its instructions with the old ones  @changed
      or note that there were none                @new-function`,
  words: {
    ran: ({ command, stderr, warnings }) =>
      `\`${command}\` wrote a program${stderr.length > 0 ? ", and some lines to its standard error" : ""}.${warnings.length > 0 ? ` In it, ${warnings[0]}.` : ""}`,
    changed({ fn, removed, added }) {
      const quoted = (items: readonly BrilItem[]): string => listOf(items.map((item) => `\`${showBrilItem(item)}\``));
      if (removed.length + added.length === 0)
        return `${fn} has the same instructions, laid out in another way. :diff shows how.`;
      return `${fn} has lost ${quoted(removed)}, and gained ${quoted(added)}. :diff shows where.`;
    },
    "new-function": ({ fn }) => `${fn} is new.`,
  },
  state: (_, event) =>
    event.kind === "ran" ? [{ title: "standard error", columns: [], rows: event.stderr.map((line) => [line]) }] : [],
};
