import { type Guide, guided } from "../core/step.ts";
import { counted } from "../core/words.ts";
import type { Conflict } from "./commute.ts";
import { type LowerEvent, lower } from "./lower.ts";
import { onTrees, type TreePass } from "./pass.ts";
import { brief } from "./print.ts";
import type { Expr } from "./tree.ts";

export const lowerGuide: Guide<LowerEvent, readonly Expr[]> = {
  title: "Lowering to canonical trees",
  departures: "Division can trap, so an operand that divides does not commute with an observable effect.",
  pseudocode: `
    statement s:
      lower its operands, then emit s           @emit
      but drop an EXP that cannot trap          @discard
    expression e:
      ESEQ(s, e'): lower s first; e' remains    @eseq
      CALL: emit t ← CALL; t remains            @lift-call
    operands e1 … en: lower each in turn, and
      if ei commutes with the later effects
        leave it in the tree                    @commute
      else save it in a temporary before them   @save`,
  words: {
    emit: ({ stmt, rewritten }) =>
      rewritten
        ? `With its effects lifted out, ${brief(stmt)} is canonical and joins the list.`
        : `${brief(stmt)} hides no effect in its operands, so it joins the list as it is.`,
    eseq: ({ value }) => `An ESEQ hides statements inside an expression. They go first, and leave ${brief(value)}.`,
    "lift-call": ({ stmt, result }) =>
      `A call may do anything, so it becomes a statement of its own, ${brief(stmt)}, and ${result.name} takes its place.`,
    commute: ({ operand, later }) =>
      `${brief(operand)} commutes with the ${counted(later.length, "statement")} lifted from its right: nothing there changes its value, so it stays in the tree.`,
    save: ({ operand, temporary, conflict }) =>
      `${brief(operand)} is saved in ${temporary.name} first, because ${conflictWords(conflict)}.`,
    discard: ({ value }) => `Nothing uses ${brief(value)}, and it cannot trap, so it is dropped.`,
  },
  tally: { eseq: "ESEQs removed", "lift-call": "calls lifted", save: "operands saved" },
  state: (waiting) => [{ title: "operands waiting", items: waiting.map(brief) }],
};

export function conflictWords(conflict: Conflict): string {
  const later = brief(conflict.by);
  switch (conflict.kind) {
    case "temporary":
      return `${later} changes ${conflict.value.name}`;
    case "memory":
      return `${later} may write the memory it reads`;
    case "trap":
      return `it may divide by zero, and that trap must come before ${later}`;
  }
}

export const lowerPass: TreePass = {
  name: "lower",
  summary: "lift statements and calls out of expressions",
  about:
    "Lowering flattens the trees into a list of statements with one effect each. An operand that such a lifted effect could change is saved in a temporary first.",
  paper: "Myers, IR lowering",
  guides: [lowerGuide],
  ...onTrees((fn) => guided(lowerGuide, lower(fn))),
};
