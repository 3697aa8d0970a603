import { UserError } from "../core/errors.ts";
import type { PassOptions } from "../core/pass.ts";
import type { Filter } from "../languages/bril/filter/pass.ts";
import type { FilterRunner } from "../languages/bril/filter/run.ts";
import type { Pass } from "./unit.ts";

export const LEVELS = [0, 1, 2] as const;
export type Level = (typeof LEVELS)[number];

/** All that decides what the compiler makes of a source. */
export interface Options extends PassOptions {
  readonly level: Level;
  /** If set, these are the optional IR passes, whatever the level. */
  readonly passes: readonly string[] | null;
  /** Optional passes that are switched on or off by name, whatever the level. */
  readonly switched: Readonly<Record<string, boolean>>;
  readonly settings: Readonly<Record<string, string>>;
  readonly plugins: readonly Pass[];
  /** They run first, on a Bril program. Any other has no use for them. */
  readonly filters: readonly Filter[];
  readonly runFilter: FilterRunner;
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
  filters: [],
  runFilter: () => Promise.reject(new UserError("a filter cannot be run here")),
  overrides: [],
  findInterface: () => null,
  checkRoom: () => {},
};
