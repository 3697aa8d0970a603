import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ANALYSES } from "../../compiler/pipeline/analyses.ts";
import { complete, execute } from "../../src/commands/execute.ts";
import { PANES } from "../../src/session/panes.ts";
import { compile } from "../support/compile.ts";
import { example } from "../support/examples.ts";
import { openSession } from "../support/session.ts";

const GCD = example("gcd.xi");
const SPIN = "main(args: int[][]) { i: int = 0; while true i = i + 1 }";

describe("moving", () => {
  test("any walk of moves ends on the same views as going straight there", async () => {
    const count = fc.integer({ min: 1, max: 40 });
    const move = fc.oneof(
      count.map((n) => `:step ${n}`),
      count.map((n) => `:back ${n}`),
      fc.constantFrom(":next", ":prev", ":finish", ":continue", ":reverse-continue", ":fn gcd", ":fn main", ":ir"),
      fc
        .constantFrom("lower 3", "cfg 2", "ssa 9", "gvn", "isel 4", "intervals 2", "regalloc 5", "emit")
        .map((at) => `:goto ${at}`),
    );
    async function views({ type }) {
      const texts = [];
      for (const { name } of PANES) texts.push((await type(`:${name}`)).text);
      return texts;
    }
    const settings = fc.constantFrom({}, { level: "2" }, { registers: "3", regalloc: "irc" });
    const property = fc.asyncProperty(
      fc.array(move, { minLength: 4, maxLength: 14 }),
      settings,
      async (moves, chosen) => {
        const [walked, direct] = [await openSession(GCD, chosen), await openSession(GCD, chosen)];
        const { position } = await walked.type(":break phi", ":break regalloc", ...moves);
        expect(
          (await direct.type(`:fn ${position.function}`, `:goto ${position.pass} ${position.step}`)).position,
        ).toEqual(position);
        expect(await views(walked)).toEqual(await views(direct));
      },
    );
    await fc.assert(property, { seed: 4120, numRuns: 20 });
  });

  test("a step back undoes a step, across passes too", async () => {
    const { type } = await openSession(GCD);
    for (const start of [[":restart"], [":goto dominators"], [":break isel", ":continue"]]) {
      const { position } = await type(...start);
      expect((await type(":step 30", ":back 30")).position).toEqual(position);
      expect((await type(":next", ":prev")).position).toEqual(position);
    }
  });

  test("stepping gives the assembly that a plain build does", async () => {
    const { session, type } = await openSession(GCD, { level: "2" });
    await type(":step 100", ":back 7", ":continue");
    expect(session.loaded.moment.unit.assembly.text).toBe(compile(GCD, { level: 2, at: "emit" }).assembly.text);
  });

  test("an empty line repeats the last movement, and :finish sums a pass up", async () => {
    const { type } = await openSession(GCD);
    expect((await type(":fn gcd", ":goto ssa 1", ":step 2", ":ir", "")).position).toEqual({
      pass: "ssa",
      function: "gcd",
      step: 5,
    });
    expect((await type(":finish")).text).toContain("φs placed: 4");
  });
});

