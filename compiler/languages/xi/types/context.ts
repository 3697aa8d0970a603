import { nearest } from "../../../core/nearest.ts";
import type { Log } from "../../../core/recorder.ts";
import { CompileError, type Diagnostic, type Source, type Span } from "../../../core/source.ts";
import { counted } from "../../../core/words.ts";
import { baseOf, isNamed, type Signature, showType, type Type } from "../../../ir/source-type.ts";
import type { Dialect } from "../dialects.ts";
import { rejection } from "../rejection.ts";
import type { Binding, Expr, Header } from "../syntax/ast.ts";
import { foreignWordHint } from "../syntax/error-hints.ts";
import type { CheckEntry } from "./check-steps.ts";
import {
  allFieldsOf,
  type ClassType,
  type DeclaredType,
  type Field,
  type Method,
  type RecordType,
} from "./declared-types.ts";
import { ExprTypes } from "./expr-types.ts";
import { LIBRARY_FUNCTIONS } from "./library.ts";

/** The checker stops here: nobody reads further, and each hint costs a search. */
export const MAX_ERRORS = 20;

/** The checker's state: the symbol table, the types found so far, and the errors. */
export class TypingContext {
  readonly types = new ExprTypes();
  readonly signatures = new Map<string, Signature>();
  readonly publicFunctions = new Set<string>();
  readonly declarations = new Map<string, DeclaredType>();
  readonly referents = new Map<Expr, Field | Method | RecordType>();
  /** Of the method that is being checked. */
  enclosingClass: ClassType | null = null;
  loopDepth = 0;
  readonly diagnostics: Diagnostic[] = [];
  /** After an interface fails to load, any unknown function or type may be one of its own. */
  lacksInterface = false;

  /** No variable may shadow another, so one table serves every scope. */
  readonly variables = new Map<string, Binding>();
  /** Those of the variables that a field may hide. */
  readonly globals = new Set<Binding>();
  /** Each declaration in force, with the one that it illegally shadows, if any. */
  private readonly declared: { name: string; shadowed: Binding | undefined }[] = [];
  private readonly outOfScope = new Map<string, Binding>();
  private readonly reportedNames = new Set<string>();

  constructor(
    readonly source: Source,
    readonly dialect: Dialect,
    public log: Log<CheckEntry> = null,
  ) {}

  report(span: Span, message: string, hint?: string, source: Source = this.source): void {
    this.add({ phase: "semantic", source, span, message, hint });
  }

  add(diagnostic: Diagnostic): void {
    this.log?.push(rejection(diagnostic, this.source));
    if (this.diagnostics.push(diagnostic) === MAX_ERRORS) this.throwIfFailed();
  }

  throwIfFailed(): void {
    if (this.diagnostics.length > 0) throw new CompileError(this.diagnostics);
  }

  /** A duplicate is declared all the same, since the code after it means the new one. */
  declare(binding: Binding): void {
    const { name, type, span } = binding;
    this.requireType(type, span);
    const shadowed = this.variables.get(name);
    if (shadowed) {
      const hint = `no name may hide another: rename this one, or assign with \`${name} = …\``;
      this.report(span, `\`${name}\` is already declared, on line ${shadowed.span.line}`, hint);
    } else if (this.signatures.has(name) || this.recordNamed(name)) {
      const what = this.signatures.has(name) ? "function" : "record";
      this.report(span, `\`${name}\` is already the name of a ${what}`, "no name may hide another: rename this one");
    }
    this.variables.set(name, binding);
    this.declared.push({ name, shadowed });
    this.log?.push({ kind: "declare", binding });
  }

  recordNamed(name: string): RecordType | undefined {
    const declared = this.declarations.get(name);
    return declared?.kind === "record" ? declared : undefined;
  }

