// What the user has done to the panes: asked for, pinned, focused, zoomed, scrolled and searched.

import { noSubjects, type Subjects } from "../../compiler/core/explanation.ts";
import type { PaneSource, Scene } from "../model.ts";
import { paragraphs } from "../views/text/lines.ts";
import { type Line, plainText, type View } from "../views/view.ts";
import { arrange, type PaneArea, type Size, sharedByNeed } from "./layout.ts";
import { bodyHeight, clampedTop, drawPane, PANE_CHROME, restingTop, type Viewport } from "./pane.ts";
import { Spotlight } from "./spotlight.ts";
import { valuesOn } from "./values-on-line.ts";

interface Shown {
  readonly slot: PaneArea;
  readonly view: View;
  readonly viewport: Viewport;
}

export interface DrawnPane extends Size {
  readonly name: string;
  readonly lines: readonly Line[];
}

const SIDEWAYS_COLUMNS = 8;

export class Workspace {
  /** The answer to the last command, until the next. */
  answer: PaneSource | null = null;
  search = "";
  private zoomed = false;
  private requested: { readonly source: PaneSource; readonly chapter: string } | null = null;
  private pinned: PaneSource[] = [];
  private focusName: string | null = null;
  /** The value that was picked on the cursor's line. */
  private picked: string | null = null;
  private readonly viewports = new Map<string, Viewport>();
  /** As last drawn, which is what keys act on. */
  private shown: readonly Shown[] = [];
  private focused: Shown | undefined;

  constructor(private readonly ascii: boolean) {}

  /** After a command, the panes follow the session again. */
  settle(): void {
    this.answer = null;
    this.picked = null;
    this.viewports.clear();
  }

  request(source: PaneSource, chapter: string): void {
    this.requested = { source, chapter };
    this.focusName = source.name;
  }

  draw(scene: Scene, size: Size, showsFocus: boolean): DrawnPane[][] {
    const columns = this.arrange(scene, size);
    const slots = columns.flat();
    const focus = this.focusAmong(slots, scene);
    const own = focus && this.show(focus, scene.subjects);
    const pointed = own ? this.pointedAt(own) : null;
    const spotlight = new Spotlight(pointed ?? scene.subjects, pointed !== null);
    this.focused = own;
    this.shown = slots.map((slot) => (own?.slot === slot ? own : this.show(slot, spotlight.subjects)));
    return columns.map((column) =>
      column.map((slot) => {
        const { view, viewport } = this.shown[slots.indexOf(slot)];
        const { source, width, height } = slot;
        const pinned = this.pinned.some(({ name }) => name === source.name);
        const focused = slot === focus && (showsFocus || (this.focusName === source.name && slots.length > 1));
        const look = {
          width,
          height,
          viewport,
          focused,
          pinned,
          search: slot === focus ? this.search : "",
          ascii: this.ascii,
        };
        return { name: source.name, width, height, lines: drawPane(view, look, spotlight) };
      }),
    );
  }

  moveFocus(by: 1 | -1, scene: Scene): void {
    this.dropCursor();
    const visible = this.shown.map(({ slot }) => slot.source);
    // A pane that has the screen to itself gives way to the next, so that every pane can be reached.
    const all = visible.length > 1 ? visible : [...(scene.companion ? [scene.companion] : []), ...scene.panes];
    const next =
      all[(all.findIndex(({ name }) => name === this.focused?.slot.source.name) + by + all.length) % all.length];
    this.focusName = next.name;
    if (visible.length > 1) return;
    this.answer = null;
    if (next !== scene.companion) this.request(next, scene.chapter);
  }

  toggleZoom(): void {
    this.zoomed = !this.zoomed;
    this.focusName = this.focused?.slot.source.name ?? null;
  }

  togglePin(): void {
    const source = this.focused?.slot.source;
    if (!source) return;
    const others = this.pinned.filter(({ name }) => name !== source.name);
    this.pinned = others.length < this.pinned.length ? others : [...others, source];
  }

  scrollPages(pages: number): void {
    this.adjust(({ view, slot, viewport: { top, cursor } }) => {
      const lines = pages * Math.max(bodyHeight(view, slot.height) - 1, 1);
      return {
        top: top + lines,
        cursor: cursor === null ? null : Math.max(0, Math.min(cursor + lines, view.lines.length - 1)),
      };
    });
  }

  scrollSideways(direction: 1 | -1): void {
    this.adjust(({ viewport }) => ({ left: Math.max(viewport.left + direction * SIDEWAYS_COLUMNS, 0) }));
  }

  /** The cursor appears where the pane's attention is. */
  moveCursor(by: number): void {
    if (!this.focused) return;
    const { view, viewport } = this.focused;
    this.putCursor(
      viewport.cursor === null && Number.isFinite(by) ? (view.anchor ?? viewport.top) : (viewport.cursor ?? 0) + by,
    );
  }

  dropCursor(): void {
    this.picked = null;
    this.adjust(() => ({ cursor: null }));
  }

