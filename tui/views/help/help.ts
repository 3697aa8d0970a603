// `:help`
import { capitalized } from "../../../compiler/core/words.ts";
import { KEY_MODE_KEYS, MOUSE_ACTIONS, PROMPT_KEYS } from "../../keymap.ts";
import { columns, paragraphs } from "../text/lines.ts";
import { type Canvas, type Line, line, styled, type View } from "../view.ts";

interface CommandHelp {
  readonly name: string;
  readonly group: string;
  readonly usage?: string;
  readonly summary: string;
  readonly details?: string;
}

export function synopsis({ name, usage }: CommandHelp): string {
  return usage ? `:${name} ${usage}` : `:${name}`;
}

export function byGroup<C extends CommandHelp>(commands: readonly C[]): [string, C[]][] {
  const groups = [...new Set(commands.map(({ group }) => group))].sort(
    (a, b) => Number(a === "Learn") - Number(b === "Learn"),
  );
  return groups.map((group) => [group, commands.filter((command) => command.group === group)]);
}

export function overview(commands: readonly CommandHelp[], canvas: Canvas): View {
  function section(title: string, rows: readonly (readonly [string, string])[]): Line[] {
    const cells = rows.map(([keys, what]) => [styled("accent", `  ${keys}`), what]);
    return [line(), line(styled("strong", title)), ...columns(cells, canvas.ascii, canvas.width)];
  }
  const summaryRow = (command: CommandHelp): [string, string] => [synopsis(command), command.summary];
  const groups = byGroup(commands);
  const index = groups.map(([group, members]) => [
    styled("strong", group),
    members.map(({ name }) => `:${name}`).join(" "),
  ]);
  const lines = [
    ...columns(index, canvas.ascii, canvas.width),
    ...paragraphs(
      "A command may be shortened. An empty line repeats the last movement. A line without a colon is Xi. :help COMMAND tells more.",
      canvas,
    ),
    ...section("Keys at the prompt", PROMPT_KEYS),
    ...section("Keys in single-key mode", KEY_MODE_KEYS),
    ...section("The mouse", MOUSE_ACTIONS),
    ...groups.flatMap(([group, members]) => section(group, members.map(summaryRow))),
  ];
  return { title: "help", lines };
}

export function commandHelp(command: CommandHelp, canvas: Canvas): View {
  const text = `${capitalized(command.summary)}. ${command.details ?? ""}`.trim();
  return { title: "help", lines: [line(styled("accent", synopsis(command))), ...paragraphs(text, canvas)] };
}
