// Reads Bril's text.
import type { Span } from "../../../core/source.ts";
import type { Type } from "../../../ir/source-type.ts";
import type { Places } from "../../places.ts";
import { TokenCursor } from "../../token-cursor.ts";
import type { BrilLabel, TypedName } from "../bril.ts";
import { CHARACTER_ESCAPES } from "../print.ts";
import { refusalOf, typeNamed, type UncheckedFunction, type UncheckedInstr } from "./unchecked.ts";

interface BrilToken {
  readonly kind: string;
  readonly text: string;
  readonly span: Span;
}

const NAME = "[A-Za-z_%][\\w%.]*";
const PATTERNS = {
  skipped: "[ \\t\\n\\f]+|#[^\\n]*",
  function: `@${NAME}`,
  label: `\\.${NAME}`,
  name: NAME,
  number: "[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?",
  character: `'(?:\\\\[${Object.keys(CHARACTER_ESCAPES).join("")}]|[^\\n\\p{Cs}])'`,
  sign: "[(){}<>:;,=]",
};

function tokensOf(places: Places): BrilToken[] {
  const { text } = places.source;
  const kinds = Object.keys(PATTERNS);
  const pattern = new RegExp(`(${Object.values(PATTERNS).join(")|(")})`, "uy");
  const tokens: BrilToken[] = [];
  for (let start = 0; start < text.length; start = pattern.lastIndex) {
    const match = pattern.exec(text) ?? rejectStray(places, start, tokens);
    const kind = kinds[match.indexOf(match[0], 1) - 1];
    if (kind === "skipped") continue;
    const span = places.spanOf({ start, end: pattern.lastIndex });
    tokens.push({ kind: kind === "sign" ? match[0] : kind, text: match[0], span });
  }
  const end = text.trimEnd().length;
  return [...tokens, { kind: "end", text: "", span: places.spanOf({ start: end, end }) }];
}

function rejectStray(places: Places, start: number, before: readonly BrilToken[]): never {
  const [stray] = places.source.text.slice(start, start + 2);
  const where = { start, end: start + stray.length };
  places.rejectInvisible(where);
  if (stray === '"' && before.at(-1)?.text === "from") places.fail(where, refusalOf("imports") ?? "");
  const hints: Readonly<Record<string, string>> = {
    "'": "a character is one letter between quotes, or an escape such as '\\n'",
    "/": "a comment starts with #",
    "@": "the name of a function follows it at once",
    ".": "the name of a label follows it at once, and starts with a letter",
  };
  return places.fail(where, `\`${stray}\` means nothing here`, hints[stray]);
}

export function readBrilText(places: Places): UncheckedFunction[] {
  return new TextParser(places.source, tokensOf(places)).program();
}

class TextParser extends TokenCursor<BrilToken> {
  protected readonly depthHint = "";

  program(): UncheckedFunction[] {
    const functions: UncheckedFunction[] = [];
    while (!this.sees("end")) functions.push(this.definition());
    return functions;
  }

  /** "@" name ("(" parameters ")")? (":" type)? "{" item* "}" */
  private definition(): UncheckedFunction {
    this.refuseExtension();
    const { text, span } = this.expect("function", "a function, such as @main");
    let params: TypedName[] = [];
    if (this.accept("(")) {
      if (!this.sees(")")) params = this.commaSeparated(() => this.parameter());
      this.expect(")");
    }
    const result = this.accept(":") ? this.type() : null;
    this.expect("{");
    const items: (UncheckedInstr | BrilLabel)[] = [];
    while (!this.accept("}")) items.push(this.sees("label") ? this.label() : this.instruction());
    return { name: text.slice(1), params, result, items, span: this.spanFrom(span) };
  }

  private parameter(): TypedName {
    const name = this.expect("name", "a parameter").text;
    this.expect(":");
    return { name, type: this.type() };
  }

  /** name ("<" type ">")? */
  private type(): Type {
    const first = this.peek().span;
    const words: string[] = [];
    do words.push(this.expect("name", "a type").text);
    while (this.accept("<"));
    for (let open = words.length - 1; open > 0; open--) this.expect(">");
    return typeNamed(words, (problem) => this.fail(this.spanFrom(first), problem));
  }

  private label(): BrilLabel {
    const { text, span } = this.next();
    this.expect(":");
    return { op: "label", label: text.slice(1), span };
  }

  /** (name (":" type)? "=")? opcode (literal | operand*) ";" */
  private instruction(): UncheckedInstr {
    const first = this.expect("name", "an instruction, a label or `}`");
    const type = this.accept(":") ? this.type() : null;
    const dest = type || this.sees("=") ? first.text : null;
    if (dest !== null) this.expect("=");
    const opcode = dest === null ? first.text : this.expect("name", "an operation, such as const or id").text;
    const literal = opcode === "const" ? this.literal() : null;
    const operands: BrilToken[] = [];
    while (!literal && this.seesOperand()) operands.push(this.next());
    this.semicolon();
    const named = (kind: string): string[] =>
      operands.flatMap((operand) => (operand.kind === kind ? operand.text.slice(kind === "name" ? 0 : 1) : []));
    const lists = { args: named("name"), funcs: named("function"), labels: named("label") };
    return { opcode, dest, type, ...lists, literal, span: this.spanFrom(first.span) };
  }

  /** A name before `:` or `=` starts the next item. */
  private seesOperand(): boolean {
    return ["name", "function", "label"].includes(this.peek().kind) && !this.sees(":", 1) && !this.sees("=", 1);
  }

  private semicolon(): void {
    const last = this.peek(-1).span;
    if (this.accept(";")) return;
    if (this.peek().span.line > last.line) this.fail(last, "a `;` must end this instruction");
    const isLiteral = this.sees("number") || this.sees("character");
    this.expected("`;`", isLiteral ? "operands are variables: give this value a `const` of its own" : undefined);
  }

  private literal(): UncheckedInstr["literal"] {
    this.refuseExtension();
    const { kind, text } = this.peek();
    if (kind !== "number" && kind !== "character" && text !== "true" && text !== "false")
      this.expected("a number, true, false or a character");
    this.next();
    if (kind !== "character") return { kind: kind === "number" ? "number" : "bool", text };
    const inner = text.slice(1, -1);
    return { kind: "char", text: /^\\./.test(inner) ? String.fromCharCode(CHARACTER_ESCAPES[inner[1]]) : inner };
  }

  private refuseExtension(): void {
    const refusal = refusalOf(this.peek().text);
    if (refusal) this.fail(this.peek().span, refusal);
  }
}
