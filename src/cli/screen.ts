import type { Result } from "../session/execute.ts";
import type { Session } from "../session/session.ts";
import { Printer, runPlainPrompt } from "./batch.ts";
import type { Context } from "./flags.ts";

export async function runScreen(session: Session, first: Result | null, context: Context): Promise<number> {
  const printer = new Printer(session, context);
  if (first) await printer.print(first);
  return runPlainPrompt(session, printer);
}
