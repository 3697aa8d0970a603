import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Random } from "../../../compiler/core/random.ts";
import { commandNamed } from "../../../src/commands/table.ts";
import { example } from "../../support/examples.ts";
import { openExample } from "../../support/problems.ts";
import { openSession } from "../../support/session.ts";

const SUM = `use io
use conv
sum(k: int, n: int): int {
  s: int = 0
  while n > 0 { s = s + n * n; n = n - 1 }
  return s * k
}
main(args: int[][]) { println(unparseInt(sum(2, 100))) }
`;

/** Two cliques of four that share c and d. */
const CLIQUES = `registers 3
a -- b, c, d
b -- c, d
c -- d, e, f
d -- e, f
e -- f
cost c 1
cost d 9
`;

async function openSum(settings = {}) {
  const opened = await openSession(SUM, { level: "0", registers: "3", ...settings });
  await opened.type(":fn sum");
  return opened;
}

const namesOf = ({ data }) => data.open.options.map(({ name }) => name);

describe("on a graph", () => {
  test("it lists the nodes of low degree, and takes the step for the one chosen", async () => {
    const { type } = await openExample("george-appel.graph");
    const offer = await type(":choose");
    expect(offer.data.open).toMatchObject({ kind: "simplify", compiler: "f" });
    expect(offer.data.open.options).toContainEqual({ name: "h", aliases: [], weights: { degree: 2 } });
    expect(namesOf(offer)).toEqual(["g", "h", "f"]);
    const made = await type(":choose g");
    expect(made.text).toContain("You chose g; the compiler would choose f. g has 3 neighbours left");
    expect(made.position.step).toBe(offer.position.step + 1);
    expect(namesOf(await type(""))).toEqual(["k", "h", "f"]);
  });

  test.each([
    ["j", "j still has 5 neighbours: k, h, f, e and d"],
    ["g", "g is on the stack already"],
    ["c", "c has a move with d that is not settled"],
    ["zz", 'Nothing here is called "zz". You can choose k, h or f'],
  ])("%s is refused, and nothing changes", async (name, reason) => {
    const { type } = await openExample("george-appel.graph");
    const { position } = await type(":choose g");
    const refusal = await type(`:choose ${name}`);
    expect(refusal).toMatchObject({ ok: false, position });
    expect(refusal.text).toContain(reason);
    expect((await type(":choose")).data.choices).toEqual(["g"]);
  });

  test.each(["irc", "briggs"])("%s: a poor candidate leaves a dearer node uncoloured", async (regalloc) => {
    const { type } = await openSession(CLIQUES, { regalloc }, "cliques.graph");
    const { data, text } = await type(":choose d");
    expect(text).not.toContain("costs the least");
    expect(data.cost).toMatchObject({ verdict: "dearer", compiler: { spilled: ["c"], cost: 1 }, yours: { cost: 9 } });
    expect((await type(":finish", ":table")).data.colours).toMatchObject({ c: expect.any(Number), d: null });
  });

  test("several names are several choices, and one that is refused undoes them all", async () => {
    const { type } = await openExample("george-appel.graph");
    expect((await type(":choose h g j")).text).toContain("After h and g: j still has 4 neighbours");
    const { data } = await type(":choose g k");
    expect(data).toMatchObject({ chosen: ["g", "k"], choices: ["g", "k"], open: { kind: "simplify" } });
  });

  test("a node that is called off is chosen in quotes", async () => {
    const { type } = await openSession("registers 2\non -- off\n", {}, "switch.graph");
    expect((await type(':choose "off"')).data.choices).toEqual(["off"]);
    expect((await type(":choose off")).data).toMatchObject({ choices: [], dropped: 1 });
  });
});

