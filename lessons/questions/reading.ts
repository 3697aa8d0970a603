// Parses answers leniently: order, case, commas, braces and a closing full stop do not matter.

const NOTHING = /^(none|nothing|(the )?empty( set)?|nowhere|no (block|value|edge)s?|∅|ø|-)$/i;
export const NUMBER_WORDS = "zero one two three four five six seven eight nine ten eleven twelve".split(" ");
const NUMBER_ALIASES = new Map([
  ["none", "zero"],
  ["never", "zero"],
  ["once", "one"],
  ["twice", "two"],
]);

export function trimmed(answer: string): string {
  return answer
    .trim()
    .replace(/(?<=\S)[.!]$/, "")
    .replace(/^(["`])(.*)\1$/s, "$2")
    .replace(/^(?:DF|i?dom|first|follow|(?:live-?)?(?:in|out))\([\w.']+\)\s*(?:=|is\b)\s*/i, "")
    .replace(/^it(?: is|'s)\s+(?=\S)/i, "");
}

/** An edge, however its arrow is drawn, is one name: `a→b`. */
export function namesIn(answer: string): string[] {
  const bare = trimmed(answer)
    .replace(/[{}[\](),;`"]/g, " ")
    .replace(/\s*(?:-+>|→|=>)\s*/g, "→")
    .trim();
  return NOTHING.test(bare) ? [] : bare.split(/\s+/).filter((word) => word !== "" && word.toLowerCase() !== "and");
}

/** The name that a word means, or else the word. Its dot may go, and a block's number, while that leaves no doubt. */
export function nameMeantBy(word: string, { noun, names }: { noun: string; names: readonly string[] }): string {
  if (names.includes(word)) return word;
  const spellings = (name: string): string[] => [
    name,
    name.replace(/\.(?=\d)/, ""),
    ...(noun === "block" ? [name.replace(/\.\d+/, "")] : []),
  ];
  const matches = names.filter((name) => spellings(name.toLowerCase()).includes(word.toLowerCase()));
  return matches.length === 1 ? matches[0] : word;
}

export function truthIn(answer: string): boolean | null {
  if (/^(y|yes|yep|yeah|true)$/i.test(trimmed(answer))) return true;
  return /^(n|no|nope|false)$/i.test(trimmed(answer)) ? false : null;
}

/** It may say what it counts: "step 2", "8 bytes". */
export function numberIn(answer: string): bigint | null {
  const text = trimmed(answer)
    .toLowerCase()
    .replace("−", "-")
    .replace(/^(step|line|state|just|only|exactly) (?=\S)/, "")
    .replace(/(?<=\w) (?!less$)([a-z]{2,}s|φs?|byte|instruction|time|block|register|tile)$/, "");
  if (/^[-+]?\d+$/.test(text)) return BigInt(text);
  const index = NUMBER_WORDS.indexOf(NUMBER_ALIASES.get(text) ?? text);
  return index < 0 ? null : BigInt(index);
}

/** What the keyboard has for the signs that the compiler prints. */
const TYPED: Readonly<Record<string, string>> = {
  "⊤": "top",
  "⊥": "bottom",
  "∞": "inf",
  φ: "phi",
  "←": "=",
  "<-": "=",
  "→": "->",
  "−": "-",
  "×": "*",
};

const BOTTOM = /^(bot|_\|_|nac|(not|non)[ -]?(a )?const(ant)?|(it )?(may vary|varies)|varying|overdefined)$/;

/** Answers are compared in this form. Spaces count only between words. */
export function normalized(answer: string): string {
  return trimmed(answer)
    .toLowerCase()
    .replace(BOTTOM, "⊥")
    .replace(/^no evidence( yet)?$/, "⊤")
    .replace(/(?<=\d),? (and|and then|then) (?=-?\d)/g, " ")
    .replace(/^%(?=[a-z]\w*$)/, "")
    .replace(/[⊤⊥∞φ←→−×]|<-/g, (sign) => TYPED[sign])
    .replace(/[\s,]+/g, " ")
    .replace(/ (?!\w)|(?<!\w) /g, "");
}

/** The same text for answers that differ only in spelling and order. */
export function canonicalAnswer(answer: string): string {
  return [...new Set(namesIn(normalized(answer)))].sort().join(" ");
}
