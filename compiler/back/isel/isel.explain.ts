import type { Guide } from "../../core/step.ts";
import { counted, listOf, shortened } from "../../core/words.ts";
import { isRemainder } from "../../ir/effects.ts";
import { showOperand } from "../../ir/operand.ts";
import { showOperation } from "../../ir/print.ts";
import type { MachineInstr } from "../../machine/ir.ts";
import { showMachineInstr } from "../../machine/print.ts";
import { showTree, type TreeNode } from "../../machine/target/expression-tree.ts";
import type { Target } from "../../machine/target/target.ts";
import { type Match, makesCode, reg, showTile, stmt } from "../../machine/target/tile.ts";
import { type BursEvent, labelFor } from "./burs.ts";
import { coverTable, labelTable } from "./cover.explain.ts";
import type { IselEvent, IselState } from "./isel.ts";
import type { DivisionEvent } from "./legalize-division.ts";
import type { MunchEvent } from "./munch.ts";

export const LONGEST_QUOTE = 56;

function quote(node: TreeNode): string {
  const whole = showTree(node);
  return whole.length <= LONGEST_QUOTE ? whole : shortened(showTree(node, 1), LONGEST_QUOTE);
}

function reduction({ instr, method }: DivisionEvent & { kind: "reduce" }): string {
  const [what, x] = [showOperation(instr), showOperand(instr.args[0])];
  const rest = isRemainder(instr) ? " The remainder is what that quotient leaves." : "";
  switch (method.how) {
    case "trivial":
      return `${what} needs no division: it is ${x} or its negation.`;
    case "compare":
      return `${what}: the divisor is at least 2^63, so the quotient is 0 or 1, and a comparison finds it.${rest}`;
    case "shift":
      return `${what} is a shift right by ${method.shift}, since the dividend has no sign.`;
    case "mask":
      return `${what} is just the low bits of ${x}, so a mask replaces the division.`;
    case "zero-test":
      return `${what} is only compared with 0, so its sign does not matter, and a mask of the low bits replaces the division.`;
    case "biased-shift":
      return `${what} becomes a shift by ${method.shift}. A shift rounds down, so a negative ${x} first gains 2^${method.shift} - 1.${rest}`;
    case "multiply":
      return `Dividing is slow, so ${what} multiplies by ${method.multiplier}, about 2^${64 + method.shift} over the divisor, and keeps the high bits.${rest}`;
  }
}

function convention(instr: MachineInstr, target: Target): string {
  const places = (role: "use" | "def"): string[] =>
    instr.operands.flatMap(({ value, constraint, ...operand }) =>
      operand.role === role && constraint.kind === "fixed"
        ? [`${value.name} in ${target.registerNames[constraint.register]}`]
        : [],
    );
  if (instr.opcode === "entry") return `By the calling convention, the caller has put ${listOf(places("def"))}.`;
  if (instr.opcode === "return") return `By the calling convention, the caller will look for ${listOf(places("use"))}.`;
  const results = places("def").length > 0 ? `, and leaves ${listOf(places("def"))}` : "";
  const clobbers = instr.opcode === "call" ? " It may overwrite every caller-saved register." : "";
  return `The callee expects ${listOf(places("use"), "no argument in a register")}${results}.${clobbers}`;
}

const words: Guide<IselEvent, IselState>["words"] = {
  reduce: reduction,
  share: ({ instr }) =>
    `${showOperation(instr)} needs no division of its own: an earlier instruction of its block divides the same operands.`,
  allocate: ({ instr, flat }) =>
    `${instr.results[0].name} comes from the allocator, with one more word for its length. ${flat ? "Its cells hold no pointers, so the collector is told not to scan them." : "Its cells hold pointers, so the collector will scan them."}`,
  tail: ({ instr, jumps }) =>
    jumps
      ? `The tail call to ${showOperand(instr.args[0])} becomes a jump: the callee will return straight to our caller.`
      : `${showOperand(instr.args[0])} needs more stack arguments than our caller made room for, so this tail call stays a call and a return.`,
  tree: ({ root, block }, { cover }) =>
    `In block ${block.label}, the next tree is ${root.result ? `${root.result.name} = ` : ""}${shortened(cover ? showTree(cover.tree) : "", 120)}.`,
  instruction: ({ instrs }, { target }) =>
    `The tiles give ${counted(instrs.length, "instruction")}: ${shortened(instrs.map((instr) => showMachineInstr(instr, target)).join("; "), 150)}.`,
  convention: ({ instr }, { target }) => convention(instr, target),
};

