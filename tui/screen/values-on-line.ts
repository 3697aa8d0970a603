import { KEYWORDS } from "../../compiler/languages/xi/syntax/token.ts";
import { type Line, plainText } from "../views/view.ts";
import { NAME } from "./spotlight.ts";

type Mentioned = { readonly kind: string; readonly name: string };
interface NodeWithValues {
  readonly args?: readonly Mentioned[];
  readonly results?: readonly Mentioned[];
  readonly result?: Mentioned;
  readonly operands?: readonly { readonly value: Mentioned }[];
}

const NOT_VALUES = new RegExp(`^(?:${KEYWORDS.join("|")}|func|jump)$`);

/** The values that a line mentions, left to right: its instruction's, or else its names that are not keywords or calls. */
export function valuesOn(line: Line | undefined): string[] {
  const text = line ? plainText(line) : "";
  const { args, results, operands, result } = (line?.node ?? {}) as NodeWithValues;
  const mentioned = [result, ...(results ?? []), ...(args ?? []), ...(operands ?? []).map(({ value }) => value)];
  const known = new Set(mentioned.flatMap((item) => (item?.kind === "value" ? [item.name] : [])));
  const names = [...text.replace(/\/\/.*|"(?:[^"\\]|\\.)*"/g, "").matchAll(NAME)].filter(({ 0: name, index, input }) =>
    known.size > 0 ? known.has(name) : input[index + name.length] !== "(" && !NOT_VALUES.test(name),
  );
  return [...new Set(names.map(([name]) => name))];
}
