// The functions and data that a course file defines or mentions, and what each is called on our side.
import { entryFor } from "../../core/maps.ts";
import { nearest } from "../../core/nearest.ts";
import { LIBRARY } from "../../ir/library.ts";
import { demangle } from "../../ir/mangle.ts";
import { EMPTY_ARRAY, type Extern, INITIALIZER, MAIN } from "../../ir/module.ts";
import type { TreeFunction } from "../../tree/tree.ts";
import { forwarder } from "./forwarder.ts";
import { irNamer } from "./names.ts";
import { type Atom, quote, semanticError } from "./s-expression.ts";
import { argumentBaseOf, aritiesOf, COMPUTED, type FunctionSummary, resultCountOf } from "./summary.ts";

export interface Arity {
  readonly paramCount: number;
  /** A call must give at least these; the others are never read. */
  readonly paramsNeeded: number;
  readonly resultCount: number;
}

export type Callee = Extern & Arity;

export class CourseSymbols {
  readonly externs: Extern[] = [];
  readonly argumentBase: number;
  /** Nothing else will be linked with the file, so all that it mentions must be in it or in the library. */
  readonly isWholeProgram: boolean;
  /**
   * In our IR a call agrees with its callee on both counts, which a computed call cannot know. So in a whole program
   * all such calls have one arity, and a function with another is reached through an adapter.
   */
  readonly computedArity: Arity | null = null;
  readonly adapters = new Map<Callee, TreeFunction>();
  private readonly names = irNamer([INITIALIZER, EMPTY_ARRAY.name]);
  private readonly linkNames = irNamer();
  private readonly callees = new Map<string, Callee>();
  private readonly data = new Map<string, string>();
  private readonly arities: ReadonlyMap<string, number>;
  private readonly plainNames = new Map<string, number>();

  constructor(functions: readonly FunctionSummary[], data: readonly Atom[], mayBeWholeProgram: boolean) {
    const defined = new Set<string>();
    for (const symbol of [...data, ...functions.map((fn) => fn.symbol)]) {
      if (defined.has(symbol.text)) semanticError(symbol.span, `${quote(symbol)} is defined twice`);
      defined.add(symbol.text);
    }
    this.arities = aritiesOf(functions);
    this.argumentBase = argumentBaseOf(functions, this.arities);
    const called = functions.flatMap(({ argumentCounts }) => [...argumentCounts.keys()]);
    for (const symbol of new Set([...defined, ...called])) {
      const plain = demangle(symbol)?.name ?? symbol;
      this.plainNames.set(plain, (this.plainNames.get(plain) ?? 0) + 1);
    }
    const main = defined.has(MAIN) ? MAIN : "main";
    this.isWholeProgram = mayBeWholeProgram && functions.some(({ symbol }) => symbol.text === main);
    for (const fn of functions) this.define(fn, fn.symbol.text === main);
    for (const { text } of data) this.data.set(text, this.names.fresh(text));
    const mostArguments = this.arities.get(COMPUTED);
    if (!this.isWholeProgram || mostArguments === undefined) return;
    const taken = functions.flatMap(({ addressesTaken }) => addressesTaken).filter(({ text }) => !this.data.has(text));
    const targets = [...new Set(taken.map((symbol) => this.callee(symbol)))];
    this.computedArity = {
      paramCount: Math.max(mostArguments, ...targets.map(({ paramCount }) => paramCount)),
      paramsNeeded: 0,
      resultCount: Math.max(0, ...targets.map(({ resultCount }) => resultCount)),
    };
  }

  /** The module's name for what `(NAME symbol)` is the address of. */
  nameOf(symbol: Atom): string {
    return this.data.get(symbol.text) ?? this.adapted(symbol).name;
  }

  /** `resultCount` is what the call says of a function that nothing else tells us about. */
  callee(symbol: Atom, resultCount = 1): Callee {
    const { text, span } = symbol;
    const known = this.callees.get(text);
    if (known) return known;
    if (this.data.has(text)) semanticError(span, `${quote(symbol)} is data, not a function`);
    if (this.isWholeProgram && !LIBRARY.has(text)) {
      const near = nearest(text, [...this.callees.keys(), ...this.data.keys(), ...LIBRARY.keys()]);
      semanticError(span, `${quote(symbol)} is not defined in this file or in the library`, near);
    }
    const shape = LIBRARY.get(text) ?? {
      paramCount: this.arities.get(text) ?? 0,
      resultCount: demangle(text)?.results.length ?? resultCount,
    };
    const extern = { name: this.freshName(text), linkName: text };
    const callee = { ...shape, ...extern, paramsNeeded: LIBRARY.has(text) ? shape.paramCount : 0 };
    this.externs.push(extern);
    this.callees.set(text, callee);
    return callee;
  }

  private adapted(symbol: Atom): Extern {
    const [callee, arity] = [this.callee(symbol), this.computedArity];
    if (!arity || (arity.paramCount === callee.paramCount && arity.resultCount === callee.resultCount)) return callee;
    return entryFor(this.adapters, callee, () => {
      const name = this.names.fresh(`${callee.name}.adapter`);
      const linkName = this.linkNames.fresh(`${callee.linkName}_adapter`);
      return forwarder({ ...arity, name, linkName }, [callee], symbol.span);
    });
  }

  private define(fn: FunctionSummary, isMain: boolean): void {
    const { text } = fn.symbol;
    const paramsNeeded = Math.max(0, ...fn.argumentsRead.map((number) => number + 1 - this.argumentBase));
    const given = this.arities.get(text) ?? 0;
    this.callees.set(text, {
      name: isMain ? this.names.fresh("main") : this.freshName(text),
      linkName: this.linkNames.fresh(isMain ? MAIN : text),
      paramCount: Math.max(given, isMain ? 1 : paramsNeeded),
      paramsNeeded: isMain ? 0 : paramsNeeded,
      resultCount: resultCountOf(fn),
    });
  }

  /** `gcd` for `_Igcd_iii`, unless that could mean two things. */
  private freshName(symbol: string): string {
    const plain = demangle(symbol)?.name ?? symbol;
    const name = this.plainNames.get(plain) === 1 ? plain : symbol;
    return this.names.fresh(name === "main" && symbol === name ? "_main" : name);
  }
}
