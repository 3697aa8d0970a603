// Which instruction of a loop, if any, may overwrite what a load reads.
import type { Loop } from "../analysis/loops.ts";
import { mayAlias } from "../ir/effects.ts";
import type { Block, InstrOf } from "../ir/ir.ts";

export type Writer = InstrOf<"store" | "call">;

export function writersOf(loop: Loop<Block>): Writer[] {
  return [...loop.blocks].flatMap(({ body }) => body.filter((instr) => instr.op === "store" || instr.op === "call"));
}

export function overwriterOf(load: InstrOf<"load">, writers: readonly Writer[]): Writer | undefined {
  return writers.find((writer) => writer.op === "call" || mayAlias(load, writer));
}
