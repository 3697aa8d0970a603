// `--ascii`: the symbols that we draw and write with, spelt for terminals that lack them.

/** Those that pictures are drawn with keep their width. */
const GROUPS: readonly (readonly [symbols: string, spelling: string])[] = [
  ["─━┄┈╌–—−‒", "-"],
  ["═", "="],
  ["│┃║╎", "|"],
  ["┆┊╏", ":"],
  ["╭╮╰╯┌┐└┘├┤┬┴┼╔╗╚╝╠╣╦╩╬┏┓┗┛┣┫┳┻╋╟╢╤╧╪╫╞╡╥╨", "+"],
  ["▸▶►›", ">"],
  ["◂◀◄‹", "<"],
  ["▲△▴↑", "^"],
  ["▼▽▾↓", "v"],
  ["█▉▊▋▌▍▎▏▓■", "#"],
  ["░▒·", "."],
  ["●•◆×", "*"],
  ["○◇◦", "o"],
  ["✗✕", "x"],
  ["✓", "+"],
  ["‘’′", "'"],
  ["“”", '"'],
];

const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ...GROUPS.flatMap(([symbols, spelling]) => [...symbols].map((symbol) => [symbol, spelling] as const)),
  ...Object.entries({
    φ: "phi",
    μ: "mu",
    χ: "chi",
    λ: "\\",
    β: "beta",
    α: "alpha",
    γ: "gamma",
    ε: "eps",
    "␣": "\\ ",
    η: "eta",
    κ: "k",
    "→": "->",
    "←": "<-",
    "↔": "<->",
    "⇒": "=>",
    "↦": "|->",
    "…": "...",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "≡": "==",
    "∪": "U",
    "∩": "^",
    "∧": "and",
    "∨": "or",
    "¬": "not ",
    "∈": "in",
    "∉": "not in",
    "⊆": "<=",
    "⊇": ">=",
    "∅": "{}",
    "⊤": "top",
    "⊥": "bottom",
    "⊓": "meet",
    "∞": "inf",
    "±": "+-",
    "÷": "/",
    í: "i",
    ü: "ue",
    "⏎": "Enter",
  }),
]);

/** Whatever has no spelling, such as a letter in the user's program, becomes a Xi escape. */
export function toAscii(text: string): string {
  return text.replace(
    /\P{ASCII}/gu,
    (symbol) => SPELLINGS.get(symbol) ?? `\\x{${symbol.codePointAt(0)?.toString(16).toUpperCase()}}`,
  );
}
