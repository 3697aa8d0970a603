// A course file declares no parameters and no results, so they are inferred from a summary of each function.
// A summary skips what is malformed: the translation, which comes next, reports that.
import { demangle } from "../../ir/mangle.ts";
import { MAIN } from "../../ir/module.ts";
import { argumentNumberOf, resultPositionOf } from "./names.ts";
import { type Atom, headOf, isAtom, type List, type SExpression } from "./s-expression.ts";

export interface FunctionSummary {
  readonly symbol: Atom;
  readonly node: List;
  readonly temporaries: ReadonlySet<string>;
  readonly labels: readonly Atom[];
  /** The most arguments that it passes to each function, or to `COMPUTED`. */
  readonly argumentCounts: ReadonlyMap<string, number>;
  /** The symbols that it names other than to call them or to jump to them. */
  readonly addressesTaken: readonly Atom[];
  /** For each call, how many results it reads before the next one. */
  readonly resultsTaken: ReadonlyMap<List, number>;
  /** The numbers of the `_ARG`s that it reads. */
  readonly argumentsRead: readonly number[];
  readonly resultsRead: ReadonlySet<number>;
  /** How many results it moves into `_RET`s, as files of 2016 do. */
  readonly resultsMoved: number;
  /** The most values in any of its RETURNs. */
  readonly resultsReturned: number;
}

/** Stands for the callee of every call through a computed address. */
export const COMPUTED = "";

/** A call's parts. The count of results is optional. */
export function partsOfCall({ items }: List): { count?: Atom; callee?: SExpression; args: readonly SExpression[] } {
  const count = items.length > 1 && isAtom(items[1]) ? items[1] : undefined;
  const [callee, ...args] = items.slice(count ? 2 : 1);
  return { count, callee, args };
}

/** The course's parser takes `(RETURN ())` for `(RETURN)`. */
export function valuesReturnedBy({ items }: List): readonly SExpression[] {
  return items.length === 2 && !isAtom(items[1]) && items[1].items.length === 0 ? [] : items.slice(1);
}

/** The `x` of `(HEAD x)`. */
function wordIn(node: SExpression | undefined, head: string): Atom | null {
  const word = node && !isAtom(node) && headOf(node) === head ? node.items.at(1) : undefined;
  return word && isAtom(word) ? word : null;
}

export function summarize(symbol: Atom, node: List): FunctionSummary {
  const [read, written] = [new Set<string>(), new Set<string>()];
  const labels: Atom[] = [];
  const argumentCounts = new Map<string, number>();
  const addressesTaken: Atom[] = [];
  const resultsTaken = new Map<List, number>();
  const targets = new Set<SExpression | undefined>();
  let resultsReturned = 0;
  let latestCall: List | null = null;
  const pending: (SExpression | { readonly returnFrom: List })[] = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if ("returnFrom" in next) latestCall = next.returnFrom;
    if (!("items" in next)) continue;
    const head = headOf(next);
    const [temporary, label] = [wordIn(next, "TEMP"), wordIn(next, "LABEL")];
    const target = head === "MOVE" ? wordIn(next.items.at(1), "TEMP") : null;
    if (temporary) read.add(temporary.text);
    if (target) written.add(target.text);
    if (label) labels.push(label);
    const position = temporary && resultPositionOf(temporary.text);
    if (latestCall && position !== null)
      resultsTaken.set(latestCall, Math.max(resultsTaken.get(latestCall) ?? 0, position + 1));
    const address = targets.has(next) ? null : wordIn(next, "NAME");
    if (address) addressesTaken.push(address);
    if (head === "JUMP" || head === "CJUMP" || head === "LABEL")
      for (const item of next.items.slice(head === "CJUMP" ? 2 : 1)) targets.add(item);
    if (head === "RETURN") resultsReturned = Math.max(resultsReturned, valuesReturnedBy(next).length);
    if (head === "CALL" || head === "CALL_STMT") {
      const { callee, args } = partsOfCall(next);
      const name = wordIn(callee, "NAME")?.text ?? COMPUTED;
      argumentCounts.set(name, Math.max(argumentCounts.get(name) ?? 0, args.length));
      targets.add(callee);
      pending.push({ returnFrom: next });
    }
    for (let k = next.items.length - 1; k >= (target ? 2 : 1); k--) pending.push(next.items[k]);
  }
  return {
    symbol,
    node,
    temporaries: new Set([...read, ...written]),
    labels,
    argumentCounts,
    addressesTaken,
    resultsTaken,
    argumentsRead: [...read].flatMap((name) => argumentNumberOf(name) ?? []),
    resultsRead: new Set([...read].flatMap((name) => resultPositionOf(name) ?? [])),
    resultsMoved: Math.max(-1, ...[...written].flatMap((name) => resultPositionOf(name) ?? [])) + 1,
    resultsReturned,
  };
}

/** How many arguments each function is given: by its callers, or else by its mangled name. */
export function aritiesOf(functions: readonly FunctionSummary[]): Map<string, number> {
  const arities = new Map([[MAIN, 1]]);
  for (const { argumentCounts } of functions) {
    for (const [name, count] of argumentCounts) arities.set(name, Math.max(arities.get(name) ?? 0, count));
  }
  for (const { symbol } of functions) {
    const declared = demangle(symbol.text);
    if (declared && !arities.has(symbol.text)) arities.set(symbol.text, declared.params.length);
  }
  return arities;
}

/** The number of the first argument: 0 in older files, 1 since 2020. */
export function argumentBaseOf(functions: readonly FunctionSummary[], arities: ReadonlyMap<string, number>): 0 | 1 {
  if (functions.some(({ argumentsRead }) => argumentsRead.includes(0))) return 0;
  if (functions.some(({ symbol, argumentsRead }) => argumentsRead.includes(arities.get(symbol.text) ?? -1))) return 1;
  return functions.some(({ temporaries }) => temporaries.has("_RET0") || temporaries.has("_RET1")) ? 0 : 1;
}

/** The code overrides the mangled name, since students return several results in different ways. */
export function resultCountOf({ symbol, resultsReturned, resultsMoved }: FunctionSummary): number {
  if (symbol.text === MAIN) return 0;
  const declared = demangle(symbol.text)?.results.length ?? 0;
  return Math.max(resultsReturned, resultsMoved, resultsReturned === 0 ? declared : 0);
}
