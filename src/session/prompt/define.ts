// Adds definitions that were typed at the prompt to the program.
import { UserError } from "../../../compiler/core/errors.ts";
import { CompileError, type Source } from "../../../compiler/core/source.ts";
import { listOf } from "../../../compiler/core/words.ts";
import type { Program } from "../../../compiler/languages/xi/syntax/ast.ts";
import { checkProgram } from "../../../compiler/languages/xi/types/check.ts";
import { LIBRARY_FUNCTIONS } from "../../../compiler/languages/xi/types/library.ts";
import { type Reply, say } from "../reply.ts";
import type { Session } from "../session.ts";
import type { Work } from "../work.ts";
import { calleesIn, isForeign, scopeOf } from "./compile.ts";
import { NOTHING_TYPED, nameOfDefinition, withEntry } from "./definitions.ts";

export async function define(session: Session, entry: Source, program: Program, work: Work): Promise<Reply> {
  if (isForeign(session)) {
    throw new UserError("the loaded program is not Xi, so no Xi can be added to it; expressions and statements work");
  }
  const scope = scopeOf(session);
  checkProgram(entry, { ...program, definitions: [] }, scope.pipeline.options.findInterface, null);
  const names = program.definitions.map(nameOfDefinition);
  const implied = calleesIn(program.definitions)
    .filter((name) => !scope.names.has(name) && !names.includes(name))
    .flatMap((name) => LIBRARY_FUNCTIONS.get(name) ?? []);
  const used = program.uses.map(({ name }) => name);
  try {
    await add(session, entry, program, [...used, ...implied], work);
  } catch (error) {
    throw error instanceof CompileError ? withAdvice(error, session) : error;
  }
  session.memory = { kept: session.memory.kept.filter(({ name }) => !names.includes(name)), noArmRan: null };

  const again = names.filter((name) => scope.names.has(name));
  const fresh = names.filter((name) => !again.includes(name));
  const [first] = names.filter((name) => session.debuggee?.functions.includes(name));
  const sentences = [
    used.length > 0 && `Using ${listOf(used)}.`,
    fresh.length > 0 && `Defined ${listOf(fresh)}.`,
    again.length > 0 && `Redefined ${listOf(again)}.`,
    first && first !== session.debuggee?.focus && `:fn ${first} follows it through the compiler.`,
  ];
  return { ...say(sentences.filter(Boolean).join(" ")), data: { value: null, stdout: "", trap: null, defined: names } };
}

/** An answer to a lesson's task stands alone, if it cannot be joined to the program and calls none of its functions. */
async function add(session: Session, entry: Source, program: Program, uses: string[], work: Work): Promise<void> {
  const { file, typed, debuggee, lesson } = session;
  try {
    await session.recompile({ typed: withEntry(typed, entry, program, uses), entry }, work);
  } catch (error) {
    const own = program.definitions.map(nameOfDefinition);
    const callees = calleesIn(program.definitions).filter((name) => !own.includes(name));
    const needsProgram = callees.some((name) => debuggee?.functions.includes(name));
    if (!(error instanceof CompileError && lesson?.isAsking) || needsProgram) throw error;
    const libraries = callees.flatMap((name) => LIBRARY_FUNCTIONS.get(name) ?? []);
    session.file = null;
    try {
      await session.recompile(
        { typed: withEntry(NOTHING_TYPED, entry, program, [...uses, ...libraries]), entry },
        work,
      );
    } catch (errorAlone) {
      session.file = file;
      throw errorAlone;
    }
  }
}

function withAdvice({ diagnostics }: CompileError, { memory }: Session): CompileError {
  const messages = memory.kept.map(({ name }) => `there is no variable \`${name}\``);
  const hint = "a function cannot see the prompt's variables: pass it as an argument";
  return new CompileError(diagnostics.map((each) => (messages.includes(each.message) ? { ...each, hint } : each)));
}
