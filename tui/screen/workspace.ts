// What the user has done to the panes: asked for, pinned, focused, zoomed, scrolled and searched.
import { noSubjects, type Subjects } from "../../compiler/core/explanation.ts";
import type { PaneSource, Scene } from "../model.ts";
import { paragraphs } from "../views/text/lines.ts";
import { type Line, line, plainText, type View } from "../views/view.ts";
import { Highlighter, valueAt, valuesOn } from "./highlighter.ts";
import type { MouseAction, ScreenCell } from "./keys.ts";
import { arrange, type PaneArea, paneAt, type Size, shareHeight } from "./layout.ts";
import {
  bodyHeight,
  clampedTop,
  defaultTop,
  drawPane,
  PANE_CHROME,
  type PaneBox,
  placeInView,
  type Viewport,
} from "./pane.ts";

export interface DrawnPane extends Size {
  readonly name: string;
  readonly lines: readonly Line[];
}

const SIDEWAYS_COLUMNS = 8;
const WHEEL_LINES = 3;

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
  /** Panes that the wheel has moved since the cursor did. They do not follow the cursor. */
  private readonly scrolled = new Set<string>();
  /** As last drawn, which is what keys and the mouse act on. */
  private columns: readonly (readonly PaneArea[])[] = [];
  private shown: readonly PaneBox[] = [];
  private focused: PaneBox | undefined;

  constructor(private readonly ascii: boolean) {}

  /** After a command, the panes follow the session again. */
  reset(): void {
    this.answer = null;
    this.picked = null;
    this.viewports.clear();
    this.scrolled.clear();
  }

  request(source: PaneSource, chapter: string): void {
    this.requested = { source, chapter };
    this.focusName = source.name;
  }

  draw(scene: Scene, size: Size, showsFocus: boolean): DrawnPane[][] {
    const columns = this.arrange(scene, size);
    this.columns = columns;
    const areas = columns.flat();
    const focus = this.focusAmong(areas, scene);
    this.focused = focus && this.show(focus, scene.subjects);
    const pointed = this.cursorSubjects();
    const highlighter = new Highlighter(pointed ?? scene.subjects, pointed !== null);
    const own = this.focused;
    this.shown = areas.map((area) => (own?.area === area ? own : this.show(area, highlighter.subjects)));
    const drawn = this.shown.map((pane): DrawnPane => {
      const { source, width, height } = pane.area;
      const pinned = this.pinned.some(({ name }) => name === source.name);
      const focused = pane === own && (showsFocus || (this.focusName === source.name && areas.length > 1));
      const look = { focused, pinned, search: pane === own ? this.search : "", ascii: this.ascii };
      return { name: source.name, width, height, lines: drawPane(pane, look, highlighter) };
    });
    return columns.map((column) => column.map((area) => drawn[areas.indexOf(area)]));
  }

  moveFocus(by: 1 | -1, scene: Scene): void {
    this.dropCursor();
    const visible = this.shown.map(({ area }) => area.source);
    // A pane that has the screen to itself gives way to the next, so that every pane can be reached.
    const all = visible.length > 1 ? visible : [...(scene.lessonPane ? [scene.lessonPane] : []), ...scene.panes];
    const current = all.findIndex(({ name }) => name === this.focused?.area.source.name);
    const next = all[(current + by + all.length) % all.length];
    this.focusName = next.name;
    if (visible.length > 1) return;
    this.answer = null;
    if (next !== scene.lessonPane) this.request(next, scene.layoutKey);
  }

  toggleZoom(): void {
    this.zoomed = !this.zoomed;
    this.focusName = this.focused?.area.source.name ?? null;
  }

  togglePin(): void {
    const source = this.focused?.area.source;
    if (!source) return;
    const others = this.pinned.filter(({ name }) => name !== source.name);
    this.pinned = others.length < this.pinned.length ? others : [...others, source];
  }

  scrollPages(pages: number): void {
    this.adjust(({ view, area, viewport: { top, cursor } }) => {
      const lines = pages * Math.max(bodyHeight(view, area.height) - 1, 1);
      return { top: top + lines, cursor: cursor === null ? null : clampedCursor(view, cursor + lines) };
    });
  }

  scrollSideways(direction: 1 | -1): void {
    this.adjust(({ viewport }) => sideways(viewport, direction));
  }

  /** Scrolls the pane under the pointer, and leaves the focus where it is. */
  turnWheel({ kind, ...cell }: MouseAction): void {
    const pane = this.under(cell)?.pane;
    if (!pane) return;
    const direction = kind === "up" || kind === "left" ? -1 : 1;
    const isVertical = kind === "up" || kind === "down";
    this.scrolled.add(pane.area.source.name);
    this.adjust(
      ({ viewport }) => (isVertical ? { top: viewport.top + direction * WHEEL_LINES } : sideways(viewport, direction)),
      pane,
    );
  }

  /** Focuses the pane, and points at the line and the value. Returns whether that value was picked already. */
  click(cell: ScreenCell): boolean {
    const hit = this.under(cell);
    const [earlier, earlierLine] = [this.picked, this.focused === hit?.pane ? hit?.pane.viewport.cursor : null];
    this.dropCursor();
    if (!hit) return false;
    this.focusName = hit.pane.area.source.name;
    this.focused = this.shown.find(({ area }) => area === hit.pane.area);
    const place = placeInView(hit.pane, hit.within);
    const pointed = place && hit.pane.view.lines.at(place.row);
    if (!place || !pointed) return false;
    this.scrolled.clear();
    this.adjust(() => ({ cursor: place.row }));
    this.picked = valueAt(pointed, place.column, this.ascii);
    return this.picked !== null && this.picked === earlier && place.row === earlierLine;
  }

  /** The cursor first appears at the view's anchor. */
  moveCursor(by: number): void {
    if (!this.focused) return;
    const { view, viewport } = this.focused;
    const appears = viewport.cursor === null && Number.isFinite(by);
    this.putCursor(appears ? (view.anchor ?? viewport.top) : (viewport.cursor ?? 0) + by);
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
  get whyTarget(): string | null {
    const number = this.cursorLine?.sourceLine;
    return this.picked ?? (number === undefined ? null : `line ${number}`);
  }

  /** Returns whether there is a match. */
  findNext(): boolean {
    if (!this.focused || this.search === "") return false;
    const { view, viewport } = this.focused;
    const start = viewport.cursor === null ? viewport.top : viewport.cursor + 1;
    for (let offset = 0; offset < view.lines.length; offset++) {
      const index = (start + offset) % view.lines.length;
      const text = plainText(view.lines.at(index) ?? line());
      if (!text.toLowerCase().includes(this.search.toLowerCase())) continue;
      this.putCursor(index);
      return true;
    }
    return false;
  }

  private get cursorLine(): Line | undefined {
    const cursor = this.focused?.viewport.cursor ?? null;
    return cursor === null ? undefined : this.focused?.view.lines.at(cursor);
  }

  private under(cell: ScreenCell): { pane: PaneBox; within: ScreenCell } | undefined {
    const hit = paneAt(this.columns, cell);
    const pane = this.shown.find(({ area }) => area === hit?.area);
    return hit && pane && { pane, within: hit.within };
  }

  private putCursor(wanted: number): void {
    this.picked = null;
    this.scrolled.clear();
    this.adjust(({ view, area, viewport }) => {
      const cursor = clampedCursor(view, wanted);
      return { cursor, top: Math.max(Math.min(viewport.top, cursor), cursor - bodyHeight(view, area.height) + 1) };
    });
  }

  private adjust(change: (shown: PaneBox) => Partial<Viewport>, pane = this.focused): void {
    if (!pane) return;
    const { view, area } = pane;
    const wanted = { ...pane.viewport, ...change(pane) };
    const viewport = { ...wanted, top: clampedTop(view, area.height, wanted.top) };
    this.viewports.set(area.source.name, viewport);
    const adjusted = { ...pane, viewport };
    this.shown = this.shown.map((each) => (each === pane ? adjusted : each));
    if (pane === this.focused) this.focused = adjusted;
  }

  private arrange(scene: Scene, size: Size): readonly (readonly PaneArea[])[] {
    if (this.requested?.chapter !== scene.layoutKey) this.requested = null;
    const [main, second, ...rest] = scene.panes;
    const asked = this.answer ?? this.requested?.source;
    const wanted = asked ? [asked, ...this.pinned, second, main, ...rest] : [main, ...this.pinned, second, ...rest];
    const panes = wanted.filter(
      (source, index) => source && wanted.findIndex((other) => other?.name === source.name) === index,
    );
    const zoomed = this.zoomed
      ? (this.answer ?? [scene.lessonPane, ...panes].find((source) => source?.name === this.focusName) ?? panes[0])
      : null;
    if (zoomed) return [[{ source: zoomed, ...size }]];
    const essential = new Set([panes[0], ...this.pinned].map(({ name }) => name)).size;
    const lessonPane = this.answer && size.width < 120 ? null : scene.lessonPane;
    const columns = arrange(panes, essential, lessonPane, size);
    const needs = (area: PaneArea): number => this.show(area, scene.subjects).view.lines.length + PANE_CHROME.height;
    return lessonPane ? columns.map((column) => shareHeight(column, needs)) : columns;
  }

  private focusAmong(areas: readonly PaneArea[], scene: Scene): PaneArea | undefined {
    // A lesson that is all in view leaves the scrolling keys to the pane beside it.
    const own = areas.find(({ source }) => source === scene.lessonPane);
    const isCutOff = own && this.show(own, scene.subjects).view.lines.length > own.height - PANE_CHROME.height;
    const named = (name?: string | null): PaneArea | undefined => areas.find(({ source }) => source.name === name);
    const chosen = named(this.answer?.name) ?? named(this.focusName) ?? named(this.requested?.source.name);
    return chosen ?? (isCutOff ? own : named(scene.panes[0].name)) ?? areas[0];
  }

  private show(area: PaneArea, subjects: Subjects): PaneBox {
    const width = Math.max(area.width - PANE_CHROME.width, 1);
    const canvas = { width, height: area.height - PANE_CHROME.height, ascii: this.ascii };
    let view: View;
    try {
      view = area.source.view(canvas, subjects);
    } catch (error) {
      // One broken picture must not end the session.
      view = { title: area.source.name, lines: paragraphs(`internal error: ${(error as Error).message}`, canvas) };
    }
    const kept = this.viewports.get(area.source.name);
    const isLed = this.cursorLine !== undefined && view.anchor !== undefined && !this.scrolled.has(area.source.name);
    const follows = !kept || (kept.cursor === null && isLed);
    const top = follows ? defaultTop(view, area.height) : clampedTop(view, area.height, kept.top);
    return { area, view, viewport: { left: 0, cursor: null, ...kept, top } };
  }

  private cursorSubjects(): Subjects | null {
    const shown = this.cursorLine;
    if (!shown) return null;
    const subjects = noSubjects();
    if (this.picked !== null) subjects.values.add(this.picked);
    else if (shown.sourceLine !== undefined) subjects.lines.add(shown.sourceLine);
    else if (shown.block !== undefined) subjects.blocks.add(shown.block);
    if (shown.node) subjects.nodes.add(shown.node);
    return subjects;
  }
}

function sideways({ left }: Viewport, direction: 1 | -1): Partial<Viewport> {
  return { left: Math.max(left + direction * SIDEWAYS_COLUMNS, 0) };
}

function clampedCursor({ lines }: View, cursor: number): number {
  return Math.max(0, Math.min(cursor, lines.length - 1));
}
