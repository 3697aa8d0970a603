// What `irgen` remembers while it translates a file, and a function of it.
import { present } from "../../../core/invariant.ts";
import { entryFor } from "../../../core/maps.ts";
import type { Log, Recorder } from "../../../core/recorder.ts";
import type { Source, Span } from "../../../core/source.ts";
import { mangle } from "../../../ir/mangle.ts";
import { type Datum, EMPTY_ARRAY, type Extern } from "../../../ir/module.ts";
import type { Names } from "../../../ir/names.ts";
import { type Constant, constant, type SymbolRef, symbol, type Value } from "../../../ir/operand.ts";
import { showType, type Type } from "../../../ir/source-type.ts";
import type { Dialect } from "../dialects.ts";
import type * as ast from "../syntax/ast.ts";
import type { CheckedProgram } from "../types/checked.ts";
import type { IrgenEntry } from "./irgen-steps.ts";

export class ModuleContext {
  readonly externs = new Map<string, Extern>();
  readonly texts = new Map<string, Datum>();
  readonly imports = new Map<string, Datum>();
  readonly dialect: Dialect;
  usesEmptyArray = false;
  private readonly defined: ReadonlySet<string>;

  constructor(
    private readonly source: Source,
    readonly checked: CheckedProgram,
    readonly unsafe: boolean,
    readonly recorder?: Recorder<IrgenEntry>,
  ) {
    const { definitions, dialect } = checked.program;
    this.dialect = dialect;
    this.defined = new Set(definitions.flatMap((item) => (item.kind === "function" ? [item.header.name] : [])));
  }

  typeOf(expr: ast.Expr): Type {
    return present(this.checked.types.get(expr), "type of an expression");
  }

  callee(name: string): SymbolRef {
    if (this.defined.has(name)) return symbol(name);
    return this.extern({ name, linkName: mangle(present(this.checked.signatures.get(name), "signature")) });
  }

  extern(extern: Extern): SymbolRef {
    this.externs.set(extern.name, extern);
    return symbol(extern.name);
  }

  import(datum: Omit<Datum, "kind">): SymbolRef {
    this.imports.set(datum.name, { ...datum, kind: "import" });
    return symbol(datum.name);
  }

  defaultValue(type: Type): Constant | SymbolRef {
    if (type.kind !== "array" || this.dialect.nullArrays) return constant(0);
    this.usesEmptyArray = true;
    return symbol(EMPTY_ARRAY.name);
  }

  /** The constant cells from which a string literal's array is copied. */
  text(codePoints: readonly number[]): SymbolRef {
    const make = (): Datum => ({ name: `str.${this.texts.size + 1}`, kind: "text", words: codePoints.map(constant) });
    return symbol(entryFor(this.texts, codePoints.join(), make).name);
  }

  /** The span of a block's closing brace. */
  lastLineOf(span: Span): Span {
    const lines = this.source.text.slice(span.start, span.end).split("\n");
    const column = [...lines[lines.length - 1]].length + (lines.length === 1 ? span.column - 1 : 0);
    return { start: span.end - 1, end: span.end, line: span.line + lines.length - 1, column };
  }
}

export class FunctionContext {
  /** Where a `break` goes in each loop that is open, the innermost last. */
  readonly loopExits: string[] = [];
  log: Log<IrgenEntry> = null;
  /** No variable shadows another, so the latest declaration of a name is the one in scope. */
  private readonly locals = new Map<string, Value>();
  private readonly byNameAndType = new Map<string, Value>();
  private constructs = 0;

  constructor(
    readonly module: ModuleContext,
    readonly names: Names,
  ) {}

  /** Variables of one name and type share a temporary; each declaration sets it, so their values never mix. */
  declare({ name, type }: Pick<ast.Binding, "name" | "type">): Value {
    const value = entryFor(this.byNameAndType, `${name}:${showType(type)}`, () =>
      this.locals.has(name) ? this.names.version({ variable: name, type }) : this.names.named(name, type),
    );
    this.locals.set(name, value);
    return value;
  }

  /** Undefined for a global. */
  local(name: string): Value | undefined {
    return this.locals.get(name);
  }

  /** The labels of one construct share a number: `while.1`, `body.1`, `done.1`. */
  labels(...stems: readonly string[]): string[] {
    this.constructs++;
    return stems.map((stem) => this.names.claimLabel(`${stem}.${this.constructs}`));
  }
}
