// Wrong on purpose, for the lesson `first-pass`: x / 2 rounds towards zero, but a shift rounds down. :bisect finds it.

/** @type {import("xi-repl").PluginPass} */
export default {
  name: "halve",
  summary: "turn x / 2 into a shift, wrongly",

  *run(edit, { instrsOf, isConstant, constant, show }) {
    for (const i of instrsOf(edit.fn)) {
      if (i.op !== "div") continue;
      const [x, y] = i.args;
      if (!isConstant(y, 2n)) continue;
      edit.rewrite(i, {
        op: "sar",
        args: [x, constant(1)],
        results: i.results,
      });
      yield { text: `Half of ${show(x)} is a shift: ${show(i)}.`, subjects: [i] };
    }
  },
};