describe("stopping", () => {
  test("before a pass, in a function, in both directions", async () => {
    const { type } = await openSession(GCD);
    const stop = { pass: "ssa", function: "gcd", step: 0 };
    expect((await type(":break ssa in gcd", ":break regalloc", ":continue")).position).toEqual(stop);
    expect((await type(":continue")).position.pass).toBe("regalloc");
    expect((await type(":reverse-continue")).position).toEqual(stop);
    expect((await type(":delete 2", ":continue")).position.pass).toBe("emit");
  });

  test("at each event of a kind, in another function if the one in focus has none", async () => {
    const { type } = await openSession("f(n: int): int { while n > 9 n = n - 9; return n } main(args: int[][]) { }");
    const hit = await type(":break phi", ":continue");
    expect([hit.position.function, hit.data.kind]).toEqual(["f", "phi"]);
    expect((await type(":continue")).text).toContain("No breakpoint was hit");
  });

  test("at a kind of step that is also the name of another language's pass", async () => {
    const { type } = await openSession(example("licm.xi"));
    expect(await type(":break hoist", ":continue")).toMatchObject({
      position: { pass: "licm" },
      data: { kind: "hoist" },
    });
  });

  test("when something happens to a value", async () => {
    const { type } = await openSession(GCD, { level: "0" });
    expect((await type(":watch sum.3", ":continue")).text).toContain("new version, sum.3");
    expect((await type(":watch sun.3")).text).toContain("Did you mean sum.3?");
  });

  test("changing an option keeps the breakpoints and the place", async () => {
    const { type } = await openSession(GCD);
    const { position } = await type(":fn gcd", ":break isel", ":goto ssa 4");
    expect((await type(":set ssa minimal")).position).toEqual(position);
    expect((await type(":set ssa minmal")).text).toContain("Did you mean minimal?");
    expect((await type(":goto gvn", ":disable gvn")).position.pass).toBe("copyprop");
    expect((await type(":continue")).position).toMatchObject({ pass: "isel", step: 0 });
  });
});

describe("asking", () => {
  test("why tells a value's story from its line to its register, with steps that can be visited", async () => {
    const { type } = await openSession(GCD, { level: "0" });
    const { text, data } = await type(":why sum.3");
    expect(text).toMatch(/^line 17 +sum = sum \+ gcd\(n, 12\)/);
    expect(data.ending).toMatch(/sum.3 lives in r\w+/);
    const { pass, events } = data.chapters.find((chapter) => chapter.pass === "regalloc");
    expect((await type(`:goto ${pass} ${events[0].step}`)).text).toContain(events[0].words);
  });

  test("why and watch tell of what was done to machine code, too", async () => {
    const { type } = await openSession(GCD, { level: "0" });
    expect((await type(":why sum.3")).text).toMatch(/^ +placed in r\w+$/m);
    const { text, position } = await type(":goto intervals", ":watch sum.3", ":continue");
    expect([position.pass, text]).toEqual(["regalloc", expect.stringMatching(/Watch 1\. sum\.3 .* gets r\w+/)]);
  });

  test("a snapshot brings back the program, the settings, the breakpoints and the place", async () => {
    const { session, type } = await openSession(GCD);
    const { position } = await type(":fn gcd", ":break phi", ":goto ssa 3");
    const snapshot = session.snapshot();
    await type(":next", ":delete", ":set level 2", ":load examples/sccp.xi");
    session.restore(snapshot);
    expect((await type(":break")).position).toEqual(position);
    expect([session.file.text, session.config.options.level, session.breakpoints.length]).toEqual([GCD, 1, 1]);
  });

  test("why tells of a value that is gone, and of a line", async () => {
    const { type } = await openSession(GCD, { passes: "copyprop" });
    expect((await type(":why sum.1")).data.ending).toBe("sum.1 is gone after copyprop. 0 took its place.");
    expect((await type(":why line 8")).data.code.join()).toContain("sub");
    expect((await type(":why line 1")).text).toContain("No code comes from this line");
    expect((await type(":why a.2")).text).toContain("try :fn gcd");
  });

  test.each(ANALYSES.map(({ name }) => name))(
    "explain %s steps both ways, and leaves the compilation where it was",
    async (name) => {
      const { type } = await openSession(example("licm.xi"));
      const { position } = await type(`:fn ${/^(\w+)\(/m.exec(example("licm.xi"))[1]}`, ":goto ssa");
      const first = await type(`:explain ${name}`);
      expect(first.data).toMatchObject({ analysis: name, step: 1 });
      expect((await type(":step 3", ":back 3")).text).toBe(first.text);
      expect((await type(":finish", ":step")).position).toEqual(position);
    },
  );
});

