import type { Guide } from "../../../core/step.ts";
import type { NameEvent, Scope } from "./resolve.ts";

const REACH = {
  λ: "is a parameter: it is in scope in its function's body",
  let: "is bound by a let: it is in scope after the in, but not in its own definition",
  "let rec": "is bound by a let rec: it is in scope in the definitions too, so they can call it",
};

export const resolveNamesGuide: Guide<NameEvent, Scope> = {
  title: "Resolving names",
  pseudocode: `
    parse the text, then walk the tree
      at a binding of x: bring x into scope    @bind
        if the name is taken, number it        @shadow
      at a use of x: find the innermost x      @resolve`,
  words: {
    bind: ({ variable, binder }) => `${variable.name} ${REACH[binder]}.`,
    shadow: ({ variable, written }) =>
      `The name ${written} is taken, so this one is called ${variable.name} from now on: code can then move without one hiding the other.`,
    resolve: ({ variable: { name, span } }) =>
      `This is the ${name} of line ${span.line}, column ${span.column}: the innermost binding of that name.`,
  },
  tally: { bind: "names bound", shadow: "renamed", resolve: "uses resolved" },
  state: (scope) => [
    { title: "in scope", items: [...scope].flatMap(([written, all]) => (written ? [all[all.length - 1].name] : [])) },
  ],
};
