// The keys, as help shows them, and those that stand for a command.

export const COMMAND_KEYS: Readonly<Record<string, string>> = {
  s: ":step",
  " ": ":step",
  b: ":back",
  n: ":next",
  p: ":prev",
  f: ":finish",
  c: ":continue",
  r: ":reverse-continue",
  "?": ":help",
  q: ":quit",
};

export const PROMPT_KEYS: readonly (readonly [string, string])[] = [
  ["Esc", "close an answer, or switch to single-key mode; twice, if text is typed or an answer is due"],
  ["Tab", "complete a command, pass, function, value or file"],
  ["↑ ↓", "earlier and later lines; Ctrl-R finds one that contains what is typed"],
  ["PgUp PgDn", "scroll the pane in focus; Shift-Tab moves the focus"],
  ["Ctrl-A E B F", "start, end, back, forward; Alt-B and Alt-F move by words"],
  ["Ctrl-U K W Y", "cut to the start, to the end, or a word; put it back"],
  ["Ctrl-C", "stop the work under way, or clear the line; twice on an empty line, leave"],
  ["Ctrl-D Z", "leave; suspend, except on Windows"],
];

export const KEY_MODE_KEYS: readonly (readonly [string, string])[] = [
  ["s b", "one step forwards, or back"],
  ["n p f", "the next pass, the previous one, or the end of this one"],
  ["c r", "continue, or continue in reverse"],
  ["Tab", "focus the next pane"],
  ["↑ ↓ j k", "move the cursor; its source line lights up in all panes. Also PgUp, PgDn, g and G"],
  ["← → h l", "pick a value on the cursor's line, to light it in all panes"],
  ["w", "ask why, about that value or line"],
  ["< >", "scroll sideways"],
  ["z", "zoom the pane to the whole screen, and back"],
  ["P", "pin the pane, so that it stays when the pass changes"],
  ["/ N", "search the pane; find the next match"],
  [": Esc", "return to the prompt, as any key does that is not listed here"],
  ["? q", "help; quit"],
];

export const MOUSE_ACTIONS: readonly (readonly [string, string])[] = [
  ["wheel", "scroll the pane under the pointer; with Shift, sideways"],
  ["click a pane", "focus it, and light that line or value in all panes; click the value again to ask why"],
  ["click a pass", "go to it, from the top row"],
  [":set mouse off", "leave the mouse to the terminal, for selecting text"],
];
