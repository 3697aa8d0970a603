import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CompileError } from "../../../../compiler/core/source.ts";
import { printModule } from "../../../../compiler/ir/print.ts";
import { runToEnd } from "../../../../runtime/run.ts";
import { compile, pipelineFor, stepsOf } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { run } from "../../../support/run.ts";

const path = "test.ir";
const show = (value) => `(EXP (CALL (NAME _Iprintln_pai) (CALL (NAME _IunparseInt_aii) ${value})))`;
const program = (main, others = "") => `(COMPUNIT test ${others}\n(FUNC _Imain_paai (SEQ\n${main})))`;
const SUM_AND_DIFFERENCE = (a, b) => [`(ADD (TEMP ${a}) (TEMP ${b}))`, `(SUB (TEMP ${a}) (TEMP ${b}))`];

/** What it prints, which must be the same as written, optimized, in machine code, and through our own IR text. */
function outputOf(text) {
  const { stdout, trap } = run(compile(text, { path, at: "parse" }));
  const units = [0, 2].map((level) => compile(text, { path, level, at: "emit" }));
  for (const unit of [...units, compile(printModule(units[0].ir))]) expect(run(unit)).toMatchObject({ stdout, trap });
  return (stdout + (trap ?? "")).replaceAll("\n", " ").trim();
}

function errorOf(text, options = {}) {
  try {
    compile(text, { path, ...options });
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const [{ span, message }] = error.diagnostics;
    return `${span.line}:${span.column} ${message}`;
  }
  return null;
}

describe("dialects", () => {
  const [sum, difference] = SUM_AND_DIFFERENCE("_ARG0", "_ARG1");
  const call = "(NAME _If_t2iiii) (CONST 7) (CONST 2)";
  const both = (a, b) =>
    `(MOVE (TEMP x) (TEMP ${a})) (MOVE (TEMP y) (TEMP ${b})) ${show("(TEMP x)")} ${show("(TEMP y)")}`;

  test.each([
    [
      "2016",
      `(SEQ (MOVE (TEMP _RET0) ${sum}) (MOVE (TEMP _RET1) ${difference}) (RETURN))`,
      `(MOVE (TEMP t) (CALL ${call})) ${both("t", "_RET1")}`,
    ],
    [
      "2016, falling off the end",
      `(SEQ (MOVE (TEMP _RET0) ${sum}) (MOVE (TEMP _RET1) ${difference}))`,
      `(EXP (CALL ${call})) ${both("_RET0", "_RET1")}`,
    ],
    ["2019", `(RETURN ${sum} ${difference})`, `(CALL_STMT ${call}) ${both("_RET0", "_RET1")}`],
    [
      "2020",
      `(RETURN ${SUM_AND_DIFFERENCE("_ARG1", "_ARG2").join(" ")})`,
      `(CALL_STMT 2 ${call}) ${both("_RV1", "_RV2")}`,
    ],
    ["a count in CALL", `(RETURN ${sum} ${difference})`, `(MOVE (TEMP t) (CALL 2 ${call})) ${both("t", "_RET1")}`],
  ])("%s", (_, body, main) => {
    expect(outputOf(program(main, `(FUNC _If_t2iiii ${body})`))).toBe("9 5");
  });

  test("without _ARG0, the arity or else the results tell how arguments count", () => {
    const f = "(FUNC f (RETURN (TEMP _ARG1)))";
    expect(outputOf(program(show("(CALL (NAME f) (CONST 4))"), f))).toBe("4");
    const call = "(CALL_STMT (NAME f) (CONST 4) (CONST 5))";
    expect(outputOf(program(call + show("(TEMP _RET0)"), f))).toBe("5");
    expect(outputOf(program(call + show("(TEMP _RV1)"), f))).toBe("4");
  });

  test.each([
    ["_I_alloc_i", "_I_outOfBounds_p"],
    ["_xi_alloc", "_xi_out_of_bounds"],
    ["_eta_alloc", "_eta_out_of_bounds"],
  ])("%s and %s, with DATA and a CJUMP of one label", (allocate, outOfBounds) => {
    const main = `(MOVE (TEMP p) (CALL (NAME ${allocate}) (CONST 8)))
      (MOVE (MEM (TEMP p)) (MEM (NAME text))) (MOVE (MEM (ADD (NAME text) (CONST 16))) (CONST 111))
      (CALL_STMT (NAME _Iprintln_pai) (ADD (NAME text) (CONST 8)))
      (CJUMP (ULT (CONST -1) (MEM (TEMP p))) fine) (EXP (CALL (NAME ${outOfBounds}))) (LABEL fine)`;
    expect(outputOf(program(main, "(DATA text (2 104 105))"))).toBe("ho array index out of bounds");
  });
});

