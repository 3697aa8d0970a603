import { expect, test } from "vitest";
import { ir } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { decisions, effectOf, kindsOf, loop, program } from "../memory-support.ts";

test("the example's loop is left with only the loads of a[i]", () => {
  const { before, after } = effectOf(example("promote.xi"), ["promote"]);
  expect([before.loads - after.loads, before.stores - after.stores]).toEqual([3 * 8 - 2, 2 * 8 - 2]);
});

test("a global is loaded in the pad and stored on each way out", () => {
  const text = `global g = [0]
    func f(n) {
    entry:
      br n > 0, head, done
    head:
      x = load.global [@g]
      br x == 7, done, body
    body:
      y = x + 1
      store.global [@g], y
      br y < n, head, done
    done:
      return
    }`;
  expect(ir(text, { passes: ["promote"] })).toMatchInlineSnapshot(`
    "
    func f(n) {
    entry:
      br n > 0, pad.1, done
    pad.1:
      g.1 = load.global [@g]
      jump head
    head:
      t1 = φ(pad.1: g.1, body: y)
      br t1 == 7, exit.1, body
    exit.1:
      store.global [@g], t1
      jump done
    body:
      y = t1 + 1
      br y < n, head, exit.2
    exit.2:
      store.global [@g], y
      jump done
    done:
      return
    }
    "
  `);
});

test("a cell that another load may read keeps its stores, and loses its loads", () => {
  const { before, after } = effectOf(program(`a: int[3] a[1] = 1 ${loop("a[1] = a[1] + a[i]")} show(a[1])`), [
    "promote",
  ]);
  expect([before.loads - after.loads, before.stores - after.stores]).toEqual([3 - 1, 0]);
});

const PROMOTED = ["candidate", "promote"];

test.each([
  ["a call that reads the word", `${loop("g = g + i peek()")}`, "g: int peek() { show(g) }", ["conflict"]],
  ["a call that writes it", `${loop("show(g) poke()")}`, "g: int poke() { g = g + 1 }", ["conflict"]],
  ["a call that does neither", `${loop("g = g + i show(i)")} show(g)`, "g: int", PROMOTED],
  ["a store by a variable index", `a: int[3] a[0] = 1 ${loop("a[i] = a[0] + 1")} show(a[0])`, "", ["conflict"]],
  ["a cell that may not exist", `a: int[0] ${loop("if i > 5 { a[9] = a[9] + 1 }")}`, "", ["unsafe"]],
  ["a cell used before", `a: int[2] a[1] = 4 ${loop("if i > 1 { a[1] = a[1] + i }")} show(a[1])`, "", PROMOTED],
  ["a trap in the loop", `${loop("g = g + 6 / (2 - i) show(g)")}`, "g: int", PROMOTED],
  ["a store that may never run", `g = 4 ${loop("if i > 5 { g = i }")} show(g)`, "g: int", PROMOTED],
  [
    "a store before every exit",
    "a: int[1] i: int = 0 while true { a[0] = i if i == 2 { show(a[0]) return } i = i + 1 }",
    "",
    PROMOTED,
  ],
  [
    "an inner loop, when the outer one cannot",
    `j: int = 0 while j < 2 { ${loop("g = g + i")} peek() j = j + 1 }`,
    "g: int peek() { show(g) }",
    ["conflict", ...PROMOTED],
  ],
  ["a global that is never stored", "show(g)", "g: int = 12", ["constant"]],
])("%s", (_, body, rest, expected) => {
  const text = program(body, rest);
  effectOf(text, ["promote"]);
  expect(kindsOf(decisions(text, ["promote"]))).toEqual(expected);
});

test("a cell whose check was hoisted is loaded after that check", () => {
  const text = program(`a: int[length(args)] ${loop("a[0] = a[0] + i")} show(a[0])`);
  const passes = ["copyprop", "rotate", "licm", "promote"];
  expect(effectOf(text, passes).after.stores).toBe(1);
  expect(decisions(text, passes)[0].words).toContain("its bounds check has passed before the loop");
});

test("a global whose address is handed out is not constant", () => {
  const text = `extern poke
    global g = [1]
    func f() -> 1 {
    entry:
      call @poke(@g)
      x = load.global [@g]
      return x
    }`;
  expect(ir(text, { passes: ["promote"] })).toContain("load.global");
});
