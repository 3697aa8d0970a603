// A program as a tree of text. The tree knows just enough for shrinking: what may stand for what.

export type Sort = "int" | "bool" | "array" | "reference" | "statement" | "other";

export interface Phrase {
  readonly sort: Sort;
  readonly parts: readonly PhrasePart[];
  /** Set for a list, whose parts can be left out one by one. */
  readonly separator?: string;
  /** Items of different lists that must go together, as a parameter and its arguments do. */
  readonly tie?: string;
}

export type PhrasePart = Phrase | string | number | bigint;

function tagFor(sort: Sort): (texts: TemplateStringsArray, ...holes: PhrasePart[]) => Phrase {
  return (texts, ...holes) => ({
    sort,
    parts: texts.flatMap((text, i) => [text, holes[i] ?? ""]).filter((p) => p !== ""),
  });
}

export const int = tagFor("int");
export const bool = tagFor("bool");
export const array = tagFor("array");
export const reference = tagFor("reference");
export const statement = tagFor("statement");
export const other = tagFor("other");

export function lines(parts: readonly Phrase[]): Phrase {
  return { sort: "statement", parts, separator: "\n" };
}

export function list(parts: readonly PhrasePart[], separator = ", "): Phrase {
  return { sort: "other", parts, separator };
}

export function tied(tie: string, part: PhrasePart): Phrase {
  return { sort: "other", parts: [part], tie };
}

export function isPhrase(part: PhrasePart): part is Phrase {
  return typeof part === "object";
}

export function flatText(part: PhrasePart): string {
  return isPhrase(part) ? part.parts.map(flatText).join(part.separator ?? "") : String(part);
}

export function sourceText(program: Phrase): string {
  let depth = 0;
  const indented = flatText(program)
    .split("\n")
    .filter((line) => line !== "")
    .map((line) => {
      if (line.startsWith("}")) depth--;
      return `${"  ".repeat(line.endsWith("{") ? depth++ : depth)}${line}\n`;
    });
  return indented.join("");
}
