// Which instruction of a loop, if any, may overwrite what a load reads.
import type { Aliases } from "../../analysis/alias/alias.ts";
import type { Loop } from "../../graph/loops.ts";
import type { Block, InstrOf } from "../../ir/ir.ts";

export type Writer = InstrOf<"store" | "call">;

export class LoopWrites {
  readonly writers: readonly Writer[];

  constructor(
    loop: Loop<Block>,
    private readonly aliases: Aliases,
  ) {
    this.writers = [...loop.blocks].flatMap(({ body }) =>
      body.filter((instr) => instr.op === "store" || instr.op === "call"),
    );
  }

  /** The load's address must be the same on every trip. */
  overwriterOf(load: InstrOf<"load">): Writer | undefined {
    return this.writers.find((writer) => this.aliases.mayWrite(writer, load));
  }
}
