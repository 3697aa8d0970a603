// A solution to the task that ends the lesson `first-pass`: x - x is 0.

/** @type {import("xi-repl").PluginPass} */
export default {
  name: "minus-self",
  summary: "replace x - x by 0",

  *run(edit, { instrsOf, sameOperand, constant, show }) {
    for (const i of instrsOf(edit.fn)) {
      if (i.op !== "sub") continue;
      const [x, y] = i.args;
      if (!sameOperand(x, y)) continue;
      edit.replace(i, constant(0));
      yield `${show(i)} is always 0.`;
    }
  },
};
