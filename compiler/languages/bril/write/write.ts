// Writes the IR of a Bril program, at any stage, as Bril again.
import { findFaint } from "../../../analysis/dataflow/faint.ts";
import { present } from "../../../core/invariant.ts";
import { drain } from "../../../core/step.ts";
import { type BlockFeatures, Frequencies } from "../../../graph/frequencies.ts";
import { isCriticalEdge } from "../../../graph/graph.ts";
import { cloneFunction } from "../../../ir/clone.ts";
import { Editor } from "../../../ir/editor.ts";
import { calleeName, hasEffect } from "../../../ir/effects.ts";
import { type Block, type Instr, type IrFunction, type IrModule, instrsOf } from "../../../ir/ir.ts";
import { isDriver } from "../../../ir/module.ts";
import { numberByHashing } from "../../../opt/numbering/hash-numbering.ts";
import { propagateCopies } from "../../../opt/scalar/copyprop.ts";
import { Namer } from "../../../output/namer.ts";
import { constructSsa } from "../../../ssa/passes.ts";
import type { BrilFunction, BrilProgram } from "../bril.ts";
import type { BrilForm } from "../form.ts";
import { brilName } from "../print.ts";
import { coalescePhis } from "./coalesce.ts";
import { placeConstants } from "./constants.ts";
import { convertOperands } from "./conversions.ts";
import { helperNamed, helperSignatures } from "./helpers.ts";
import { InstrWriter } from "./instructions.ts";
import { layOutBril, type OutputBlock } from "./layout.ts";
import { lowerControl, lowerOperations } from "./lower.ts";
import { countOffsetsInCells } from "./offsets.ts";
import { delayUpdates, scheduleGlobally } from "./schedule.ts";
import { type BrilSignatures, ValueTypes } from "./types.ts";

/**
 * `source` is what the module was translated from. If it `improves`, it also moves, shares and replicates code to suit
 * Bril's costs; otherwise the result shows just what the passes did. Throws `UserError` for code that Bril cannot express.
 */
export function writeBril(module: IrModule, source: BrilForm, improves: boolean): BrilProgram {
  const signatures = signaturesOf(source);
  const functions = new Map(module.functions.filter((fn) => !isDriver(fn)).map((fn) => [fn.name, fn]));
  const positions = new Map(source.program.flatMap(({ items }) => items.map(({ span, original }) => [span, original])));
  const program: BrilFunction[] = [];
  for (const fn of functions.values()) {
    const edit = new Editor(cloneFunction(fn));
    const written = writeFunction(edit, signatures, improves);
    const items = written.items.map((item) => ({ ...item, original: positions.get(item.span) }));
    program.push({ ...written, items, original: source.functions.get(fn.name)?.original });
    for (const instr of instrsOf(edit.fn)) {
      const name = (instr.op === "call" && calleeName(instr)) || fn.name;
      const helper = functions.has(name) ? null : helperNamed(name);
      if (helper) functions.set(name, helper);
    }
  }
  return program;
}

function signaturesOf({ functions }: BrilForm): BrilSignatures {
  const namer = new Namer(
    brilName,
    [...functions.values()].map(({ name }) => name),
  );
  const own = Array.from(functions, ([key, { name, params, result }]) => {
    const signature = {
      name: brilName(name) === name ? name : namer.fresh(name),
      params: params.map(({ type }) => type),
      results: result ? [result] : [],
    };
    return [key, signature] as const;
  });
  return new Map([...own, ...helperSignatures((wanted) => namer.fresh(wanted))]);
}

function writeFunction(edit: Editor, signatures: BrilSignatures, improves: boolean): BrilFunction {
  const { fn } = edit;
  drain(constructSsa(edit, (key) => (key === "ssa" ? "pruned" : "")));
  drain(propagateCopies(edit, null));
  lowerControl(edit);
  const types = new ValueTypes(edit, signatures);
  countOffsetsInCells(edit, types);
  lowerOperations(edit, types);
  if (improves) drain(numberByHashing(edit, "dominators", false, null));
  // Lowering leaves temporaries that nothing needs. What the user's own code leaves dead is for `dce` to remove.
  const stays = (instr: Instr): boolean => hasEffect(instr) || (!improves && instr.results.some(({ type }) => type));
  for (const instr of drain(findFaint(fn, stays))) edit.remove(instr);

  for (const block of [...fn.blocks])
    for (const to of block.succs) if (isCriticalEdge(block, to)) edit.splitEdge(block, to);
  const frequencies = new Frequencies(edit.dominators.order, edit.loops, featuresOf(edit, signatures));
  if (improves) scheduleGlobally(edit, frequencies);
  if (improves) delayUpdates(edit);
  convertOperands(edit, types);
  placeConstants(edit, types, frequencies);

  const writer = new InstrWriter(fn, types, coalescePhis(fn, frequencies));
  const params = fn.params.map((param) => writer.variable(param));
  const { blocks, end } = outputBlocksOf(fn, writer, frequencies);
  const { name, results } = types.own;
  return { name, params, result: results.at(0) ?? null, items: layOutBril(blocks, end, improves), span: fn.span };
}

function featuresOf(edit: Editor, signatures: BrilSignatures): BlockFeatures<Block> {
  return {
    traps: ({ terminator }) => terminator.op === "unreachable",
    returns: ({ terminator }) => terminator.op === "return",
    calls: ({ body }) => body.some((instr) => instr.op === "call" && signatures.has(calleeName(instr) ?? "")),
    whenEqual: ({ terminator, succs }) =>
      terminator.op === "branch" && edit.definitionOf(terminator.args[0])?.op === "eq" ? succs[0] : null,
  };
}

function outputBlocksOf(
  fn: IrFunction,
  writer: InstrWriter,
  frequencies: Frequencies<Block>,
): { blocks: OutputBlock[]; end: OutputBlock } {
  const labels = new Namer(brilName);
  const blocks = new Map(
    fn.blocks.map((block): [Block, OutputBlock] => {
      const { terminator } = block;
      const code = { body: writer.bodyOf(block), args: writer.argsOf(terminator), span: terminator.span };
      return [block, { label: labels.of(block), ...code, succs: [], frequency: frequencies.of(block) }];
    }),
  );
  const end: OutputBlock = { label: labels.fresh("end"), body: [], args: [], span: fn.span, succs: [], frequency: 0 };
  for (const [{ succs }, block] of blocks)
    block.succs =
      succs.length === 0 && fn.resultCount === 0 ? [end] : succs.map((to) => present(blocks.get(to), "successor"));
  return { blocks: [...blocks.values()], end };
}