  /** Goes through the values on the cursor's line, and then back to the line as a whole. */
  pickValue(by: 1 | -1): void {
    if (this.focused?.viewport.cursor === null) this.moveCursor(0);
    const choices = [null, ...valuesOn(this.cursorLine)];
    this.picked = choices[(choices.indexOf(this.picked) + by + choices.length) % choices.length];
  }

  /** What `:why` should be asked about. */
  get question(): string | null {
    const number = this.cursorLine?.sourceLine;
    return this.picked ?? (number === undefined ? null : `line ${number}`);
  }

  /** Answers whether there is a match. */
  findNext(): boolean {
    if (!this.focused || this.search === "") return false;
    const { view, viewport } = this.focused;
    const start = viewport.cursor === null ? viewport.top : viewport.cursor + 1;
    for (let offset = 0; offset < view.lines.length; offset++) {
      const index = (start + offset) % view.lines.length;
      if (
        !plainText(view.lines.at(index) ?? { segments: [] })
          .toLowerCase()
          .includes(this.search.toLowerCase())
      )
        continue;
      this.putCursor(index);
      return true;
    }
    return false;
  }

  private get cursorLine(): Line | undefined {
    const cursor = this.focused?.viewport.cursor ?? null;
    return cursor === null ? undefined : this.focused?.view.lines.at(cursor);
  }

  private putCursor(wanted: number): void {
    this.picked = null;
    this.adjust(({ view, slot, viewport }) => {
      const cursor = Math.max(0, Math.min(wanted, view.lines.length - 1));
      return { cursor, top: Math.max(Math.min(viewport.top, cursor), cursor - bodyHeight(view, slot.height) + 1) };
    });
  }

  private adjust(change: (shown: Shown) => Partial<Viewport>): void {
    if (!this.focused) return;
    const { view, slot } = this.focused;
    const wanted = { ...this.focused.viewport, ...change(this.focused) };
    const viewport = { ...wanted, top: clampedTop(view, slot.height, wanted.top) };
    this.viewports.set(slot.source.name, viewport);
    this.focused = { ...this.focused, viewport };
  }

  private arrange(scene: Scene, size: Size): readonly (readonly PaneArea[])[] {
    if (this.requested?.chapter !== scene.chapter) this.requested = null;
    const [main, second, ...rest] = scene.panes;
    const asked = this.answer ?? this.requested?.source;
    const wanted = asked ? [asked, ...this.pinned, second, main, ...rest] : [main, ...this.pinned, second, ...rest];
    const panes = wanted.filter(
      (source, index) => source && wanted.findIndex((other) => other?.name === source.name) === index,
    );
    const zoomed = this.zoomed
      ? (this.answer ?? [scene.companion, ...panes].find((source) => source?.name === this.focusName) ?? panes[0])
      : null;
    if (zoomed) return [[{ source: zoomed, ...size }]];
    const essential = new Set([panes[0], ...this.pinned].map(({ name }) => name)).size;
    const companion = this.answer && size.width < 120 ? null : scene.companion;
    const columns = arrange(panes, essential, companion, size);
    const needs = (slot: PaneArea): number => this.show(slot, scene.subjects).view.lines.length + PANE_CHROME.height;
    return companion ? columns.map((column) => sharedByNeed(column, needs)) : columns;
  }

  private focusAmong(slots: readonly PaneArea[], scene: Scene): PaneArea | undefined {
    // A companion that is all in view leaves the scrolling keys to the pane beside it.
    const own = slots.find(({ source }) => source === scene.companion);
    const isCutOff = own && this.show(own, scene.subjects).view.lines.length > own.height - PANE_CHROME.height;
    const names = [
      this.answer?.name,
      this.focusName,
      this.requested?.source.name,
      isCutOff ? own.source.name : null,
      scene.panes[0].name,
    ];
    return (
      names.map((name) => slots.find(({ source }) => source.name === name)).find((slot) => slot !== undefined) ??
      slots[0]
    );
  }

  private show(slot: PaneArea, subjects: Subjects): Shown {
    const canvas = {
      width: Math.max(slot.width - PANE_CHROME.width, 1),
      height: slot.height - PANE_CHROME.height,
      ascii: this.ascii,
    };
    let view: View;
    try {
      view = slot.source.view(canvas, subjects);
    } catch (error) {
      // One broken picture must not end the session.
      view = { title: slot.source.name, lines: paragraphs(`internal error: ${(error as Error).message}`, canvas) };
    }
    const kept = this.viewports.get(slot.source.name);
    const follows = !kept || (kept.cursor === null && this.cursorLine !== undefined && view.anchor !== undefined);
    const top = follows ? restingTop(view, slot.height) : clampedTop(view, slot.height, kept.top);
    return { slot, view, viewport: { left: 0, cursor: null, ...kept, top } };
  }

  private pointedAt({ view, viewport }: Shown): Subjects | null {
    const line = viewport.cursor === null ? undefined : view.lines.at(viewport.cursor);
    if (!line) return null;
    const subjects = noSubjects();
    if (this.picked !== null) subjects.values.add(this.picked);
    else if (line.sourceLine !== undefined) subjects.lines.add(line.sourceLine);
    else if (line.block !== undefined) subjects.blocks.add(line.block);
    if (line.node) subjects.nodes.add(line.node);
    return subjects;
  }
}
