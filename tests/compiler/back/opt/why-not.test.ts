import { describe, expect, test } from "vitest";
import { layoutReasons } from "../../../../compiler/back/opt/layout/layout.reasons.ts";
import { layOutBlocks } from "../../../../compiler/back/opt/layout/layout.ts";
import { peepholeReasons } from "../../../../compiler/back/opt/peephole/peephole.reasons.ts";
import { peephole } from "../../../../compiler/back/opt/peephole/peephole.ts";
import { scheduleReasons } from "../../../../compiler/back/opt/schedule/schedule.reasons.ts";
import { schedule } from "../../../../compiler/back/opt/schedule/schedule.ts";
import { inquiryOf } from "../../../../compiler/core/inquiry.ts";
import { drain } from "../../../../compiler/core/step.ts";
import { MachineEditor } from "../../../../compiler/machine/editor.ts";
import { example } from "../../../support/examples.ts";
import { openSession } from "../../../support/session.ts";
import { whyNot } from "../../../support/why-not.ts";
import { parse, X86 } from "../regalloc/machine-text.ts";
import { allocated } from "./support.ts";

/** The body starts on line 3. */
const program = (...lines) =>
  ["g(n: int): int { return n + 1 }", "f(a: int[], n: int, k: int): int {", ...lines, "}"].join("\n");

/** The loop's body starts on line 5. */
const loop = (...lines) => program("s: int = 0; i: int = 0", "while i < n {", ...lines, "i = i + 1 }", "return s");

/** Every refusal of a pass on machine code, for shapes that a source program does not pin down. */
function refusalsOf(fn, reasons, pass) {
  const heard = [];
  const inquirer = { declined: (_, spell) => heard.push(spell().because), acts() {} };
  drain(pass(new MachineEditor(fn, X86), inquiryOf(inquirer, reasons)));
  return heard.join("\n");
}

describe("combine", () => {
  const NAIVE = { isel: "expand" };
  test.each([
    ["no such instruction", program("x: int = n * k", "return k - x"), "x", /No single x86-64 instruction/],
    ["two readers", program("x: int = n * 4", "return (x + k) * x"), "x", /x\.1 is read 2 times/],
    ["a call between", program("x: int = n * 4", "y: int = g(k)", "return y + x"), "x", /pass `.*call @g.*` on line 4/],
    [
      "another block",
      program("x: int = n * 4", "if k > 0 { return k + x }", "return 0"),
      "x",
      /is in entry and is read in another/,
    ],
    ["a φ", loop("s = s + i"), "s", /is a φ of body\.1/],
    ["a parameter", program("return n + k"), "n", /parameter comes from the caller/],
    ["a call", program("x: int = g(n)", "return x + k"), "x", /calling convention/],
    ["a division", program("x: int = n / k", "return x + n"), "x", /may trap, and must do that where it stands/],
  ])("%s", async (_, text, subject, reason) => {
    expect(await whyNot(text, `combine ${subject}`, NAIVE)).toMatch(reason);
  });

  test("acts on a value that is read once, just after it is computed", async () => {
    const text = program("y: int = g(k)", "x: int = n * 4", "return y + x");
    expect(await whyNot(text, "combine x", NAIVE)).toMatch(/does act here: With x\.1 substituted/);
  });
});

