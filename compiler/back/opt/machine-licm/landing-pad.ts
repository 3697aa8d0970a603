// A landing pad for a loop of machine code in SSA form: a block that runs just when the loop is entered.
import type { Loop } from "../../../graph/loops.ts";
import { jumpBlock } from "../../../machine/build.ts";
import type { MachineBlock, MachineFunction, MachinePhi } from "../../../machine/ir.ts";

/** The block that already serves as one, if there is any. */
export function landingPadOf({ header, latches }: Loop<MachineBlock>): MachineBlock | null {
  const entries = header.preds.filter((pred) => !latches.includes(pred));
  return entries.length === 1 && entries[0].instrs.at(-1)?.opcode === "jump" ? entries[0] : null;
}

/** Leads every way into the loop through a new block. Where there are several, their φ arguments meet in it. */
export function addLandingPad(fn: MachineFunction, { header, latches }: Loop<MachineBlock>): MachineBlock {
  const isEntry = header.preds.map((pred) => !latches.includes(pred));
  const entries = header.preds.filter((_, k) => isEntry[k]);
  const pad = jumpBlock(fn, "pad", entries, header, header.instrs[0].span);
  function arriving({ result, span }: MachinePhi, args: MachinePhi["args"]): MachinePhi["args"][number] {
    if (args.length === 1) return args[0];
    const merged = fn.names.like(result);
    pad.phis.push({ id: fn.names.instrCount++, span, result: merged, args });
    return merged;
  }
  header.phis = header.phis.map((phi) => {
    const [outer, inner] = [true, false].map((wanted) => phi.args.filter((_, k) => isEntry[k] === wanted));
    return { ...phi, args: [arriving(phi, outer), ...inner] };
  });
  header.preds = [pad, ...header.preds.filter((_, k) => !isEntry[k])];
  for (const pred of pad.preds) pred.succs[pred.succs.indexOf(header)] = pad;
  fn.blocks.splice(fn.blocks.indexOf(header), 0, pad);
  return pad;
}
