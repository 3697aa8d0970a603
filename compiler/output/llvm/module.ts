// A module as LLVM IR (Lattner and Adve, "LLVM: A Compilation Framework for Lifelong Program Analysis &
// Transformation"). Pointers are typed, which LLVM 14 requires and later versions still read. This file writes the
// declarations and the data; function.ts writes the code.
import { joinSections } from "../../back/emit/text.ts";
import type { IrModule } from "../../ir/ir.ts";
import { COPY, sharedSymbolOf } from "../../ir/library.ts";
import { type Datum, INITIALIZER, isExternal, isShared } from "../../ir/module.ts";
import type { Constant, SymbolRef } from "../../ir/operand.ts";
import type { Target } from "../../machine/target/target.ts";
import { Namer } from "../namer.ts";
import type { ValueKind } from "../signatures.ts";
import { TypedModule, variableKind } from "../typed-function.ts";
import { functionType, identifier, LlvmFunction, TYPES } from "./function.ts";
import { DECLARATIONS, HELPERS, type Helper, METADATA } from "./helpers.ts";

/** A linker's name must be kept exactly, so an odd one is quoted. */
function global(linkName: string): string {
  if (identifier(linkName) === linkName) return `@${linkName}`;
  const bytes = Array.from(new TextEncoder().encode(linkName), (byte) => `\\${byte.toString(16).padStart(2, "0")}`);
  return `@"${bytes.join("")}"`;
}

function typeOfDatum(datum: Datum): string {
  if (datum.kind === "empty") return "i64";
  const kind = variableKind(datum);
  return kind ? TYPES[kind] : `[${datum.words.length} x i64]`;
}

export class LlvmModule extends TypedModule {
  private readonly helpers = new Set<Helper>();

  constructor(module: IrModule, target: Target) {
    super(module, target);
    const { functions, externs, data } = module;
    const linked = [...externs, ...functions];
    const linkNames = linked.map(({ linkName }) => linkName);
    const namer = new Namer(identifier, linkNames);
    for (const { name, linkName } of linked) this.names.set(name, global(linkName));
    for (const { name, linkName } of externs) if (linkName === COPY.linkName) this.names.set(name, this.helper("copy"));
    for (const datum of data) {
      const { name, kind } = datum;
      const symbol = kind === "empty" || isShared(datum) ? sharedSymbolOf(datum) : namer.fresh(`data.${name}`);
      this.names.set(name, global(symbol));
    }
  }

  print(): string {
    const locals = (): Namer => new Namer(identifier, ["results", "returned"]);
    const code = this.module.functions.map((fn) => new LlvmFunction(fn, this, locals()).print());
    return joinSections([
      [`target triple = "${this.target.platform.triple}"`],
      [...new Set(this.module.data.flatMap((datum) => this.datum(datum))), ...this.initializer()],
      ...code,
      ...[...this.helpers].map((name) => HELPERS[name]),
      this.declarations(),
      METADATA,
    ]);
  }

  /** Its name. The file will define it. */
  helper(name: Helper): string {
    this.helpers.add(name);
    return `@xi.${name}`;
  }

  constant(kind: ValueKind, operand: Constant | SymbolRef): string {
    if (operand.kind === "const")
      return kind === "word" ? `${operand.value}` : `inttoptr (i64 ${operand.value} to i64*)`;
    const datum = this.data.get(operand.name);
    const type = datum ? typeOfDatum(datum) : functionType(this.signatures.of(operand.name), "");
    const name = this.nameOf(operand.name);
    if (kind === "word") return `ptrtoint (${type}* ${name} to i64)`;
    return type === "i64" ? name : `bitcast (${type}* ${name} to i64*)`;
  }

  private datum(datum: Datum): string[] {
    const name = this.nameOf(datum.name);
    if (datum.kind === "empty") {
      return [
        "@xi.empty = internal constant [2 x i64] zeroinitializer, align 8",
        `${name} = weak alias i64, i64* getelementptr ([2 x i64], [2 x i64]* @xi.empty, i64 0, i64 1)`,
      ];
    }
    if (isExternal(datum)) return [`${name} = external global [0 x i64], align 8`];
    const linkage = datum.kind === "import" ? "weak " : datum.exported ? "" : "internal ";
    const kind = variableKind(datum);
    const value = kind
      ? this.constant(kind, datum.words[0])
      : `[${datum.words.map((word) => `i64 ${this.constant("word", word)}`).join(", ")}]`;
    return [
      `${name} = ${linkage}${datum.kind === "text" ? "constant" : "global"} ${typeOfDatum(datum)} ${value}, align 8`,
    ];
  }

  private initializer(): string[] {
    if (!this.module.functions.some(({ name }) => name === INITIALIZER)) return [];
    const entry = "{ i32, void ()*, i8* }";
    const value = `{ i32 65535, void ()* ${this.nameOf(INITIALIZER)}, i8* null }`;
    return [`@llvm.global_ctors = appending global [1 x ${entry}] [${entry} ${value}]`];
  }

  private declarations(): string[] {
    const lines = new Map(DECLARATIONS);
    for (const { name, linkName } of this.module.externs) {
      if (linkName === COPY.linkName || lines.has(linkName)) continue;
      lines.set(linkName, `declare ${functionType(this.signatures.of(name), this.nameOf(name))}`);
    }
    for (const { linkName } of this.module.functions) lines.delete(linkName);
    return [...lines.values()];
  }
}
