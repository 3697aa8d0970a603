// What keys do. It holds the screen's state, sends lines to the model one at a time, and asks for a redraw.
import { COMMAND_KEYS } from "../keymap.ts";
import type { Model, PaneSource, Response } from "../model.ts";
import { wrap } from "../views/text/lines.ts";
import { allLines, type Line, line, styled } from "../views/view.ts";
import { BAR_ROWS, stageAt } from "./bar.ts";
import { completionFor } from "./completion.ts";
import { composeFrame, type Frame, type Mode, NARRATION_ROWS, rowsOf, wrapMessage } from "./frame.ts";
import { actionFor, ESCAPE, isEnter, type Key, type MouseAction } from "./keys.ts";
import type { Size } from "./layout.ts";
import { LineEditor } from "./line-editor.ts";
import { Workspace } from "./workspace.ts";

interface Display {
  size(): Size;
  /** Something has changed, and the screen should be drawn soon. */
  invalidate(): void;
  /** Calls `tick` again and again, until the returned function is called. */
  every(milliseconds: number, tick: () => void): () => void;
  quit(): void;
}

/** Work shows its progress once it has taken this long, and then this often. */
const PROGRESS_MILLISECONDS = 150;

export class Controller {
  private mode: Mode = "prompt";
  private message: readonly Line[] | null = null;
  private readonly editor: LineEditor;
  private readonly searchEditor = new LineEditor();
  private readonly workspace: Workspace;
  private readonly queue: string[] = [];
  private running: AbortController | null = null;
  private idling: AbortController | null = null;
  private wasInterrupted = false;
  /** The last key was an Esc that did nothing, as it may have been a slip. */
  private wasEscaped = false;
  /** A warning that no command asked for. It stays until the next one. */
  private notice: Line | null = null;
  /** A lesson runs many commands to reach a page. Until it is there, the panes stay as they were. */
  private frozen: Frame | null = null;

  constructor(
    private readonly model: Model,
    private readonly display: Display,
    private readonly ascii: boolean,
  ) {
    this.editor = new LineEditor(model.history.entries);
    this.workspace = new Workspace(ascii);
  }

  frame(): Frame {
    const { mode, notice, ascii } = this;
    const scene = this.model.scene();
    const message = notice ? [notice, ...(this.message ?? scene.narration)] : this.message;
    const { before, after } = mode === "search" ? this.searchEditor : this.editor;
    const size = this.display.size();
    const frame = composeFrame(
      scene,
      this.workspace,
      { mode, before, after, message, ascii, wasEscaped: this.wasEscaped },
      size,
    );
    const { frozen } = this;
    const isFrozen = frozen?.size.width === size.width && frozen.size.height === size.height;
    return isFrozen ? { ...frame, bar: frozen.bar, columns: frozen.columns } : frame;
  }

  press(key: Key): void {
    // A terminal sends Alt and a key just as it sends Esc and that key in quick succession.
    const editor = { prompt: this.editor, search: this.searchEditor, keys: null }[this.mode];
    if (key.meta && (key.text !== "" || key.ctrl || isEnter(key)) && !editor?.takesAsAlt(key)) {
      this.press(ESCAPE);
      this.press({ ...key, meta: false });
      return;
    }
    const isInterrupt = key.ctrl && key.name === "c";
    if (key.name !== "escape") this.wasEscaped = false;
    if (isInterrupt) this.interrupt();
    else if (this.mode === "search") this.pressInSearch(key);
    else if (!this.pressAnywhere(key)) this[this.mode === "keys" ? "pressInKeyMode" : "pressAtPrompt"](key);
    if (!isInterrupt) this.wasInterrupted = false;
    this.display.invalidate();
  }

  point(action: MouseAction): void {
    const { kind, row, column } = action;
    const inPanes = { ...action, row: row - BAR_ROWS };
    if (row >= BAR_ROWS) {
      if (kind !== "click") this.workspace.turnWheel(inPanes);
      else if (this.workspace.click(inPanes)) this.askWhy();
    } else if (kind === "click") {
      const stage = stageAt(this.model.scene(), this.display.size().width, this.ascii, column);
      if (stage !== undefined) this.enter(`:goto ${stage}`);
    }
    this.display.invalidate();
  }

