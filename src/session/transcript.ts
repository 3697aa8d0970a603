// A result as text and as JSON, for batch mode and plain mode.
import { sanitize, unwrap } from "../../tui/views/text/lines.ts";
import { allLines, type Line, line, plainText, styled, type View } from "../../tui/views/view.ts";
import { sourceOf, subjectsInView } from "./pane-source.ts";
import type { Result } from "./reply.ts";
import { warningOf } from "./scene.ts";
import type { Session } from "./session.ts";

interface Transcript {
  /** Safe to print. */
  readonly lines: readonly Line[];
  readonly data: () => unknown;
}

export function transcriptOf(session: Session, result: Result): Transcript {
  const { heading, message = [], pane, report, printed, data } = result;
  const source = printed ?? report ?? (pane === undefined ? null : sourceOf(session, pane));
  const view: View | undefined = source?.view(session.canvas, subjectsInView(session));
  const warning = warningOf(session);
  const title =
    heading === undefined ? [] : [line(styled("label", `[${heading}]`), styled("bad", warning ? ` [${warning}]` : ""))];
  const preview = view?.title.includes("(a preview") ? [line(styled("dim", view.title))] : [];
  const body = view ? allLines(view.lines) : [];
  const lines = [...title, ...message, ...preview, ...(session.isWatched ? body : unwrap(body))];
  return {
    lines: lines.map((each) => sanitize(each, session.canvas.ascii)),
    data: () => (data === undefined ? (view?.data?.() ?? null) : data),
  };
}

export function transcriptText({ lines }: Transcript): string {
  return lines.map((each) => plainText(each).trimEnd()).join("\n");
}

export function positionOf({ debuggee }: Session): { pass: string | null; function: string | null; step: number } {
  return {
    pass: debuggee?.moment.stage.name ?? null,
    function: debuggee?.focusName ?? null,
    step: debuggee?.point.step ?? 0,
  };
}
