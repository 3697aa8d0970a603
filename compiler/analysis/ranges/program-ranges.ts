// Ranges across a whole program: of globals, of the results of small functions, and of the parameters of functions
// whose callers are all known. Results flow up the call graph once and arguments down it once; recursion gives nothing.
import { addTo, entryFor } from "../../core/maps.ts";
import { drain } from "../../core/step.ts";
import { DefUse } from "../../ir/def-use.ts";
import { isAccess, isCall } from "../../ir/effects.ts";
import { type Instr, type IrFunction, type IrModule, instrCount, instrsOf } from "../../ir/ir.ts";
import { INITIALIZER, MAIN } from "../../ir/module.ts";
import type { Constant, Operand, SymbolRef } from "../../ir/operand.ts";
import { initializedGlobals } from "../calls/initialized-globals.ts";
import { findRanges, type OutsideRanges, type Ranges, type Summary, UNBOUNDED } from "./ranges.ts";
import { ANY_LENGTH, EMPTY, exactly, FULL, join, meet } from "./value-range.ts";

/** A function is analysed a second time, for its results, only if it is this short. */
const MAX_SUMMARIZED_SIZE = 60;

export interface FunctionRanges {
  readonly outside: OutsideRanges;
  /** Null if the analysis gave up. */
  readonly ranges: Ranges | null;
}

/** Where each symbol is mentioned. */
type Mentions = Map<string, { readonly fn: IrFunction; readonly instr: Instr; readonly position: number }[]>;

const NOTHING: Summary = { range: EMPTY, length: EMPTY };

function joinSummaries(a: Summary, b: Summary): Summary {
  return { range: join(a.range, b.range), length: join(a.length, b.length) };
}

/** Code that is never reached is left as it is, so an empty summary claims nothing. */
function orUnbounded({ range, length }: Summary): Summary {
  return { range: range === EMPTY ? FULL : range, length: length === EMPTY ? ANY_LENGTH : length };
}

export function programRanges(module: IrModule): Map<string, FunctionRanges> {
  const mentions: Mentions = new Map();
  let wildStores = false;
  for (const fn of module.functions) {
    for (const instr of instrsOf(fn)) {
      wildStores ||= instr.op === "store" && instr.alias === "any";
      for (const [position, arg] of instr.args.entries()) {
        if (arg.kind === "symbol") addTo(mentions, arg.name, { fn, instr, position });
      }
    }
  }
  const inData = new Set(
    module.data.flatMap(({ words }) => words.flatMap((word) => (word.kind === "symbol" ? word.name : []))),
  );
  const globals = wildStores ? new Map() : globalSummaries(module, mentions, inData);
  const results = new Map<string, Summary[]>();
  const outsideOf = (fn: IrFunction, params: Summary[]): OutsideRanges => ({
    params,
    results,
    globals: fn.name === INITIALIZER ? new Map() : globals,
  });

  const order = callersFirst(module, mentions);
  for (const fn of order.toReversed()) {
    if (fn.resultCount === 0 || !mentions.has(fn.name) || instrCount(fn) > MAX_SUMMARIZED_SIZE) continue;
    const ranges = drain(findRanges(fn, outsideOf(fn, [])));
    if (ranges) results.set(fn.name, resultSummaries(ranges));
  }
  const analysed = new Map<string, FunctionRanges>();
  for (const fn of order) {
    const hasUnknownCallers = fn.exported || fn.linkName === MAIN || inData.has(fn.name);
    const outside = outsideOf(fn, hasUnknownCallers ? [] : paramSummaries(fn, mentions, analysed));
    analysed.set(fn.name, { outside, ranges: drain(findRanges(fn, outside)) });
  }
  return analysed;
}

/** A postorder of the graph that leads from each function to its callers. */
function callersFirst({ functions }: IrModule, mentions: Mentions): IrFunction[] {
  const order: IrFunction[] = [];
  const seen = new Set<IrFunction>();
  const pending = functions.map((fn) => ({ fn, finished: false }));
  for (let top = pending.pop(); top; top = pending.pop()) {
    if (top.finished) order.push(top.fn);
    if (seen.has(top.fn)) continue;
    seen.add(top.fn);
    pending.push({ fn: top.fn, finished: true });
    for (const { fn } of mentions.get(top.fn.name) ?? []) pending.push({ fn, finished: false });
  }
  return order;
}

function resultSummaries(ranges: Ranges): Summary[] {
  const ends = ranges.fn.blocks.map(({ terminator }) => terminator);
  if (ends.some(({ op }) => op === "tailcall")) return [];
  const returns = ends.filter(({ op, block }) => op === "return" && ranges.reached[block.id]);
  return Array.from({ length: ranges.fn.resultCount }, (_, k) =>
    orUnbounded(
      returns.map((end) => ranges.summaryAt(end.args[k], ranges.facts.before(end))).reduce(joinSummaries, NOTHING),
    ),
  );
}

function paramSummaries(callee: IrFunction, mentions: Mentions, analysed: Map<string, FunctionRanges>): Summary[] {
  const calls = mentions.get(callee.name) ?? [];
  if (calls.some(({ instr, position }) => !isCall(instr) || position !== 0)) return [];
  return callee.params.map((param, k) => {
    const passed = calls.map(({ fn, instr }) => {
      const arg = instr.args[k + 1];
      if (fn === callee && arg === param) return NOTHING;
      const ranges = analysed.get(fn.name)?.ranges;
      return ranges ? ranges.summaryAt(arg, ranges.facts.before(instr)) : UNBOUNDED;
    });
    return orUnbounded(passed.reduce(joinSummaries, NOTHING));
  });
}

/** For globals that are only ever given constants, or new arrays of constant size. */
function globalSummaries(module: IrModule, mentions: Mentions, inData: ReadonlySet<string>): Map<string, Summary> {
  const indexes = new Map<IrFunction, DefUse>();
  const ofLiteral = (literal: Constant | SymbolRef): Summary =>
    literal.kind === "const" ? { ...UNBOUNDED, range: exactly(literal.value) } : UNBOUNDED;
  function stored(fn: IrFunction, operand: Operand): Summary {
    if (operand.kind !== "value") return ofLiteral(operand);
    const made = entryFor(indexes, fn, () => new DefUse(fn)).definitionOf(operand);
    const size = made?.op === "newarray" ? made.args[0] : null;
    return size?.kind === "const" ? { range: FULL, length: meet(exactly(size.value), ANY_LENGTH) } : UNBOUNDED;
  }
  const initialized = initializedGlobals(module, isCall);
  const summaries = new Map<string, Summary>();
  for (const { name, kind, words } of module.data) {
    const uses = mentions.get(name) ?? [];
    const direct = uses.every(({ instr, position }) => position === 0 && isAccess(instr));
    if (kind !== "global" || words.length !== 1 || !direct || inData.has(name)) continue;
    let summary = initialized.has(name) ? NOTHING : ofLiteral(words[0]);
    for (const { fn, instr } of uses)
      if (instr.op === "store") summary = joinSummaries(summary, stored(fn, instr.args[1]));
    summaries.set(name, orUnbounded(summary));
  }
  return summaries;
}