  /** Reports a type whose name is not among the `known`. */
  requireType(
    type: Type,
    span: Span,
    source = this.source,
    known: ReadonlySet<string> | ReadonlyMap<string, unknown> = this.declarations,
  ): void {
    const base = baseOf(type);
    if (!isNamed(base) || known.has(base.name) || this.lacksInterface || !this.isFirstMention(`:${base.name}`)) return;
    const hint = didYouMean(base.name, [...known.keys(), "int", "bool"]) ?? foreignWordHint(base.name, this.dialect);
    const scope = "an interface knows only its own types, and those of the interfaces that it uses";
    this.report(
      span,
      `there is no type \`${base.name}\``,
      hint ?? (source === this.source ? undefined : scope),
      source,
    );
  }

  /** Gives the mark that `closeScope` takes. */
  openScope(): number {
    this.log?.push({ kind: "open" });
    return this.declared.length;
  }

  closeScope(mark: number): void {
    this.log?.push({ kind: "close" });
    for (const { name, shadowed } of this.declared.splice(mark).reverse()) {
      const leaving = this.variables.get(name);
      if (leaving) this.outOfScope.set(name, leaving);
      if (shadowed) this.variables.set(name, shadowed);
      else this.variables.delete(name);
    }
  }

  startFunction(): void {
    this.outOfScope.clear();
    this.reportedNames.clear();
  }

  unknownVariable(name: string, span: Span, fallbackHint?: string): void {
    if (!this.isFirstMention(name)) return;
    if (this.signatures.has(name)) {
      this.report(span, `\`${name}\` is a function, not a variable`, `call it: \`${name}(…)\``);
      return;
    }
    const earlier = this.outOfScope.get(name);
    const fields = this.enclosingClass ? allFieldsOf(this.enclosingClass).map((field) => field.name) : [];
    const hint = earlier
      ? `the \`${name}\` declared on line ${earlier.span.line} ended with its block`
      : (didYouMean(name, [...this.variables.keys(), ...fields, "true", "false"]) ??
        fallbackHint ??
        foreignWordHint(name, this.dialect));
    this.report(span, `there is no variable \`${name}\``, hint);
  }

  unknownFunction(name: string, span: Span): void {
    if (!this.isFirstMention(name)) return;
    if (this.variables.has(name)) {
      const hint =
        this.variables.get(name)?.type.kind === "array" ? `index it with brackets: \`${name}[…]\`` : undefined;
      this.report(span, `\`${name}\` is a variable, not a function`, hint);
    } else if (!this.lacksInterface) this.report(span, `there is no function \`${name}\``, this.functionHint(name));
  }

  private functionHint(name: string): string | undefined {
    const home = LIBRARY_FUNCTIONS.get(name);
    if (home) return `add \`use ${home}\` at the top of the file`;
    if (this.declarations.has(name)) return `an object is made with \`new ${name}\``;
    const callable = [
      ...this.signatures.keys(),
      ...this.declarations.keys(),
      ...(this.enclosingClass?.methods.keys() ?? []),
    ];
    const near = didYouMean(name, [...callable, "length", "while", "return"]) ?? foreignWordHint(name, this.dialect);
    if (near) return near;
    const unused = nearest(name, LIBRARY_FUNCTIONS.keys());
    return unused && `did you mean \`${unused}\`, from \`use ${LIBRARY_FUNCTIONS.get(unused)}\`?`;
  }

  /** An unknown name is reported once in each function. */
  private isFirstMention(name: string): boolean {
    const isFirst = !this.reportedNames.has(name);
    this.reportedNames.add(name);
    return isFirst;
  }
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const near = nearest(name, candidates);
  return near && `did you mean \`${near}\`?`;
}

export function countedOrNo(amount: number, noun: string): string {
  return amount === 0 ? `no ${noun}s` : counted(amount, noun);
}

export function signatureOf({ name, params, results }: Header): Signature {
  return { name, params: params.map((param) => param.type), results };
}

/** Two declarations agree exactly when this text is the same: `f(int, bool[]): int`. */
export function showSignature({ name, params, results }: Signature): string {
  const head = `${name}(${params.map(showType).join(", ")})`;
  return results.length === 0 ? head : `${head}: ${results.map(showType).join(", ")}`;
}

export function describe(type: Type): string {
  const shown = showType(type);
  return shown === "unknown[]" ? "an empty array" : shown.replace("unknown", "any");
}
