import fc from "fast-check";

/**
 * IR text for a `main` over any graph at all, irreducible ones too. It is not in SSA form. Each block spends
 * some fuel and prints, so every run ends, and tells the path it took and the values it had.
 */
export const anyProgramInIr = fc.integer({ min: 1, max: 7 }).chain((size) => {
  const block = fc.integer({ min: 0, max: size - 1 });
  const variable = fc.constantFrom("x", "y", "z");
  const operand = fc.oneof(variable, fc.constantFrom("1", "3", "-2"));
  const assignment = fc
    .tuple(variable, operand, fc.constantFrom("+", "-", "*", ""), operand)
    .map(([to, a, op, b]) => `${to} = ${a} ${op && `${op} ${b}`}`);
  const blocks = fc.array(fc.tuple(fc.array(assignment, { maxLength: 3 }), variable, block, block), {
    minLength: size,
    maxLength: size,
  });
  return blocks.map(
    (all) => `extern print as _Iprintln_pai
      extern show as _IunparseInt_aii
      func main(args) {
      entry:
        fuel = 25
        x = length args
        y = 2
        z = 5
        br x > 0, b0, b${size - 1}
      ${all
        .map(
          ([body, tested, yes, no], k) => `b${k}:
            ${body.join("\n")}
            fuel = fuel - 1
            br fuel < 0, exit, go${k}
          go${k}:
            text = call @show(${tested})
            call @print(text)
            odd = ${tested} & 1
            br odd == 0, b${yes}, b${no}`,
        )
        .join("\n")}
      exit:
        return
      }`,
  );
});
