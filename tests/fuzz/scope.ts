// What the generator knows at one place in the program that it is writing.

import type { Random } from "../support/random.ts";
import type { Phrase } from "./phrase.ts";

export type Type = "int" | "bool" | "int[]" | "int[][]";

/** Arrays that are passed, returned or stored have at least this many cells, so that most indexes can be safe. */
export const USUAL_LENGTH = 4;
export const ROWS = 2;
/** About the most statements that one call may execute. */
const WORK_BUDGET = 1500;

export interface Variable {
  readonly name: string;
  readonly type: Type;
  /** Never assigned: a loop's counter, or a value that is invariant in every loop. */
  readonly fixed?: boolean;
  /** Set for an array that is never passed, returned or stored: it may be short, or made by joining. */
  readonly ownLength?: number;
}

export interface Signature {
  readonly name: string;
  readonly params: readonly Variable[];
  readonly results: readonly Type[];
  /** Its first parameter counts down the depth. */
  readonly recursive: boolean;
  /** An estimate of the statements that a call executes. */
  work: number;
}

export interface Program {
  readonly random: Random;
  /** Those that are complete. Only they can be called, so the only recursion is the counted one. */
  readonly functions: Signature[];
  /** How often a division or an index goes unguarded. Zero in most programs. */
  readonly risk: number;
  names: number;
}

export class Scope {
  variables: Variable[] = [];
  /** Expressions that were written earlier, and can be written again. */
  expressions: Phrase[] = [];
  /** Indexes that are within an array's bounds here. A null array stands for any of the usual length. */
  indexes: { readonly array: string | null; readonly index: Phrase }[] = [];
  counters: string[] = [];
  depth = 0;
  /** How often this place may be reached in one call. */
  trips = 1;
  readonly random: Random;

  constructor(
    readonly program: Program,
    readonly fn: Signature,
  ) {
    this.random = program.random;
  }

  inner(trips = 1): Scope {
    return Object.assign(new Scope(this.program, this.fn), {
      variables: [...this.variables],
      expressions: [...this.expressions],
      indexes: [...this.indexes],
      counters: [...this.counters],
      depth: this.depth + 1,
      trips: this.trips * trips,
    });
  }

  fresh(stem: string): string {
    return `${stem}${this.program.names++}`;
  }

  declare(type: Type, traits: Partial<Variable> = {}): string {
    const variable = { name: this.fresh(STEMS[type]), type, ...traits };
    this.variables.push(variable);
    return variable.name;
  }

  all(type: Type): Variable[] {
    return this.variables.filter((variable) => variable.type === type);
  }

  assignable(type: Type): Variable[] {
    return this.all(type).filter(({ fixed, ownLength }) => !fixed && ownLength === undefined);
  }

  affordable(): Signature[] {
    return this.program.functions.filter(({ work }) => this.fn.work + work * this.trips < WORK_BUDGET);
  }

  risks(): boolean {
    return this.random.chance(this.program.risk);
  }
}

export const STEMS: Readonly<Record<Type, string>> = { int: "x", bool: "p", "int[]": "a", "int[][]": "m" };