  warn(text: string): void {
    this.notice = line(styled("warning", text));
    this.display.invalidate();
  }

  /** Each whole line is entered, as if typed; a tab stays text. */
  paste(text: string): void {
    const lines = text.replaceAll("\t", "  ").split(/\r\n?|\n/);
    if (this.mode === "search") {
      this.searchEditor.insert(lines[0]);
    } else {
      this.mode = "prompt";
      for (const [index, piece] of lines.entries()) {
        this.editor.insert(piece);
        const isWhole = index < lines.length - 1;
        if (isWhole && this.editor.text.trim() !== "") this.submit();
      }
    }
    this.display.invalidate();
  }

  /** Lines that arrive during long work wait their turn. */
  enter(text: string): void {
    this.notice = null;
    this.queue.push(text);
    if (!this.running) void this.runQueue();
  }

  present({ message, pane, transient }: Response): void {
    const { width } = this.display.size();
    const view = transient
      ? pane?.view({ width: width - 2, ascii: this.ascii }, this.model.scene().subjects)
      : undefined;
    const isShort = view !== undefined && view.lines.length + message.length <= NARRATION_ROWS;
    const lines = isShort ? [...message, ...allLines(view.lines)] : message;
    this.workspace.reset();
    this.message = lines.length > 0 ? lines : null;
    if (wrapMessage(lines, width, this.ascii).length > NARRATION_ROWS) this.showAnswer(overflowOf(lines));
    else if (pane && transient && !isShort) this.showAnswer(pane, message);
    else if (pane && !transient) this.workspace.request(pane, this.model.scene().layoutKey);
  }

  private showAnswer(pane: PaneSource, message: readonly Line[] = []): void {
    this.workspace.answer = pane;
    this.message = message.length > 0 ? message : [line(styled("dim", "Esc or the next command puts the panes back."))];
  }

  private async runQueue(): Promise<void> {
    this.idling?.abort();
    for (let text = this.queue.shift(); text !== undefined; text = this.queue.shift()) {
      this.running = new AbortController();
      const before = this.model.scene();
      if (before.lessonPane) this.frozen = this.frame();
      const messageBefore = this.message;
      let progress = "working";
      const stopTicking = this.display.every(PROGRESS_MILLISECONDS, () => {
        this.message = [line(styled("warning", `${progress}…`), styled("dim", "  Ctrl-C stops it."))];
        this.display.invalidate();
      });
      const response = await this.model.enter(text, {
        signal: this.running.signal,
        report: (words) => {
          progress = words;
        },
        canvas: { width: this.display.size().width - 3, ascii: this.ascii },
        screen: () => {
          this.message = messageBefore;
          return rowsOf(this.frame());
        },
      });
      stopTicking();
      this.frozen = null;
      if (response.quit) return this.quit();
      if (this.mode === "keys" && !before.awaitsText && this.model.scene().awaitsText) this.setMode("prompt");
      this.present(response);
      this.display.invalidate();
    }
    this.running = null;
    await this.idle();
  }

  /** Lets the model use the time until the next line. */
  async idle(): Promise<void> {
    this.idling = new AbortController();
    if (await this.model.idle(this.idling.signal)) this.display.invalidate();
  }

  private quit(): void {
    this.idling?.abort();
    this.display.quit();
  }

  private interrupt(): void {
    const hadWork = this.running !== null;
    this.queue.length = 0;
    this.running?.abort();
    if (hadWork) return;
    const hadInput = this.editor.take() !== "" || this.mode !== "prompt";
    this.mode = "prompt";
    if (this.model.cancelInput() || hadInput) return;
    if (this.wasInterrupted) this.quit();
    this.wasInterrupted = true;
    this.message = [line("Nothing is running. To leave, press Ctrl-C again, or type :quit.")];
  }

