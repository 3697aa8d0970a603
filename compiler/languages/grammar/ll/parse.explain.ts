import type { Guide } from "../../../core/step.ts";
import { isToken, showRule } from "../grammar.ts";
import { rejectionAt, tokenAt, unreadList } from "../input.ts";
import type { LlParseEvent, LlParsing } from "./parse.ts";

const STACK_SHOWN = 12;

export const llParseGuide: Guide<LlParseEvent, LlParsing> = {
  title: "Predictive parsing",
  pseudocode: `
    push the start symbol                     @begin-parse
    while the stack has a top, X:
      X is the next token: pop it, and read   @match
      TABLE[X, next token] has a rule:
        replace X by its right side           @expand
      else the input is wrong                 @reject
    accept, if the input has ended            @accept`,
  words: {
    "begin-parse": (_, { root }) => `The stack holds what is still to be read: at first, a whole ${root.label}.`,
    match: ({ token }, { input }) =>
      `${input.grammar.names[token]} is both on top of the stack and next in the input, so it leaves both.`,
    expand({ rule }, { table, input, at }) {
      const [{ grammar }, token] = [input, tokenAt(input, at)];
      const remark =
        (table.rows[rule.left].get(token)?.length ?? 0) > 1
          ? " This cell has a conflict, which goes to the earlier rule."
          : "";
      return `With ${grammar.names[rule.left]} on top and ${grammar.names[token]} next, the table predicts ${showRule(grammar, rule)}.${remark}`;
    },
    accept: () => "Accepted: the stack and the input have ended together.",
    reject({ isEndless }, { table, input, at, stack }) {
      const top = stack.at(-1);
      if (isEndless) return `Rejected: ${top?.label} is left-recursive, so the parser would expand it for ever.`;
      if (!top || isToken(input.grammar, top.symbol))
        return rejectionAt(input, at, "the stack", [top?.symbol ?? input.grammar.end]);
      return rejectionAt(input, at, top.label, [...table.rows[top.symbol].keys()]);
    },
  },
  state({ input, at, stack }) {
    const labels = stack
      .slice(-STACK_SHOWN)
      .map(({ label }) => label)
      .reverse();
    return [
      { title: "stack, top first", items: [[...labels, stack.length > STACK_SHOWN ? "…" : "$"].join(" ")] },
      unreadList(input, at),
    ];
  },
  tree: ({ root }) => [root],
};
