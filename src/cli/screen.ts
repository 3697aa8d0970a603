// Hands a session to the full screen.
import { unwatchFile, watchFile } from "node:fs";
import type { Model, Response } from "../../tui/model.ts";
import { runApp } from "../../tui/screen/app.ts";
import { EXIT } from "../failure.ts";
import { complete, execute, type Result } from "../session/execute.ts";
import { History } from "../session/history.ts";
import { sourceOf } from "../session/looking.ts";
import { sceneOf } from "../session/scene.ts";
import type { Session } from "../session/session.ts";
import type { CliContext } from "./flags.ts";
import { usesColour } from "./output.ts";

/** Polling, unlike a watch on the file, survives editors that save by renaming. */
const POLL_MILLISECONDS = 250;

function responseOf(session: Session, { ok, message = [], pane, report, quit }: Result): Response {
  return {
    ok,
    message,
    pane: report ?? (pane === undefined ? null : sourceOf(session, pane)),
    transient: report !== undefined,
    quit: quit === true,
  };
}

export function modelOf(session: Session, history: Model["history"]): Model {
  let watched: string | null = null;
  let onSave: (() => void) | null = null;
  function followFile(): void {
    const wanted = onSave && session.path;
    if (wanted === watched) return;
    if (watched !== null) unwatchFile(watched);
    watched = wanted;
    // An editor that saves by renaming leaves a moment with no file.
    if (wanted !== null)
      watchFile(wanted, { interval: POLL_MILLISECONDS, persistent: false }, (file) => file.size > 0 && onSave?.());
  }

  return {
    history,
    scene: () => sceneOf(session),
    complete: (text) => complete(session, text),
    async enter(text, task) {
      session.canvas = task.canvas;
      const isWelcome = text.trim() === "" && !session.debuggee && !session.companion && session.unfinished === null;
      const result = await execute(session, isWelcome ? ":demo" : text, task);
      followFile();
      return responseOf(session, result);
    },
    cancelInput() {
      const wasUnfinished = session.unfinished !== null;
      session.unfinished = null;
      return wasUnfinished;
    },
    watch(enter) {
      onSave = () => enter(":reload");
      followFile();
      return () => {
        onSave = null;
        followFile();
      };
    },
  };
}

export async function runScreen(session: Session, first: Result | null, { ascii }: CliContext): Promise<number> {
  await runApp(modelOf(session, new History()), {
    ascii,
    colour: usesColour(),
    opening: first && responseOf(session, first),
  });
  return EXIT.fine;
}
