// Draws one pane: its border and title, its margin, and the lines that are in view.

import { fittedLine, lineWidth, sanitize, sliceLine } from "../views/text/lines.ts";
import { type Line, line, type Segment, type Style, styled, type View } from "../views/view.ts";
import type { Size } from "./layout.ts";
import type { Spotlight } from "./spotlight.ts";

/** The two borders, and the margin. */
export const PANE_CHROME: Size = { width: 3, height: 2 };

export interface Viewport {
  readonly top: number;
  readonly left: number;
  /** The index of the line that the cursor is on. */
  readonly cursor: number | null;
}

interface PaneLook extends Size {
  readonly viewport: Viewport;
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
 * Where a pane stands until the user scrolls it. It moves in half pages, so that text rests while steps go down it, and
 * depends on nothing but the view, so that a step looks the same however it was reached.
 */
export function restingTop(view: View, paneHeight: number): number {
  const { anchor, top = 0 } = view;
  const height = bodyHeight(view, paneHeight);
  if (anchor === undefined || (anchor >= top && anchor < top + height - 1)) return clampedTop(view, paneHeight, top);
  const stride = Math.max(Math.floor(height / 2), 1);
  return clampedTop(view, paneHeight, Math.floor((anchor - Math.floor(height / 4)) / stride) * stride);
}

const MARK_STYLES: Readonly<Record<string, Style>> = { "+": "good", "~": "warning", "-": "bad" };
const THIN = { topLeft: "╭", topRight: "╮", bottomLeft: "╰", bottomRight: "╯", across: "─", down: "│" };
const DOUBLE = { topLeft: "╔", topRight: "╗", bottomLeft: "╚", bottomRight: "╝", across: "═", down: "║" };

export function drawPane(view: View, look: PaneLook, spotlight: Spotlight): Line[] {
  const { width, height, viewport, focused, ascii } = look;
  const box = focused ? DOUBLE : THIN;
  const border = (text: string): Segment => sanitize(line(styled(focused ? "label" : "dim", text)), ascii).segments[0];
  function edge(start: string, label: Line, end: string, isRight: boolean): Line {
    const { segments } = sliceLine(sanitize(label, ascii), 0, width - 2);
    const rule = border(box.across.repeat(Math.max(width - 2 - lineWidth({ segments }), 0)));
    return line(border(start), ...(isRight ? [rule, ...segments] : [...segments, rule]), border(end));
  }

  const rows = Math.max(height - PANE_CHROME.height, 0);
  const header = headerHeight(view, rows);
  const body = Array.from({ length: rows }, (_, row) => {
    const index = row < header ? row : viewport.top + row - header;
    const content = view.lines.at(index) ?? line();
    const margin = sanitize(line(marginOf(content, index === viewport.cursor, spotlight)), ascii).segments;
    // Only what can be seen is coloured, since a line may be very long.
    const visible = sliceLine(sanitize(content, ascii), 0, viewport.left + 4 * width);
    const { segments } = fittedLine(
      spotlight.shine(visible, look.search),
      width - PANE_CHROME.width,
      ascii,
      viewport.left,
    );
    return line(border(box.down), ...margin, ...segments, border(box.down));
  });

  const last = Math.min(viewport.top + rows - header, view.lines.length);
  const more = `${viewport.top > header ? "↑" : ""}${last < view.lines.length ? "↓" : ""}`;
  const title = line(
    styled(focused ? "accent" : "strong", ` ${view.title} `),
    styled("warning", look.pinned ? "pinned " : ""),
  );
  const position = line(
    styled("dim", more === "" ? "" : ` ${more} ${viewport.top + 1}-${last} of ${view.lines.length} `),
  );
  return [
    edge(box.topLeft, title, box.topRight, false),
    ...body,
    edge(box.bottomLeft, position, box.bottomRight, true),
  ].slice(0, height);
}

function marginOf(content: Line, hasCursor: boolean, spotlight: Spotlight): Segment {
  if (hasCursor) return { text: "›", style: "accent", lit: true };
  const isTouched = spotlight.touches(content);
  if (isTouched && content.mark !== "-") return styled("accent", "▸");
  return content.mark ? styled(MARK_STYLES[content.mark], content.mark) : { text: " " };
}
