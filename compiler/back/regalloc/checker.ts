// The symbolic checker, after regalloc2's (Fallin, "Correctness in Register Allocation").
// It runs the allocated code on names instead of numbers, tracking which values each location is sure to hold on
// every path, and fails if an operand reads a location that lacks its value. It trusts no interval and no liveness.
import { addTo } from "../../core/maps.ts";
import { reversePostorder } from "../../graph/graph.ts";
import { isValue, type Operand, showOperand, type Value } from "../../ir/operand.ts";
import { type Allocation, locationKey, type Move } from "../../machine/allocation.ts";
import type { Location, MachineBlock, MachineFunction, MachineInstr, Register } from "../../machine/ir.ts";
import type { Target } from "../../machine/target/target.ts";
import { brokenConstraint } from "../../machine/verify.ts";
import { needsOf } from "./intervals/needs.ts";
import { showPlace } from "./phrases.ts";

/** By `locationKey`, the values and constants that a location holds. The lists are never changed. */
type Contents = Map<number, readonly string[]>;

export function checkAllocation(
  fn: MachineFunction,
  target: Target,
  pool: readonly Register[],
  allocation: Allocation,
): void {
  new Checker(fn, target, pool, allocation).check();
}

class Checker {
  /** The values whose only definition loads a constant. They go by that constant's name. */
  private readonly constants = new Map<Value, string>();
  private readonly redefined = new Set<Value>();
  private readonly edgeMoves = new Map<string, readonly Move[]>();

  constructor(
    private readonly fn: MachineFunction,
    private readonly target: Target,
    private readonly pool: readonly Register[],
    private readonly allocation: Allocation,
  ) {
    const defined = new Set<Value>();
    for (const { opcode, operands, args } of fn.blocks.flatMap((block) => block.instrs)) {
      for (const { role, value } of operands)
        if (role === "def") (defined.has(value) ? this.redefined : defined).add(value);
      const [loaded] = opcode === "const" ? args : [];
      if (loaded?.kind === "const" || loaded?.kind === "symbol")
        this.constants.set(operands[0].value, this.nameOf(loaded));
    }
    for (const value of this.redefined) this.constants.delete(value);
    for (const { from, to, moves } of allocation.edgeMoves) {
      const edge = `${from.id} ${to.id}`;
      if (!from.succs.includes(to) || this.edgeMoves.has(edge)) this.fail(from, `has stray moves to ${to.label}`);
      this.edgeMoves.set(edge, moves);
    }
  }

  /** What is known only shrinks from round to round, so a read that fails in any round fails for good. */
  check(): void {
    const order = reversePostorder(this.fn);
    for (const block of order) for (const instr of block.instrs) this.checkOperands(block, instr);
    const atEntry = new Map<MachineBlock, Contents>([[order[0], new Map()]]);
    const stale = new Set([order[0]]);
    while (stale.size > 0) {
      for (const block of order) {
        if (!stale.delete(block)) continue;
        const contents = new Map(atEntry.get(block));
        for (const instr of block.instrs) this.run(block, instr, contents);
        for (const succ of block.succs) {
          const arriving = this.follow(block, succ, new Map(contents));
          const known = atEntry.get(succ);
          if (!known) atEntry.set(succ, arriving);
          if (!known || keepCommon(known, arriving)) stale.add(succ);
        }
      }
    }
  }

  private checkOperands(block: MachineBlock, instr: MachineInstr): void {
    const { omitted, locations: all, movesBefore } = this.allocation;
    if (instr.opcode === "entry" && movesBefore.get(instr.id)?.length) this.fail(block, "has moves before its entry");
    if (omitted.has(instr.id)) {
      if (instr.opcode === "const" && this.constants.has(instr.operands[0].value)) return;
      this.fail(block, `omits ${instr.opcode}, which is not the only definition of a constant`);
    }
    const locations = all.get(instr.id) ?? [];
    if (locations.length !== instr.operands.length) this.fail(block, `${instr.opcode} lacks locations`);
    const broken = brokenConstraint(instr, locations, this.target);
    if (broken) this.fail(block, `${instr.opcode}: ${broken}`);
    for (const [index, location] of locations.entries()) {
      this.checkExists(block, location);
      if (location.kind === "slot" || this.pool.includes(location.register)) continue;
      if (needsOf(instr, this.pool, this.target)[index].kind === "fixed") continue;
      this.fail(block, `${instr.opcode} has ${showPlace(this.target, location)}, which the allocator may not choose`);
    }
  }

