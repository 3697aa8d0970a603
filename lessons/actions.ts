// Runs the lines of a setup block, and those that judge a student's program.
import { UserError } from "../compiler/core/errors.ts";
import type { SessionDriver } from "./driver.ts";
import { type Action, atLine } from "./lesson.ts";
import { nextStep } from "./questions/events.ts";
import { pose } from "./questions/table.ts";

/** The file's own error is what the page is about. Any other, such as a missing file, is the author's. */
async function loadRejected(driver: SessionDriver, command: string): Promise<void> {
  try {
    await driver.run(command);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    await driver.run(":error").catch(() => Promise.reject(error));
  }
}

/** `quiet` skips `show` lines, for the pages that are replayed on the way to another. */
export async function perform(
  driver: SessionDriver,
  path: string,
  actions: readonly Action[],
  quiet = false,
): Promise<void> {
  for (const [index, action] of actions.entries()) {
    const { verb, text } = action;
    await atLine(path, action, async () => {
      const isToBeRejected = text.startsWith(":load ") && actions[index + 1]?.text === ":error";
      if (verb === "command") await (isToBeRejected ? loadRejected(driver, text) : driver.run(text));
      if (verb === "show" && !quiet) await driver.run(text, true);
      if (verb !== "until" && verb !== "through") return;
      const steps = (await nextStep(driver, text)).distance - (verb === "until" ? 1 : 0);
      if (steps > 0) await driver.run(`:step ${steps}`);
    });
  }
}

const RELATIONS: Readonly<Record<string, readonly [string, (found: number, wanted: number) => boolean]>> = {
  "=": ["exactly", (found, wanted) => found === wanted],
  ">=": ["at least", (found, wanted) => found >= wanted],
  "<=": ["at most", (found, wanted) => found <= wanted],
  ">": ["more than", (found, wanted) => found > wanted],
  "<": ["fewer than", (found, wanted) => found < wanted],
};

export interface ClaimResult {
  readonly holds: boolean;
  readonly found: string;
  readonly wanted: string;
  /** What was counted, where the question can list it. */
  readonly instances?: readonly string[];
}

/** Tests `count phi = 2` or `frontier then.2 = end.2`. Against a number, a set counts as its size. */
export async function testClaim(driver: SessionDriver, claim: string): Promise<ClaimResult> {
  const [, asked, sign, value] = /^(.+)\s(=|>=|<=|>|<)\s+(.+)$/.exec(claim) ?? [];
  if (asked === undefined) throw new UserError("a claim is a question, a sign and an answer, as in: count phi = 2");
  const question = await pose(driver, asked);
  const [relation, compare] = RELATIONS[sign];
  const { amount } = question;
  if (amount !== undefined && /^-?\d+$/.test(value))
    return {
      holds: compare(amount, Number(value)),
      found: String(amount),
      wanted: `${relation} ${value}`,
      instances: question.instances,
    };
  if (sign !== "=") throw new UserError(`${sign} compares numbers, not ${question.solution} and ${value}`);
  return { holds: (await question.whyWrong(value)) === null, found: question.solution, wanted: value };
}
