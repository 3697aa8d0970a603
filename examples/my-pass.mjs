// A first pass of your own: multiplying by a power of two becomes a shift. docs/plugins.md tells the rest.
//
//   xi-repl examples/tiling.xi --plugin examples/my-pass.mjs      then  :break my-pass  :continue  :step

/** @type {import("xi-repl").PluginPass} */
export default {
  name: "my-pass",
  summary: "turn multiplications by powers of two into shifts",
  events: { shift: "shifts made", "no-shift": "multiplications kept" },

  *run(edit, { instrsOf, constant, show }) {
    for (const instr of instrsOf(edit.fn)) {
      if (instr.op !== "mul") continue;
      const [left, right] = instr.args;
      const [other, factor] = left.kind === "const" ? [right, left] : [left, right];
      if (factor.kind !== "const") continue;

      // Constants are bigints, since Xi's integers have 64 bits.
      const bits = factor.value.toString(2).length - 1;
      if (factor.value !== 1n << BigInt(bits)) {
        yield {
          kind: "no-shift",
          text: `${show(instr)} stays: ${factor.value} is no power of two.`,
          subjects: [instr],
        };
        continue;
      }
      // Edit first, then yield: the IR is valid at every step, so :bisect can try each one.
      edit.rewrite(instr, { op: "shl", results: instr.results, args: [other, constant(bits)] });
      yield { kind: "shift", text: `${factor.value} is 2 to the power ${bits}, so ${show(instr)}.`, subjects: [instr] };
    }
  },
};
