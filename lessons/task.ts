// Questions whose answer is a program or a plug-in. It is judged by compiling with it.
import { dirname, resolve } from "node:path";
import { UserError } from "../compiler/core/errors.ts";
import { CompileError } from "../compiler/core/source.ts";
import { listOf, shortened } from "../compiler/core/words.ts";
import { type ClaimResult, perform, testClaim } from "./actions.ts";
import type { ForbiddenLine, SessionDriver } from "./driver.ts";
import { type Action, atLine, type Exercise, splitFirstWord } from "./lesson.ts";
import { patternIn } from "./questions/predict.ts";
import type { Question } from "./questions/question.ts";

export const TASK_KINDS = ["program", "plugin"] as const;

/** An example that is no lesson's solution. */
const IDLE_PLUGIN = "my-pass";
/** These examples are wrong on purpose. A task that has one for its solution asks for a wrong pass. */
const UNSOUND_PLUGINS = ["halve", "forgetful"];
/** Kinds of question that do not count anything. */
const RESULT_KINDS = ["output", "value", "data"];
/** In characters, so that feedback keeps to its rows. */
const LONGEST_LIST = 130;
const LONGEST_FAULT = 250;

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
      const own = await driver.submit(answer);
      const isSolution = answer === task.solution;
      if (fn !== "" && !own.includes(fn) && !isSolution)
        return `The task asks for a function called ${fn}, and you have ${listOf(own)}.`;
      async function judge(name: string): Promise<Shortfall | null> {
        await driver.run(`:fn ${name}`);
        return firstShortfall(driver, path, checks, name, isSolution);
      }
      // A program may have helpers, so any of its functions will do. The one that comes closest gets the feedback.
      const candidates = fn === "" ? own : [fn];
      let closest = { name: "", met: -1 };
      for (const name of candidates) {
        if (name !== candidates[0]) await driver.submit(answer);
        const shortfall = await judge(name);
        if (shortfall === null || candidates.length === 1) return shortfall?.text ?? null;
        if (shortfall.met > closest.met) closest = { name, met: shortfall.met };
      }
      await driver.submit(answer);
      return (await judge(closest.name))?.text ?? null;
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
function pluginTask(driver: SessionDriver, path: string, { checks, solution: example }: Exercise): Task {
  const solution = driver.examplePlugin(example?.text ?? "");
  const forbidden = checks.flatMap(forbiddenBy);
  const onThePage = checks.filter((action) => forbiddenBy(action).length === 0);
  const isMeantToBeWrong = UNSOUND_PLUGINS.includes(example?.text ?? "");
  return {
    form: "the name of your plug-in's file",
    solution,
    wrongAnswer: driver.examplePlugin(IDLE_PLUGIN),
    async whyWrong(answer) {
      const { pass, fault } = await driver.plugIn(answer);
      if (fault !== null) return faultWords(fault);
      const shortfall = await firstShortfall(driver, path, onThePage, null, answer === solution);
      if (shortfall || isMeantToBeWrong) return shortfall?.text ?? null;
      // The page's commands may have changed the settings.
      const hasCommands = onThePage.some(({ verb }) => verb !== "require");
      if (hasCommands) await driver.plugIn(answer);
      const failure = await driver.tryPass(pass, forbidden);
      if (failure === null && hasCommands) await perform(driver, path, onThePage);
      return failure;
    },
    hints: [`${driver.examplePlugin(IDLE_PLUGIN)} is a plug-in to start from. After an edit, name your file again.`],
  };
}

/** For a pass that threw, or left invalid code, on the program that the panes show. */
export function faultWords(fault: string): string {
  // A long path would push the cause out of the rows for feedback.
  const brief = fault.replace(/\s+/g, " ").replace(/(?<=: )(?:[A-Za-z]:)?[^:]*[\\/](?=[^\\/:]+\.\w+:)/, "");
  return `On this program, ${shortened(brief, LONGEST_FAULT)}`;
}

/** Reads `require WHAT: nowhere /PATTERN/`. */
function forbiddenBy({ verb, text }: Action): ForbiddenLine[] {
  const [, what, pattern] = /^([^:]+):\s+nowhere\s+(.+)$/.exec(text) ?? [];
  return verb === "require" && what !== undefined ? [{ what, pattern: patternIn(pattern) }] : [];
}

interface Shortfall {
  /** How many of the checks come before the one that fails. */
  readonly met: number;
  readonly text: string;
}

/**
 * `fn` is the student's function, or null for a pass. A question that cannot be asked of the solution is the author's
 * mistake; of any other answer, it is a requirement that is not met.
 */
async function firstShortfall(
  driver: SessionDriver,
  path: string,
  checks: readonly Action[],
  fn: string | null,
  isSolution: boolean,
): Promise<Shortfall | null> {
  for (const [met, action] of checks.entries()) {
    await perform(driver, path, [action]);
    if (action.verb !== "require") continue;
    const text = await atLine(path, action, async () => {
      const [, what, claim] = /^([^:]+):\s+(.+)$/.exec(action.text) ?? [];
      if (what === undefined) throw new UserError("a requirement names what it counts: require φs: count phi ssa = 2");
      try {
        const result = await testClaim(driver, claim);
        return result.holds ? null : `${what}: ${contrast(fn, claim, result)}`;
      } catch (error) {
        if (isSolution || !(error instanceof UserError)) throw error;
        const problem = error instanceof CompileError ? error.diagnostics[0].message : error.message;
        return `${what}: this cannot be worked out for ${fn ?? "your pass"}: ${shortened(problem, LONGEST_LIST)}`;
      }
    });
    if (text !== null) return { met, text };
  }
  return null;
}

function contrast(fn: string | null, claim: string, { found, wanted, instances = [] }: ClaimResult): string {
  const isResult = RESULT_KINDS.includes(splitFirstWord(claim)[0]);
  const subject = fn === null ? "your pass gives" : `${fn} ${isResult ? "gives" : "has"}`;
  const listed = instances.length > 0 ? ` Found: ${shortened(instances.join("; "), LONGEST_LIST)}` : "";
  return `${subject} ${found}, and the task calls for ${isResult ? wanted.replace("exactly ", "") : wanted}.${listed}`;
}
