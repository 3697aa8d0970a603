// Joins the terminal, the controller and Ink.
import type { Model, Response } from "../../../tui/model.ts";
import type { Palette } from "../../../tui/paint.ts";
import { Controller } from "../../../tui/screen/controller.ts";
import { importRenderer } from "./modules.ts";
import { holdingConsole } from "./plugins/console.ts";
import { Terminal } from "./terminal/terminal.ts";

interface AppOptions {
  readonly ascii: boolean;
  readonly palette: Palette;
  /** What came of the command line's file or lesson. */
  readonly opening: Response | null;
}

/** Resolves when the user leaves. */
export async function runApp(model: Model, options: AppOptions): Promise<void> {
  const { Renderer } = await importRenderer();
  const renderer = new Renderer();
  let { palette } = options;
  let isDirty = false;
  let quit = (): void => {};

  function draw(): void {
    isDirty = false;
    const frame = controller.frame();
    const column = frame.prompt.cursorColumn;
    terminal.reportMouse(model.usesMouse());
    terminal.show(renderer.rowsOf(frame, palette), column === null ? null : { row: frame.size.height - 2, column });
  }

  /** Keys that arrive together, and a quick command that they finish, make one frame. */
  function invalidate(): void {
    if (!isDirty) setImmediate(draw);
    isDirty = true;
  }

  const display = { size: () => terminal.size, invalidate, every, quit: () => quit() };
  const controller = new Controller(model, display, options.ascii);
  const terminal: Terminal = new Terminal({
    key(key) {
      if (key.ctrl && key.name === "l") terminal.redraw();
      if (!key.ctrl || key.name !== "z") controller.press(key);
      else if (!terminal.suspend()) controller.warn("This system cannot suspend a program. Ctrl-D leaves.");
    },
    paste: (text) => controller.paste(text),
    mouse: (action) => controller.point(action),
    background(background) {
      palette &&= background;
      invalidate();
    },
    redraw: invalidate,
  });

  async function run(): Promise<void> {
    const stopWatching = model.watch((text) => controller.enter(text));
    terminal.open();
    if (palette) terminal.askBackground();
    if (options.opening) controller.present(options.opening);
    void controller.idle();
    await new Promise<void>((resolve) => {
      quit = resolve;
    });
    stopWatching();
    terminal.close();
  }
  return holdingConsole((warning) => controller.warn(warning), run);
}

export function every(milliseconds: number, tick: () => void): () => void {
  const timer = setInterval(tick, milliseconds);
  return () => clearInterval(timer);
}
