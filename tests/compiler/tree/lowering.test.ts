import { expect, test } from "vitest";
import { textOf } from "../../../compiler/core/listing.ts";
import { codeOf } from "../../../compiler/pipeline/code.ts";
import { compile, ir, stepsOf } from "../../support/compile.ts";
import { run } from "../../support/run.ts";

const trees = (text, at) => `\n${textOf(codeOf(compile(text, { at }), "f").lines)}`;

test("irgen spells out the bounds check inside an ESEQ", () => {
  expect(trees("f(a: int[], i: int): int { return a[i + 1] }", "irgen")).toMatchInlineSnapshot(`
    "
    func f(a, i) {
      RETURN(
        ESEQ(
          SEQ(
            MOVE(t1, ADD(i, 1)),
            CHECK(t1, LENGTH(a))),
          MEM(ADD(a, MUL(t1, 8)))))
    }
    "
  `);
});

test("lower saves what a call may change or overtake, and leaves the rest in the tree", () => {
  const program =
    "g: int h(): int { g = 1; return 2 } f(x: int, y: int): int, int, int, int { return x + y, g, x / y, h() }";
  expect(trees(program, "lower")).toMatchInlineSnapshot(`
    "
    func f(x, y) {
      MOVE(t3, MEM(@g))
      MOVE(t2, DIV(x, y))
      MOVE(t1, CALL(@h))
      RETURN(ADD(x, y), t3, t2, t1)
    }
    "
  `);
  const reasons = stepsOf(program, "lower", { fn: "f" }).filter(({ kind }) => kind === "save" || kind === "commute");
  expect(reasons.map(({ words }) => /divide by zero|may write the memory|commutes/.exec(words)[0])).toEqual([
    "divide by zero",
    "may write the memory",
    "commutes",
  ]);
});

test("traces negates a test to fall through and drops dead code; cfg turns the test back", () => {
  const program = "f(n: int): int { if n < 0 { return 0 } else { while n > 9 n = n - 9; return n } }";
  expect(trees(program, "traces")).toMatchInlineSnapshot(`
    "
    func f(n) {
    entry:
      CJUMP(GE(n, 0), else.1, then.1)
    then.1:
      RETURN(0)
    else.1:
    while.2:
      CJUMP(LE(n, 9), done.2, body.2)
    body.2:
      MOVE(n, SUB(n, 9))
      JUMP(while.2)
    done.2:
      RETURN(n)
    }
    "
  `);
  expect(ir(program, { at: "cfg" })).toMatchInlineSnapshot(`
    "
    func f(n) -> 1 {
    entry:
      br n < 0, then.1, else.1
    then.1:
      return 0
    else.1:
      jump while.2
    while.2:
      br n > 9, body.2, done.2
    body.2:
      n = n - 9
      jump while.2
    done.2:
      return n
    }
    "
  `);
});

test.each(["irgen", "lower", "traces", "cfg", "ssa"])(
  "after %s, evaluation goes left to right and defaults are fresh",
  (at) => {
    const program = `use io use conv
    g: int = 1
    rows: int[2][]
    say(n: int): int { print(unparseInt(n)); g = g * 10; return n }
    main(args: int[][]) {
      a: int[say(2)][say(1)]
      a[say(1)][say(0)] = g + say(3) + g
      print(" " + unparseInt(a[1][0]) + " ")
      k: int = 0
      while k < 2 { x: int; e: bool[]; x = x + length(e) + length(rows[k]) + 1; k = k + say(x) }
      both: bool = k > 5 & say(8) > 0 | say(9) > 0
      { x: bool = both; if x a[say(2)][say(7)] = say(6) }
    }`;
    expect(run(compile(program, { at }))).toMatchObject({
      stdout: "21103 110003 1192",
      trap: "array index out of bounds",
    });
  },
);

test("temporaries keep clear of the source's names", () => {
  expect(ir("f(t1: int, t2: int): int { return t1 * t2 + 1 }", { at: "cfg" })).toContain("t3 = t1 * t2");
});
