// What `:doc` knows of one meaning of a word, and the notation in which entries are written by hand.
import type { DocEntry } from "../../../tui/views/help/doc.ts";
import type { CodeLanguage } from "../../../tui/views/view.ts";

/**
 * Blank lines part the entries. Each has its names, its explanation, an example and commands to try:
 *
 *     φ, phi
 *       Chooses a value by the edge that was taken.
 *       > x.3 = φ(then: x.1, else: x.2)
 *       see :doc SSA, :break phi
 */
export function entriesIn(topic: string, language: CodeLanguage, text: string): DocEntry[] {
  return text
    .trim()
    .split(/\n{2,}/)
    .map((written) => {
      const [names, words, ...rest] = written.split("\n").map((line) => line.trim());
      const after = (start: string): string[] =>
        rest.filter((line) => line.startsWith(start)).map((line) => line.slice(start.length));
      return {
        topic,
        names: names.split(", "),
        text: words,
        example: { language, lines: after("> ") },
        see: after("see ").flatMap((line) => line.split(", ")),
      };
    });
}
