/** Hints for the habits that programmers bring from C, Java and Python. They are looked for only after an error. */
import { nearest } from "../../../core/nearest.ts";
import type { Dialect } from "../dialects.ts";
import { areAdjacent, type Keyword, type Token } from "./token.ts";

const NO_CLASSES = "classes are OXi's, whose files end in .xi";

const WORD_HINTS: readonly (readonly [words: string, hint: string])[] = [
  ["for foreach do", "Xi's only loop is `while`"],
  ["break", "Xi has no `break`, though Rho and OXi do: put a bool in the loop's condition, or return"],
  ["continue goto", "Xi has no `continue` or `goto`: put the rest of the loop's body under an `if`"],
  ["switch case match", "Xi has no `switch`: use `if` and `else if`"],
  ["elif elsif elseif", "write `else if`"],
  ["class extends new this", `${NO_CLASSES}; a new array is declared as \`a: int[n]\``],
  [
    "struct record enum",
    "Rho, in a .rh file, has `record P { x, y: int }`; OXi, in a .xi file, has `class P { x, y: int }`",
  ],
  ["null NULL nil None", "only Rho and OXi have `null`, in lower case; the empty array is `{}`"],
  ["void", "Xi has no `void`: a function without results is written `f(x: int) { … }`"],
  ["def fn func fun function", "a function starts with its name: `f(x: int): int { … }`"],
  ["var let const auto final", "a variable is declared as `x: int = 1`"],
  ["public private static", "Xi has no modifiers such as `public` or `static`"],
  ["import include using", "a library comes in with `use io`"],
  ["string String str", "a string is an `int[]`"],
  ["char long short byte unsigned Int Integer", "Xi's only integer type is `int`"],
  ["float double", "Xi has no floating-point numbers"],
  ["boolean Boolean Bool", "the type is called `bool`"],
  ["True False", "write `true` and `false` in lower case"],
  ["and", "write `&` for `and`"],
  ["or", "write `|` for `or`"],
  ["not", "write `!` for `not`"],
  ["then", "Xi has no `then`: the statement follows the condition"],
  ["try catch throw", "Xi has no exceptions"],
  ["len size sizeof strlen", "an array's length is `length(a)`"],
  ["printf puts cout", "`use io` gives `print` and `println`"],
];

/** Operators of other languages, which Xi reads as two tokens. */
const OPERATOR_HINTS: readonly (readonly [operators: string, hint: string])[] = [
  ["&&", "write `&` for `&&`: it short-circuits"],
  ["||", "write `|` for `||`: it short-circuits"],
  ["/* */", "Xi has no `/* */` comments: start each line with `//`"],
  ["++", "Xi has no `++`: write `x = x + 1`"],
  ["--", "Xi has no `--`: write `x = x - 1`"],
  ...[..."+-*/%&|"].map((op) => [`${op}=`, `Xi has no \`${op}=\`: write \`x = x ${op} …\``] as const),
  ["<< >>", "Xi has no shifts: multiply or divide by a power of two"],
  ["**", "Xi has no power operator"],
  ["===", "write `==`"],
  ["!== <>", "write `!=`"],
  [":=", "declare with `x: int = 1`, and assign with `x = 1`"],
  ["->", "result types follow a colon: `f(x: int): int`"],
  ["=<", "write `<=`"],
  ["=>", "write `>=`"],
];

function lookUp(table: typeof WORD_HINTS, text: string, { title }: Dialect): string | undefined {
  return table.find(([keys]) => keys.split(" ").includes(text))?.[1].replace(/^Xi/, title);
}

/** What the dialect has in place of another language's keyword or well-known name. */
export function foreignWordHint(word: string, dialect: Dialect): string | undefined {
  return lookUp(WORD_HINTS, word, dialect);
}

/** A block comment or a class usually holds something that does not lex, and is then the real cause. */
export function hintBeforeLexicalError(tokens: readonly Token[]): string | undefined {
  for (const [at, token] of tokens.entries()) {
    const next = tokens[at + 1];
    if (token.kind === "/" && next?.kind === "*" && areAdjacent(token, next)) {
      return `the \`/*\` on line ${token.span.line} starts no comment: start each line with \`//\``;
    }
    if (token.kind === "name" && token.text === "class" && token.span.column === 1 && next?.kind === "name")
      return NO_CLASSES;
  }
  return undefined;
}

