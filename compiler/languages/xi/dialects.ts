// What each dialect allows. One lexer, parser, checker and translator serve them all, and ask this table.
import type { Choice } from "../../core/pass.ts";
import { KEYWORDS, type Keyword } from "./syntax/token.ts";

export interface Dialect {
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  readonly sourceEnding: string;
  /** Tried in this order. A module's own interface has the first. */
  readonly interfaceEndings: readonly string[];
  /** The value of `abi` unless the user chooses one, where that is not the usual default. */
  readonly abi?: string;
  readonly keywords: readonly Keyword[];
  /** What a program may declare. With them come `.`, and the names of types. */
  readonly namedTypes: "record" | "class" | null;
  /** `a, b[i], c: int = 1, 2, 3`, and `_` for any value. */
  readonly multipleAssignment: boolean;
  /** `"abc"[0] = 1` */
  readonly stringTargets: boolean;
  /** `x, y: int` */
  readonly groups: boolean;
  /** An array may be null, which is then its default. */
  readonly nullArrays: boolean;
  /** A global's value and sizes may be any expressions. */
  readonly computedGlobals: boolean;
  /** Interfaces use each other, a module uses its own, and what none of them declares is private. */
  readonly modules: boolean;
  /** A module must define all that its own interface declares. */
  readonly implementsInterface: boolean;
}

export const XI: Dialect = {
  name: "xi",
  title: "Xi",
  summary: "Xi, without classes",
  sourceEnding: ".xi",
  interfaceEndings: [".ixi"],
  keywords: KEYWORDS,
  namedTypes: null,
  multipleAssignment: false,
  stringTargets: true,
  groups: false,
  nullArrays: false,
  computedGlobals: false,
  modules: false,
  implementsInterface: false,
};

export const OXI: Dialect = {
  ...XI,
  name: "oxi",
  title: "OXi",
  summary: "Xi with classes, also called Xi++",
  keywords: [...KEYWORDS, "class", "extends", "new", "this", "null", "break"],
  namedTypes: "class",
  groups: true,
  computedGlobals: true,
  modules: true,
};

export const ETA: Dialect = {
  ...XI,
  name: "eta",
  title: "Eta",
  summary: "Xi with multiple assignment",
  sourceEnding: ".eta",
  interfaceEndings: [".eti", ".ixi"],
  abi: "2023",
  multipleAssignment: true,
  stringTargets: false,
};

export const RHO: Dialect = {
  ...ETA,
  name: "rho",
  title: "Rho",
  summary: "Eta with records",
  sourceEnding: ".rh",
  interfaceEndings: [".ri", ...ETA.interfaceEndings],
  keywords: [...KEYWORDS, "record", "null", "break"],
  namedTypes: "record",
  groups: true,
  nullArrays: true,
  modules: true,
  implementsInterface: true,
};

export const DIALECTS: readonly Dialect[] = [XI, OXI, ETA, RHO];

export const DIALECT_CHOICE: Choice = {
  key: "dialect",
  values: {
    auto: "by the file's ending; a .xi file is OXi unless it is valid Xi",
    ...Object.fromEntries(DIALECTS.map(({ name, summary }) => [name, summary])),
  },
};

/** The dialect whose sources or interfaces end as this path does. */
export function dialectByEnding(path: string): Dialect | undefined {
  const endsIn = (ending: string): boolean => path.toLowerCase().endsWith(ending);
  return DIALECTS.find(({ sourceEnding, interfaceEndings }) => endsIn(sourceEnding) || endsIn(interfaceEndings[0]));
}

export function isInterfacePath(path: string): boolean {
  return DIALECTS.some(({ interfaceEndings }) => path.toLowerCase().endsWith(interfaceEndings[0]));
}

/** Null where the file's text must decide between Xi and OXi. `setting` is the value of `dialect`. */
export function fixedDialect(path: string, setting: string): Dialect | null {
  const byEnding = dialectByEnding(path);
  return DIALECTS.find(({ name }) => name === setting) ?? (byEnding && byEnding !== XI ? byEnding : null);
}
