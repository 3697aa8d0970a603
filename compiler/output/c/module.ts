// A module as one file of GNU C, which gcc and clang compile without options. It keeps every check, and has no
// undefined behaviour. This file writes the declarations and the data; function.ts writes the code.
import { inRows, joinSections, quoted } from "../../back/emit/text.ts";
import type { IrFunction, IrModule } from "../../ir/ir.ts";
import { COPY, EMPTY_LINK_NAME, sharedSymbolOf } from "../../ir/library.ts";
import { type Datum, type Extern, INITIALIZER, isExternal, isShared } from "../../ir/module.ts";
import type { Target } from "../../machine/target/target.ts";
import { Namer } from "../namer.ts";
import { TypedModule, variableKind } from "../typed-function.ts";
import { CFunction, declarator, integerLiteral } from "./function.ts";
import { EMPTY_DEFINITION, PRELUDE, RESERVED, TAIL_CALLS } from "./prelude.ts";

const WORDS_PER_LINE = 16;

function identifier(name: string): string {
  return name.replace(/\W/g, "_").replace(/^(?![A-Za-z])/, "v");
}

export function printC(module: IrModule, target: Target): string {
  const { functions, externs, data } = module;
  const namer = new Namer(identifier, [...RESERVED, ...[...functions, ...externs].map(({ linkName }) => linkName)]);
  const file = new TypedModule(module, target);
  for (const { name } of [...functions, ...externs, ...data]) file.names.set(name, namer.fresh(`xi_${name}`));
  for (const { name } of externs.filter(isCopy)) file.names.set(name, "copy_cells");
  return joinSections([
    [PRELUDE],
    functions.some(makesTailCall) ? [TAIL_CALLS] : [],
    externs.filter((extern) => !isCopy(extern)).map((extern) => linked(extern, file)),
    functions.map((fn) => prototype(fn, file)),
    data.flatMap((datum) => declaration(datum, file)),
    data.flatMap((datum) => definition(datum, file)),
    ...functions.map((fn) => new CFunction(fn, file, namer.inner()).print()),
  ]);
}

function makesTailCall({ blocks }: IrFunction): boolean {
  return blocks.some(({ terminator }) => terminator.op === "tailcall");
}

function isCopy({ linkName }: Extern): boolean {
  return linkName === COPY.linkName;
}

function asmLabel(linkName: string): string {
  const symbol = /^[\w.]+$/.test(linkName) ? linkName : quoted(linkName);
  return `__asm__(SYMBOL(${quoted(symbol)}))`;
}

function linked({ name, linkName }: Extern, file: TypedModule): string {
  return `${declarator(file.nameOf(name), file.signatures.of(name))} ${asmLabel(linkName)};`;
}

function prototype(fn: IrFunction, file: TypedModule): string {
  const when = fn.name === INITIALIZER ? "__attribute__((constructor)) " : "";
  if (fn.exported) return when + linked(fn, file);
  return `${when}static ${declarator(file.nameOf(fn.name), file.signatures.of(fn.name))};`;
}

function head(datum: Datum, file: TypedModule): string {
  const kind = variableKind(datum);
  const storage = isShared(datum) ? "" : "static ";
  if (kind) return `${storage}${kind} ${file.nameOf(datum.name)}`;
  const size = isExternal(datum) ? "" : Math.max(1, datum.words.length);
  return `${storage}${datum.kind === "text" ? "const " : ""}_Alignas(8) any_word ${file.nameOf(datum.name)}[${size}]`;
}

/** Data may hold each other's addresses, in any order. */
function declaration(datum: Datum, file: TypedModule): string[] {
  if (datum.kind === "empty")
    return [`extern char ${file.nameOf(datum.name)}[] __asm__(SYMBOL("${EMPTY_LINK_NAME}"));`];
  if (!isShared(datum)) return [`${head(datum, file)};`];
  return [`extern ${head(datum, file)} ${asmLabel(sharedSymbolOf(datum))};`];
}

function definition(datum: Datum, file: TypedModule): string[] {
  if (datum.kind === "empty") {
    const isFirst = [...file.data.values()].find(({ kind }) => kind === "empty") === datum;
    return isFirst ? [EMPTY_DEFINITION] : [];
  }
  if (isExternal(datum)) return [];
  const weak = datum.kind === "import" ? "__attribute__((weak)) " : "";
  const kind = variableKind(datum);
  const words = datum.words.map((word) =>
    word.kind === "const" ? integerLiteral(word.value) : `(${kind ?? "word"})&${file.nameOf(word.name)}`,
  );
  if (kind) return [`${head(datum, file)} = ${words[0]};`];
  return [`${weak}${head(datum, file)} = {${inRows(words, WORDS_PER_LINE).join(",\n  ") || "0"}};`];
}
