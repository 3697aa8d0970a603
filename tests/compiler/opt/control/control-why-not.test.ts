import { describe, expect, test } from "vitest";
import { whyNot } from "../../../support/why-not.ts";
import { testRefusals } from "../refusals.ts";

/** `body` starts on line 3. */
const fn = (body) => `f(a: int[], x: int, y: int): int {
  s: int = 0 i: int = 0
  ${body}
  return s
}
g(x: int): int { return x }`;
const inLoop = (body) => fn(`while i < x {\n${body}\ni = i + 1 }`);

describe("select", () => {
  const plain = fn("if x > 0 s = y");
  const lonePhi = `func f(x) -> 1 {
entry:
  br x < 0, arm, done
arm:
  y = φ(entry: x)
  jump done
done:
  z = φ(entry: 0, arm: y)
  return z
}`;
  testRefusals("select", "copyprop,cleancfg", [
    ["may trap", fn("if x > 0 s = y / x"), "line 3", fn("t: int = y / x if x > 0 s = t")],
    ["store that once", `v: int\n${fn("if x > 0 v = y")}`, "line 4", `v: int\n${fn("s = v if x > 0 s = y v = s")}`],
    ["or be inlined", fn("if x > 0 s = g(y)"), "s", plain],
    ["a branch is worth only 8", fn("if x > 0 s = y / 7 + x"), "line 3", fn("t: int = y / 7 if x > 0 s = t + x")],
    ["learns the pattern", inLoop("if i > 5 s = s + 1"), "line 4", inLoop("if a[i] > 0 s = s + 1")],
    ["whether the loop at", inLoop("s = s + i"), "line 3"],
    ["leaves the function", fn("if x > 0 { return y }"), "line 3", plain],
    ["has a branch of its own", fn("if x > 0 {\nif y > 0 s = g(y)\n}"), "line 3", fn("if x > 0 {\nif y > 0 s = y\n}")],
    ["is also reached from", fn("if x > 0 & y > 0 s = y + 1 else s = x / y"), "line 3"],
    ["do not meet again", fn("if x > 0 {\nwhile i < y { i = i + 1 s = s + i }\n}"), "line 3"],
    ["neither a branch nor", fn("s = x * y"), "line 3"],
  ]);
  testRefusals("select", "", [["has φs", lonePhi, "line 3"]]);

  test("an equality that picks an index stays, and an inequality does not", async () => {
    const ask = (test) => whyNot(inLoop(`if a[s] ${test} y s = s + 1`), "select line 4", { passes: "copyprop,select" });
    expect(await ask("==")).toContain("picks an index");
    expect(await ask("<")).toContain("does act here");
  });
});

describe("cleancfg", () => {
  const graph = (blocks) => `func f(x) -> 1 {\nentry:\n${blocks}\n}`;
  const twoArms = "  br x < 0, a, b\na:\n  p = x + 1\n  jump empty\nb:\n  q = x + 2\n  jump empty\nempty:\n";
  testRefusals("cleancfg", "", [
    ["does not compare two constants", fn("if x > 0 {\ns = y\n}"), "line 3", fn("if x > 0 {\n\n}")],
    ["it has work to do", fn("if x > 0 {\ns = y\n}"), "line 4"],
    ["the function starts there", graph("  jump top\ntop:\n  br x < 0, top, done\ndone:\n  return x"), "line 3"],
    [
      "keeps that loop simple",
      graph(`${twoArms}  jump top\ntop:\n  br x < 0, top, done\ndone:\n  return x`),
      "line 11",
    ],
    [
      "could not tell the two ways",
      graph("  br x < 0, a, done\na:\n  jump done\ndone:\n  y = φ(entry: 0, a: 1)\n  return y"),
      "line 5",
      graph("  br x < 0, a, done\na:\n  jump done\ndone:\n  y = φ(entry: 1, a: 1)\n  return y"),
    ],
    [
      "later code uses its φ",
      graph("  br x < 0, a, done\na:\n  y = φ(entry: x)\n  jump top\ntop:\n  br y < 5, top, done\ndone:\n  return x"),
      "y",
    ],
    ["This is none of them", fn("s = x * y"), "line 3"],
  ]);

  test("a refusal that a later round overturns is not given", async () => {
    const answer = await whyNot(fn("if x > 0 {\nif y > 0 {}\n}"), "cleancfg line 3", { passes: "cleancfg" });
    expect(answer).toContain("its branch has become a jump");
    expect(answer).not.toContain("stays");
  });
});

describe("splitbranch", () => {
  const joined = (work, first = "i = 1") => fn(`if x > 0 ${first} else i = y\n${work}\nif i == 1 s = g(s)`);
  const flagged = (work) => fn(`while i == 0 {\nif s > x i = 1\n${work} }`);
  const work = (count) => "s = s * y ".repeat(count);
  testRefusals("splitbranch", "copyprop,cleancfg", [
    ["where no paths meet", fn("if x > 0 s = y"), "line 3"],
    ["nothing is known of the test", joined("", "i = x"), "line 5", joined("")],
    ["more than 8 instructions", joined(work(9)), "line 5", joined(work(3))],
    ["is not looked at", joined(work(40)), "line 5"],
    ["it heads a loop", fn("while i < 9 { i = i + 1 }"), "i"],
    ["grown as much as it may", fn(`if ${"x > y & ".repeat(40)}x > 0 i = 1\n${work(7)}\nif i == 1 s = 0`), "line 5"],
    ["Set the flag nearer", flagged(work(30)), "line 3", flagged(work(3))],
    ["looks only at branches", fn("s = x * y"), "line 3"],
  ]);
});