  private checkExists(block: MachineBlock, location: Location): void {
    const exists =
      location.kind === "slot"
        ? location.slot >= 0 && location.slot < this.allocation.slotCount
        : location.register !== this.target.stackPointer && location.register in this.target.registerNames;
    if (!exists) this.fail(block, `writes or reads ${showPlace(this.target, location)}, which is not the allocator's`);
  }

  private run(block: MachineBlock, instr: MachineInstr, contents: Contents): void {
    this.runMoves(block, this.allocation.movesBefore.get(instr.id) ?? [], contents);
    if (this.allocation.omitted.has(instr.id)) return;
    const locations = this.allocation.locations.get(instr.id) ?? [];
    for (const [index, { role, value }] of instr.operands.entries()) {
      if (role === "use") this.expect(block, instr.opcode, value, locations[index], contents);
    }
    for (const register of instr.clobbers) contents.delete(register);
    for (const [index, { role, value }] of instr.operands.entries()) {
      if (role === "use") continue;
      if (this.redefined.has(value)) forget(contents, new Set([value.name]));
      const copied = instr.opcode === "move" ? (contents.get(locationKey(locations[1])) ?? []) : [];
      contents.set(locationKey(locations[index]), [...copied, this.nameOf(value)]);
    }
  }

  private runMoves(block: MachineBlock, moves: readonly Move[], contents: Contents): void {
    for (const { from, to } of moves) {
      this.checkExists(block, to);
      const isConstant = from.kind === "const" || from.kind === "symbol";
      contents.set(locationKey(to), isConstant ? [this.nameOf(from)] : (contents.get(locationKey(from)) ?? []));
    }
  }

  /** After an edge's moves, wherever a φ's argument is, there is its result. */
  private follow(from: MachineBlock, to: MachineBlock, contents: Contents): Contents {
    this.runMoves(from, this.edgeMoves.get(`${from.id} ${to.id}`) ?? [], contents);
    if (to.phis.length === 0) return contents;
    const index = to.preds.indexOf(from);
    const resultsOf = new Map<string, string[]>();
    for (const { id, args, result } of to.phis) {
      const location = this.allocation.phiLocations.get(id) ?? this.fail(to, `has no location for ${result.name}`);
      this.expect(from, `the φ of ${result.name}`, args[index], location, contents);
      addTo(resultsOf, this.nameOf(args[index]), result.name);
    }
    const gained = [...contents].map(([key, names]) => ({
      key,
      results: names.flatMap((name) => resultsOf.get(name) ?? []),
    }));
    forget(contents, new Set(to.phis.map(({ result }) => result.name)));
    for (const { key, results } of gained)
      if (results.length > 0) contents.set(key, results.concat(contents.get(key) ?? []));
    return contents;
  }

  private expect(block: MachineBlock, reader: string, wanted: Operand, location: Location, contents: Contents): void {
    const held = contents.get(locationKey(location)) ?? [];
    if (held.includes(this.nameOf(wanted))) return;
    const found = held.length > 0 ? held.join(" = ") : "nothing certain";
    this.fail(
      block,
      `${reader} reads ${showOperand(wanted)} from ${showPlace(this.target, location)}, which holds ${found}`,
    );
  }

  private nameOf(operand: Operand): string {
    if (isValue(operand)) return this.constants.get(operand) ?? operand.name;
    return operand.kind === "const" ? String(operand.value) : showOperand(operand);
  }

  private fail(block: MachineBlock, problem: string): never {
    throw new Error(`bad allocation of ${this.fn.name}, in ${block.label}: ${problem}`);
  }
}

function forget(contents: Contents, outdated: ReadonlySet<string>): void {
  const isCurrent = (name: string): boolean => !outdated.has(name);
  for (const [key, names] of contents) if (!names.every(isCurrent)) contents.set(key, names.filter(isCurrent));
}

/** Answers whether `known` lost anything. */
function keepCommon(known: Contents, other: Contents): boolean {
  let lost = false;
  for (const [key, names] of known) {
    const others = other.get(key) ?? [];
    if (others === names) continue;
    const common = names.filter((name) => others.includes(name));
    if (common.length < names.length) lost = true;
    if (common.length === 0) known.delete(key);
    else known.set(key, common);
  }
  return lost;
}
