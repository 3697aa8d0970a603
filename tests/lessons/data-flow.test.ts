import { expect, test } from "vitest";
import { NO_REASON } from "../../lessons/questions/open-key.ts";
import { asked } from "./support.ts";

// entry → while.1 → body.1 → (then.2 →) end.2 → while.1, and while.1 → done.1.
const SUM = `sum(n: int, k: int): int {
  s: int = n * k
  while n > 0 {
    if s > 9 { s = n * k }
    n = n - 1
  }
  return s + k
}
`;

const ask = (question, ...setup) =>
  asked([question, "ask Well?"], [":load sum.xi", ":goto cfg", ...setup], { "sum.xi": SUM });

// Each row: the question, its setup, right answers worked out from the program, and wrong ones with their reasons.
const CASES = [
  [
    "cell transfer[block=end.2] Liveness end.2 LiveIn",
    [":explain liveness"],
    ["n", "LiveIn(end.2) = {n}"],
    {
      "n s": "end.2 does not read it, and so far it is not live at the top of while.1, the only successor",
      none: "A value that you left out is live at the top of end.2: end.2 reads it before any assignment",
      "n q": "q is never live between blocks",
    },
  ],
  [
    "cell transfer[block=end.2] Liveness entry",
    [":explain liveness"],
    ["none"],
    { n: "entry still waits for its turn" },
  ],
  [
    "cell settled Liveness end.2 LiveOut",
    [":explain liveness"],
    ["k n s", "S, N and K."],
    { "n s": "done.1 reads it before any assignment to it, and end.2 → while.1 → done.1 leads to that without" },
  ],
  [
    "cell settled Liveness then.2 LiveIn",
    [":explain liveness"],
    ["n k"],
    { "n k s": "s is not live at the top of then.2: then.2 assigns it before any use" },
  ],
  [
    "cell transfer[block=while.1] Available while.1 AvIn",
    [":explain available"],
    ["n * k", "k*n"],
    { "n*k s+k": "s + k is not available at the top of while.1: it is not available at the bottom of entry, a pred" },
  ],
  [
    "cell settled Available while.1 AvIn",
    [":explain available"],
    ["{}"],
    {
      "n * k": "end.2 assigns an operand of it, without computing it afterwards, and end.2 → while.1 gets there",
      "s + k": "entry → while.1 gets there without computing it",
      s: "s is no expression",
      "n > 0": "The test in a br does not count",
    },
  ],
  [
    "cell settled Anticipated while.1 AntOut",
    [":explain anticipated"],
    ["none"],
    { "n * k": "while.1 → done.1 goes from there to the end without computing it" },
  ],
  [
    "cell settled Reaching end.2 ReachOut",
    [":explain reaching"],
    ["k@param s@entry s@then.2 n@end.2", "n@end, s in then2, s@entry, k@param"],
    {
      "n@param": "n@param does not reach the bottom of end.2: end.2 assigns its variable again",
      "k@param s@entry n@end": "then.2 makes it, and then.2 → end.2 gets there without assigning its variable",
      s: "s is no definition here",
    },
  ],
  [
    "cell round Gen end.2 Kill",
    [":explain reaching"],
    ["n@param"],
    { "s@entry": "s@entry is not in Kill(end.2): end.2 does not assign its variable" },
  ],
  [
    "cell settled Dominators end.2 Dom",
    [":set dominators iterative", ":explain dominators"],
    ["entry while.1 body.1 end.2"],
    { "then.2": "then.2 is not in Dom(end.2): entry → while.1 → body.1 → end.2 gets there" },
  ],
];

test.each(CASES)("%s", async (question, setup, rights, wrongs) => {
  const { type } = await ask(question, ...setup);
  for (const [answer, reason] of Object.entries(wrongs))
    expect(await type(`:answer ${answer}`)).toMatchObject({
      data: { correct: false },
      text: expect.stringContaining(reason),
    });
  for (const right of rights) expect((await type(":lesson restart", `:answer ${right}`)).data.correct).toBe(true);
});

test("a φ's argument is live on its edge, and a name needs its version", async () => {
  const { type } = await ask("cell settled Liveness then.2 LiveOut", ":goto ssa", ":explain liveness");
  expect((await type("k.1 n.2")).text).toContain("a φ reads it on the edge then.2 → end.2");
  expect((await type("k")).text).toContain("with its dot and number");
});

test.each([
  ["liveness", "Liveness", "LiveIn"],
  ["reaching", "Reaching", "ReachOut"],
  ["available", "Available", "AvOut"],
  ["anticipated", "Anticipated", "AntIn"],
  ["faint", "Faint", "FaintIn"],
])("in %s, a set that has just been worked out has a reason for each fact", async (analysis, title, column) => {
  for (const step of ["transfer[block=body.1]", "settled"]) {
    const { type, session } = await ask(`cell ${step} ${title} body.1 ${column}`, `:explain ${analysis}`);
    const { likelyWrong } = session.lesson.player.question;
    expect(likelyWrong.length).toBeGreaterThan(2);
    for (const wrong of likelyWrong) {
      const { text } = await type(`:answer ${wrong}`);
      expect(text).toMatch(/body\.1\)?: /);
      expect(text).not.toMatch(new RegExp(`${NO_REASON}|waits for its turn`));
    }
  }
});
