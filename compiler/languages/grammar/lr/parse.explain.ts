import type { Guide } from "../../../core/step.ts";
import { counted } from "../../../core/words.ts";
import { showRule } from "../grammar.ts";
import { rejectionAt, tokenAt, unreadList } from "../input.ts";
import type { LrParseEvent, LrParsing } from "./parse.ts";

const STACK_SHOWN = 12;

function conflictRemark(from: number, at: number, { table, input }: LrParsing): string {
  const { shift = null, reduces = [] } = table.rows[from].get(tokenAt(input, at)) ?? {};
  if (reduces.length + Number(shift !== null) < 2) return "";
  return ` This cell has a conflict, which goes to the ${shift === null ? "earlier rule" : "shift"}.`;
}

export const lrParseGuide: Guide<LrParseEvent, LrParsing> = {
  title: "Shift-reduce parsing",
  pseudocode: `
    push state 0                              @begin-parse
    repeat ACTION[top state, next token]:
      shift s: push the token and s           @shift
      reduce A → α: pop α, and push A with
        GOTO[uncovered state, A]              @reduce
      accept                                  @accept
      none: the input is wrong                @reject`,
  words: {
    "begin-parse": () => "The stack starts with state 0, and nothing is read.",
    shift: ({ from, states: [to] }, parsing) =>
      `On ${parsing.trees.at(-1)?.label}, state ${from} shifts: the token is pushed, with state ${to}.${conflictRemark(from, parsing.at - 1, parsing)}`,
    reduce({ from, states: [to], rule }, parsing) {
      const { input, at, states } = parsing;
      const { names } = input.grammar;
      return `On ${names[tokenAt(input, at)]}, state ${from} reduces by ${showRule(input.grammar, rule)}. Popping ${counted(rule.right.length, "symbol")} leaves state ${states.at(-2)}, which goes on ${names[rule.left]} to ${to}.${conflictRemark(from, at, parsing)}`;
    },
    accept: (_, { trees }) => `Accepted: the input has ended, and the stack holds just ${trees[0].label}.`,
    reject({ from, isEndless }, { table, input, at }) {
      const row = table.rows[from];
      if (isEndless) return `Rejected: as its conflicts are settled, the table would reduce for ever in state ${from}.`;
      const wanted = [...row].flatMap(([token, { isError }]) => (isError ? [] : token));
      const remark = row.get(tokenAt(input, at))?.isError ? " %nonassoc forbids it here." : "";
      return rejectionAt(input, at, `state ${from}`, wanted) + remark;
    },
  },
  state({ input, at, states, trees }) {
    const stack = states.map((state, k) => (k === 0 ? String(state) : `${trees[k - 1].label} ${state}`));
    const shown = stack.length > STACK_SHOWN ? ["…", ...stack.slice(-STACK_SHOWN)] : stack;
    return [{ title: "stack", items: [shown.join(" ")] }, unreadList(input, at)];
  },
  tree: ({ trees }, { kind }) =>
    trees.map((tree, k) => (k === trees.length - 1 && kind !== "reject" ? { ...tree, isCurrent: true } : tree)),
};
