// The IR's invariants, checked after every pass.
import type { Span } from "../core/source.ts";
import { dominatorsOf } from "../graph/dominators.ts";
import { reversePostorder } from "../graph/graph.ts";
import { isAccess, isCall, isTerminator } from "./effects.ts";
import { type Block, type Instr, type IrFunction, type IrModule, instrsOf, instrsOfBlock } from "./ir.ts";
import { LIBRARY } from "./library.ts";
import { isValue, type Value } from "./operand.ts";
import { showInstr } from "./print.ts";

export class InvalidIr extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}

function reject(instr: Instr, problem: string): never {
  throw new InvalidIr(`${instr.block.label}: \`${showInstr(instr)}\` ${problem}`, instr.span);
}

function rejectBlock(block: Block, problem: string): never {
  throw new InvalidIr(`${block.label} ${problem}`, block.terminator.span);
}

/** How many arguments and results each function has, where that is known; null for any other symbol. */
export type KnownSymbols = ReadonlyMap<string, { readonly paramCount: number; readonly resultCount: number } | null>;

type Callee = Pick<IrFunction, "name" | "params" | "resultCount">;

export function symbolsOf({
  functions,
  externs,
  data,
}: Omit<IrModule, "functions"> & { functions: readonly Callee[] }): KnownSymbols {
  return new Map([
    ...data.map(({ name }) => [name, null] as const),
    ...externs.map(({ name, linkName }) => [name, LIBRARY.get(linkName) ?? null] as const),
    ...functions.map(({ name, params, resultCount }) => [name, { paramCount: params.length, resultCount }] as const),
  ]);
}

/** Throws `InvalidIr` at the first invariant that is broken. */
export function verifyFunction(fn: IrFunction, symbols: KnownSymbols): void {
  verifyGraph(fn);
  const seen = new Uint8Array(fn.names.instrCount);
  for (const block of fn.blocks) {
    for (const instr of instrsOfBlock(block)) {
      if (instr.block !== block) reject(instr, `is listed in ${block.label}`);
      if (seen[instr.id] !== 0) reject(instr, "has no id of its own");
      seen[instr.id] = 1;
      verifyInstr(fn, instr, symbols);
    }
  }
  if (fn.ssa) verifySsa(fn);
}

/** Edges are recorded at both ends, match their terminator, never enter the entry, and reach every block. */
function verifyGraph(fn: IrFunction): void {
  const listed = new Set(fn.blocks);
  if (new Set(fn.blocks.map((block) => block.label)).size < fn.blocks.length)
    rejectBlock(fn.blocks[0], "leads a function with two blocks of one label");
  if (fn.blocks[0].preds.length > 0) rejectBlock(fn.blocks[0], "is the entry, so nothing may jump to it");
  for (const block of fn.blocks) {
    const { preds, succs, terminator } = block;
    const expected = terminator.op === "branch" ? 2 : terminator.op === "jump" ? 1 : 0;
    if (succs.length !== expected || (expected === 2 && succs[0] === succs[1]))
      rejectBlock(block, "has successors that do not fit its ending");
    for (const succ of succs) {
      if (!listed.has(succ) || !succ.preds.includes(block)) rejectBlock(block, `has a broken edge to ${succ.label}`);
    }
    for (const [index, pred] of preds.entries()) {
      const sound = listed.has(pred) && pred.succs.includes(block) && preds.indexOf(pred) === index;
      if (!sound) rejectBlock(block, `has a broken edge from ${pred.label}`);
    }
  }
  for (const block of reversePostorder(fn)) listed.delete(block);
  for (const block of listed) rejectBlock(block, "cannot be reached from the entry");
}

function undeclared(name: string): string {
  const linkName = [...LIBRARY.keys()].find((known) => known.startsWith(`_I${name}_`));
  return `names @${name}, which is not declared${linkName ? `: it needs the line \`extern ${name} as ${linkName}\`` : ""}`;
}

function verifyInstr(fn: IrFunction, instr: Instr, symbols: KnownSymbols): void {
  const { preds, terminator } = instr.block;
  if (isTerminator(instr) !== (instr === terminator))
    reject(instr, "is out of place: a block has one terminator, at its end");
  for (const arg of instr.args) {
    if (arg.kind === "symbol" && !symbols.has(arg.name)) reject(instr, undeclared(arg.name));
  }
  if (instr.op === "phi") {
    const matches = instr.from.length === preds.length && preds.every((pred) => instr.from.includes(pred));
    if (!matches) reject(instr, `needs one argument for each of ${preds.map((pred) => pred.label).join(", ")}`);
    if (!fn.ssa) reject(instr, "stands in a function that is not in SSA form");
  }
  if (instr.op === "return" && instr.args.length !== fn.resultCount)
    reject(instr, `should return ${fn.resultCount} value(s)`);
  if (isAccess(instr) && instr.alias === "global" && instr.args[0].kind !== "symbol") {
    reject(instr, "must name its global");
  }
  if (isCall(instr) && instr.args[0].kind === "symbol") {
    const callee = symbols.get(instr.args[0].name);
    const resultCount = instr.op === "call" ? instr.results.length : fn.resultCount;
    if (callee && (callee.paramCount !== instr.args.length - 1 || callee.resultCount !== resultCount)) {
      reject(instr, `calls a function of ${callee.paramCount} argument(s) and ${callee.resultCount} result(s)`);
    }
  }
}

/** Each value has one definition, which dominates its uses. A φ uses an argument at the end of its predecessor. */
export function verifySsa(fn: IrFunction): void {
  const dominators = dominatorsOf(fn);
  const definedIn: (Block | undefined)[] = new Array(fn.names.valueCount);
  const positions = new Int32Array(fn.names.valueCount).fill(-1);
  for (const param of fn.params) definedIn[param.id] = fn.blocks[0];
  const instrs = instrsOf(fn);
  for (const [position, instr] of instrs.entries()) {
    for (const result of instr.results) {
      if (definedIn[result.id]) reject(instr, `defines ${result.name} a second time`);
      definedIn[result.id] = instr.block;
      positions[result.id] = position;
    }
  }
  function isAvailable(value: Value, block: Block, position: number): boolean {
    const home = definedIn[value.id];
    return home === block ? positions[value.id] < position : home !== undefined && dominators.dominates(home, block);
  }
  for (const [position, instr] of instrs.entries()) {
    for (const [k, arg] of instr.args.entries()) {
      if (!isValue(arg)) continue;
      const [block, at] = instr.op === "phi" ? [instr.from[k], instrs.length] : [instr.block, position];
      if (isAvailable(arg, block, at)) continue;
      const problem = definedIn[arg.id] ? "whose definition does not dominate it" : "which nothing defines";
      reject(instr, `uses ${arg.name}, ${problem}`);
    }
  }
}
