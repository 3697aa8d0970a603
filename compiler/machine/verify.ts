// The invariants of the machine IR.
// - Edges are listed at both ends, once. The entry has no predecessors, and only it may start with `entry`.
// - Ids are unique. A block ends in an instruction that defines nothing, and a `jump` has one successor.
// - Each instruction's constraints can be met.
// - ssa: each value has one definition, which dominates its uses; a φ has an argument for each predecessor.
// - virtual: there are no φs, each value is defined on every path to its uses, and no instruction reads its own result.
// - allocated and framed: there are no φs, and every operand has a location that meets its constraint.
import { dominatorsOf } from "../graph/dominators.ts";
import { isValue, type Value } from "../ir/operand.ts";
import { locationKey } from "./allocation.ts";
import { liveSetsOf } from "./analysis/liveness.ts";
import type { Location, MachineBlock, MachineFunction, MachineInstr, MachineOperand } from "./ir.ts";
import { acceptsSlots, holdsEarly, holdsLate } from "./ir.ts";
import type { Target } from "./target/target.ts";

type Fail = (block: MachineBlock, problem: string) => never;

export function verifyMachineFunction(fn: MachineFunction, target: Target): void {
  const fail: Fail = (block, problem) => {
    throw new Error(`invalid machine IR in ${fn.name}, ${block.label}: ${problem}`);
  };
  verifyGraph(fn, fail);
  const ids = new Set<number>();
  for (const block of fn.blocks) {
    if (fn.phase !== "ssa" && block.phis.length > 0) fail(block, `has a φ in phase ${fn.phase}`);
    for (const { id } of [...block.phis, ...block.instrs]) {
      if (ids.has(id) || id >= fn.names.instrCount) fail(block, `the instruction id ${id} is not its own`);
      ids.add(id);
    }
    for (const instr of block.instrs) {
      const problem = misplaced(fn, block, instr) ?? malformed(instr) ?? badLocations(fn, instr, target);
      if (problem) fail(block, `${instr.opcode}: ${problem}`);
    }
  }
  if (fn.phase === "ssa") verifySsa(fn, fail);
  if (fn.phase === "virtual") {
    const [unset] = liveSetsOf(fn).liveIn[fn.blocks[0].id];
    if (unset) fail(fn.blocks[0], `${unset.name} may be used before it is defined`);
  }
  if (fn.phase === "framed" && !fn.frame) fail(fn.blocks[0], "the frame is not laid out");
}

function verifyGraph(fn: MachineFunction, fail: Fail): void {
  const blocks = new Set(fn.blocks);
  const ids = new Set<number>();
  if (fn.blocks[0].preds.length > 0) fail(fn.blocks[0], "the entry has a predecessor");
  for (const block of fn.blocks) {
    if (ids.has(block.id) || block.id >= fn.names.blockCount) fail(block, "the block's id is not its own");
    ids.add(block.id);
    if (block.instrs.length === 0) fail(block, "is empty");
    if (new Set(block.succs).size < block.succs.length) fail(block, "lists a successor twice");
    if (new Set(block.preds).size < block.preds.length) fail(block, "lists a predecessor twice");
    for (const succ of block.succs) {
      if (!blocks.has(succ) || !succ.preds.includes(block)) fail(block, `is not a predecessor of ${succ.label}`);
    }
    for (const pred of block.preds) {
      if (!blocks.has(pred) || !pred.succs.includes(block)) fail(block, `is not a successor of ${pred.label}`);
    }
  }
}

function misplaced(fn: MachineFunction, block: MachineBlock, instr: MachineInstr): string | null {
  const isLast = instr === block.instrs.at(-1);
  if (isLast && instr.operands.some(({ role }) => role === "def")) return "ends its block, but defines a value";
  if (instr.opcode === "jump" && (!isLast || block.succs.length !== 1)) return "must end a block with one successor";
  if (instr.opcode === "entry" && fn.phase !== "framed" && instr !== fn.blocks[0].instrs[0]) return "is not first";
  return null;
}

function malformed({ opcode, operands, args, clobbers }: MachineInstr): string | null {
  const roles = (): string => operands.map(({ role }) => role).join();
  if (opcode === "move" && roles() !== "def,use") return "needs a def and a use";
  if (opcode === "const" && (roles() !== "def" || args.length !== 1)) return "needs a def and a constant";
  if (opcode !== "move" && operands.filter(({ constraint }) => constraint.kind === "any").length > 1) {
    return "has several operands that may be slots";
  }
  for (const operand of operands) {
    const { constraint, role, value, timing } = operand;
    if (constraint.kind === "tied") {
      const use = operands.at(constraint.use);
      if (role !== "def" || use?.role !== "use" || use.timing !== "early" || use.constraint.kind !== "register") {
        return `${value.name} must be a def that is tied to an early use in a register`;
      }
    }
    if (constraint.kind !== "fixed") continue;
    if (role === "use" && timing === "late" && clobbers.includes(constraint.register)) {
      return `clobbers the register of its late use of ${value.name}`;
    }
    const rival = operands.find(
      (other) =>
        other.constraint.kind === "fixed" && other.constraint.register === constraint.register && clash(operand, other),
    );
    if (rival) return `${value.name} and ${rival.value.name} are fixed to one register`;
  }
  return null;
}

