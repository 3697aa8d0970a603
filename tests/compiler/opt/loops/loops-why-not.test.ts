import { describe, expect, test } from "vitest";
import { whyNot } from "../../../support/why-not.ts";
import { testRefusals } from "../refusals.ts";

/** The `while` is on line 3, and `body` starts on line 4. */
function loop(body, condition = "i < n", step = "i = i + 1", start = "1") {
  return `f(a: int[], b: int[], m: int[][], n: int, p: bool, q: bool): int {
    s: int = 0 i: int = ${start}
    while ${condition} {
      ${body}
      ${step}
    }
    return s
  }
  g(x: int): int { return x }`;
}

const sums = (count) => "s = s * 3 + n ".repeat(count);
const INNER = "j: int = 0 while j < n { s = s * 3 j = j + 1 }";
/** Enough loops to use up the budget before the last, which is on line 2. */
const many = (count, body, bound = "n") =>
  `f(a: int[], n: int, p: bool): int { s: int = 0 i: int = 0\n${`i = 1 while i < ${bound} { ${body} i = i + 1 } `.repeat(count)}\nreturn s }`;

const TWO_LATCHES = `func f(n) -> 1 {
entry:
  jump top
top:
  i = φ(entry: 0, left: j, right: j)
  j = i + 1
  br j < 5, left, right
left:
  jump top
right:
  br j < n, top, done
done:
  return j
}`;

const PREPARED = "copyprop,rotate,simplify,gvn,licm,cleancfg";

describe("rotate", () => {
  const long = `${"n * i + ".repeat(20)}i < n`;
  testRefusals("rotate", "copyprop,sccp,cleancfg", [
    ["does not open with a test", loop("s = s + i", "true"), "line 4", loop("s = s + i")],
    ["more than 32 instructions", loop("s = s + i", long), "line 3", loop("s = s + i", `i < n & ${long}`)],
    ["leave it, within 32 instructions", loop(`${sums(20)} if s > 9 s = 0 if s > 5 { return s }`, "true"), "line 4"],
    ["already tests at the bottom", TWO_LATCHES, "j"],
    ["not computed in one", loop("s = s + i"), "n"],
  ]);

  test("an inner loop's line is about that loop alone", async () => {
    const answer = await whyNot(loop("j: int = 0\nwhile j < n { j = j + 1 }"), "rotate line 5");
    expect(answer.match(/does act here/g)).toHaveLength(1);
  });
});

describe("unswitch", () => {
  const invariant = "if p s = s + 1";
  testRefusals("unswitch", PREPARED, [
    ["may differ from trip to trip. It could move", loop("if s > 5 s = s + 1"), "line 4", loop("if n > 5 s = s + 1")],
    ["it decides when the loop ends", loop(invariant), "line 3"],
    ["each trip computes", loop("if a[i] > 0 s = s + 1"), "line 4"],
    ["has no invariant test", loop("s = s + i"), "line 4"],
    ["calls or allocates on line 4", loop("if p s = g(s)"), "line 4", loop(invariant)],
    ["more than 80 instructions", loop(`${invariant} ${sums(45)}`), "line 4", loop(`${invariant} ${sums(30)}`)],
    ["takes just one", loop(`${invariant}\nif q s = s * 2`), "q", loop(`if q s = s * 2\n${invariant}`)],
    ["only innermost loops", loop(`${invariant}\n${INNER}`), "line 4"],
  ]);

  test("a second run takes the second test", async () => {
    const text = loop(`${invariant}\nif q s = s * 2`);
    expect(await whyNot(text, "unswitch line 5", { passes: `${PREPARED},unswitch,unswitch` })).toContain("does act");
  });
});

