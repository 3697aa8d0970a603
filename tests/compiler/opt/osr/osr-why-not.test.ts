import { expect, test } from "vitest";
import { whyNot } from "../../../support/why-not.ts";

/** The test is on line 2 and the body on line 3. */
const loop = ({ start = "0", cond = "i < 9", body = "s = i * 3", step = "i = i + 1", after = "" }) =>
  `use io f(a: int[], n: int): int { s: int = 0 k: int = 1 i: int = ${start}
  while ${cond} {
    ${body}
    ${step} }
  ${after} return s }`;
const ask = (parts, question, settings = {}) =>
  whyNot(loop(parts), `osr ${question}`, { passes: "copyprop,osr", ...settings });

test.each([
  ["a counter that is multiplied", { step: "i = i * 2 + 1" }, /found no induction variable/, {}],
  ["a factor that varies", { body: "k = k + s s = i * k" }, /is no induction variable/, {}],
  [
    "a factor made in the loop",
    { body: "s = i * (n + 1)" },
    /other operand, t\d, is not set before/,
    { body: "s = i * n" },
  ],
  ["another operator", { body: "s = (n - i) * 3" }, /reduces only i \* c/, { body: "s = (i * -1 + n) * 3" }],
  ["a lone sum", { body: "s = i + n" }, /leads to no product/, { body: "s = (i + n) * 3" }],
  ["many updates", { step: "if s > n { i = i + 1 } ".repeat(10) }, /copy of each update/, {}],
  [
    "the collector",
    { start: "n", body: 'print("x") s = a[i]' },
    /collector would then free/,
    { body: 'print("x") s = a[i]' },
  ],
])("no reduction, for %s", async (_, parts, reason, twin) => {
  expect(await ask(parts, "line 3")).toMatch(reason);
  const answer = await ask(twin, "line 3");
  expect(answer).not.toMatch(reason);
  expect(answer).toMatch(/osr does act here/);
});

test.each([
  ["no product", { body: "s = i" }, /no product of it/],
  ["a bound that varies", { cond: "i < s + 9" }, /is not set before the loop/],
  ["a test of something else", { cond: "s < 9", after: "s = s + i" }, /no branch of its loop compares it/],
])("no test to replace, for %s", async (_, parts, reason) => {
  expect(await ask(parts, "i")).toMatch(reason);
});

test.each([
  ["another reader", { after: "s = s + i" }, /needed anyway/],
  ["uneven steps", { step: "i = i + n" }, /does not take one constant step/],
  ["a test inside the body", { cond: "s < 99", step: "if i < 5 { k = 2 } i = i + 1" }, /not an exit/],
  ["a bound that it may pass", { cond: "i != 9", step: "i = i + 2" }, /may pass its bound/],
  ["an unknown factor", { body: "s = i * n" }, /the factor n.1 is not a constant/],
  ["an unknown bound", { cond: "i < n" }, /n.1 may be any number/],
  ["an unknown start", { start: "n" }, /n.1 may be any number/],
  ["large numbers", { body: "s = i * 4611686018427387904" }, /too large for 64 bits/],
])("the test stays for %s, unless it is forced", async (_, parts, reason) => {
  expect(await ask(parts, "i")).toMatch(reason);
  expect(await ask(parts, "i", { lftr: "force" })).toMatch(/osr does act here: The test/);
});

test("the test that all those remedies lead to is replaced", async () => {
  expect(await ask({}, "line 2")).toMatch(/^osr does act here: The test i.2 < 9 becomes iv1.1 < 27, with/);
});

test("a product after the loop, and a line that has no part in it", async () => {
  expect(await ask({ after: "s = i * 5" }, "line 5")).toMatch(/lies outside a loop/);
  expect(await ask({ after: "s = n * 5" }, "line 5")).toMatch(/This is none of them/);
});

test("a cycle with two entries", async () => {
  const text = `func f(i, n) -> 1 {
    entry:
      br n < 0, one, two
    one:
      i = i + 1
      jump two
    two:
      br i < 9, one, spin
    spin:
      br n < 5, spin, done
    done:
      return i
    }`;
  expect(await whyNot(text, "osr line 5", { passes: "osr" }, "test.xir")).toMatch(/several entries/);
});

const many = (count, term) => Array.from({ length: count }, (_, k) => term(k)).join(" ");
const crowded = (count) => ({
  start: `0 ${many(count, (k) => `x${k}: int = a[${k}]`)}`,
  body: `s = s + i * 7 ${many(count, (k) => `s = s * x${k}`)}`,
});

test.each([
  ["an index", { body: "s = s + a[i]" }, /a load or a store can scale an index itself/, null],
  ["a shift", { body: "s = i * 4" }, /takes one quick instruction/, { body: "s = i * 100" }],
  ["a shifted addition", { body: "s = i * 5" }, /takes one quick instruction/, { body: "s = i * 7" }],
  [
    "a sum with two readers",
    { body: "k = i + n s = k * 7 * k" },
    /would take one too/,
    { body: "k = i + n s = k * 7" },
  ],
  [
    "an outer loop",
    { body: "s = i * 7", step: "while k < s { k = k * 2 } i = i + 1" },
    /has another inside it/,
    { body: "s = i * 7" },
  ],
  ["some trips", { body: "if s < n { s = i * 7 }" }, /only on some trips/, { body: "k = i * 7 if s < n { s = k }" }],
  ["full registers", crowded(10), /fill the registers already/, crowded(9)],
])("it does not pay for %s, and the remedies are true", async (_, parts, reason, twin) => {
  const weighed = { osr: "profitable" };
  const answer = await ask(parts, "line 3", weighed);
  expect(answer).toMatch(reason);
  expect(answer).not.toMatch(/osr does act here/);
  expect(await ask(parts, "line 3", { osr: "always" })).toMatch(/osr does act here/);
  if (twin) expect(await ask(twin, "line 3", weighed)).toMatch(/osr does act here/);
});
