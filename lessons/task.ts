// A question whose answer is a program. It is judged by compiling it.
import { dirname, resolve } from "node:path";
import { UserError } from "../compiler/errors.ts";
import { perform, testClaim } from "./actions.ts";
import type { Bench } from "./bench.ts";
import { atLine, type Exercise, headOf } from "./lesson.ts";
import type { Question } from "./questions/question.ts";

export function isTask({ question }: Exercise): boolean {
  return headOf(question.text)[0] === "program";
}

export function poseTask(bench: Bench, path: string, { question, trial, solution }: Exercise): Question {
  const [, fn] = headOf(question.text);
  async function objection(answer: string): Promise<string | null> {
    await bench.submit(answer);
    if (fn !== "") await bench.run(`:fn ${fn}`);
    for (const action of trial) {
      await perform(bench, path, [action]);
      if (action.verb !== "require") continue;
      const [, what, claim] = /^([^:]+):\s+(.+)$/.exec(action.text) ?? [];
      const { holds, found, wanted } = await atLine(path, action, () => {
        if (what === undefined)
          throw new UserError("a requirement names what it counts: require φs: count phi ssa = 2");
        return testClaim(bench, claim);
      });
      if (!holds) return `${what}: ${bench.fn} has ${found}, and the task calls for ${wanted}.`;
    }
    return null;
  }
  return {
    form: "a function, or :answer FILE",
    solution: resolve(dirname(path), solution?.text ?? ""),
    decoy: `${fn || "idle"}() { }`,
    objection,
    prompt: null,
    hints: [
      "Type a whole function, such as f(x: int): int { return x }, and then an empty line. To change it, type it again.",
    ],
    why: "The compiler agrees.",
  };
}
