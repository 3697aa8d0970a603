import { aliasesOf } from "../../analysis/alias/alias.ts";
import { type Guide, guided } from "../../core/step.ts";
import { namesOf } from "../../core/words.ts";
import { mayTrap } from "../../ir/effects.ts";
import type { BodyInstr } from "../../ir/ir.ts";
import { type IrPass, onIrKnowing } from "../../ir/pass.ts";
import { showInstr } from "../../ir/print.ts";
import { hoistInvariants, type LicmEvent, type LicmState, type Obstacle } from "./licm.ts";

function riskOf({ op }: BodyInstr): string {
  if (op === "check") return "may be out of bounds";
  if (op === "checknull") return "may meet null";
  if (op === "checksize") return "may meet a negative size";
  return op === "load" ? "may read a wild address" : "may divide by zero";
}

function describe(obstacle: Obstacle): string {
  switch (obstacle.why) {
    case "effect":
      return `\`${showInstr(obstacle.instr)}\` may ${obstacle.instr.op === "call" ? "print or trap" : "trap"} first`;
    case "exit":
      return `the loop may end at ${obstacle.block.label} before it runs`;
    case "cycle":
      return `the inner loop at ${obstacle.block.label} comes first and may not end`;
    case "branch":
      return `some trips do not pass ${obstacle.block.label}`;
  }
}

function whySafe(instr: BodyInstr): string {
  if (instr.op === "load") return "nothing in the loop can overwrite what it reads";
  return mayTrap(instr) ? "if it traps, that is the first thing the loop would do" : "it cannot fail";
}

const licmGuide: Guide<LicmEvent, LicmState | undefined> = {
  title: "Loop-invariant code motion",
  departures:
    "SSA form replaces reaching definitions. What cannot trap is hoisted even if its block does not dominate the loop's exits.",
  pseudocode: `
    give every loop a landing pad           @pad
    for each loop, innermost first          @loop
      for each instruction in it whose
          operands all come from outside
        if it loads what the loop may store
          leave it                          @overwritten
        else if it may trap, and is not sure
            to run before all other effects
          leave it                          @may-trap
        else move it to the pad             @hoist`,
  words: {
    pad: ({ pad, header }) =>
      `The loop at ${header.label} gets the landing pad ${pad.label}: a block that runs once each time the loop is entered.`,
    loop: ({ header, pad }) =>
      `Look through the loop at ${header.label} for work that ${pad.label} can do once instead.`,
    hoist: ({ instr, pad }) =>
      `\`${showInstr(instr)}\` is hoisted to ${pad.label}: its operands do not change in the loop, and ${whySafe(instr)}.`,
    overwritten: ({ instr, writer }) =>
      `\`${showInstr(instr)}\` is not hoisted: \`${showInstr(writer)}\` may overwrite what it reads.`,
    "may-trap": ({ instr, obstacle }) =>
      `\`${showInstr(instr)}\` is not hoisted: ${riskOf(instr)}, and ${describe(obstacle)}.`,
  },
  tally: { hoist: "instructions hoisted", pad: "landing pads added" },
  state: (state) =>
    state
      ? [
          { title: "loop", items: namesOf(state.loop.blocks) },
          { title: "hoisted", items: state.hoisted.map(showInstr) },
          { title: "may write memory", items: state.writers.map(showInstr) },
        ]
      : [],
};

export const licmPass: IrPass = {
  name: "licm",
  summary: "move work that is the same on every trip out of loops",
  about:
    "An instruction whose operands do not change in a loop can run once, in the landing pad. A load must also be safe from the loop's stores and calls, and what may trap moves only if the loop would have run it before any other effect.",
  paper: "Aho, Sethi and Ullman, Compilers: Principles, Techniques, and Tools",
  optional: true,
  independentSteps: true,
  choices: [
    {
      key: "licm",
      values: {
        high: "hoist in the IR, before instructions are selected",
        low: "hoist machine instructions",
        pressure: "hoist machine instructions while registers last",
      },
    },
  ],
  when: (setting) => setting("licm") === "high",
  bugs: { "hoist-trap": "licm hoists a check or division that the loop might never have run" },
  guides: [licmGuide],
  ...onIrKnowing(aliasesOf, (edit, facts, context) =>
    guided(licmGuide, hoistInvariants(edit, facts.within(edit), context.hasBug("hoist-trap"))),
  ),
};
