// A session and its commands, as the full screen sees them.
import type { Model, Response } from "../../tui/model.ts";
import { FileError, readSource } from "../files.ts";
import { sourceOf } from "../session/pane-source.ts";
import type { Result } from "../session/reply.ts";
import { sceneOf } from "../session/scene.ts";
import type { Session } from "../session/session.ts";
import { complete, execute } from "./execute.ts";

export function responseOf(session: Session, { ok, message = [], pane, report, quit }: Result): Response {
  return {
    ok,
    message,
    pane: report ?? (pane === undefined ? null : sourceOf(session, pane)),
    transient: report !== undefined,
    quit: quit === true,
  };
}

/** Also if the file cannot be read, so that `:reload` says why. */
function hasChanged({ host, path, file }: Session): boolean {
  try {
    return path === null || readSource(host.files, path).text !== file?.text;
  } catch (error) {
    if (error instanceof FileError) return true;
    throw error;
  }
}

export function modelOf(session: Session, history: Model["history"]): Model {
  let watched: string | null = null;
  let stopWatching: (() => void) | null = null;
  let onSave: (() => void) | null = null;
  function followFile(): void {
    const wanted = onSave && session.path;
    if (wanted === watched) return;
    stopWatching?.();
    watched = wanted;
    stopWatching = wanted === null ? null : session.host.files.watch(wanted, () => onSave?.());
  }

  return {
    history,
    scene: () => sceneOf(session),
    usesMouse: () => session.config.mouse,
    complete: (text) => complete(session, text),
    async enter(text, task) {
      session.canvas = task.canvas;
      const isWelcome =
        text.trim() === "" &&
        !session.debuggee &&
        !session.lesson &&
        session.unfinished === null &&
        !session.draft?.isOpen;
      const result = await execute(session, isWelcome ? ":demo" : text, { ...task, countsLater: true });
      followFile();
      return responseOf(session, result);
    },
    async idle(signal) {
      const { debuggee, mode, host } = session;
      // The frame that answers the last line comes first.
      await host.clock.pause();
      if (!debuggee || mode || signal.aborted) return false;
      // Whatever goes wrong here will go wrong again, and be told, when the user gets there.
      return debuggee.workAhead({ signal, clock: host.clock }).catch(() => false);
    },
    cancelInput() {
      const wasUnfinished = session.unfinished !== null;
      session.unfinished = null;
      return wasUnfinished;
    },
    watch(enter) {
      onSave = () => {
        // A task has loaded the file that was just saved, and a late reload would take its verdict off the screen.
        if (!session.lesson || hasChanged(session)) enter(":reload");
      };
      followFile();
      return () => {
        onSave = null;
        followFile();
      };
    },
  };
}
