/** Controls (C0, DEL, C1), direction overrides, Unicode's line separators, and halves of surrogate pairs. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}\p{Cs}]/gu;

const NAMED: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/**
 * One line of text that is safe to send to a terminal: whatever could move the cursor or reorder the line is
 * spelt as a Xi escape, such as `\x{1B}`. That includes tabs and line breaks, so split and expand those first.
 */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => NAMED[character] ?? spell(character.charCodeAt(0)));
}

function spell(unit: number): string {
  // These surrogates stand for bytes that were not UTF-8.
  const isRawByte = unit >= 0xdc80 && unit <= 0xdcff;
  return `\\x{${(isRawByte ? unit - 0xdc00 : unit).toString(16).toUpperCase()}}`;
}
