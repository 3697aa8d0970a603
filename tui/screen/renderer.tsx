// Turns frames into rows of text, through Ink.
import { PassThrough, Writable } from "node:stream";
import { type Instance, render } from "ink";
import { type Palette, paint } from "../paint.ts";
import { BAR_ROWS } from "./bar.ts";
import type { Frame } from "./frame.ts";
import { type PaintedPane, Screen } from "./Screen.tsx";

export class Renderer {
  private readonly ink: Instance;
  private output = "";
  private width = 0;
  /** Of the last frame: what its panes had on each of their rows, and the rows of the screen. */
  private paneRows: readonly string[] = [];
  private rows: readonly string[] = [];

  /**
   * Ink's own output erases and rewrites the whole frame, and is withheld when CI is set. In debug mode it hands over
   * each frame whole and at once instead, so that the terminal can write just the rows that changed.
   */
  constructor() {
    const stdout = new Writable({
      decodeStrings: false,
      write: (text: string, _, done): void => {
        if (text.includes("\n")) this.output = text;
        done();
      },
    }) as NodeJS.WriteStream;
    Object.defineProperty(stdout, "columns", { get: () => this.width || 1 });
    const stdin = new PassThrough() as unknown as NodeJS.ReadStream;
    this.ink = render(null, {
      stdout,
      stdin,
      debug: true,
      patchConsole: false,
      exitOnCtrlC: false,
      isScreenReaderEnabled: false,
    });
  }

  /** Ink's time grows with every cell that it is given, so rows that are as they were go to it blank. */
  rowsOf(frame: Frame, palette: Palette): readonly string[] {
    const painted = frame.columns.map((column) =>
      column.map(({ name, width, lines }) => ({ name, width, rows: lines.map((line) => paint(line, palette)) })),
    );
    const stacks = painted.map((column) => column.flatMap((pane) => pane.rows));
    const paneRows = (stacks[0] ?? []).map((_, row) => stacks.map((stack) => stack[row]).join(""));
    const isSame = paneRows.map((text, row) => text === this.paneRows[row]);

    this.width = frame.size.width;
    const columns = painted.map((column) => blanked(column, isSame));
    this.ink.rerender(<Screen frame={frame} columns={columns} palette={palette} />);
    this.paneRows = paneRows;
    this.rows = this.output
      .split("\n", frame.size.height)
      .map((text, row) => (isSame[row - BAR_ROWS] ? this.rows[row] : text));
    return this.rows;
  }
}

function blanked(column: readonly PaintedPane[], isSame: readonly boolean[]): PaintedPane[] {
  let row = 0;
  return column.map((pane) => ({ ...pane, rows: pane.rows.map((text) => (isSame[row++] ? "" : text)) }));
}
