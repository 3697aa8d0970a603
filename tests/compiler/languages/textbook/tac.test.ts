import { expect, test } from "vitest";
import { Random } from "../../../../compiler/core/random.ts";
import { parseIr } from "../../../../compiler/ir/parse.ts";
import { printModule } from "../../../../compiler/ir/print.ts";
import { example } from "../../../support/examples.ts";
import { loadError, mutated, openExample, stepThrough } from "../../../support/problems.ts";
import { openSession } from "../../../support/session.ts";

const open = (text, settings = {}) => openSession(text, settings, "code.tac");

test.each([
  ["L1: t = a + b * 2", "3 4", "11\n"],
  ["x := 7 − a × 2; y ← x mod 4", "1", "x = 5\ny = 1\n"],
  ["s = 0\nL: s += n\nn--\nif n > 0 goto L\nreturn s", "4", "10\n"],
  ["(1) x = 1\n(2) if a<-1 goto (4)\n(3) x = 2", "-5", "1\n"],
  ["1. ifFalse a = b goto 3\n2. print 1\n3. print(a, -b)", "2 2", "1\n2\n-2\n"],
  ["if a < b and not (b >= 9) then goto Y else goto N\nY: return 1\nN: return minus 1", "1 2", "1\n"],
  ["a[i] = 5\na[i + 1] = 6\nt₁ = a[3] * a[4]\nwrite t1", "3", "30\n"],
  ["live in: b a\nd = a - b\ne = d\nlive out: e", "1 10", "9\n"],
  ["param 4\ncall print, 1\ngoto exit\nprint 5", "", "4\n"],
  ["read n\nreturn n + k", "", "42\n"],
  ["x = 1\nif a goto L\nx = 2\nL:", "", "2\n"],
])("runs %j at every stage", async (text, args, stdout) => {
  const { type } = await open(text, { level: "2" });
  await type(":input 42");
  const { data } = await type(`:compare ${args}`);
  expect(data.agree).toBe(true);
  expect(data.stages[0]).toMatchObject({ stdout, trap: null });
});

test("an input that is no number traps, and says so", async () => {
  expect((await (await open("x = a")).type(":run many")).data.trap).toBe("an input is not a whole number");
});

test("the code keeps its names, and gets an entry only if its first line is a target", async () => {
  const { session, type } = await open(
    "L1: t1 = a + b * 2\n a = a - t1\n if a > 0 goto L1\n y = f(a, t1)\nDone: return y",
  );
  expect(session.loaded.functions).toEqual(["main"]);
  expect((await type(":goto cfg", ":ir")).text).toMatchInlineSnapshot(`
    "func main(a, b) -> 1 {
    entry:
      jump L1
    L1:
      t2 = b * 2
      t1 = a + t2
      a = a - t1
      br a > 0, L1, B2
    B2:
      y = call @f(a, t1)
      jump Done
    Done:
      return y
    }"
  `);
  const text = printModule(session.loaded.loadedUnit.ir);
  expect(printModule(parseIr({ path: "a.xir", text }))).toBe(text);
});

test("code that nothing reaches is left out, with a warning", async () => {
  const { session } = await open("return 1\nx = 2");
  expect(session.loaded.loadedUnit.own.warnings.map(({ message }) => message)).toEqual([
    "nothing leads to block B2, so it is left out",
  ]);
});

test.each([
  ["", "1:1 there is no statement"],
  ["goto L9", "1:6 no line has the label L9"],
  ["L: x = 1\nL: y = 2", "2:1 the label L stands twice"],
  ["x = 1.5", "1:5 numbers are integers here"],
  ["x = 99999999999999999999", "1:5 this number does not fit in 64 bits"],
  ["x = a +\ny = 1", "1:8 expected an operand, but the statement ends here"],
  ["x = 1 + f(2)", "1:9 a call must stand alone"],
  ["x = &y", "1:5 a variable has no address here"],
  ["x = a[i][j]", "1:9 an array has one subscript"],
  ["x = φ(a, b)", "1:5 φs are for the ssa pass to place"],
  ["if x < y then z = 1", "1:15 expected `goto`, but found `z`"],
  ["call f, 2", "1:6 only 0 param lines come before this call"],
  ["x = main(1)", "1:5 the name main is taken"],
  [`x = ${"(".repeat(5000)}`, "1:206 this expression has more than 200 parts"],
  [`x = 1${" + 1".repeat(5000)}`, "1:807 this expression has more than 200 parts"],
  ["x = 1\n".repeat(5001), "5001:6 there are more than 5000 statements, which is the limit"],
])("refuses case %#", async (text, message) => {
  expect(await loadError(text, "code.tac")).toBe(message);
});

test("finding the leaders takes steps", async () => {
  const opened = await openExample("leaders.tac");
  const kinds = await stepThrough(opened, () => opened.session.loaded.moment.stage.name === "cfg");
  expect([...kinds]).toEqual(
    expect.arrayContaining(["first-leader", "target-leader", "following-leader", "basic-block"]),
  );
});

test.each(["leaders.tac", "coalescing.tac"])("a damaged %s gives assembly or a diagnostic", async (name) => {
  const random = new Random(5);
  const pieces = [
    "goto ",
    "if ",
    "return ",
    "L:",
    "(",
    ")",
    "[",
    "]",
    "\n",
    ";",
    "*",
    "-",
    "param ",
    "call f",
    "print ",
    "é",
    "\0",
    "undef",
    "exit",
  ];
  let accepted = 0;
  for (let round = 0; round < 150; round++) {
    const text = mutated(random, example(name).replace(/^#.*\n/gm, ""), pieces);
    if ((await loadError(text, name)) !== null) continue;
    const { ok, text: said } = await (await open(text)).type(":goto emit");
    expect(ok, `${text}\n${said}`).toBe(true);
    accepted++;
  }
  expect(accepted).toBeGreaterThan(5);
});
