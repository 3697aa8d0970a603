// Wrong on purpose, for the lesson `first-pass`: it deletes x + 0 and forgets the uses of its result. The verifier objects.

/** @type {import("xi-repl").PluginPass} */
export default {
  name: "forgetful",
  summary: "delete x + 0, and break the IR",

  *run(edit, { instrsOf, isConstant, show }) {
    for (const i of instrsOf(edit.fn)) {
      if (i.op !== "add") continue;
      const [x, y] = i.args;
      if (!isConstant(y, 0n)) continue;
      edit.remove(i);
      yield `Adding 0 to ${show(x)} does nothing.`;
    }
  },
};