describe("licm on machine code", () => {
  const LOW = { licm: "low" };
  test.each([
    ["a varying operand", loop("x: int = i * i", "s = s + x"), "x", /uses i\.\d, which changes in the loop/],
    ["a φ", loop("s = s + k"), "i", /is a φ in the loop/],
    ["a call", loop("s = s + g(k)"), "line 5", /is a call, and licm moves none/],
    ["a store", loop("a[i] = k"), "line 5", /moves no store/],
    ["a branch", loop("s = s + k"), "line 4", /moves no branch/],
    ["a cell that is written", loop("x: int = a[0]", "a[i] = x * x"), "line 5", /a store in the loop.* on line 6/],
    ["a cell and a call", loop("x: int = a[0]", "s = s + g(x)"), "line 5", /a call in the loop.*call @g.* on line 6/],
    ["a trap after a call", loop("s = g(s)", "s = s + n / k"), "line 6", /may trap.*call @g.* on line 5/],
    [
      "a load after a check",
      loop("s = s + a[i]", "x: int = a[0]", "s = s * x + x"),
      "x",
      /makes its address safe.* on line 5/,
    ],
    ["a constant for a call", loop("s = s + g(7)"), "line 5", /only copied to another register/],
    ["no loop", program("return n * k"), "line 3", /only at what is computed inside a loop/],
  ])("%s", async (_, text, subject, reason) => {
    expect(await whyNot(text, `licm ${subject}`, LOW)).toMatch(reason);
  });

  test("hoists the division once it comes before the call", async () => {
    const { type } = await openSession(loop("s = s + n / k", "s = g(s)"), LOW);
    expect((await type(":disable pre", ":why not licm line 5")).text).toMatch(/it does +`.*div/);
  });

  test("names the spill for which a hoist is taken back, and keeps it when registers last", async () => {
    const ask = async (registers) => {
      const { type } = await openSession(example("pressure.xi"), { licm: "pressure", registers });
      return (await type(":disable pre", ":why not licm line 11")).data.reasons.join("\n");
    };
    expect(await ask("6")).toMatch(/sinks back into the loop/);
    expect(await ask("all")).toMatch(/does act here/);
    expect(await ask("all")).not.toMatch(/sinks back/);
  });

  test.each([
    [loop("s = g(s / 7)"), {}, /registers that survive calls.*call @g/],
    [loop("s = s / 7 + k"), { registers: "4" }, /no register to spare/],
    [loop("s = s / 7", "while s > k { s = s - n }"), {}, /constants leave only innermost loops/],
  ])("a wide constant under licm=high: %#", async (text, settings, reason) => {
    expect(await whyNot(text, "licm line 5", { constants: "hoist", ...settings })).toMatch(reason);
    expect(await whyNot(text, "licm line 5", { ...LOW, ...settings })).toMatch(/does act here: `\w+ = const/);
  });
});

