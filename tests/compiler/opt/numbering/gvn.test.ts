import { describe, expect, test } from "vitest";
import { ir, wordsFor } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { behaviour, executed, placesOf } from "../numbering-support.ts";

const CHOICES = ["local", "hash", "partition", "scc"];
const gvn = (choice, more = {}) => ({ passes: ["gvn"], settings: { gvn: choice }, ...more });

describe("what each choice leaves of the example", () => {
  test.each([
    ["square", "check", { local: 1, hash: 1, partition: 1, scc: 1 }],
    ["dominated", "mul", { local: 2, hash: 1, partition: 2, scc: 1 }],
    ["twins", "add", { local: 2, hash: 2, partition: 1, scc: 1 }],
    ["bothArms", "mul", { local: 3, hash: 3, partition: 2, scc: 2 }],
    ["disguised", "add", { local: 2, hash: 2, partition: 2, scc: 1 }],
  ])("%s", (fn, op, expected) => {
    const left = CHOICES.map((choice) => [choice, placesOf(op, example("gvn.xi"), gvn(choice, { fn })).length]);
    expect(Object.fromEntries(left)).toEqual(expected);
  });
});

describe.each(CHOICES)("gvn=%s", (choice) => {
  test("does less work on the example, with the same output", () => {
    expect(behaviour(example("gvn.xi"), gvn(choice))).toEqual(behaviour(example("gvn.xi")));
    expect(executed(example("gvn.xi"), gvn(choice))).toBeLessThan(executed(example("gvn.xi")));
  });

  test("removes repeated traps, but no assume, load or first trap", () => {
    const twice = (k) =>
      `g${k} = check a < b\n checksize a\n h${k} = assume\n x${k} = load.int [b] after h${k}\n q${k} = a / b\n z${k} = 1 / 0`;
    const text = `func f(a, b) {\nentry:\n ${twice(1)}\n ${twice(2)}\n return\n}`;
    const left = ["check", "checksize", "div", "assume", "load"].map((op) => placesOf(op, text, gvn(choice)).length);
    expect(left).toEqual([1, 1, 2, 2, 2]);
  });

  test("keeps apart the φs of different blocks", () => {
    const text = `use io use conv
      f(p: bool, q: bool): int { x: int = 1; y: int = 1; if p { x = 2 } if q { y = 2 } return x - y }
      main(args: int[][]) { println(unparseInt(f(false, true))) }`;
    expect(behaviour(text, gvn(choice)).stdout).toBe("-1\n");
  });
});

test("hash folds, uses identities, turns comparisons round and drops useless φs", () => {
  const text = `func f(a, b) -> 3 {
    entry:
      k = 9223372036854775807 + 1
      g = check 2 < 3
      bad = check 3 < 3
      x = a < b
      br a == 0, left, right
    left:
      y = a * 1
      jump end
    right:
      y = 0 + a
      jump end
    end:
      z = b > y
      return k, x, z
    }`;
  expect(ir(text, gvn("hash"))).toMatchInlineSnapshot(`
    "
    func f(a.1, b.1) -> 3 {
    entry:
      bad.1 = check 3 < 3
      x.1 = a.1 < b.1
      br a.1 == 0, left, right
    left:
      jump end
    right:
      jump end
    end:
      return -9223372036854775808, x.1, x.1
    }
    "
  `);
});

test("the two counters of Factor's `0 100 [ 1 + ] times` become one", () => {
  const text = `func f() -> 1 {
    entry:
      top = 0
      count = 0
      jump test
    test:
      br count < 100, body, done
    body:
      top = top + 1
      count = count + 1
      jump test
    done:
      return top
    }`;
  expect(ir(text, gvn("partition"))).toMatchInlineSnapshot(`
    "
    func f() -> 1 {
    entry:
      jump test
    test:
      top.2 = φ(entry: 0, body: top.3)
      br top.2 < 100, body, done
    body:
      top.3 = top.2 + 1
      jump test
    done:
      return top.2
    }
    "
  `);
  expect(placesOf("add", text, gvn("scc"))).toEqual(["body"]);
});

test("scc is not misled by a refuted guess of an earlier cycle", () => {
  // The first guess for i is φ(0, 1), which is what k really is.
  const text = `use io use conv
    main(args: int[][]) {
      i: int = 0; k: int = 0
      while i < 3 { print(unparseInt(k)); i = i + 1; k = k * 0 + 1 }
    }`;
  expect(wordsFor("retry", text, "gvn", gvn("scc"))).toHaveLength(1);
  expect(behaviour(text, gvn("scc")).stdout).toBe("011");
});

test("scc says so when a cycle takes too many rounds, and stays correct", () => {
  const names = Array.from({ length: 40 }, (_, k) => `v${k}`);
  const text = `use io use conv
    main(args: int[][]) {
      ${names.map((name) => `${name}: int = 0`).join("; ")}; n: int = 0
      while n < 100 { ${names.map((name, k) => `${name} = ${names[k + 1] ?? "v0 + 1"}`).join("; ")}; n = n + 1 }
      print(unparseInt(v0))
    }`;
  expect(wordsFor("give-up", text, "gvn", gvn("scc"))).toHaveLength(1);
  expect(behaviour(text, gvn("scc"))).toEqual(behaviour(text));
});

test.each(["local", "hash", "scc"])("commute-sub makes gvn=%s confuse a - b with b - a", (choice) => {
  const text = `use io use conv
    f(a: int, b: int): int { return (a - b) * (b - a) }
    main(args: int[][]) { print(unparseInt(f(5, 2))) }`;
  expect(behaviour(text, gvn(choice)).stdout).toBe("-9");
  expect(behaviour(text, { passes: ["gvn"], settings: { gvn: choice, bug: "commute-sub" } }).stdout).toBe("9");
});
