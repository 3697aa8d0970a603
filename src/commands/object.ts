// `:object`: how a record or an object lies in memory.
import { UserError, unknownOption } from "../../compiler/core/errors.ts";
import { listOf } from "../../compiler/core/words.ts";
import { objectView } from "../../tui/views/code/object.ts";
import { scopeOf } from "../session/prompt/compile.ts";
import { reportOf } from "../session/reply.ts";
import type { Command } from "./command.ts";

export const OBJECT: Command = {
  name: "object",
  group: "Look",
  usage: "TYPE",
  summary: "draw a record, or an object and its dispatch vector",
  complete: (session, words) => (words.length === 0 ? [...scopeOf(session).declarations.keys()] : []),
  run(session, argument) {
    const { declarations } = scopeOf(session);
    const names = [...declarations.keys()];
    if (names.length === 0)
      throw new UserError("there are no records or classes here; try :load examples/devirtualize.xi");
    if (argument === "" && names.length > 1) throw new UserError(`:object takes a type: ${listOf(names)}`);
    const type = declarations.get(argument || names[0]);
    if (!type) throw new UserError(unknownOption("record or class", argument, names).message);
    return { report: reportOf((canvas) => objectView(type, canvas)) };
  },
};