function badLocations(fn: MachineFunction, instr: MachineInstr, target: Target): string | null {
  const { operands } = instr;
  const locations = operands.flatMap(({ location }) => location ?? []);
  if (fn.phase === "ssa" || fn.phase === "virtual") {
    if (locations.length > 0) return "has a location before allocation";
    const own = operands.find((a) => a.role === "def" && operands.some((b) => b !== a && b.value === a.value));
    return own ? `mentions its result ${own.value.name} twice` : null;
  }
  if (locations.length < operands.length) return "has an operand with no location";
  if (locations.some((location) => location.kind === "slot" && location.slot >= fn.words.slots)) {
    return "uses a slot that the frame lacks";
  }
  return brokenConstraint(instr, locations, target);
}

/** Says how these locations break the instruction's constraints, if they do. */
export function brokenConstraint(instr: MachineInstr, locations: readonly Location[], target: Target): string | null {
  const { operands, clobbers } = instr;
  const keys = locations.map(locationKey);
  for (const [index, operand] of operands.entries()) {
    const { constraint, value } = operand;
    if (constraint.kind === "fixed") {
      if (keys[index] !== constraint.register)
        return `${value.name} is not in ${target.registerNames[constraint.register]}`;
    } else if (holdsLate(operand) && clobbers.includes(keys[index])) return `${value.name} is in a clobbered register`;
    if (constraint.kind === "tied" && keys[index] !== keys[constraint.use])
      return `${value.name} is not with its tied use`;
    if (constraint.kind !== "any" && !acceptsSlots(instr) && locations[index].kind === "slot") {
      return `${value.name} is not in a register`;
    }
    if (operand.role === "use") continue;
    const rival = operands.find((other, at) => keys[at] === keys[index] && overwrites(operand, other, at));
    if (rival) return `${value.name} overwrites ${rival.value.name} too soon`;
  }
  return null;
}

/** Two operands are held at the same moment, and are not just two reads of one value. */
function clash(a: MachineOperand, b: MachineOperand): boolean {
  if (a === b || (a.role === "use" && b.role === "use" && a.value === b.value)) return false;
  return (holdsEarly(a) && holdsEarly(b)) || (holdsLate(a) && holdsLate(b));
}

function overwrites(def: MachineOperand, other: MachineOperand, otherIndex: number): boolean {
  if (def === other || (def.constraint.kind === "tied" && def.constraint.use === otherIndex)) return false;
  return def.timing === "early" || holdsLate(other);
}

function verifySsa(fn: MachineFunction, fail: Fail): void {
  const dominators = dominatorsOf(fn);
  const definitions = new Map<Value, { block: MachineBlock; index: number }>();
  function define(value: Value, block: MachineBlock, index: number): void {
    if (definitions.has(value)) fail(block, `${value.name} is defined twice`);
    if (value.id >= fn.names.valueCount) fail(block, `${value.name} is not one of the function's values`);
    definitions.set(value, { block, index });
  }
  function read(value: Value, block: MachineBlock, index: number): void {
    const site = definitions.get(value) ?? fail(block, `${value.name} is never defined`);
    if (!dominators.dominates(dominators.root, block)) return;
    const dominated = site.block === block ? site.index < index : dominators.dominates(site.block, block);
    if (!dominated) fail(block, `the definition of ${value.name} does not dominate its use`);
  }
  function eachOperand(role: MachineOperand["role"], visit: typeof read): void {
    for (const block of fn.blocks) {
      for (const [index, { operands }] of block.instrs.entries()) {
        for (const operand of operands) if (operand.role === role) visit(operand.value, block, index);
      }
    }
  }

  for (const block of fn.blocks) for (const { result } of block.phis) define(result, block, -1);
  eachOperand("def", define);
  eachOperand("use", read);
  for (const block of fn.blocks) {
    for (const { result, args } of block.phis) {
      if (args.length !== block.preds.length) fail(block, `the φ of ${result.name} needs one argument for each edge`);
      for (const [index, pred] of block.preds.entries()) {
        const arg = args[index];
        if (isValue(arg)) read(arg, pred, pred.instrs.length);
      }
    }
  }
}
