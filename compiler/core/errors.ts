import { nearest } from "./nearest.ts";

/** The user can put this right, and the message tells them what is wrong. Any other exception is our own fault. */
export class UserError extends Error {}

/** The user asked for a pass, a setting or a value that does not exist. */
export class OptionError extends UserError {}

/** The words given to a program do not fit its parameters. */
export class ArgumentError extends OptionError {}

export function unknownOption(what: string, word: string, known: readonly string[]): OptionError {
  const near = nearest(word, known);
  const help = near ? `Did you mean ${near}?` : `Choose from: ${known.join(", ")}.`;
  return new OptionError(`"${word}" is no ${what}. ${help}`);
}
