import { describe, expect, test } from "vitest";
import { machineLicmGuide } from "../../../../compiler/back/opt/machine-licm/machine-licm.explain.ts";
import { EVERYTHING, hoistMachineInvariants } from "../../../../compiler/back/opt/machine-licm/machine-licm.ts";
import { wideConstantsThatFit } from "../../../../compiler/back/opt/machine-licm/wide-constants.ts";
import { MachineEditor } from "../../../../compiler/machine/editor.ts";
import { stepsOf } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { run } from "../../../support/run.ts";
import { linesOf, parse, print, X86 } from "../regalloc/machine-text.ts";
import { built, walk } from "./support.ts";

function loopWith(body) {
  return `func f {
    entry:
      a:rdi, n:rsi, k:rdx = entry
      jump -> loop
    loop:
      i = φ(entry: 0, loop: i2)
      ${body.replaceAll("; ", "\n")}
      i2 = add i, 1
      cmp+j.lt i2, n:any -> loop, done
    done:
      return
    }`;
}

function hoisted(text, policyFor = () => EVERYTHING) {
  const fn = parse(text);
  const steps = walk(fn, machineLicmGuide, hoistMachineInvariants(new MachineEditor(fn, X86), policyFor(fn)));
  const reasons = steps.flatMap(({ event }) => event.reason ?? []);
  return { fn, reasons, pad: linesOf(fn, "entry").slice(1, -1) };
}

describe("licm=low", () => {
  test("hoists the paper's global, and what is computed from it", () => {
    const { pad } = hoisted(loopWith("t = mov [@g].global; u:tied = and t, k:any; mov [a + i*8].int, u"));
    expect(pad).toEqual(["t = mov [@g].global", "u:tied = and t, k:any"]);
  });

  test("hoists a check that comes first, and the load that it guards", () => {
    const { pad } = hoisted(loopWith("check k, [a - 8].length; t = mov [a + k*8].int"));
    expect(pad).toEqual(["check k, [a - 8].length", "t = mov [a + k*8].int"]);
  });

  test.each([
    ["guard", "check i, n:any; t = mov [a + k*8].int"],
    ["trap", "check i, n:any; check k, n:any"],
    ["trap", "call @g clobbers caller-saved; q:rax = check+div n:rax, k:late clobbers rdx"],
    ["stored", "t = mov [a].int; mov [a + i*8].int, t"],
    ["stored", "t = mov [@g].global; mov [i], t"],
    ["call", "t = mov [@g].global; call @h clobbers caller-saved"],
    ["copy", "t = const 7; call @h, t:rdi clobbers caller-saved"],
  ])("declines for the reason %s: %s", (reason, body) => {
    expect(hoisted(loopWith(body))).toMatchObject({ reasons: [reason], pad: [] });
  });

  test("hoists a length past checks, stores and calls", () => {
    const { pad } = hoisted(loopWith("check i, n:any; call @h clobbers caller-saved; t = mov [a - 8].length"));
    expect(pad).toEqual(["t = mov [a - 8].length"]);
  });

  test("makes a pad where two ways in meet, and goes on through the outer loop", () => {
    const { fn } = hoisted(`func f {
      entry:
        a:rdi, n:rsi = entry
        jump -> outer
      outer:
        j = φ(entry: 0, next: i2)
        cmp+j.lt j, 5 -> inner, other
      other:
        jump -> inner
      inner:
        i = φ(outer: j, other: 0, inner: i2)
        t = lea [a + n*8]
        u = lea [t + j]
        i2 = add i, u:any
        cmp+j.lt i2, n:any -> inner, next
      next:
        cmp+j.lt i2, 99 -> outer, done
      done:
        return
      }`);
    expect(print(fn)).toMatchInlineSnapshot(`
      "
      func f {
      entry:
        a:rdi, n:rsi = entry
        t = lea [a + n*8]
        jump -> outer
      outer:
        j = φ(entry: 0, next: i2)
        cmp+j.lt j, 5 -> pad.1, other
      other:
        jump -> pad.1
      pad.1:
        t1 = φ(outer: j, other: 0)
        u = lea [t + j]
        jump -> inner
      inner:
        i = φ(pad.1: t1, inner: i2)
        i2 = add i, u:any
        cmp+j.lt i2, n:any -> inner, next
      next:
        cmp+j.lt i2, 99 -> outer, done
      done:
        return
      }
      "
    `);
  });
});

describe("wide constants", () => {
  const product = (n, constant) => `c${n} = const ${constant}; h${n}:rdx = imulh c${n}:rax, i:any clobbers rax`;
  const body = loopWith([product(1, 2n ** 40n), product(2, 2n ** 41n), product(3, 2n ** 40n)].join("; "));
  const within = (registers) => hoisted(body, (fn) => wideConstantsThatFit(new MachineEditor(fn, X86), registers));

  test("leave the loop, and equal ones share a register", () => {
    const { fn, pad } = within(15);
    expect(pad).toEqual(["c1 = const 1099511627776", "c2 = const 2199023255552"]);
    expect(linesOf(fn, "loop")).toContain("h3:rdx = imulh c1:rax, i:any clobbers rax");
  });

  test("stay once the registers are used up", () => {
    expect(within(6)).toMatchObject({ pad: ["c1 = const 1099511627776"], reasons: ["registers"] });
  });

  test("are hoisted at -O2", () => {
    const text = "f(n: int): int { s: int = 1 while s < n { s = s + n % (s + 1) + s / 7 } return s }";
    const steps = stepsOf(text, "licm#3", { level: 2, roots: null });
    expect(steps.filter(({ kind }) => kind === "hoist")).toHaveLength(1);
  });
});

describe("licm=pressure", () => {
  const text = example("pressure.xi");
  const options = (settings) => ({ switched: { licm: true }, settings });
  const outcome = (settings) => run(built(text, options(settings)));
  const traffic = ({ counts }) => counts.loads + counts.stores;

  test("with registers to spare, keeps every hoist, and fewer instructions run", () => {
    const [low, pressure] = [outcome({ licm: "low" }), outcome({ licm: "pressure" })];
    expect(pressure).toEqual(low);
    expect(low.counts.instructions).toBeLessThan(run(built(text, {})).counts.instructions);
  });

  test.each(["linear", "irc", "chordal"])("under %s, takes back the hoists that spill", (regalloc) => {
    const settings = { regalloc, registers: "6" };
    const [low, pressure] = ["low", "pressure"].map((licm) => outcome({ ...settings, licm }));
    expect(pressure.stdout).toBe(low.stdout);
    expect(traffic(pressure)).toBeLessThan(traffic(low));
    const steps = stepsOf(text, "licm", { ...options({ ...settings, licm: "pressure" }), fn: "mix" });
    expect(steps.find(({ kind }) => kind === "take-back").words).toMatch(/sinks back into the loop at while/);
    expect(steps.at(-1).kind).toBe("fits");
  });
});
