import { describe, expect, test } from "vitest";
import { OPERATORS } from "../../../../compiler/ir/operators.ts";
import { DEFAULT_IR, IR_2019, IR_2022, IR_2023 } from "../../../../compiler/languages/course-ir/dialects.ts";
import { writeCourseIr } from "../../../../compiler/languages/course-ir/write.ts";
import { compile } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { run } from "../../../support/run.ts";

/** Gives the course IR, having checked that it does what the program does: as written, and in machine code. */
function roundTrip(text, dialect, options = {}) {
  const unit = compile(text, options);
  const written = writeCourseIr(unit.ir, "a test", dialect, options.level > 0);
  const { stdout, trap } = run(unit);
  for (const at of ["parse", "emit"])
    expect(run(compile(written, { path: "test.ir", at }))).toMatchObject({ stdout, trap });
  return written;
}

const matches = (text, pattern) => [...new Set(Array.from(text.matchAll(pattern), ([, name]) => name))].sort();

/** The symbols that it names and does not define. Nothing may be defined twice. */
function foreignIn(text) {
  const defined = Array.from(text.matchAll(/\((?:FUNC|DATA|LABEL) ([^\s)]+)/g), ([, name]) => name);
  expect(new Set(defined).size).toBe(defined.length);
  return matches(text, /\(NAME ([^\s)]+)/g).filter((name) => !defined.includes(name));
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

const SHARED = `extern println as _Iprintln_pai
extern show as _IunparseInt_aii
import theirs as _I_size_Theirs = []
import fallback as _I_size_Fallback = [24]
exported text vector as _I_vt_Mine = [0, @size]
private func size(this) -> 1 {
entry:
  bytes = load.global [@fallback]
  return bytes
}
func other() -> 1 {
entry:
  return @theirs
}
func main(args) {
entry:
  object = newobject 16
  g = checknull object
  slot = @vector + 8
  method = load.method [slot]
  n = call method(object)
  text = call @show(n)
  call @println(text)
  field = load.Mine.next [object] after g
  h = checknull field
  return
}`;

describe.each([
  ["no year", DEFAULT_IR, "_xi", /\((ESEQ|EXP|CALL) |CALL_STMT \d|_RV/],
  ["2019", IR_2019, "_xi", /\((ESEQ|DATA|CALL_STMT|ULT) |_RV/],
  ["2022", IR_2022, "_xi", /\((ESEQ|EXP|CALL) |CALL_STMT \(|_RET|_ARG0/],
  ["2023", IR_2023, "_eta", /\((ESEQ|EXP|CALL) |CALL_STMT \(|_RET|_ARG0/],
])("%s", (_, dialect, prefix, forbidden) => {
  test.each([{ at: "cfg" }, { level: 0 }, { level: 2 }])(
    "globals are made once, and traps are kept, with %o",
    (options) => {
      const written = roundTrip(GLOBALS, dialect, options);
      expect(foreignIn(written)).toEqual([
        "_Iprintln_pai",
        "_IunparseInt_aii",
        `${prefix}_alloc`,
        `${prefix}_out_of_bounds`,
      ]);
      expect(written).not.toMatch(forbidden);
    },
  );

  test.each(["swap.xi", "lost-copy.xi", "select.xi", "tailcall.xi", "ranges.xi", "irreducible.xir"])("%s", (name) => {
    for (const level of [1, 2]) expect(roundTrip(example(name), dialect, { level })).toMatch(/^\(COMPUNIT a_test\n/);
  });

  test("objects, null checks and shared data", () => {
    const unit = compile(SHARED);
    const written = writeCourseIr(unit.ir, "shared", dialect);
    const read = compile(written, { path: "test.ir", roots: null, at: "parse" });
    expect(run(read)).toMatchObject({ stdout: "24\n", trap: "null dereference" });
    expect(foreignIn(written)).toEqual([
      "_I_size_Theirs",
      "_Iassert_pb",
      "_Iprintln_pai",
      "_IunparseInt_aii",
      `${prefix}_alloc`,
    ]);
    expect(written.includes("(DATA _I_vt_Mine ")).toBe(dialect.hasData);
  });

  test("every operator means the same, also those that the course lacks", () => {
    const numbers = ["1", "7", "-1", "-7", "9223372036854775807", "-9223372036854775808"];
    const lines = Object.values(OPERATORS).flatMap(({ sign }) =>
      numbers.flatMap((a) => numbers.map((b) => `x = ${a} ${sign} ${b}\ntext = call @show(x)\ncall @println(text)`)),
    );
    const externs = "extern println as _Iprintln_pai\nextern show as _IunparseInt_aii";
    const text = `${externs}\nfunc main(args) {\nentry:\n${lines.join("\n")}\nx = 1 /u 0\nreturn\n}`;
    expect(roundTrip(text, dialect, { at: "parse" })).not.toMatch(forbidden);
    const folded = roundTrip(text, dialect, { at: "parse", level: 1 });
    expect(matches(folded, /\((\w+) \(CONST -?\d+\) \(CONST -?\d+\)\)/g)).toEqual([]);
  });
});

test("in 2019, strings alone change no function's arguments", () => {
  const written = roundTrip('use io f(): int[] { return "hi" } main(args: int[][]) { println(f()) }', IR_2019);
  expect(matches(written, /\(FUNC (\S+)/g)).toEqual(["_If_ai", "_Imain_paai", "_new_array"]);
});

test("a counted call says how many results it has", () => {
  expect(roundTrip(GLOBALS, IR_2023)).toContain("(CALL_STMT 2 (NAME _Itwo_t2iai))");
});
