import { UserError } from "./errors.ts";
import type { Pass } from "./pass.ts";
import type { InterfaceFinder } from "./types/checked.ts";

export type Level = 0 | 1 | 2;

/** All that decides what the compiler makes of a source. */
export interface Options {
  readonly level: Level;
  /** If set, these are the optional IR passes, whatever the level. */
  readonly passes: readonly string[] | null;
  /** Optional passes that are switched on or off by name, whatever the level. */
  readonly switched: Readonly<Record<string, boolean>>;
  readonly settings: Readonly<Record<string, string>>;
  /** No bounds checks. */
  readonly unsafe: boolean;
  /** No other file will call into this one, so only these functions are exported. Null: all are. */
  readonly roots: readonly string[] | null;
  /** Run the verifier after every pass. */
  readonly verify: boolean;
  readonly plugins: readonly Pass[];
  readonly findInterface: InterfaceFinder;
}

export const DEFAULT_OPTIONS: Options = {
  level: 1,
  passes: null,
  switched: {},
  settings: {},
  unsafe: false,
  roots: ["main"],
  verify: true,
  plugins: [],
  findInterface: () => null,
};

/** The user asked for a pass, a setting or a value that does not exist. */
export class OptionError extends UserError {}
