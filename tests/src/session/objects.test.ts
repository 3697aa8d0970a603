// Records and objects at the prompt, under :debug, and in :object.
import { describe, expect, test } from "vitest";
import { valuesView } from "../../../tui/views/runs/running.ts";
import { allLines, plainText } from "../../../tui/views/view.ts";
import { example } from "../../support/examples.ts";
import { openSession } from "../../support/session.ts";

const list = (settings = {}) => openSession(example("nullcheck.rh"), settings, "list.rh");
const shapes = (settings = {}) => openSession(example("devirtualize.xi"), settings);
const answerOf = async ({ type }, ...lines) => (await type(...lines)).data?.value;

describe("the prompt", () => {
  test("keeps records, with their sharing and their cycles", async () => {
    const session = await list();
    await session.type("n: Node = Node(1, Node(2, null))", "all: Node[] = {n, null}", "n.next.next, n.value = n, 5");
    expect(await answerOf(session, "all")).toBe(
      "{Node{value: 5, next: Node{value: 2, next: <the enclosing Node>}}, null}",
    );
    expect(await answerOf(session, "all[0] == n.next.next")).toBe("true");
    expect((await session.type("all[1].value")).data.trap).toBe("null dereference");
  });

  test("carries a long list from line to line, and shows its start", async () => {
    const session = await list();
    await session.type("n: Node", "i: int = 0  while i < 100000 { i, n = i + 1, Node(1, n) }");
    expect(await answerOf(session, "sum(n)")).toBe("100000");
    expect(await answerOf(session, "n")).toMatch(/^(Node\{value: 1, next: ){8}Node\{…\}+$/);
  });

  test.each(["irgen", "deadfn", "emit"])("keeps an object's class, after %s", async (stage) => {
    const session = await shapes({ level: "2" });
    await session.type(`:goto ${stage}`, "s: Shape = new Circle.drill(1)");
    expect(await answerOf(session, "s.scale(2)")).toBe("Circle{size: 2, hole: 1}");
    expect(await answerOf(session, "s.area()")).toBe("9");
  });

  test("takes a class with no file loaded; an object outlives a new method, but not a new field", async () => {
    const session = await openSession();
    await session.type("class A { x: int  m(): int { return 1 } }", "a: A = new A", "a.x = 4", "k: int = 2");
    expect(await answerOf(session, "class A { x: int  m(): int { return x } }", "a.m()")).toBe("4");
    expect((await session.type("class A { y, x: int }", "a")).text).toContain("there is no variable `a`");
    expect(await answerOf(session, "k")).toBe("2");
  });

  test("lets plain Xi name a variable `new`", async () => {
    expect(await answerOf(await openSession(), "new: int = 2", "new + 1")).toBe("3");
  });

  test("speaks the dialect that is set", async () => {
    const session = await openSession(null, { dialect: "rho" });
    expect(await answerOf(session, "record P { x: int }", "x, y: int", "x: P = P(3)", "x: P = P(x.x + 1)", "x.x")).toBe(
      "4",
    );
  });

  test("runs a global's initializer once", async () => {
    const { type } = await openSession('use io  n: int = first()  first(): int { print("!") return 1 }');
    expect((await type("n = n + 1")).data.stdout).toBe("!");
    expect((await type("n")).data).toMatchObject({ stdout: "", value: "2" });
  });
});

describe(":print", () => {
  test.each(["irgen", "ssa", "regalloc"])("follows fields after %s", async (stage) => {
    const session = await list();
    await session.type(`:goto ${stage}`, ":debug sum(Node(1, Node(2, null)))", ":step 2");
    expect(await answerOf(session, ":print list.next.value")).toBe("2");
    expect((await session.type(":print list.next.next.value")).text).toContain("null has no field value");
  });

  test("reads a bare field in a method, and the one that the declared type means", async () => {
    const session = await openSession("x: int = 9  class A { x: int  m() {} }  class B extends A { x, y: int }");
    await session.type("b: B = new B  a: A = b  a.x = 1  b.x = 2  b.y = 3", ":debug b.m()");
    expect([await answerOf(session, ":print x"), await answerOf(session, ":print this.y")]).toEqual(["1", "3"]);
  });
});

describe(":object", () => {
  test("draws an object beside its dispatch vector", async () => {
    const { text, data } = await (await shapes()).type(":object Circle");
    expect(`\n${text}`).toMatchInlineSnapshot(`
      "
      class Circle extends Shape
         Circle, 24 bytes                      _vt.Circle
         ┌─────────────────┐                   ┌─────────────────────┐
       0 │ dispatch vector │ ─────────────▶  0 │ reserved for Shape  │
       8 │ size: int       │ from Shape      8 │ Shape.scale         │ inherited
      16 │ hole: int       │                16 │ Circle.area         │ override
         └─────────────────┘                24 │ reserved for Circle │
                                            32 │ Circle.drill        │ new
                                               └─────────────────────┘
      A call loads the vector's address, and then its method's slot, which is the same in every subclass.
      Offsets are in bytes."
    `);
    expect(data).toMatchObject({
      size: 24,
      superclass: "Shape",
      vector: [null, "Shape.scale", "Circle.area", null, "Circle.drill"],
    });
  });

  test("needs no name for the only type, and helps with a wrong one", async () => {
    expect((await (await list()).type(":object")).data.fields.map(({ offset }) => offset)).toEqual([0, 8]);
    expect((await (await shapes()).type(":object Cirle")).text).toContain("Did you mean Circle?");
    expect((await (await openSession("f() {}")).type(":object A")).text).toContain("no records or classes");
  });
});

test(":set tells the ABI that Rho is compiled with", async () => {
  expect((await (await list()).type(":set")).data.abi).toBe("2023");
  expect((await (await shapes()).type(":set")).data.abi).toBe("2011");
});

test("going to a pass that is off says how to add it", async () => {
  const { type } = await list();
  expect(await type(":goto nullcheck")).toMatchObject({ ok: false, text: expect.stringContaining(":enable") });
  expect((await type(":enable nullcheck", ":goto nullcheck")).position.pass).toBe("nullcheck");
});

test("in a pane, a long value leaves room for the others", () => {
  const rows = [
    { name: "list", value: "Node{next: ".repeat(20) },
    { name: "total", value: "0" },
  ];
  const linesIn = (canvas) => allLines(valuesView("values", { rows }, { width: 34, ...canvas }).lines).map(plainText);
  expect(linesIn({ height: 6 }).slice(0, 4).join()).toContain("total");
  expect(linesIn({}).join().match(/Node/g)).toHaveLength(20);
});
