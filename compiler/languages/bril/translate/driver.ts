// The start of a compiled Bril program, as IR text: it turns the command line into the arguments of `main`.
import type { IrModule } from "../../../ir/ir.ts";
import { FAIL } from "../../../ir/library.ts";
import { MAIN, WORD_BYTES } from "../../../ir/module.ts";
import { builtInModule, textDatum } from "../../built-in.ts";
import { wrongCountMessage, wrongTypeMessage } from "../arguments.ts";
import type { BrilFunction } from "../bril.ts";
import { DRIVER, PARSE_INT } from "./names.ts";

/** Goes on to `next` if the text is this word. */
function matching(word: string, next: string, otherwise: string, k: number): string[] {
  const label = (at: number): string => (at === word.length ? next : `${word}${k}.${at}`);
  const letters = [...word].flatMap((letter, at) => [
    `${label(at)}:`,
    `cell = text + ${at * WORD_BYTES}`,
    "letter = load.any [cell]",
    `br letter == ${letter.charCodeAt(0)}, ${label(at + 1)}, ${otherwise}`,
  ]);
  return [`br size == ${word.length}, ${label(0)}, ${otherwise}`, ...letters];
}

/** Sets `in1`, say, from `text`, and goes on to `next` or to `wrong`. */
function conversion(kind: string, k: number, next: string, wrong: string): string[] {
  if (kind === "int") return [`in${k}, ok = call @${PARSE_INT.name}(text)`, `br ok != 0, ${next}, ${wrong}`];
  const size = "size = length text";
  if (kind === "char")
    return [size, `br size == 1, char${k}, ${wrong}`, `char${k}:`, `in${k} = load.any [text]`, `jump ${next}`];
  const [yes, no] = [matching("true", next, `other${k}`, k), matching("false", next, wrong, k)];
  return [size, `in${k} = 1`, ...yes, `other${k}:`, `in${k} = 0`, ...no];
}

export function driverFor(main: BrilFunction): IrModule {
  const { params, result } = main;
  const messages = [wrongCountMessage(main), ...params.map(wrongTypeMessage)];
  const lines = [
    ...[FAIL, PARSE_INT].map(({ name, linkName }) => `extern ${name} as ${linkName}`),
    "extern main",
    ...messages.map((words, k) => textDatum(`_complaint'${k}`, words)),
    `func ${DRIVER}(args) as ${MAIN} {`,
    "entry:",
    "count = length args",
    `br count == ${params.length + 1}, argument1, wrong0`,
    ...params.flatMap(({ type }, index) => [
      `argument${index + 1}:`,
      `cell = args + ${(index + 1) * WORD_BYTES}`,
      "text = load.any [cell]",
      ...conversion(type.kind, index + 1, `argument${index + 2}`, `wrong${index + 1}`),
    ]),
    `argument${params.length + 1}:`,
    `${result ? "result = " : ""}call @main(${params.map((_, index) => `in${index + 1}`).join(", ")})`,
    "return",
    ...messages.flatMap((_, k) => [
      `wrong${k}:`,
      `words = @_complaint'${k} + ${WORD_BYTES}`,
      `call @${FAIL.name}(words)`,
      "return",
    ]),
    "}",
  ];
  const module = builtInModule(lines.join("\n"));
  return { ...module, externs: module.externs.filter(({ name }) => name !== "main") };
}
