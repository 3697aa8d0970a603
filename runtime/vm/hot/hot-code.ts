// A small JIT compiler: finds where a long run spends its time, and runs that code as JavaScript, with no decoding.
import { BREAK_BIT } from "../bytecode.ts";
import { runInnerLoop } from "../inner-loop.ts";
import type { Vm } from "../vm.ts";
import { compileRegion, type HotRegion } from "./region.ts";

/** The inner loop does this many instructions in about the time that V8 takes to optimize a region. */
export const INSTRUCTIONS_PER_REGION = 1 << 23;

export class HotCode {
  /** By entry. Each entry carries the break bit, which makes the inner loop hand over. */
  private readonly regions = new Map<number, HotRegion["run"]>();
  /** Instructions left to the inner loop since the last region was made. */
  private interpreted = 0;

  /** The quota must be more than any operation weighs. */
  constructor(private readonly instructionsPerRegion: number) {}

  /** Does what `runInnerLoop` does. */
  run(vm: Vm, fuel: number): void {
    const goal = vm.instructions + fuel;
    for (;;) {
      const { pc, frame, instructions } = vm;
      const region = this.regions.get(pc);
      if (region) {
        region(vm, goal - instructions);
        if (vm.pc === pc && vm.frame === frame && vm.instructions === instructions) return;
        continue;
      }
      const quota = this.instructionsPerRegion - this.interpreted;
      runInnerLoop(vm, Math.min(goal - instructions, quota));
      this.interpreted += vm.instructions - instructions;
      if (this.interpreted + vm.weightAt(vm.pc) > this.instructionsPerRegion) this.compileAround(vm, vm.pc);
      else if (!this.regions.has(vm.pc)) return;
    }
  }

  /** Where the inner loop happens to be when its quota is used up is a fair sample of where it spends its time. */
  private compileAround({ program }: Vm, pc: number): void {
    const { entries, run } = compileRegion(program, pc);
    for (const entry of entries) {
      this.regions.set(entry, run);
      program.code[entry] |= BREAK_BIT;
    }
    this.interpreted = 0;
  }
}
