import { UserError } from "../../compiler/errors.ts";
import type { Reply } from "../commands/command.ts";
import type { Session } from "./session.ts";
import type { Work } from "./work.ts";

export async function evaluate(_session: Session, _text: string, _work: Work): Promise<Reply> {
  throw new UserError("a command starts with a colon; :help lists them");
}