describe("unroll", () => {
  const body = "s = s * 3 + i";
  testRefusals("unroll", PREPARED, [
    ["several ways back", TWO_LATCHES, "j"],
    ["do not end in a test", loop(body, "true"), "line 4", loop(body)],
    ["comparing a fixed bound", loop(body, "i < n", "i = i * 2"), "line 4", loop(body)],
    ["small constant steps", loop(body, "i < 9", "i = i + n"), "line 4", loop(body, "i < 9")],
    ["its step n.1 is not a constant", loop(body, "i < 9", "i = i + n"), "s"],
    ["instead of !=", loop(body, "i != n"), "line 3", loop(body)],
    ["moving toward the bound", loop(body, "i > n"), "line 3", loop(body, "i > n", "i = i - 1")],
    ["branches of its own", loop("if s > 5 s = s + 1"), "line 4"],
    ["it checks, in", loop("s = s + a[i]"), "line 4"],
    ["it calls, in", loop("s = g(s)"), "line 4"],
    ["it divides, in", loop("s = s / 7 + i"), "line 4"],
    ["it allocates, in", loop("a = {i}  s = s + length(a)"), "line 4"],
    ["more than 16 instructions", loop(sums(9)), "line 4", loop(sums(6))],
    ["its bound n.1 is not a constant", loop("s = g(s)"), "line 4", loop("s = g(s)", "i < 17")],
    ["does not start at one known constant", loop("s = g(s)", "i < 9", "i = i + 1", "n"), "line 4"],
    ["more than 16 trips", loop("s = g(s)", "i < 18"), "line 4", loop("s = g(s)", "i < 17")],
    ["would make more than 160", loop(sums(10), "i < 16"), "line 4", loop(sums(10), "i < 6")],
    [
      "only innermost",
      loop(`${body}\n${INNER}`, "i < 3"),
      "line 4",
      loop(`${body}\n${INNER.replace("< n", "< 2")}`, "i < 3"),
    ],
  ]);

  test("the fourth level of a nest needs a second run", async () => {
    const nest = ["j", "k", "l"].reduce(
      (inner, v) => `${v}: int = 0 while ${v} < 2 { ${inner} ${v} = ${v} + 1 }`,
      "s = s * 3",
    );
    const text = loop(nest, "i < 3");
    expect(await whyNot(text, "unroll line 5", { passes: `${PREPARED},unroll` })).toContain("only 3 levels");
    expect(await whyNot(text, "unroll line 5", { passes: `${PREPARED},unroll,unroll` })).toContain("does act");
  });
});

describe("carry", () => {
  const carried = "a[i] = a[i - 1] + 1";
  const anyLoad = TWO_LATCHES.replace("left: j, ", "").replace(
    "br j < 5, left, right\nleft:\n  jump top",
    "x = load.any [n]\n  store.any [n], x\n  jump right",
  );
  function crowded(count) {
    const names = Array.from({ length: count }, (_, k) => `x${k}`);
    return `f(a: int[], ${names.map((x) => `${x}: int`).join(", ")}): int { s: int = 0 i: int = 1 while i < 9 {
      s = s + a[i - 1] + a[i]
      ${names.map((x) => `s = s * ${x}`).join(" ")} i = i + 1 } return s }`;
  }
  testRefusals("carry", PREPARED, [
    ["nothing is seen to store or load", loop("s = s + a[i - 1]"), "line 4", loop("s = s + a[i - 1] + a[i]")],
    [
      "the trip before read that cell, but `store",
      loop("b[i] = a[i - 1] + a[i]"),
      "line 4",
      loop("s = a[i - 1] + a[i]"),
    ],
    ["no register to spare", crowded(12), "line 2", crowded(3)],
    ["just one trip earlier", loop("a[i] = a[i - 2]"), "line 4"],
    ["constant step", loop("a[i] = a[s]"), "line 4"],
    ["fixed before the loop", loop(`${carried} a = m[i]`), "line 4"],
    ["any kind of memory", anyLoad, "x"],
    ["not every trip", loop(`if p { ${carried} }`), "line 4", loop(`if p { ${carried} } else { a[i] = 0 }`)],
    ["may have changed it", loop(`${carried} b[n] = 7`), "line 4", loop("t: int = a[i - 1] b[n] = 7 a[i] = t + 1")],
    ["at most 100", loop(`${carried} ${sums(50)}`), "line 4", loop(`${carried} ${sums(30)}`)],
    ["several ways back", TWO_LATCHES, "j"],
    ["only innermost loops", loop(`${carried}\n${INNER}`), "line 4"],
    ["replaces only loads", loop(`s = s + 1\n${carried}`), "n"],
  ]);
});

test.each([
  ["unswitch", many(8, `if p s = s + 1 ${sums(30)}`)],
  ["unroll", many(14, sums(6))],
  ["unroll", many(8, sums(6), "11")],
  ["carry", many(8, `a[i] = a[i - 1] ${sums(30)}`)],
])("%s runs out of budget", async (pass, text) => {
  expect(await whyNot(text, `${pass} line 2`, { passes: `${PREPARED},${pass}` })).toContain("used up its budget");
});
