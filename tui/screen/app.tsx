// Joins the terminal, the controller and Ink.
import { PassThrough, Writable } from "node:stream";
import { render } from "ink";
import type { Model, Response } from "../model.ts";
import { Controller } from "./controller.ts";
import type { Frame } from "./frame.ts";
import { Screen } from "./Screen.tsx";
import { Terminal } from "./terminal.ts";

interface AppOptions {
  readonly ascii: boolean;
  readonly colour: boolean;
  /** What came of the command line's file or lesson. */
  readonly opening: Response | null;
}

/**
 * Ink's own output erases and rewrites the whole frame, and is withheld when CI is set. In debug mode it hands over
 * each frame whole and at once instead, so that the terminal can write just the rows that changed.
 */
function inkRenderer(terminal: Terminal, colour: boolean): (frame: Frame) => string[] {
  let latest = "";
  const stdout = new Writable({
    decodeStrings: false,
    write(text: string, _, done): void {
      if (text.includes("\n")) latest = text;
      done();
    },
  }) as NodeJS.WriteStream;
  Object.defineProperty(stdout, "columns", { get: () => terminal.size.width });
  const stdin = new PassThrough() as unknown as NodeJS.ReadStream;
  const ink = render(null, {
    stdout,
    stdin,
    debug: true,
    patchConsole: false,
    exitOnCtrlC: false,
    isScreenReaderEnabled: false,
  });
  return (frame) => {
    ink.rerender(<Screen frame={frame} colour={colour} />);
    return latest.split("\n").slice(0, frame.size.height);
  };
}

/** Resolves when the user leaves. */
export function runApp(model: Model, { ascii, colour, opening }: AppOptions): Promise<void> {
  return new Promise((resolve) => {
    const terminal = new Terminal();
    const rowsFor = inkRenderer(terminal, colour);
    let isDirty = false;

    function draw(): void {
      isDirty = false;
      const frame = controller.frame();
      const column = frame.prompt.cursorColumn;
      terminal.show(rowsFor(frame), column === null ? null : { row: frame.size.height - 2, column });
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

    const controller = new Controller(model, { size: () => terminal.size, invalidate, quit }, ascii);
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