/** Guesses why the parser could not take `tokens[at]`, in the statement or definition that opens at `start`. */
export function syntaxHint(tokens: readonly Token[], at: number, start: number, dialect: Dialect): string | undefined {
  return (
    operatorHint(tokens[at - 1], tokens[at], dialect) ??
    operatorHint(tokens[at], tokens[at + 1], dialect) ??
    wordHint(tokens, at, start, dialect) ??
    typeFirstHint(tokens, at) ??
    numberHint(tokens, at) ??
    keywordAsNameHint(tokens, at, dialect.keywords) ??
    punctuationHint(tokens, at, start) ??
    (at === start + 1 ? misspeltKeywordHint(tokens[start]) : undefined)
  );
}

function operatorHint(first: Token | undefined, second: Token | undefined, dialect: Dialect): string | undefined {
  return first && second && areAdjacent(first, second)
    ? lookUp(OPERATOR_HINTS, first.text + second.text, dialect)
    : undefined;
}

function wordHint(tokens: readonly Token[], at: number, start: number, dialect: Dialect): string | undefined {
  if (tokens[start].kind === "name" && tokens[start].text === "class" && tokens[start + 1].kind === "name")
    return NO_CLASSES;
  for (const index of [start, at - 1, at]) {
    const hint = tokens[index]?.kind === "name" && foreignWordHint(tokens[index].text, dialect);
    if (hint && !isDeclared(tokens, tokens[index].text)) return hint;
  }
  return undefined;
}

/** Other languages' words are not reserved: a program may well have a variable called `str`. */
function isDeclared(tokens: readonly Token[], name: string): boolean {
  return tokens.some(({ text }, at) => text === name && tokens[at + 1].kind === ":" && isType(tokens[at + 2]));
}

function isType({ kind }: Token): boolean {
  return kind === "int" || kind === "bool";
}

function typeFirstHint(tokens: readonly Token[], at: number): string | undefined {
  if (!isType(tokens[at])) return undefined;
  let type = tokens[at].text;
  let next = at + 1;
  for (; tokens[next].kind === "[" && tokens[next + 1].kind === "]"; next += 2) type += "[]";
  const { kind, text } = tokens[next];
  if (kind !== "name") return undefined;
  if (tokens[next + 1].kind === "(") return `the result type follows the parameters: \`${text}(…): ${type}\``;
  return `the type follows the name: \`${text}: ${type}${tokens[next + 1].kind === "[" ? "[…]" : ""}\``;
}

function numberHint(tokens: readonly Token[], at: number): string | undefined {
  for (const index of [at - 1, at - 2]) {
    if (tokens[index]?.text !== "0" || !areAdjacent(tokens[index], tokens[index + 1])) continue;
    if (tokens[index + 1].kind === "integer") return "an integer has no leading zeros";
    if (/^[xXbBo][\da-fA-F]+$/.test(tokens[index + 1].text)) return "integers are written in decimal";
  }
  return undefined;
}

function punctuationHint(tokens: readonly Token[], at: number, start: number): string | undefined {
  const { kind } = tokens[at];
  const opening = tokens[start].kind;
  const previous = tokens[at - 1]?.kind;
  const isInCondition = opening === "if" || opening === "while";
  if (kind === "=" && isInCondition) return "`=` assigns; compare with `==`";
  if (kind === ":" && (isInCondition || previous === "else")) return "a body stands in braces, with no colon";
  if (kind === "[" && (previous === "=" || previous === "(")) return "an array is written in braces: `{1, 2, 3}`";
  if (kind === "use") return "every `use` comes at the top of the file";
  if (kind === "else") return "this `else` has no `if`: put braces around an arm of several statements";
  if (previous === "_" && areAdjacent(tokens[at - 1], tokens[at]) && kind === "name")
    return "a name starts with a letter";
  if (kind === "," && at === start + 1) return "several results go to new variables: `q: int, r: int = f()`";
  if (kind === "==" && at === start + 1) return "`==` compares; assign with `=`";
  if (kind === ";" && at === start) return "`;` is no statement: delete it, or write `{}` for an empty body";
  return undefined;
}

function keywordAsNameHint(tokens: readonly Token[], at: number, keywords: readonly Keyword[]): string | undefined {
  const colon = tokens[at].kind === ":" ? at : at + 1;
  const keyword = keywords.find((word) => word === tokens[colon - 1]?.kind);
  if (!keyword || tokens[colon].kind !== ":" || !isType(tokens[colon + 1])) return undefined;
  return `\`${keyword}\` is a keyword, so it cannot be a name`;
}

function misspeltKeywordHint(opening: Token): string | undefined {
  if (opening.kind !== "name" || opening.text.length < 2) return undefined;
  const keyword = nearest(opening.text, ["while", "return", "else", "use", "if"]);
  return keyword && `did you mean \`${keyword}\`?`;
}
