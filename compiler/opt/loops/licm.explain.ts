import { aliasesOf } from "../../analysis/alias/alias.ts";
import { isDefinedOutside } from "../../analysis/loops/loop-analysis.ts";
import type { Reason, Reasons } from "../../core/inquiry.ts";
import { type Guide, guided } from "../../core/step.ts";
import { namesOf, onLine } from "../../core/words.ts";
import { reachableFrom } from "../../graph/graph.ts";
import { isCheck, mayTrap } from "../../ir/effects.ts";
import type { BodyInstr, Instr } from "../../ir/ir.ts";
import { showOperand } from "../../ir/operand.ts";
import { type IrPass, onIrKnowing } from "../../ir/pass.ts";
import { showInstr } from "../../ir/print.ts";
import { hoistInvariants, type LicmEvent, type LicmRefusal, type LicmState, type Obstacle } from "./licm.ts";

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

const CLEARS_OBSTACLE: Readonly<Record<Obstacle["why"], string>> = {
  effect: "It could move if it came before all else in the loop that may trap or print.",
  exit: "It could move if it came before the loop's first exit. rotate does that for the test at the top.",
  cycle: "It could move if it came before the inner loop.",
  branch: "It could move if every trip ran it, outside any if.",
};

function unrepeatable(instr: Instr): Reason {
  const shown = `\`${showInstr(instr)}\``;
  if (instr.op === "phi")
    return {
      because: `${shown} takes its value from the path by which each trip comes, so it varies.`,
      remedy: `Only a variable that the loop does not assign is invariant.`,
    };
  if (instr.op === "branch")
    return {
      because: `${shown} is a branch, and licm moves none.`,
      remedy: "unswitch moves a test out of a loop, if its operands do not change there (:enable unswitch).",
    };
  if (instr.op === "call")
    return {
      because: `${shown} is a call, and licm moves none: a call may print, trap or write memory on each trip.`,
      remedy: "With the callee inlined (:enable inline), its instructions can move. Or call it before the loop.",
    };
  if (instr.op === "store")
    return {
      because: `${shown} writes memory, and licm moves no store.`,
      remedy: "promote keeps a cell in a register while the loop runs, if its address is invariant (:enable promote).",
    };
  if (instr.op === "assume")
    return {
      because: `${shown} stands for a check that was proved to pass at this very place.`,
      remedy: "It costs nothing where it is.",
    };
  return {
    because: `${shown} makes a new block of memory on each trip, and they must stay apart.`,
    remedy: "If one will do for all trips, make it before the loop.",
  };
}

/** Names the φ that an operand goes back to, since that is the program's own variable. */
function varies({ instr, loop, edit }: LicmRefusal & { kind: "varies" }): Reason {
  const inputsOf = (user: Instr): Instr[] =>
    user.args.flatMap((arg) => (isDefinedOutside(edit, loop, arg) ? [] : (edit.definitionOf(arg) ?? [])));
  const inputs = [...reachableFrom(inputsOf(instr), (input) => (input.op === "phi" ? [] : inputsOf(input)))];
  const shown = `\`${showInstr(instr)}\``;
  const phi = inputs.find((input) => input.op === "phi");
  if (!phi) {
    const first = inputsOf(instr).find(isCheck) ?? inputs[0];
    const need = isCheck(first) ? "its check" : "the result of";
    return {
      because: `${shown} needs ${need} \`${showInstr(first)}\`, which stays in the loop.`,
      remedy: "It can move only after that does.",
    };
  }
  const [{ name, variable }] = phi.results;
  const verb = inputsOf(instr).includes(phi) ? "uses" : "depends on";
  return {
    because: `${shown} ${verb} ${name}, and ${variable} varies: it changes in the loop at ${loop.header.label}.`,
    remedy: "It would be invariant if all its operands were set before the loop.",
  };
}

const licmReasons: Reasons<LicmRefusal> = {
  unrepeatable: ({ instr }) => unrepeatable(instr),
  varies,
  "address-mode": ({ instr }) => ({
    because: `\`${showInstr(instr)}\` is not hoisted: it is the address of a load that stays in the loop with its check, and computes it there for nothing. Hoisted, it would hold a register.`,
    remedy: "It would move if the check did. :set addresses hoist moves it regardless.",
  }),
  overwritten: ({ instr, writer }) => ({
    because: `\`${showInstr(instr)}\` is not hoisted: \`${showInstr(writer)}\`${onLine(writer)} may overwrite what it reads.`,
    remedy:
      "It could move if the loop wrote only to other arrays. If it is meant to be read once, read it before the loop.",
  }),
  "may-trap": ({ instr, obstacle }) => ({
    because: `\`${showInstr(instr)}\` is not hoisted: it may trap, since it ${riskOf(instr)}, and ${describe(obstacle)}.`,
    remedy: CLEARS_OBSTACLE[obstacle.why],
  }),
};

export const licmGuide: Guide<LicmEvent, LicmState | undefined> = {
  title: "Loop-invariant code motion",
  departures:
    "SSA form replaces reaching definitions. What cannot trap is hoisted even if its block does not dominate the loop's exits.",
  pseudocode: `
    give every loop a landing pad           @pad
    for each loop, innermost first          @loop
      drop the checks and loads of its test
          that the way in has just made     @repeat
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
    repeat: ({ instr, by, header }) =>
      instr.op === "phi"
        ? `\`${showInstr(instr)}\` goes: every trip of the loop at ${header.label} gets the same value, ${showOperand(by)}.`
        : `\`${showInstr(instr)}\` goes: ${showOperand(by)} did the same just before the loop at ${header.label}, and nothing in the loop can change the result.`,
    hoist: ({ instr, pad }) =>
      `\`${showInstr(instr)}\` is hoisted to ${pad.label}: its operands do not change in the loop, and ${whySafe(instr)}.`,
    overwritten: (event) => licmReasons.overwritten(event).because,
    "may-trap": (event) => licmReasons["may-trap"](event).because,
  },
  tally: { hoist: "instructions hoisted", repeat: "repeats removed", pad: "landing pads added" },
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
  scope: {
    because: "licm moves only what is computed inside a loop, and this is not.",
    remedy: "Ask about a value or a line in a loop's body.",
  },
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
    {
      key: "addresses",
      values: {
        stay: "with licm=high, an invariant address stays with loads that their checks keep in the loop",
        hoist:
          "with licm=high, it leaves like any other invariant; the default at -O2, and if licm is enabled or listed by name",
      },
      // At -O2 ranges goes on to remove most of those checks.
      fastest: "hoist",
      named: "hoist",
    },
  ],
  when: (setting) => setting("licm") === "high",
  bugs: { "hoist-trap": "licm hoists a check or division that the loop might never have run" },
  guides: [licmGuide],
  ...onIrKnowing(aliasesOf, (edit, facts, context) =>
    guided(
      licmGuide,
      hoistInvariants(
        edit,
        facts.within(edit),
        context.hasBug("hoist-trap"),
        context.setting("addresses") === "stay",
        context.inquiry(licmReasons),
      ),
    ),
  ),
};