describe("running", () => {
  test("limits stop a program that never ends, and leave a comparison undecided", async () => {
    const { type } = await openSession(SPIN, { "max-instructions": "100k" });
    expect((await type(":run")).text).toContain("limit of 100k instructions; the setting max-instructions raises it");
    expect(await type(":compare")).toMatchObject({ status: 5, data: { agree: false, verdict: "undecided" } });
  });

  test("a program that eats memory traps", async () => {
    const { type } = await openSession("main(args: int[][]) { a: int[] = {1}; while length(a) > 0 a = a + a }", {
      "max-memory": "4M",
    });
    expect((await type(":run")).data.trap).toBe("out of memory");
  });

  test("input and arguments reach the program, and a trap names its line", async () => {
    const { type } = await openSession(
      "use io\nmain(args: int[][]) {\n println(readln() + args[1])\n println(args[5]) }",
    );
    const { data, text } = await type(":input hello", ':run " and you"');
    expect(data).toMatchObject({ stdout: "hello and you\n", trap: "array index out of bounds" });
    expect(text).toContain("line 4: array index out of bounds (index 5, length 2)");
  });

  test("compare finds the first stage that a bug changes", async () => {
    const program =
      "use io use conv main(args: int[][]) { a: int = length(args); b: int = a * 5; print(unparseInt((a - b) * (b - a))) }";
    const { type } = await openSession(program, { bug: "commute-sub" });
    const buggy = await type(":compare");
    expect(buggy.data.stages.find(({ verdict }) => verdict === "differ").pass).toBe("gvn");
    expect((await type(":next")).text).toContain("[bug: commute-sub]");
  });

  test("interrupted work leaves the session where it was", async () => {
    const { session, type } = await openSession(GCD);
    const result = await execute(session, ":continue", { signal: AbortSignal.abort() });
    expect([result.ok, session.loaded.point]).toEqual([false, { stage: 0, step: 0 }]);
    expect((await type(":continue")).position.pass).toBe("emit");
  });
});

describe("commands", () => {
  test.each([
    [":stpe", "Did you mean :step?"],
    [":s", "is ambiguous"],
    [":step x", "expected a number"],
    [":goto sas", "Did you mean ssa?"],
    [":fn gdc", "Did you mean gcd?"],
    [":break spil", "Did you mean spill?"],
    [":next 3", "takes no argument"],
    [":load /no/such.xi", "no such file"],
    [":set registers 2", "from 3 up"],
  ])("%s fails, and says why", async (line, why) => {
    const { type } = await openSession(GCD);
    const { ok, text, position } = await type(":goto ssa", line);
    expect([ok, position.pass]).toEqual([false, "ssa"]);
    expect(text).toContain(why);
  });

  test("Tab completes commands, passes, functions, values and files", async () => {
    const { session, type } = await openSession(GCD);
    await type(":goto ssa");
    const offers = (text) => complete(session, text).candidates;
    expect(offers(":cont")).toEqual([":continue"]);
    expect(offers(":go rega")).toEqual(["regalloc"]);
    expect(offers(":break ssa in g")).toEqual(["gcd"]);
    expect(offers(":why sum")).toEqual(["sum.1", "sum.2", "sum.3"]);
    expect(offers(":load examples/gc")).toEqual(["examples/gcd.xi"]);
  });

  test("any line gets an answer, never a fault", async () => {
    const { session, type } = await openSession(GCD);
    const names = complete(session, ":").candidates.filter(
      (name) => !/export|native|compare|ablate|lesson|practice/.test(name),
    );
    const word = fc.oneof(
      fc.string({ maxLength: 6 }),
      fc.constantFrom("ssa", "gcd", "in", "line", "7", "0", "-1", "a.2", "constructor", "__proto__"),
    );
    const line = fc
      .tuple(fc.constantFrom(...names), fc.array(word, { maxLength: 3 }))
      .map(([name, words]) => [name, ...words].join(" "));
    const property = fc.asyncProperty(line, async (text) => {
      expect((await type(text)).text).not.toContain("internal error");
    });
    await fc.assert(property, { seed: 4120, numRuns: 400 });
  });
});