describe("a call through a computed address", () => {
  const FUNCTIONS = `(FUNC one ${show("(CONST 1)")}) (FUNC first (RETURN (TEMP _ARG0)))
    (FUNC three (RETURN (TEMP _ARG1) (TEMP _ARG0) (CONST 9))) (DATA table (0 0))`;
  const slot = "(MEM (ADD (NAME table) (CONST 8)))";

  test("reaches functions of any arity, also where the optimizer finds the callee", () => {
    const main = `(MOVE (TEMP f) (NAME one)) (EXP (CALL (TEMP f)))
      (MOVE (TEMP f) (NAME first)) ${show("(CALL (TEMP f) (CONST 2) (CONST 0))")}
      (MOVE ${slot} (NAME three)) ${show(`(CALL ${slot} (CONST 0) (CONST 3))`)}
      (CALL_STMT 3 ${slot} (CONST 4) (CONST 0)) ${show("(TEMP _RET1)")}
      (MOVE (TEMP f) (NAME _IunparseInt_aii)) (EXP (CALL (NAME _Iprintln_pai) (CALL (TEMP f) (CONST 5))))`;
    expect(outputOf(program(main, FUNCTIONS))).toBe("1 2 3 4 5");
  });

  test("in a file that is linked with others, has the results that are counted or read", () => {
    const main = `(CALL_STMT 4 ${slot}) (EXP (CALL ${slot} (CALL ${slot}))) (EXP (TEMP _RET2)) (EXP (CALL ${slot}))`;
    const { body } = compile(program(main, FUNCTIONS), { path, roots: null, at: "lower" }).tree.functions.at(-1);
    expect(body.flatMap(({ results }) => results?.length ?? [])).toEqual([4, 1, 3, 0]);
  });
});

test("constructors run before main, in order", () => {
  const others = `b (a) (FUNC a ${show("(CONST 1)")}) (FUNC b (SEQ ${show("(CONST 2)")} (RETURN ())))`;
  expect(outputOf(program(show("(CONST 3)"), others))).toBe("2 1 3");
});

test("other files see a class's data, and no other", () => {
  const { data } = compile(program("", "(DATA _I_size_C (8)) (DATA g (0))"), { path, roots: null }).ir;
  expect(data.map(({ exported, linkName }) => exported && linkName)).toEqual(["_I_size_C", undefined]);
});

test("jumps go out of an ESEQ and into one", () => {
  const main = `(MOVE (TEMP x) (CONST 1))
    (MOVE (TEMP x) (ADD (TEMP x) (ESEQ (JUMP (NAME out)) (CONST 5)))) (LABEL out) ${show("(TEMP x)")}
    (JUMP (NAME in))
    (MOVE (TEMP x) (ESEQ (SEQ (MOVE (TEMP x) (CONST 50)) (LABEL in)) (ADD (TEMP x) (CONST 1)))) ${show("(TEMP x)")}`;
  expect(outputOf(program(main))).toBe("1 2");
});

test("operands keep their values across later calls and statements", () => {
  const id = (n) => `(CALL (NAME id) (CONST ${n}))`;
  const main = `(MOVE (ESEQ (CALL_STMT (NAME id) (CONST 100)) (TEMP x)) (SUB (TEMP _RET0) (SUB ${id(7)} ${id(2)})))`;
  expect(outputOf(program(main + show("(TEMP x)"), "(FUNC id (RETURN (TEMP _ARG0)))"))).toBe("95");
});

test("odd names, and names of ours, stay apart", () => {
  const names = ["t1", "t1.1", "a-b", "a_b", "1", "%x", "undef", "é", "call", "entry", "__proto__"];
  const main = names.map((name, k) => `(LABEL ${name}) (MOVE (TEMP ${name}) (MUL (CONST 1) (CONST ${2 ** k})))`);
  const total = names.reduce((sum, name) => `(ADD (TEMP ${name}) ${sum})`, "(CALL (NAME rax))");
  const others = `(DATA _empty (0)) (FUNC _init ${show("(CONST 0)")}) (FUNC main (RETURN)) (FUNC rax (RETURN (MEM (NAME _empty))))`;
  expect(outputOf(program(main.join(" ") + show(total), others))).toBe("2047");
});

test("functions get their plain names where those are unique", () => {
  const others = "(FUNC _Ia__b_p_p (RETURN)) (FUNC _If_p (RETURN)) (FUNC _If_pi (RETURN))";
  const { functions } = compile(program("", others), { path }).ir;
  expect(functions.map(({ name }) => name)).toEqual(["a_b'", "_If_p", "_If_pi", "main"]);
});