  /** Returns whether it handled the key. */
  private pressAnywhere({ name, shift, ctrl }: Key): boolean {
    const { workspace } = this;
    if (name === "pageup" || name === "pagedown") {
      workspace.scrollPages(name === "pageup" ? -1 : 1);
    } else if (name === "tab" && (shift || this.mode === "keys")) {
      workspace.moveFocus(shift && this.mode === "keys" ? -1 : 1, this.model.scene());
    } else if (name === "escape" && workspace.answer) {
      workspace.reset();
      this.message = null;
    } else if (name === "escape") {
      this.escape();
    } else if (ctrl && name === "d" && (this.mode === "keys" || this.editor.text === "")) {
      this.running?.abort();
      this.quit();
    } else {
      return false;
    }
    return true;
  }

  /** Where single keys would swallow what is about to be typed, it takes a second Esc to get to them. */
  private escape(): void {
    const isTyping = this.mode === "prompt" && (this.editor.text !== "" || this.model.scene().awaitsText);
    this.wasEscaped = isTyping && !this.wasEscaped;
    if (!this.wasEscaped) this.setMode(this.mode === "keys" ? "prompt" : "keys");
  }

  private setMode(mode: Mode): void {
    this.mode = mode;
    if (mode !== "prompt") return;
    this.workspace.dropCursor();
    this.workspace.search = "";
  }

  private pressAtPrompt(key: Key): void {
    if (isEnter(key)) this.submit();
    else if (key.name === "tab") this.complete();
    else this.editor.press(key);
  }

  private submit(): void {
    const text = this.editor.take();
    this.model.history.add(text);
    this.enter(text);
  }

  private complete(): void {
    const { before } = this.editor;
    const { addition, listing } = completionFor(before, this.model.complete(before));
    this.editor.insert(addition);
    this.message = listing && [listing];
  }

  private pressInKeyMode(key: Key): void {
    const { workspace } = this;
    const action = actionFor(key, {
      "return enter": () => this.enter(""),
      "up k": () => workspace.moveCursor(-1),
      "down j": () => workspace.moveCursor(1),
      "home g": () => workspace.moveCursor(Number.NEGATIVE_INFINITY),
      "end G": () => workspace.moveCursor(Number.POSITIVE_INFINITY),
      "left h": () => workspace.pickValue(-1),
      "right l": () => workspace.pickValue(1),
      "<": () => workspace.scrollSideways(-1),
      ">": () => workspace.scrollSideways(1),
      z: () => workspace.toggleZoom(),
      P: () => workspace.togglePin(),
      w: () => this.askWhy(),
      "/": () => this.setMode("search"),
      N: () => this.find(),
      ":": () => {
        this.setMode("prompt");
        if (this.editor.text === "") this.editor.insert(":");
      },
    });
    if (Object.hasOwn(COMMAND_KEYS, key.text)) {
      this.enter(COMMAND_KEYS[key.text]);
    } else if (action) {
      action();
    } else if (key.text !== "") {
      // Whoever types a key that means nothing here took this for the prompt.
      this.setMode("prompt");
      this.editor.insert(key.text);
    }
  }

  private askWhy(): void {
    const { whyTarget } = this.workspace;
    if (whyTarget) this.enter(`:why ${whyTarget}`);
    else this.hint("Point at a line with ↑ and ↓, or at a value with ← and →, first.");
  }

  private pressInSearch(key: Key): void {
    if (isEnter(key) || key.name === "escape") {
      const typed = this.searchEditor.take();
      this.workspace.search = isEnter(key) ? typed || this.workspace.search : "";
      this.mode = "keys";
      if (isEnter(key)) this.find();
    } else {
      this.searchEditor.press(key);
    }
  }

  private find(): void {
    const { search } = this.workspace;
    if (this.workspace.findNext()) this.message = null;
    else this.hint(search === "" ? "Press / to search this pane." : `"${search}" is not in this pane.`);
  }

  private hint(text: string): void {
    this.message = [line(styled("warning", text))];
  }
}

/** A message that is too long for its rows, such as a list of errors, gets a pane. */
function overflowOf(message: readonly Line[]): PaneSource {
  return {
    name: "output",
    wide: true,
    view: ({ width }) => ({ title: "output", lines: message.flatMap((each) => wrap(each, width)) }),
  };
}