describe("on a program", () => {
  test("a spill inside the loop costs more, and every run uses it", async () => {
    const { type } = await openSum();
    const plain = await type(":goto emit", ":run");
    expect(namesOf(await type(":goto regalloc 0", ":choose"))).toEqual(["k.1", "n.2", "s.2"]);
    const { data, text } = await type(":choose s");
    expect(text).toContain(
      "You chose s.2; the compiler would choose k.1. s.2 goes to the stack at 14 to make room for t1.",
    );
    const { yours, compiler, verdict } = data.cost;
    expect(verdict).toBe("dearer");
    expect(yours.weighted.loads).toBeGreaterThan(5 * compiler.weighted.loads);
    expect(compiler.executed.stores).toBe(plain.data.stores);
    const played = await type(":goto emit", ":run");
    expect(played.data).toMatchObject({ stdout: plain.data.stdout, ...yours.executed });
    expect(played.data.stores).toBeGreaterThanOrEqual(100);
    expect((await type(":compare")).data.agree).toBe(true);
    expect((await type(":choose")).data).toMatchObject({ open: null, choices: ["s.2"], cost: data.cost });
    expect((await type(":choose off", ":run")).data).toEqual(plain.data);
  });

  test("going back replays the choice, and what is worked out later sees it too", async () => {
    const { type } = await openSum();
    await type(":choose s.2");
    expect((await type(":back 3", ":step 3")).text).toContain("You chose s.2");
    const { intervals } = (await type(":finish", ":intervals")).data;
    expect(intervals.filter(({ location }) => /stack/.test(location)).map(({ value }) => value)).toContain("s.2");
    expect((await type(":why not regalloc s.2")).text).toContain("You chose s.2");
  });

  test("a value that is not in the way is refused, with what the scan knows of it", async () => {
    const { type } = await openSum();
    expect((await type(":choose t1")).text).toMatch(/t1 is written by this very instruction, the imul at 14/);
    expect((await type(":choose n.1")).text).toContain("n.1 ended at");
    expect((await type(":choose t2")).text).toContain("t2 holds no register yet");
  });

  test("an operand that must be in a register cannot be spilled", async () => {
    const text = "f(a: int, b: int, c: int, d: int): int { return (a - b) * (c - d) - a * b * c * d }";
    for (const regalloc of ["linear", "poletto"]) {
      const { type } = await openSession(text, { level: "0", registers: "3", regalloc, target: "aarch64" });
      const reasons = [];
      for (let { data } = await type(":choose"); data.open; { data } = await type(":step", ":choose"))
        reasons.push(...data.open.illegal.map(({ reason }) => reason));
      expect(reasons.join("\n"), regalloc).toMatch(/\w is read by this very instruction/);
    }
  });

  test("without a main, only the estimate is given", async () => {
    const { type } = await openSession(SUM.replace(/^main.*/m, ""), { level: "0", registers: "3" });
    const { data, text } = await type(":choose n.2");
    expect(data.cost).toMatchObject({ verdict: "dearer", yours: { executed: null } });
    expect(text).not.toContain("A run");
  });

  test.each([
    ["linear", "x86-64"],
    ["poletto", "aarch64"],
    ["irc", "x86-64"],
    ["briggs", "aarch64"],
  ])("%s on %s: random choices leave the output as it was", async (regalloc, target) => {
    const { type } = await openSession(example("spill.xi"), { level: "0", registers: "4", regalloc, target });
    const { stdout } = (await type(":fn mix", ":run")).data;
    const random = new Random(17);
    let offer = await type(":choose");
    for (let left = 12; left > 0 && offer.data.open; left--)
      offer = await type(`:choose ${random.pick(namesOf(offer))}`, ":choose");
    expect(offer.data.choices.length).toBeGreaterThan(3);
    expect((await type(":goto emit", ":run")).data.stdout).toBe(stdout);
  });
});

describe("choices that no longer apply", () => {
  test("choosing anew replaces those from there on, and choosing the same keeps them", async () => {
    const { type } = await openExample("george-appel.graph");
    await type(":choose h", ":choose g", ":choose k");
    expect((await type(":back 2", ":choose")).text).toContain("your earlier choice, g");
    expect((await type(":choose g")).data).toMatchObject({ choices: ["h", "g", "k"], dropped: 0 });
    const { text, data } = await type(":back", ":choose f");
    expect(text).toContain("This replaces 2 choices");
    expect(data.choices).toEqual(["h", "f"]);
  });

  test.each([":set registers 4", ":enable dce", ":load gcd", "twice(x: int): int { return x + x }"])(
    "%s drops them, and says so once",
    async (command) => {
      const { session, type } = await openSum();
      expect((await type(":choose s.2", command)).text).toContain("Dropped your 1 choice");
      expect(session.loaded.timeline.pipeline.options.overrides).toEqual([]);
      expect((await type(":step")).text).not.toContain("Dropped");
    },
  );

  test("only an edit that compiles makes :reload drop them", async () => {
    const path = join(mkdtempSync(join(tmpdir(), "choose-")), "sum.xi");
    writeFileSync(path, SUM);
    const { type } = await openSession(null, { level: "0", registers: "3" });
    await type(`:load ${path}`, ":fn sum", ":choose s.2", ":set max-seconds 5", "sum(1, 2)");
    expect((await type(":reload")).text).toContain("You chose s.2");
    writeFileSync(path, `${SUM}}`);
    expect((await type(":reload", ":choose")).data.choices).toEqual(["s.2"]);
    writeFileSync(path, SUM.replace("n * n", "n * k"));
    expect((await type(":reload")).text).toContain("Dropped your 1 choice");
  });

  test(":versus and :ablate measure the compiler's own, and leave yours", async () => {
    const { type } = await openSum();
    const measure = async () => [(await type(":versus regalloc linear irc")).data, (await type(":ablate")).data];
    await type(":enable dce");
    const plain = await measure();
    await type(":choose s.2");
    expect(await measure()).toEqual(plain);
    expect((await type(":choose")).data.choices).toEqual(["s.2"]);
  });
});

test("it says what is missing where nothing can be chosen", async () => {
  expect((await (await openSum({ regalloc: "local" })).type(":choose")).text).toContain(
    "local leaves no choice to you",
  );
  expect((await (await openExample("abb.regex")).type(":choose")).text).toContain("needs a program or an interference");
  const { type } = await openSum({ registers: "all" });
  expect((await type(":choose")).text).toContain("no choice left to make");
  expect((await type(":choose s")).text).toContain(":goto regalloc 0");
});

test("it takes no short form from another command", () => {
  expect([":con", ":cf", ":com", ":ch"].map((word) => commandNamed(word.slice(1)).name)).toEqual([
    "continue",
    "cfg",
    "compare",
    "choose",
  ]);
});
