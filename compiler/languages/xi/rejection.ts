// The step at which a pass of the front end finds an error.
import type { Diagnostic, Source, Span } from "../../core/source.ts";

export interface Rejection {
  readonly kind: "error";
  readonly diagnostic: Diagnostic;
  /** Absent if the error lies in an interface. */
  readonly extent?: Span;
}

export function rejection(diagnostic: Diagnostic, source: Source): Rejection {
  return { kind: "error", diagnostic, extent: diagnostic.source === source ? diagnostic.span : undefined };
}

export function rejectionWords({ diagnostic: { source, span, message, hint }, extent }: Rejection): string {
  return `Error at ${extent ? "" : `${source.path}:`}${span.line}:${span.column}: ${message}${hint ? ` (${hint})` : ""}.`;
}
