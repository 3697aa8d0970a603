// Where machine code defines and reads each value, to give as reasons in questions about registers.
import { problemOf } from "../../../compiler/back/regalloc/intervals/build-intervals.ts";
import { liveIntervalsOf } from "../../../compiler/back/regalloc/intervals/live-parts.ts";
import { covers, unionOf } from "../../../compiler/back/regalloc/intervals/ranges.ts";
import { UserError } from "../../../compiler/core/errors.ts";
import { namesOf, shortened } from "../../../compiler/core/words.ts";
import { named } from "../../../compiler/ir/lazy-module.ts";
import { isValue } from "../../../compiler/ir/operand.ts";
import type { LiveIntervals, LiveRange } from "../../../compiler/machine/allocation.ts";
import { inputsOf, resultsOf } from "../../../compiler/machine/analysis/behaviour.ts";
import { MachineEditor } from "../../../compiler/machine/editor.ts";
import type { MachineBlock, MachineFunction, MachineInstr } from "../../../compiler/machine/ir.ts";
import { showMachineInstr, showMachinePhi, withoutAllocatorNotes } from "../../../compiler/machine/print.ts";
import type { Target } from "../../../compiler/machine/target/target.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";

/** An instruction or a φ. A φ is also a site at the end of each predecessor, where it reads. */
export interface ValueSite {
  readonly position: number;
  readonly block: MachineBlock;
  readonly instr: MachineInstr | null;
  /** Its line, in quotation marks. */
  readonly quoted: string;
  readonly defines: readonly string[];
  readonly reads: readonly string[];
}

const LONGEST_LINE = 36;

function quote(text: string): string {
  return `"${shortened(withoutAllocatorNotes(text), LONGEST_LINE)}"`;
}

/** In the order of their positions. */
export function valueSitesOf(
  { blocks, blockRanges, positions }: Pick<LiveIntervals, "blocks" | "blockRanges" | "positions">,
  target: Target,
): ValueSite[] {
  return blocks.flatMap((block) => {
    const { from, to } = blockRanges[block.id];
    const base = { block, instr: null, defines: [], reads: [] };
    const phis = block.phis.map((phi) => ({
      ...base,
      position: from,
      quoted: quote(showMachinePhi(phi, block)),
      defines: [phi.result.name],
    }));
    const instrs = block.instrs.map((instr) => ({
      block,
      instr,
      position: positions[instr.id],
      quoted: quote(showMachineInstr(instr, target)),
      defines: namesOf(resultsOf(instr)),
      reads: namesOf(inputsOf(instr)),
    }));
    const inputs = block.succs.flatMap((succ) =>
      succ.phis.map((phi) => ({
        ...base,
        position: to - 1,
        quoted: quote(showMachinePhi(phi, succ)),
        reads: namesOf([phi.args[succ.preds.indexOf(block)]].filter(isValue)),
      })),
    );
    return [...phis, ...instrs, ...inputs];
  });
}

export function machineCodeOf({ machine }: Unit, name: string): { fn: MachineFunction; target: Target } {
  const fn = named(machine, name);
  if (!machine || !fn) throw new UserError(`${name} has no machine code yet; :goto intervals makes it`);
  return { fn, target: machine.target };
}

/** Where each value is live, in the code as it is before registers are put in. */
export class LiveValues {
  readonly sites: readonly ValueSite[];
  readonly names: readonly string[];
  private readonly intervals: LiveIntervals;
  private readonly parts: LiveIntervals["parts"];

  constructor(unit: Unit, name: string) {
    const { fn, target } = machineCodeOf(unit, name);
    const isPast = fn.phase === "allocated" || fn.phase === "framed";
    this.intervals =
      isPast && fn.intervals
        ? fn.intervals
        : liveIntervalsOf(problemOf(new MachineEditor(fn, target), target.allocatable), {});
    this.parts = this.intervals.parts;
    this.sites = valueSitesOf(this.intervals, target);
    this.names = [...new Set(namesOf(this.parts.map(({ value }) => value)))];
  }

  rangesOf(name: string): LiveRange[] {
    return unionOf(this.parts.flatMap(({ value, ranges }) => (value.name === name ? ranges : [])));
  }

  blocksWith(name: string): MachineBlock[] {
    const [{ blocks, blockRanges }, ranges] = [this.intervals, this.rangesOf(name)];
    return blocks.filter(({ id }) =>
      ranges.some(({ from, to }) => from < blockRanges[id].to && blockRanges[id].from < to),
    );
  }

  /** It has its value before the site, and keeps it for later. */
  survives(name: string, { position, defines }: ValueSite): boolean {
    return !defines.includes(name) && covers(this.rangesOf(name), position + 1);
  }

  /** "… reads it later", for a value that survives the site. */
  laterRead(name: string, { position }: ValueSite): string {
    const next = this.sites.find(
      (site) => site.position > position && (site.reads.includes(name) || site.defines.includes(name)),
    );
    const isUnbroken = next && this.rangesOf(name).some(({ from, to }) => from <= position + 1 && next.position < to);
    return isUnbroken && next.reads.includes(name)
      ? `${next.quoted} reads it later`
      : "a block that comes later needs it";
  }

  firstDefinition(name: string): ValueSite | undefined {
    return this.sites.find(({ defines }) => defines.includes(name));
  }

  /** The read at which its last range ends, if that is what ends it. */
  finalRead(name: string): ValueSite | undefined {
    const site = this.sites.findLast(({ reads }) => reads.includes(name));
    return site && (this.rangesOf(name).at(-1)?.to ?? 0) <= site.position + 2 ? site : undefined;
  }
}
