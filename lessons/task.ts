// Questions whose answer is a program or a plug-in. It is judged by compiling with it.
import { dirname, resolve } from "node:path";
import { UserError } from "../compiler/core/errors.ts";
import { perform, testClaim } from "./actions.ts";
import type { SessionDriver } from "./driver.ts";
import { type Action, atLine, type Exercise, splitFirstWord } from "./lesson.ts";
import type { Question } from "./questions/question.ts";

export const TASK_KINDS = ["program", "plugin"] as const;

/** An example that is no lesson's solution. */
const IDLE_PLUGIN = "my-pass";

export function taskOf({ question }: Exercise): (typeof TASK_KINDS)[number] | null {
  return TASK_KINDS.find((kind) => kind === splitFirstWord(question.text)[0]) ?? null;
}

export function poseTask(driver: SessionDriver, path: string, exercise: Exercise): Question {
  const task = taskOf(exercise) === "plugin" ? pluginTask(driver, path, exercise) : programTask(driver, path, exercise);
  return { ...task, prompt: null, why: "The compiler agrees." };
}

type Task = Omit<Question, "prompt" | "why">;

function programTask(driver: SessionDriver, path: string, { question, checks, solution }: Exercise): Task {
  const [, fn] = splitFirstWord(question.text);
  const task: Task = {
    form: "a function, or :answer FILE",
    solution: resolve(dirname(path), solution?.text ?? ""),
    wrongAnswer: `${fn || "idle"}() { }`,
    async whyWrong(answer) {
      await driver.submit(answer);
      if (fn !== "") await driver.run(`:fn ${fn}`);
      return firstFailure(driver, path, checks, () => `${driver.fn} has`);
    },
    hints: [
      "Type a whole function, such as f(x: int): int { return x }, and then an empty line. To change it, type it again.",
    ],
  };
  if (task.solution.endsWith(".xi")) return task;
  // Only Xi can be typed at the prompt.
  const hints = ["Write the whole program in a file. After an edit, give :answer FILE again."];
  return { ...task, form: ":answer FILE", wrongAnswer: driver.unit.source.path, hints };
}

/** The check and `:skip` run the solution unasked, so it is one of our examples and never the lesson's own code. */
function pluginTask(driver: SessionDriver, path: string, { checks, solution }: Exercise): Task {
  return {
    form: "the name of your plug-in's file",
    solution: driver.examplePlugin(solution?.text ?? ""),
    wrongAnswer: driver.examplePlugin(IDLE_PLUGIN),
    async whyWrong(answer) {
      await driver.plugIn(answer);
      return firstFailure(driver, path, checks, () => "your pass gives");
    },
    hints: [`${driver.examplePlugin(IDLE_PLUGIN)} is a plug-in to start from. After an edit, name your file again.`],
  };
}

async function firstFailure(
  driver: SessionDriver,
  path: string,
  checks: readonly Action[],
  subject: () => string,
): Promise<string | null> {
  for (const action of checks) {
    await perform(driver, path, [action]);
    if (action.verb !== "require") continue;
    const [, what, claim] = /^([^:]+):\s+(.+)$/.exec(action.text) ?? [];
    const { holds, found, wanted } = await atLine(path, action, () => {
      if (what === undefined) throw new UserError("a requirement names what it counts: require φs: count phi ssa = 2");
      return testClaim(driver, claim);
    });
    if (!holds) return `${what}: ${subject()} ${found}, and the task calls for ${wanted}.`;
  }
  return null;
}
