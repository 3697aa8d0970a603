// The pass of the lesson `first-pass`: x * 2 becomes x + x. Its lines are short, to fit the lesson's page.

/** @type {import("xi-repl").PluginPass} */
export default {
  name: "double",
  summary: "turn x * 2 into x + x",
  events: { doubled: "products made sums", kept: "products kept" },

  *run(edit, tools) {
    const { instrsOf, isConstant, show } = tools;
    for (const i of instrsOf(edit.fn)) {
      if (i.op !== "mul") continue;
      const [x, y] = i.args;
      if (!isConstant(y, 2n)) {
        yield { kind: "kept", text: `${show(i)} stays: its second operand is not the constant 2.`, subjects: [i] };
        continue;
      }
      edit.rewrite(i, {
        op: "add",
        args: [x, x],
        results: i.results,
      });
      yield { kind: "doubled", text: `Twice ${show(x)} is a sum: ${show(i)}.`, subjects: [i] };
    }
  },
};
