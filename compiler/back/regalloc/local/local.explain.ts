import type { Guide } from "../../../core/step.ts";
import { NEVER } from "../intervals/ranges.ts";
import { registerName, showPosition } from "../phrases.ts";
import type { LocalAllocator, LocalEvent } from "./local.ts";

export const localGuide: Guide<LocalEvent, LocalAllocator> = {
  title: "Local allocation",
  departures:
    "It works around the registers that instructions reserve, and prefers the register at the other end of a copy.",
  pseudocode: `
    for each block, with an empty scoreboard  @block
      for each instruction
        free the registers of dead values     @expire
        empty those that it reserves
        for each operand not in a register
          if none is free
            spill the farthest next use       @spill
          take a register; load it for a use  @assign
      store all that later blocks need`,
  words: {
    block: ({ block }) =>
      `${block.label} starts with an empty scoreboard: this allocator does not know how control got here, so every value is on the stack.`,
    expire: ({ value, register }, { problem }) =>
      `${value.name} is not needed any more, so ${registerName(problem, register)} is free again, with no store.`,
    assign: ({ value, register, defines }, { problem, position }) =>
      defines
        ? `${value.name} is defined at ${position} and gets ${registerName(problem, register)}. It stays there until something needs the room.`
        : `${value.name} is needed in a register at ${position}, so it is loaded into ${registerName(problem, register)}, and stays for later uses.`,
    spill: ({ value, register, why, nextUse }, { problem, position }) => {
      const leaves = `${value.name} leaves ${registerName(problem, register)} for the stack`;
      if (why === "leaving") return `The block ends, so ${leaves}, where the next block will look for it.`;
      if (why === "reserved")
        return `${leaves}, because the instruction at ${position & ~1} needs or overwrites that register.`;
      const when =
        nextUse === NEVER ? "this block does not use it again" : `its next use, at ${nextUse}, is the farthest away`;
      return `No register is free, so ${leaves}: ${when}.`;
    },
  },
  tally: { assign: "registers handed out", spill: "spills" },
  state: (board, event) => [
    {
      title: "scoreboard",
      columns: ["register", "holds", "next use"],
      rows: board.problem.pool.map((register) => {
        const life = board.holders.get(register);
        return [
          registerName(board.problem, register),
          life?.value.name ?? "",
          life ? showPosition(board.nextUse(life)) : "",
        ];
      }),
      current: "register" in event ? board.problem.pool.indexOf(event.register) : undefined,
    },
  ],
};
