// What keys do. It holds the screen's state, sends lines to the model one at a time, and asks for a redraw.
import { COMMAND_KEYS } from "../keymap.ts";
import type { Model, PaneSource, Response } from "../model.ts";
import { wrap } from "../views/text/lines.ts";
import { allLines, type Line, line, styled } from "../views/view.ts";
import { composeFrame, type Frame, type Mode, NARRATION_ROWS, rowsOf, wrapMessage } from "./frame.ts";
import { actionFor, isEnter, type Key } from "./keys.ts";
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
const MAX_COMPLETIONS = 40;

export class Controller {
  private mode: Mode = "prompt";
  private message: readonly Line[] | null = null;
  private readonly editor: LineEditor;
  private readonly searchEditor = new LineEditor();
  private readonly workspace: Workspace;
  private readonly queue: string[] = [];
  private running: AbortController | null = null;
  private wasInterrupted = false;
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
    const { mode, message, ascii } = this;
    const { before, after } = mode === "search" ? this.searchEditor : this.editor;
    const size = this.display.size();
    const frame = composeFrame(this.model.scene(), this.workspace, { mode, before, after, message, ascii }, size);
    const { frozen } = this;
    const isFrozen = frozen?.size.width === size.width && frozen.size.height === size.height;
    return isFrozen ? { ...frame, bar: frozen.bar, columns: frozen.columns } : frame;
  }

  press(key: Key): void {
    const isInterrupt = key.ctrl && key.name === "c";
    if (isInterrupt) this.interrupt();
    else if (this.mode === "search") this.pressInSearch(key);
    else if (!this.pressAnywhere(key)) this[this.mode === "keys" ? "pressInKeyMode" : "pressAtPrompt"](key);
    if (!isInterrupt) this.wasInterrupted = false;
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
    for (let text = this.queue.shift(); text !== undefined; text = this.queue.shift()) {
      this.running = new AbortController();
      if (this.model.scene().lessonPane) this.frozen = this.frame();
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
      if (response.quit) return this.display.quit();
      this.present(response);
      this.display.invalidate();
    }
    this.running = null;
  }

  private interrupt(): void {
    const hadWork = this.running !== null;
    this.queue.length = 0;
    this.running?.abort();
    if (hadWork) return;
    const hadInput = this.editor.take() !== "" || this.mode !== "prompt";
    this.mode = "prompt";
    if (this.model.cancelInput() || hadInput) return;
    if (this.wasInterrupted) this.display.quit();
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
      this.setMode(this.mode === "keys" ? "prompt" : "keys");
    } else if (ctrl && name === "d" && (this.mode === "keys" || this.editor.text === "")) {
      this.running?.abort();
      this.display.quit();
    } else {
      return false;
    }
    return true;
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
    const { start, candidates } = this.model.complete(this.editor.before);
    const typed = this.editor.before.length - start;
    const [first = ""] = candidates;
    let shared = first.length;
    while (shared > 0 && !candidates.every((candidate) => candidate.startsWith(first.slice(0, shared)))) shared--;
    const isWord = candidates.length === 1 && !first.endsWith("/") && this.editor.before.startsWith(":");
    this.editor.insert(first.slice(typed, shared) + (isWord ? " " : ""));
    const more = candidates.length > MAX_COMPLETIONS ? "  …" : "";
    this.message =
      candidates.length > 1 ? [line(styled("label", candidates.slice(0, MAX_COMPLETIONS).join("  ") + more))] : null;
  }

  private pressInKeyMode(key: Key): void {
    const { workspace } = this;
    if (Object.hasOwn(COMMAND_KEYS, key.text)) this.enter(COMMAND_KEYS[key.text]);
    actionFor(key, {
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
    })?.();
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
