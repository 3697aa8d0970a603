// What machine code tells of which way its branches go.
import type { BlockFeatures } from "../../graph/frequencies.ts";
import { DIVISION_BY_ZERO, FAIL, OUT_OF_BOUNDS } from "../../ir/library.ts";
import type { MachineBlock } from "../ir.ts";

const NEVER_RETURN: readonly string[] = [FAIL.name, OUT_OF_BOUNDS, DIVISION_BY_ZERO];

export const MACHINE_BLOCK_FEATURES: BlockFeatures<MachineBlock> = {
  traps: ({ instrs }) =>
    instrs.some(
      ({ opcode, args }) =>
        opcode === "unreachable" ||
        (opcode === "call" && args[0]?.kind === "symbol" && NEVER_RETURN.includes(args[0].name)),
    ),
  returns: ({ instrs }) => instrs.at(-1)?.opcode === "return",
  calls: ({ instrs }) => instrs.some(({ opcode }) => opcode === "call"),
  whenEqual({ instrs, succs }) {
    const test = instrs.at(-1)?.args.find((arg) => arg.kind === "test");
    return test?.test === "eq" ? succs[0] : test?.test === "ne" ? succs[1] : null;
  },
};