test.each([
  ["(JUMP (NAME gone))", "3:13 there is no label `gone` in _Imain_paai"],
  ["(LABEL a) (LABEL a)", "3:18 the label `a` stands twice"],
  ["(EXP (CALL (NAME _If_p)))", "3:18 `_If_p` is not defined in this file or in the library"],
  ["(EXP (CALL (NAME _Iprint_pai)))", "3:6 `_Iprint_pai` takes 1 argument, but this call gives it 0"],
  ["(MOVE (TEMP x))", "3:1 this MOVE has too few parts"],
  ["(MOVE (CONST 1) (CONST 1))", "3:7 a MOVE goes into a TEMP or a MEM, not into `(CONST …)`"],
  ["(EXP (PLUS x y))", "3:6 expected an expression, found `(PLUS …)`"],
  ["(EXP (CONST 18446744073709551616))", "3:13 `18446744073709551616` does not fit in 64 bits"],
  ["(EXP (CONST 1)", "1:1 this `(` is never closed"],
])("%s is reported at its place", (main, error) => {
  expect(errorOf(program(main))).toBe(error);
});

test("a file that is linked with others may call what it does not define", () => {
  expect(errorOf(program("(EXP (CALL (NAME _If_p)))"), { roots: null })).toBeNull();
});

function runAsWritten(main, others = "") {
  return runToEnd(compile(program(main, others), { path, at: "parse" }), { args: [], input: new Uint8Array() });
}

test.each([
  ["(EXP (MEM (CONST 16)))", "load from the wild address 0x10"],
  ["(MOVE (TEMP x) (ADD (TEMP y) (CONST 1)))", "the temporary y is read before it is set"],
  ["(MOVE (MEM (TEMP p)) (TEMP copy))", "the temporary copy is read before it is set"],
  ["(MOVE (MEM (NAME none)) (CONST 1))", "store outside none, which has 0 words"],
  ["(MOVE (MEM (ADD (NAME none) (CONST 128))) (CONST 1))", "store outside none, which has 0 words"],
  ["(MOVE (MEM (ADD (TEMP p) (MUL (CONST 2) (CONST 8)))) (CONST 1))", "store outside pair, which has 2 words"],
  ["(EXP (MEM (SUB (TEMP p) (CONST 8))))", "load outside pair, which has 2 words"],
])("%s crashes at its place", (statement, detail) => {
  const main = `(MOVE (TEMP p) (NAME pair)) (MOVE (TEMP copy) (TEMP unset))\n  ${statement}`;
  const { end } = runAsWritten(main, "(DATA none ()) (DATA pair (1 2))");
  expect(end).toMatchObject({ kind: "crash", detail, span: { line: 4, column: 3 } });
});

test("a copy of an unset temporary is noted if it happens, and the target may be set later", () => {
  const { end, unsetCopies } = runAsWritten(`(MOVE (TEMP x) (TEMP _RET1))
    (MOVE (TEMP x) (CONST 1)) (MOVE (TEMP y) (TEMP x)) (CJUMP (TEMP y) end) (MOVE (TEMP z) (TEMP never)) (LABEL end)`);
  expect(end.kind).toBe("exit");
  expect(unsetCopies).toMatchObject([{ source: "_RET1", span: { line: 3 } }]);
});

test("nesting is limited, and all below the limit compiles", () => {
  const nested = (open, depth) => program(show(`${open.repeat(depth)}(CONST 0)${")".repeat(depth)}`));
  expect(outputOf(nested("(ADD (CONST 1) ", 990))).toBe("990");
  expect(outputOf(nested("(ESEQ (SEQ) ", 990))).toBe("0");
  expect(errorOf(nested("(ADD (CONST 1) ", 100_000))).toMatch(/nested more than 1000 levels/);
});

test("a mutated file compiles, or gets a diagnostic", () => {
  const tokens = example("student.ir")
    .replace(/;.*/g, "")
    .match(/\([^()]*\)|[()]|[^\s()]+/g);
  const others = ["DATA", "CALL_STMT", "MEM", "2", "()", "(TEMP _RV2)", "(TEMP _ARG3)", "(RETURN)", "\u0001", ""];
  const mutation = fc.tuple(fc.nat(tokens.length - 1), fc.constantFrom(...tokens, ...others));
  const outcomes = new Set();
  const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 2 }), (mutations) => {
    const text = Object.assign([...tokens], Object.fromEntries(mutations)).join(" ");
    outcomes.add(errorOf(text, { level: 2, at: "emit" }) === null);
  });
  fc.assert(property, { seed: 4120, numRuns: 500 });
  expect(outcomes.size).toBe(2);
});

test("the student's example does what its source does", () => {
  expect(outputOf(example("student.ir"))).toBe(run(compile(example("gcd.xi"))).stdout.trim());
});

test.each([1, 2])("every pass of -O%i steps on the irreducible example", (level) => {
  const text = example("irreducible.xir");
  for (const { name } of pipelineFor(text, { level }).stages.slice(1)) {
    for (const { words } of stepsOf(text, name, { level })) expect(words).not.toMatch(/undefined|\[object/);
  }
  expect(run(compile(text, { level, at: "emit" })).stdout).toBe("22\n27\n36\n");
});
