import type { Guide } from "../../../core/step.ts";
import { counted, listOf } from "../../../core/words.ts";
import { showOperand } from "../../../ir/operand.ts";
import type { Move } from "../../../machine/allocation.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import { showPlace } from "../phrases.ts";
import type { ResolveEvent } from "./resolve.ts";

const MAX_MOVES_TOLD = 3;

function tell({ target }: AllocationProblem, moves: readonly Move[]): string {
  if (moves.length > MAX_MOVES_TOLD) return `${moves.length} moves, ordered so that none overwrites what another needs`;
  return listOf(
    moves.map(({ value, from, to }) => `${value.name} from ${showPlace(target, from)} to ${showPlace(target, to)}`),
  );
}

export const resolveGuide: Guide<ResolveEvent, AllocationProblem> = {
  title: "Resolution",
  departures:
    "It serves every allocator, and also makes the moves within blocks. A cycle of moves borrows any free register, or else a slot.",
  pseudocode: `
    a spilled constant needs no slot   @rematerialize
    store each value once, if cheaper  @store
    for each instruction and each edge
      collect the values that change place there
      on an edge, add a copy for each φ
      order the copies; save a cycle's start @cycle
      insert them before the instruction @move
      or along the edge                @resolve`,
  words: {
    rematerialize: ({ value, constant }) =>
      `${value.name} is always ${showOperand(constant)}, so it needs no slot and no store: it is loaded afresh where it is wanted.`,
    store: ({ value, block, replaces }) =>
      `${value.name} never changes, so one store in ${block.label} keeps its slot right, and is cheaper than ${counted(replaces, "store")} where it is spilled.`,
    cycle: ({ value, spare }, { target }) =>
      `These moves form a cycle: each overwrites what the next one needs. ${value.name} waits in ${showPlace(target, spare)}${spare.kind === "slot" ? ", as no register is free" : ", which is free"}.`,
    move: ({ instr, moves }, problem) =>
      `Before ${instr.opcode} at ${problem.numbering.positions[instr.id]}, values must change places: ${tell(problem, moves)}.`,
    resolve: ({ from, to, moves }, problem) =>
      `${to.label} expects values in other places than ${from.label} leaves them, so moves go on the edge: ${tell(problem, moves)}.`,
  },
  tally: { rematerialize: "constants rematerialized", resolve: "edges with moves", cycle: "cycles broken" },
  state: ({ target }, event) =>
    "moves" in event
      ? [
          {
            title: "moves, in order",
            columns: ["value", "from", "to"],
            rows: event.moves.map(({ value, from, to }) => [
              value.name,
              showPlace(target, from),
              showPlace(target, to),
            ]),
          },
        ]
      : [],
};
