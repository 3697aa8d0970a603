// Draws one pane: its border and title, its margin, and the lines that are in view.
import { fittedLine, lineWidth, sanitize, sanitizeText, sliceLine } from "../views/text/lines.ts";
import { type Line, line, type Segment, type Style, styled, type View } from "../views/view.ts";
import type { Highlighter } from "./highlighter.ts";
import type { ScreenCell } from "./keys.ts";
import type { PaneArea, Size } from "./layout.ts";

/** The two borders, and the margin. */
export const PANE_CHROME: Size = { width: 3, height: 2 };

export interface Viewport {
  readonly top: number;
  readonly left: number;
  /** The index of the line that the cursor is on. */
  readonly cursor: number | null;
}

/** A view in its place on the screen. */
export interface PaneBox {
  readonly area: PaneArea;
  readonly view: View;
  readonly viewport: Viewport;
}

interface PaneLook {
  readonly focused: boolean;
  readonly pinned: boolean;
  readonly search: string;
  readonly ascii: boolean;
}

export function bodyHeight(view: View, paneHeight: number): number {
  const rows = paneHeight - PANE_CHROME.height;
  return Math.max(rows - headerHeight(view, rows), 1);
}

function headerHeight({ headerLines = 0 }: View, rows: number): number {
  return headerLines * 2 < rows ? headerLines : 0;
}

/** Keeps the window within the view. `top` is the first line below those that stay in place. */
export function clampedTop(view: View, paneHeight: number, top: number): number {
  const first = headerHeight(view, paneHeight - PANE_CHROME.height);
  return Math.max(first, Math.min(top, view.lines.length - bodyHeight(view, paneHeight)));
}

/**
 * The top line until the user scrolls. It moves in half pages, so that the text keeps still while steps go down it,
 * and depends only on the view, so that a step looks the same however it was reached.
 */
export function defaultTop(view: View, paneHeight: number): number {
  const { anchor, top = 0 } = view;
  const height = bodyHeight(view, paneHeight);
  if (anchor === undefined || (anchor >= top && anchor < top + height - 1)) return clampedTop(view, paneHeight, top);
  const stride = Math.max(Math.floor(height / 2), 1);
  return clampedTop(view, paneHeight, Math.floor((anchor - Math.floor(height / 4)) / stride) * stride);
}

function lineInRow({ area, view, viewport }: PaneBox, row: number): number {
  const header = headerHeight(view, area.height - PANE_CHROME.height);
  return row < header ? row : viewport.top + row - header;
}

/** The line of the view that a cell of the pane shows, and the column in it. Null on the border, or past the end. */
export function placeInView(pane: PaneBox, { row, column }: ScreenCell): ScreenCell | null {
  const index = lineInRow(pane, row - 1);
  if (row === 0 || row === pane.area.height - 1 || index >= pane.view.lines.length) return null;
  return { row: index, column: pane.viewport.left + column - (PANE_CHROME.width - 1) };
}

const MARK_STYLES: Readonly<Record<string, Style>> = { "+": "good", "~": "warning", "-": "bad" };

export function drawPane(pane: PaneBox, look: PaneLook, highlighter: Highlighter): Line[] {
  const { area, view, viewport } = pane;
  const { width, height } = area;
  const { focused, pinned, search, ascii } = look;
  const [topLeft, topRight, bottomLeft, bottomRight, across, down] = focused ? "╔╗╚╝═║" : "╭╮╰╯─│";
  const border = (text: string): Segment => styled(focused ? "label" : "dim", sanitizeText(text, ascii));
  function edge(start: string, label: Line, end: string, isRight: boolean): Line {
    const { segments } = sliceLine(sanitize(label, ascii), 0, width - 2);
    const rule = border(across.repeat(Math.max(width - 2 - lineWidth({ segments }), 0)));
    return line(border(start), ...(isRight ? [rule, ...segments] : [...segments, rule]), border(end));
  }

  const rows = Math.max(height - PANE_CHROME.height, 0);
  const header = headerHeight(view, rows);
  const body = Array.from({ length: rows }, (_, row) => {
    const index = lineInRow(pane, row);
    const content = view.lines.at(index) ?? line();
    const margin = sanitize(line(marginOf(content, index === viewport.cursor, highlighter)), ascii).segments;
    // Only what can be seen is coloured, since a line may be very long.
    const visible = sliceLine(sanitize(content, ascii), 0, viewport.left + 4 * width);
    const marked = highlighter.apply(visible, search);
    const { segments } = fittedLine(marked, width - PANE_CHROME.width, ascii, viewport.left);
    return line(border(down), ...margin, ...segments, border(down));
  });

  const last = Math.min(viewport.top + rows - header, view.lines.length);
  const more = `${viewport.top > header ? "↑" : ""}${last < view.lines.length ? "↓" : ""}`;
  const title = line(
    styled(focused ? "accent" : "strong", ` ${view.title} `),
    styled("warning", pinned ? "pinned " : ""),
  );
  const position = line(styled("dim", more && ` ${more} ${viewport.top + 1}-${last} of ${view.lines.length} `));
  const lines = [edge(topLeft, title, topRight, false), ...body, edge(bottomLeft, position, bottomRight, true)];
  return lines.slice(0, height);
}

function marginOf(content: Line, hasCursor: boolean, highlighter: Highlighter): Segment {
  if (hasCursor) return { text: "›", style: "accent", lit: true };
  const isTouched = highlighter.touches(content);
  if (isTouched && content.mark !== "-") return styled("accent", "▸");
  return content.mark ? styled(MARK_STYLES[content.mark], content.mark) : { text: " " };
}