describe("schedule", () => {
  const CHAINS = ["x: int = n * n + 1", "y: int = k * k + 2", "return x - y"];
  test.each([
    ["a call", program("x: int = g(n)", "return x"), "x", /is a call, which stays/],
    ["one instruction", program("x: int = n * k", "return x"), "x", /is alone in its stretch/],
    ["nothing slow", program("x: int = n + k", "return x + x"), "x", /takes one cycle/],
    ["one chain", program("x: int = n * k", "return x * n"), "x", /so does their longest chain/],
    ["an operand", program(...CHAINS), "x", /must follow `.*imul.*` on line 3, whose result it reads/],
    ["the first", program(...CHAINS), "line 3", /is the first of its stretch/],
    ["a second chain", program(...CHAINS), "line 4", /would act here: The new order/],
  ])("%s", async (_, text, subject, reason) => {
    expect(await whyNot(text, `schedule ${subject}`)).toMatch(reason);
  });

  const LOADS = "x = mov [a].int; y = add x, 1; z = mov [b].int; w = add z, 1";
  test.each([
    ["x = mov [a].int; y = add x, 1; mov [a + 8].int, y; z = mov [b].int; v = add a, 1", /may write the memory/],
    ["x = mov [a].int; check x, 9; z = mov [b].int; v = add a, 1", /the check that makes its address safe/],
    ["x = mov [a].int; check x, 9; check b, 9; v = add a, 1", /traps keep their order/],
    [`u = add a, 1; ${LOADS}`, /`u = add a, 1` starts in cycle 2, after `z = mov.*5 cycles, against its own 1/],
    ["x = mov [a].int; y = add x, 1; mov [a].int, y; z = mov [a].int", /so no order is faster/],
    ["x = mov [a].int; z = mov [b].int; y = add x, z:any", /takes 6 cycles and the old one 6/],
  ])("%s", (code, reason) => {
    const fn = parse(`func f {\nentry:\na:rdi, b:rsi = entry\n${code.replaceAll("; ", "\n")}\nreturn\n}`);
    expect(refusalsOf(fn, scheduleReasons(X86), (edit, inquiry) => schedule(edit, 9, inquiry))).toMatch(reason);
  });
});

describe("layout", () => {
  const RARE_CALL = loop("if i == k {", "s = g(s) }", "s = s + i");
  const OUTER = loop("if i == k {", "s = g(s) }", "while s > 9 { s = s - i }");
  test.each([
    ["a join at the top", RARE_CALL, "line 5", /end\.2, which was put above its loop's header/],
    ["the unlikely way", OUTER, "line 5", /must jump to then\.2.*guessed to go to then\.2 only 30%/],
    ["a join", RARE_CALL, "line 6", /another block already comes before end\.2\. That is body\.1/],
    ["a back edge", OUTER, "line 8", /jumps back to body\.1/],
    ["a loop's exit", OUTER, "line 8", /placed with the rest of its loop/],
    ["a fall-through", RARE_CALL, "line 5", /does act here: .* needs no jump/],
    ["one block", program("return n"), "line 3", /goes on to no other/],
  ])("%s", async (_, text, subject, reason) => {
    expect(await whyNot(text, `layout ${subject}`)).toMatch(reason);
  });

  const [WORK, TEST] = ["mov [@g].global, 1", "cmp+j.lt [@g].global, 0"];
  function refusals(blocks) {
    const text = Object.entries(blocks).map(([label, code]) => `${label}:\n${code.replaceAll("; ", "\n")}`);
    return refusalsOf(parse(`func f {\n${text.join("\n")}\n}`), layoutReasons, layOutBlocks);
  }
  const diamond = (end) => ({
    entry: `${TEST} -> yes, no`,
    yes: `${WORK}; jump -> end`,
    no: `${WORK}; jump -> end`,
    end,
  });

  test.each([
    [{ entry: `${TEST} -> a, b`, a: "jump -> b", b: "return" }, /a branch needs two targets/],
    [
      { entry: `${TEST} -> bad, ok`, bad: "call @_fail clobbers caller-saved; unreachable", ok: "return" },
      /bad only leads to a trap/,
    ],
    [diamond(`${`${WORK}; `.repeat(6)}return`), /gets no copy of it: that has 7 instructions/],
  ])("%j", (blocks, reason) => expect(refusals(blocks)).toMatch(reason));

  test("speaks only of the jumps that are left", () => {
    expect(refusals(diamond("return"))).not.toMatch(/to end/);
    const turned = {
      entry: "jump -> test",
      test: `${TEST} -> body, done`,
      body: `${WORK}; jump -> test`,
      done: "return",
    };
    expect(refusals(turned)).toMatch(/test jumps to body: the loop was turned/);
    expect(refusals(turned)).not.toMatch(/body jumps back/);
  });
});

describe("peephole", () => {
  test.each([
    [
      "s0 = move rax; rax = const 1; rcx = move s0",
      "rax rcx s0",
      /spill-reload fails.*`rax\(rax\) = const 1` overwrites rax/,
    ],
    ["rax = move rcx; rdx = add rax, 1", "rax rdx", /forward fails.*rax is read again later/],
    ["rax = move rcx; rsi = add rax, 2; rdx = add rax, 1", "rsi rdx", /rax is also read by `rsi/],
    ["rax = move s0; s1 = move rax", "s1", /two operands in memory/],
    ["rax = move s0; mov [rax].int, 1", "rcx", /with stack:0 for rax, rax is not in a register/],
    ["rax = mov [rsi]", "rcx", /nothing reads its result, but it may also trap/],
    ["mov [rsi].int, rax; rcx = mov [rsi + 8].int", "rcx", /addresses are not written alike/],
    ["rax = const 5000000000; s0 = move rax", "s0", /no single instruction stores/],
    ["rax:rax = call @g clobbers caller-saved; rbp = move rax", "rbp", /call does more than compute one result/],
    ["rax = move rcx", "rax", /stays: its result is read later/],
  ])("%s", (code, live, reason) => {
    expect(refusalsOf(allocated(code, live), peepholeReasons(X86), peephole)).toMatch(reason);
  });

  test("answers about a line", async () => {
    const text = program("x: int = n + 3", "return x + 4 * k");
    expect(await whyNot(text, "peephole line 4")).toMatch(/none is here/);
    expect(await whyNot(text, "peephole line 4", { regalloc: "spill-all" })).toMatch(/does act here/);
  });
});
