// Hands a session to the full screen.
import { modelOf, responseOf } from "../commands/model.ts";
import { EXIT } from "../failure.ts";
import { runApp } from "../hosts/node/app.ts";
import { History } from "../session/history.ts";
import type { Result } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import type { CliContext } from "./flags.ts";
import { paletteFor } from "./output.ts";

export async function runScreen(session: Session, first: Result | null, { ascii }: CliContext): Promise<number> {
  await runApp(modelOf(session, await History.open(session.host.store)), {
    ascii,
    palette: paletteFor(process.stdout),
    opening: first && responseOf(session, first),
  });
  return EXIT.fine;
}
