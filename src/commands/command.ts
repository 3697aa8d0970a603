import type { Reply } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import type { Invocation } from "../session/work.ts";

export interface Command {
  readonly name: string;
  readonly group: "Load" | "Move" | "Move back" | "Stop" | "Look" | "Ask" | "Run" | "Learn" | "Share";
  /** Its arguments, as `:help` shows them. A command without this takes none. */
  readonly usage?: string;
  readonly summary: string;
  /** More for `:help COMMAND`. */
  readonly details?: string;
  /** A short form that could also mean another command means that one, so that scripts keep working. */
  readonly yieldsPrefix?: true;
  /** An empty line does it again. */
  readonly repeats?: true;
  /** What may come next, after these words. `partial` is the word so far. */
  complete?(session: Session, words: readonly string[], partial: string): readonly string[];
  run(session: Session, argument: string, work: Invocation): Reply | Promise<Reply>;
}
