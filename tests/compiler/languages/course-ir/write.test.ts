import { expect, test } from "vitest";
import { OPERATORS } from "../../../../compiler/ir/operators.ts";
import { writeCourseIr } from "../../../../compiler/languages/course-ir/write.ts";
import { compile } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { run } from "../../../support/run.ts";

/** Gives the course IR, having checked that it does what the program does. */
function roundTrip(text, options = {}) {
  const unit = compile(text, options);
  const written = writeCourseIr(unit.ir, "a test");
  const { stdout, trap } = run(unit);
  expect(run(compile(written, { path: "test.ir", at: "parse" }))).toMatchObject({ stdout, trap });
  return written;
}

const GLOBALS = `use io use conv
rows: int[2][3]
none: int[]
calls: int
two(): int, int[] { return 1, "ab" + none + "c" }
main(args: int[][]) {
  calls = calls + 1
  rows[1][2] = rows[1][2] + 5
  if calls < 3 { main(args) }
  n: int, s: int[] = two()
  println(s + unparseInt(rows[1][2] + length(none)))
  negative: int[n - calls]
}`;

test.each([{ at: "cfg" }, { level: 0 }, { level: 2 }])(
  "globals are made once, and traps are kept, with %o",
  (options) => {
    const written = roundTrip(GLOBALS, options);
    const matches = (pattern) => Array.from(written.matchAll(pattern), ([, name]) => name);
    const defined = matches(/\((?:FUNC|DATA|LABEL) ([^\s)]+)/g);
    expect(new Set(defined).size).toBe(defined.length);
    const foreign = new Set(matches(/\(NAME ([^\s)]+)/g).filter((name) => !defined.includes(name)));
    expect([...foreign].sort()).toEqual(["_Iprintln_pai", "_IunparseInt_aii", "_xi_alloc", "_xi_out_of_bounds"]);
    expect(written).not.toMatch(/\((ESEQ|EXP|CALL) /);
  },
);

test.each(["swap.xi", "lost-copy.xi", "select.xi", "tailcall.xi", "ranges.xi", "irreducible.xir"])("%s", (name) => {
  for (const level of [1, 2]) expect(roundTrip(example(name), { level })).toMatch(/^\(COMPUNIT a_test\n/);
});

test("every operator means the same, also those that the course lacks", () => {
  const numbers = ["1", "7", "-1", "-7", "9223372036854775807", "-9223372036854775808"];
  const lines = Object.values(OPERATORS).flatMap(({ sign }) =>
    numbers.flatMap((a) => numbers.map((b) => `x = ${a} ${sign} ${b}\ntext = call @show(x)\ncall @println(text)`)),
  );
  const externs = "extern println as _Iprintln_pai\nextern show as _IunparseInt_aii";
  const text = `${externs}\nfunc main(args) {\nentry:\n${lines.join("\n")}\nx = 1 /u 0\nreturn\n}`;
  expect(roundTrip(text, { at: "parse" })).toContain("(FUNC _unsigned_divide");
});
