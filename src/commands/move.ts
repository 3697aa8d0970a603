// Moving through the compilation, in both directions.
import { UserError } from "../../compiler/core/errors.ts";
import { line, styled } from "../../tui/views/view.ts";
import { countIn, wordsIn } from "../session/arguments.ts";
import { nextHit } from "../session/breakpoints.ts";
import type { Debuggee } from "../session/debuggee.ts";
import { narrate, placeOf } from "../session/narration.ts";
import type { Reply } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import type { Work } from "../session/work.ts";
import type { Command } from "./command.ts";
import { loadFile } from "./load.ts";

/** Tells where the user has arrived. */
export function arrival(debuggee: Debuggee, remark = ""): Reply {
  const { phase, explanation } = debuggee.moment;
  const message = [line(styled("accent", remark && `${remark} `), narrate(debuggee))];
  return { heading: placeOf(debuggee), message, data: { phase, kind: explanation?.kind ?? null } };
}

type Move = (debuggee: Debuggee, argument: string, work: Work, session: Session) => Promise<unknown>;

/** A move may return a remark to go before the narration. */
function movement(command: Omit<Command, "run">, move: Move): Command {
  async function run(session: Session, argument: string, work: Work): Promise<Reply> {
    const remark = await move(session.loaded, argument, work, session);
    session.mode = null;
    return arrival(session.loaded, typeof remark === "string" ? remark : "");
  }
  return { ...command, run };
}

function finishPass(debuggee: Debuggee, work: Work): Promise<void> {
  return debuggee.goToEndOf(Math.min(debuggee.lastFinished + 1, debuggee.timeline.lastStage), work);
}

async function runToBreakpoint(session: Session, direction: 1 | -1, work: Work): Promise<string> {
  const debuggee = session.loaded;
  const hit = await nextHit(debuggee, session.breakpoints, direction, work);
  if (hit) {
    await debuggee.goTo(hit.point, work, hit.fn);
    return `${hit.breakpoint.on === "value" ? "Watch" : "Breakpoint"} ${hit.breakpoint.id}.`;
  }
  if (direction < 0) await debuggee.goTo({ stage: 0, step: 0 }, work);
  else if (debuggee.error) await debuggee.goToError(work);
  else await debuggee.goToEndOf(debuggee.timeline.lastStage, work);
  return session.breakpoints.length > 0 ? "No breakpoint was hit." : "";
}

export function stageNames(session: Session): string[] {
  return session.debuggee?.timeline.stages.map((stage) => stage.name) ?? [];
}

export const MOVE_COMMANDS: readonly Command[] = [
  movement(
    { name: "step", group: "Move", usage: "[N]", summary: "take one decision of the algorithm, or N", repeats: true },
    // A mode that has run out ends here, where it began.
    async (debuggee, argument, work, { mode }) =>
      mode ? "Back in the compilation." : debuggee.stepForward(countIn(argument), work),
  ),
  movement({ name: "next", group: "Move", summary: "finish one pass", repeats: true }, (debuggee, _, work) =>
    finishPass(debuggee, work),
  ),
  movement(
    { name: "finish", group: "Move", summary: "run to the end of this pass, and sum it up" },
    (debuggee, _, work) => debuggee.goToEndOf(debuggee.point.stage, work),
  ),
  movement(
    { name: "continue", group: "Move", summary: "run to the next breakpoint, or to the end", repeats: true },
    (_, __, work, session) => runToBreakpoint(session, 1, work),
  ),
  movement(
    {
      name: "goto",
      group: "Move",
      usage: "PASS [STEP]",
      summary: "go to just after a pass, or to one of its steps",
      details: "It goes forwards or back, and ignores breakpoints. Step 0 is just before the pass.",
      complete: (session, words) => (words.length === 0 ? stageNames(session) : []),
    },
    (debuggee, argument, work) => {
      const [name, step, ...rest] = wordsIn(argument).filter((word) => word !== "step");
      if (name === undefined || rest.length > 0)
        throw new UserError(":goto needs a pass, as in :goto ssa or :goto ssa 7");
      const stage = debuggee.timeline.pipeline.indexOf(name);
      if (stage > debuggee.timeline.lastStage)
        return debuggee.goToError(work).then(() => `The compiler stops before ${name}.`);
      return step === undefined
        ? debuggee.goToEndOf(stage, work)
        : debuggee.goTo({ stage, step: step === "0" ? 0 : countIn(step) }, work);
    },
  ),
  {
    name: "error",
    group: "Move",
    summary: "go to the step that finds a program's error",
    details:
      "It is about the file that last failed to load, which takes the place of a good one. :back then shows what led to the error, and :reload reads the file again.",
    async run(session, _, work) {
      if (!session.rejected) throw new UserError("the front end has found no error in a program");
      session.adopt(session.rejected);
      await session.loaded.goToError(work);
      session.lastMovement = ":back";
      return arrival(session.loaded);
    },
  },
  movement({ name: "restart", group: "Move", summary: "go back to before the first pass" }, (debuggee, _, work) =>
    debuggee.goTo({ stage: 0, step: 0 }, work),
  ),
  movement(
    { name: "back", group: "Move back", usage: "[N]", summary: "take back one step, or N", repeats: true },
    (debuggee, argument, work) => debuggee.stepBack(countIn(argument), work),
  ),
  movement({ name: "prev", group: "Move back", summary: "take back one pass", repeats: true }, (debuggee, _, work) => {
    const { stage, step } = debuggee.point;
    return debuggee.goToStartOf(step === 0 ? Math.max(stage - 1, 0) : stage, work);
  }),
  movement(
    {
      name: "reverse-continue",
      group: "Move back",
      summary: "run back to the last breakpoint, or to the start",
      repeats: true,
    },
    (_, __, work, session) => runToBreakpoint(session, -1, work),
  ),
  {
    name: "demo",
    group: "Learn",
    summary: "load the gcd example and go to its first φ",
    async run(session, _, work) {
      await loadFile(session, "examples/gcd.xi", work);
      const debuggee = session.loaded;
      const hit = await nextHit(debuggee, [{ id: 0, on: "event", name: "phi", fn: "gcd" }], 1, work);
      if (hit) await debuggee.goTo(hit.point, work, hit.fn);
      session.lastMovement = ":step";
      return arrival(debuggee, "Your first φ; Enter takes the next step.");
    },
  },
];
