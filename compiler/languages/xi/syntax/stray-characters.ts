/** Error messages for characters that start no token: most were pasted from a PDF, or belong to another language. */
import type { Diagnostic } from "../../../core/source.ts";

export type LexicalError = Pick<Diagnostic, "message" | "hint">;

const PLAIN_SPACE = "replace it with an ordinary space";
const INVISIBLE = "it is invisible: delete it, or retype the line";

const LOOKALIKES: readonly (readonly [characters: RegExp, name: string, fix: string])[] = [
  [/[\u201c-\u201f]/, "curly double quote", 'replace it with a straight quote, `"`'],
  [/[\u2018-\u201b]/, "curly single quote", "replace it with a straight quote, `'`"],
  [/[\u00b4\u2032]/, "prime or accent", "replace it with a straight quote, `'`"],
  [/[\u00ab\u00bb\u2033]/, "typographic quote", 'replace it with a straight quote, `"`'],
  [/[\u00a0\u2007\u202f]/, "no-break space", PLAIN_SPACE],
  [/\p{Zs}/u, "typographic space", PLAIN_SPACE],
  [/[\u0085\u2028\u2029]/, "Unicode line separator", "replace it with an ordinary line break"],
  [/\u2212/, "Unicode minus sign", "replace it with `-`"],
  [/[\u2010-\u2015]/, "typographic dash", "replace it with `-`"],
  [/[\u00b7\u00d7\u2217\u22c5]/, "multiplication sign", "replace it with `*`"],
  [/[\u00f7\u2044\u2215]/, "division sign", "replace it with `/`"],
  [/\u2264/, "less-or-equal sign", "replace it with `<=`"],
  [/\u2265/, "greater-or-equal sign", "replace it with `>=`"],
  [/\u2260/, "not-equal sign", "replace it with `!=`"],
  [/\u2223/, "mathematical bar", "replace it with `|`"],
  [/\u037e/, "Greek question mark", "replace it with `;`"],
  [/\u2026/, "ellipsis", "write out the code that it stands for"],
  [/\ufeff/, "byte-order mark", INVISIBLE],
  [/\u00ad/, "soft hyphen", INVISIBLE],
  [/\u200b/, "zero-width space", INVISIBLE],
  [/\p{Cf}/u, "formatting character", INVISIBLE],
  [/\p{Cc}/u, "control character", INVISIBLE],
];

const FOREIGN_PUNCTUATION: Readonly<Record<string, string>> = {
  "#": "a comment starts with `//`, and a library comes in with `use io`",
  ".": "only records and objects have fields; an array's length is `length(a)`",
  "?": "Xi has no `?:` operator: use `if` and `else`",
  "^": "Xi has no bitwise or power operators; on bools, `!=` is exclusive or",
  "~": "Xi has no bitwise operators; `!` negates a bool",
  "`": 'a string stands between double quotes, `"`',
  "\\": "an escape belongs inside quotes, and a line needs no `\\` to continue",
};

/** The decoder keeps a byte that is not UTF-8 as a lone surrogate, U+DC00 plus the byte. */
export function undecodable(surrogate: number): LexicalError {
  const byte = surrogate - 0xdc00;
  if (byte < 0x80 || byte > 0xff) return { message: `${unicodeName(surrogate)} is half of a UTF-16 character` };
  const hex = byte.toString(16).toUpperCase();
  return {
    message: `the byte 0x${hex} is not valid UTF-8`,
    hint: `save the file as UTF-8; in a literal, Latin-1's 0x${hex} can also be written \`\\x{${hex}}\``,
  };
}

export function isSurrogate(codePoint: number): boolean {
  return codePoint >= 0xd800 && codePoint <= 0xdfff;
}

export function strayCharacter(codePoint: number, isBeforeDigit: boolean): LexicalError {
  if (isSurrogate(codePoint)) return undecodable(codePoint);
  const character = String.fromCodePoint(codePoint);
  const lookalike = LOOKALIKES.find(([characters]) => characters.test(character));
  if (lookalike) return { message: `unexpected ${lookalike[1]} (${unicodeName(codePoint)})`, hint: lookalike[2] };
  if (codePoint < 0x80) {
    const isDecimalPoint = character === "." && isBeforeDigit;
    const hint = isDecimalPoint ? "Xi has no floating-point numbers" : FOREIGN_PUNCTUATION[character];
    return { message: `unexpected character \`${character}\``, hint };
  }
  // Compatibility forms cover ligatures and full-width punctuation.
  const plain = character.normalize("NFKC");
  return {
    message: `unexpected character \`${character}\` (${unicodeName(codePoint)})`,
    hint: /^[!-~]+$/.test(plain) ? `replace it with \`${plain}\`` : "outside literals and comments, Xi is ASCII",
  };
}

function unicodeName(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, "0")}`;
}
