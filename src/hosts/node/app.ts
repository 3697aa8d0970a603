// Joins the terminal, the controller and Ink.
import type { Model, Response } from "../../../tui/model.ts";
import { Controller } from "../../../tui/screen/controller.ts";
import { Renderer } from "../../../tui/screen/renderer.tsx";
import { Terminal } from "./terminal.ts";

interface AppOptions {
  readonly ascii: boolean;
  readonly colour: boolean;
  /** What came of the command line's file or lesson. */
  readonly opening: Response | null;
}

/** Resolves when the user leaves. */
export function runApp(model: Model, { ascii, colour, opening }: AppOptions): Promise<void> {
  return new Promise((resolve) => {
    const terminal = new Terminal();
    const renderer = new Renderer(colour);
    let isDirty = false;

    function draw(): void {
      isDirty = false;
      const frame = controller.frame();
      const column = frame.prompt.cursorColumn;
      terminal.show(renderer.rowsOf(frame), column === null ? null : { row: frame.size.height - 2, column });
    }

    /** Keys that arrive together, and a quick command that they finish, make one frame. */
    function invalidate(): void {
      if (!isDirty) setImmediate(draw);
      isDirty = true;
    }

    function quit(): void {
      stopWatching();
      terminal.close();
      resolve();
    }

    const controller = new Controller(model, { size: () => terminal.size, invalidate, every, quit }, ascii);
    const stopWatching = model.watch((text) => controller.enter(text));
    terminal.open({
      key(key) {
        if (key.ctrl && key.name === "l") terminal.forget();
        if (key.ctrl && key.name === "z") terminal.suspend();
        else controller.press(key);
      },
      paste: (text) => controller.paste(text),
      resize: invalidate,
    });
    if (opening) controller.present(opening);
    invalidate();
  });
}

export function every(milliseconds: number, tick: () => void): () => void {
  const timer = setInterval(tick, milliseconds);
  return () => clearInterval(timer);
}
