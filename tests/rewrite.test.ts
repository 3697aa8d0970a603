import { expect, test } from "vitest";
import { firstItems$, rewrite } from "../scripts/rewrite.mjs";

const resultOf = (code) => new Function("firstItems$", `const out = []; ${code}; return out;`)(firstItems$);

const ITERABLES = [
  "[]",
  "[[1, 2], [3], [5, 6, 7]]",
  "new Set([[1, 2], 'ab'])",
  "new Map([[1, 2], [3, 4]])",
  "(function* () { yield [1, 2]; yield new Set([3, 4]); })()",
];

const USES = [
  "for (const x of ALL) out.push(x)",
  "for (const [a, b = 9] of ALL) { out.push(a, b); }",
  "for (const [, b] of ALL) out.push(b)",
  "for (const [a, ...rest] of ALL) out.push(a, rest)",
  "for (let x of ALL) { x = [x]; out.push(() => x); } out.push(...out.splice(0).map((f) => f()))",
  "outer: for (const x of ALL) for (const y of x) { if (y === 2) continue outer; if (y === 6) break outer; out.push(y); }",
  "for (const x of ALL) if (x.length > 1) for (const y of x) out.push(y); else out.push('short')",
  "for (const x of ALL) { const x = 1; out.push(x); }",
  "for (const x of (out.push(0), ALL)) { const [first] = x; out.push(first); }",
  "const [a, , c = 'none'] = (ALL), [[d] = [0]] = [a]; out.push(a, c, d)",
  "function* f() { for (const x of ALL) yield x; } out.push(...f())",
];

test.for(USES)("%s means the same", (use) => {
  for (const iterable of ITERABLES) {
    const code = use.replace("ALL", iterable);
    expect(rewrite(code)).not.toContain(" of ");
    expect(resultOf(rewrite(code))).toEqual(resultOf(code));
  }
});

test.for([
  "for (const [k, { length }] of ['a', 'bc'].entries()) out.push(k, length)",
  "for (const [k, v] of new Map([['a', 1]]).entries()) out.push(k, v)",
  "for (const [k, v] of (out.length ? [] : [7, 8]).entries()) out.push(k, v)",
  "const list = [1]; for (const x of list) if (out.push(x) < 4) list.push(x + 1)",
  "const set = new Set([1, 2, 3]); for (const x of set) { out.push(x); set.delete(2); set.add(4); }",
  "const [a, b] = (function* () { for (;;) yield out.push('made'); })(); out.push(a, b)",
  "out.push(/[φ𝜀]+/u.exec('aφ𝜀')[0], String.raw`\\s→𝜀`)",
])("%s means the same, in ASCII", (code) => {
  const rewritten = rewrite(code.replace("aφ𝜀", "a\\u03c6\\u{1d700}"));
  expect(rewritten).toMatch(/^[ -~]*$/);
  expect(resultOf(rewritten)).toEqual(resultOf(code));
});

test("a generator may not count on being closed", () => {
  expect(() => rewrite("function* f() { try { yield; } finally { g(); } }")).toThrow(/`finally`/);
  expect(() => rewrite("function* f() { yield () => { try { g(); } finally { g(); } }; }")).not.toThrow();
});