const tally = { tree: "trees", reduce: "divisions reduced" };

function pseudocode(tiling: string): string {
  return `
    spell out arrays and tail calls     @allocate @tail
    replace divisions where possible    @reduce @share
    for each tree cut from the blocks   @tree${tiling}
      write the tiles' instructions     @instruction
    pin calls and returns to registers  @convention`;
}

const GOAL_WORDS: Readonly<Record<string, string>> = {
  reg: "in a register",
  stmt: "for its effect",
  addr: "as an address",
  cell: "as an address",
  mem: "as an operand in memory",
  cond: "as a condition",
  ri: "as a register or a constant",
  rm: "as a register or an operand in memory",
  rmi: "as a register, a constant or an operand in memory",
};

function nameOfTile({ tile }: Match): string {
  return makesCode(tile) ? `"${tile.name}" (${showTile(tile)})` : showTile(tile);
}

export const munchGuide: Guide<IselEvent | MunchEvent, IselState> = {
  title: "Maximal munch",
  departures:
    "A tile may be built from operand tiles, such as an addressing mode, and its size counts theirs. Of equally large tiles the cheapest is taken.",
  pseudocode: pseudocode(`
      munch(node, goal), from the root:
        lay the largest tile that fits  @tile
        munch what its leaves lie on`),
  words: {
    ...words,
    tile: ({ bite: { match, size }, rival }) => {
      if (!makesCode(match.tile))
        return `${quote(match.node)} needs no instruction of its own: it is an operand, by ${showTile(match.tile)}.`;
      const other = rival && rival.size < size ? `; "${rival.match.tile.name}" would cover ${rival.size}` : "";
      return `The largest tile that fits ${quote(match.node)} is ${nameOfTile(match)}, which covers ${counted(size, "node")}${other}.`;
    },
  },
  tally,
  state: ({ cover }, event) => (cover ? [coverTable(cover, event.kind === "tile" ? event.bite.match.node : null)] : []),
};

export const expandGuide: Guide<IselEvent | MunchEvent, IselState> = {
  title: "Machine-independent tiling",
  departures:
    "Ramsey and Dias tile register transfers of any width, and generate each target's code for the tiles from a machine description. Here every value is one word, and each target's shapes are written by hand.",
  pseudocode: pseudocode(`
      for each operator, from the root
        put its operands in registers
        ask the target for that shape   @tile`),
  words: {
    ...words,
    tile: ({ bite: { match } }) =>
      `${quote(match.node)} has the shape "${match.tile.name}", ${showTile(match.tile)}, which every target implements.`,
  },
  tally,
  state: munchGuide.state,
};

export const bursGuide: Guide<IselEvent | BursEvent, IselState> = {
  title: "Least-cost tiling",
  departures:
    "iburg generates a matcher from the grammar; here the tiles are interpreted, so that each label can be shown. A commutative operator is matched in both orders.",
  pseudocode: pseudocode(`
      for each node, from the leaves up
        for each tile that fits there
          cost ← its own + its leaves'
          keep the least for each goal  @label
      from the root down, lay the tile
        that was kept for the goal      @tile`),
  words: {
    ...words,
    label: ({ node }, { labels }) => {
      const known = labels.get(node) ?? [];
      const best = labelFor(stmt, known) ?? labelFor(reg, known);
      if (!best) return `No tile makes ${quote(node)} by itself.`;
      const cheaper = known.find(({ cost }) => cost < best.cost);
      const part = cheaper ? `; as the ${cheaper.tile.goal.name} of another instruction, only ${cheaper.cost}` : "";
      return `${quote(node)} costs at least ${best.cost}${labelFor(reg, known) ? " in a register" : ""}, with "${best.tile.name}"${part}.`;
    },
    tile: ({ label: { match, cost } }) =>
      `${quote(match.node)} is wanted ${GOAL_WORDS[match.tile.goal.name] ?? `as the "${match.tile.goal.name}" part of an instruction`}. The cheapest way is ${nameOfTile(match)}, at ${cost} for the whole subtree.`,
  },
  tally,
  state: ({ cover, labels }, event) => {
    if (!cover) return [];
    if (event.kind === "label") return [labelTable(cover, labels, event.node)];
    const current = event.kind === "tile" ? event.label.match.node : null;
    return [coverTable(cover, current), ...(labels.size > 0 ? [labelTable(cover, labels, current)] : [])];
  },
};
