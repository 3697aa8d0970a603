// Why a selector, or combine, does not choose the instruction that a student expects.
import { costOf, labelFor } from "../../compiler/back/isel/burs.ts";
import { bursGuide, expandGuide, LONGEST_QUOTE, munchGuide } from "../../compiler/back/isel/isel.explain.ts";
import type { IselEvent, IselState } from "../../compiler/back/isel/isel.ts";
import { MunchCandidates } from "../../compiler/back/isel/munch.ts";
import { combineGuide } from "../../compiler/back/opt/combine/combine.explain.ts";
import { Recognizer } from "../../compiler/back/opt/combine/recognizer.ts";
import type { Guide } from "../../compiler/core/step.ts";
import { counted, shortened } from "../../compiler/core/words.ts";
import { resultsOf } from "../../compiler/machine/analysis/behaviour.ts";
import type { MachineInstr } from "../../compiler/machine/ir.ts";
import { showNode, showTree, type TreeNode } from "../../compiler/machine/target/expression-tree.ts";
import type { Target } from "../../compiler/machine/target/target.ts";
import { isOneInstruction, makesCode, matchAt, reg, TileSet } from "../../compiler/machine/target/tile.ts";
import { type Guess, objectionsOf } from "./objection.ts";

function quote(node: TreeNode): string {
  return shortened(showTree(node), LONGEST_QUOTE);
}

function unknownTile({ tiles }: Target, given: string): string | null {
  const [first] = given.toLowerCase().split(/\W/);
  if (tiles.all.some(({ name }) => name === given)) return null;
  if (tiles.all.some(({ name }) => name === first)) return "Give just one name, with no operands.";
  return `This processor has no tile called ${given}.`;
}

/** Says what a register is for, at an entry or a call. */
function roleOfRegister(instr: MachineInstr, target: Target, { about, given }: Guess): string | null {
  const register = target.registerNames.indexOf(given);
  if (register < 0 || about !== "words") return null;
  const { argumentRegisters, resultRegisters } = target.convention;
  const [noun, registers] = instr.opcode === "return" ? ["result", resultRegisters] : ["argument", argumentRegisters];
  const index = registers.indexOf(register);
  if (index < 0)
    return resultRegisters[0] === register
      ? `${given} is where the result comes back. It carries no argument.`
      : `${given} is not among the ${registers.length} registers that carry ${noun}s.`;
  const role = instr.opcode === "entry" ? "def" : "use";
  const holder = instr.operands.find(
    (each) => each.role === role && each.constraint.kind === "fixed" && each.constraint.register === register,
  );
  return `${given} is for ${noun} number ${index + 1}, ${holder ? `which here is ${holder.value.name}` : "and here there are not that many"}.`;
}

const MUNCH = objectionsOf([munchGuide], {
  tile({ bite }, { target }, { about, given }) {
    if (about !== "bite.match.tile.name") return null;
    const { node, tile } = bite.match;
    const other = new MunchCandidates(target.tiles)
      .ranked(node, tile.goal)
      .find(({ match }) => match.tile.name === given);
    if (!other)
      return (
        unknownTile(target, given) ?? `No ${given} tile fits with its top on the ${showNode(node)} of ${quote(node)}.`
      );
    if (other.size < bite.size)
      return `${given} fits, but covers only ${counted(other.size, "node")}, and leaves the rest to more instructions. A larger tile fits too.`;
    return `${given} is as large as any tile that fits, but ${other.cost > bite.cost ? "another such costs less" : "another such comes first in the list"}.`;
  },
});

const BURS = objectionsOf([bursGuide], {
  label({ node }, { target: { tiles }, labels }, { about, given }) {
    const known = labels.get(node) ?? [];
    const best = labelFor(reg, known);
    if (about !== "words" || !best || !/^\d+$/.test(given) || Number(given) === best.cost) return null;
    if (Number(given) < best.cost) {
      return known.some(({ cost }) => cost === Number(given))
        ? `${given} pays only for the parts. It takes an instruction to put them together in a register, and that has its own cost.`
        : `No tiling is as cheap as ${given}. Add the cost of the tile on top to that of each subtree that it leaves.`;
    }
    const matches = [...tiles.matchesAt(node), ...tiles.chains.map((chain) => matchAt(chain, node))];
    const same = matches.find(
      (match) => match.tile.goal === reg && isOneInstruction(match.tile) && costOf(match, labels) === Number(given),
    );
    if (!same)
      return `A tiling for less than ${given} exists. Try each tile on top, and add the least costs of what it leaves.`;
    const { name, cost } = same.tile;
    return `${given} is the cost with ${name} on top: ${cost} for itself, and ${Number(given) - cost} for what is under it. Another tile comes to less.`;
  },
});

const CONVENTION = objectionsOf([munchGuide, expandGuide, bursGuide] as readonly Guide<IselEvent, IselState>[], {
  convention: ({ instr }, { target }, guess) => roleOfRegister(instr, target, guess),
});

const COMBINE = objectionsOf([combineGuide], {
  combine({ tree, user }, target, { about, given }) {
    if (about === "next")
      return given.startsWith("combine")
        ? null
        : `Together they mean ${quote(tree)}. The processor has one instruction for that, and it costs no more than they do apart.`;
    if (about !== "merged.opcode") return null;
    const tiles = new TileSet(target.tiles.all.filter((tile) => !makesCode(tile) || tile.name === given));
    if (new Recognizer(tiles).recognize(tree, resultsOf(user).at(0) ?? null))
      return `One ${given} could compute ${quote(tree)} too, but another instruction does it at no more cost.`;
    return unknownTile(target, given) ?? `No single ${given} computes all of ${quote(tree)}.`;
  },
  unrecognized: ({ tree }, _, { about, given }) =>
    about === "next" && given.startsWith("combine")
      ? `Together they mean ${quote(tree)}, and the processor has no one instruction for that.`
      : null,
  dearer: ({ found, apart }, _, { about, given }) =>
    about === "next" && given.startsWith("combine")
      ? `One ${found.draft.opcode} could do both, but it costs ${found.cost}, and apart they cost ${apart}.`
      : null,
});

export const ISEL_OBJECTIONS = [MUNCH, BURS, CONVENTION, COMBINE];
