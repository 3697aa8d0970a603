// What the generator knows at one place in the program that it is writing.

import type { Random } from "../../../core/random.ts";
import type { Phrase } from "../../../shrink/phrase.ts";
import type { Dialect } from "../dialects.ts";
import {
  ancestorsOf,
  type DrawnNamedType,
  type DrawnType,
  fieldsOfRandomType,
  isNullable,
  isTypeName,
  type Nullable,
  nonNull,
  stemOf,
  type TypeName,
} from "./types.ts";

/** Arrays that are passed, returned or stored have at least this many cells, so that most indexes can be safe. */
export const USUAL_LENGTH = 4;
export const ROWS = 2;
/** About the most statements that one call may execute. */
const WORK_BUDGET = 1500;
/** With more of each object in scope, little would be done with locals. */
const FIELDS_IN_SCOPE = 3;

export interface DrawnVariable {
  /** It may be more than a name, as `o.x` and `cells[0]` are, so any statement can work on fields. */
  readonly name: string;
  readonly type: DrawnType;
  /** Never assigned: a loop's counter, or a value that is invariant in every loop. */
  readonly fixed?: boolean;
  /** Set for an array that is never passed, returned or stored: it may be short, or made by joining. */
  readonly ownLength?: number;
}

export interface DrawnSignature {
  readonly name: string;
  readonly params: readonly DrawnVariable[];
  readonly results: readonly DrawnType[];
  /** Set for a method. */
  readonly owner?: DrawnNamedType;
  /** Its first parameter counts down the depth. */
  readonly recursive: boolean;
  /** An estimate of the statements that a call executes. */
  work: number;
}

export interface DrawnProgram {
  readonly random: Random;
  readonly dialect: Dialect;
  readonly types: DrawnNamedType[];
  /** Those that are complete. Only they can be called, so the only recursion is the counted one. */
  readonly functions: DrawnSignature[];
  /** How often a division, an index or a reference goes unguarded. Zero in most programs. */
  readonly risk: number;
  names: number;
}

export class GeneratorScope {
  variables: DrawnVariable[] = [];
  /** Expressions that were written earlier, and can be written again. */
  expressions: Phrase[] = [];
  /** Indexes that are within an array's bounds here. A null array stands for any of the usual length. */
  indexes: { readonly array: string | null; readonly index: Phrase }[] = [];
  counters: string[] = [];
  depth = 0;
  /** How often this place may be reached in one call. */
  trips = 1;
  unfinishedRecords = 0;
  readonly random: Random;
  readonly dialect: Dialect;

  constructor(
    readonly program: DrawnProgram,
    readonly fn: DrawnSignature,
  ) {
    this.random = program.random;
    this.dialect = program.dialect;
  }

  inner(trips = 1): GeneratorScope {
    return Object.assign(new GeneratorScope(this.program, this.fn), {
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

  declare(type: DrawnType, traits: Partial<DrawnVariable> = {}): string {
    const variable = { name: this.fresh(stemOf(type)), type, ...traits };
    this.add(variable);
    return variable.name;
  }

  /** With a record or object that is not null come some of its fields. */
  add(variable: DrawnVariable): void {
    this.variables.push(variable);
    if (isTypeName(variable.type)) this.addFields(this.named(variable.type), `${variable.name}.`);
  }

  addFields(owner: DrawnNamedType, prefix: string): void {
    const fields = this.random.shuffled(fieldsOfRandomType(owner)).slice(0, FIELDS_IN_SCOPE);
    this.variables.push(...fields.map(({ name, type }) => ({ name: prefix + name, type })));
  }

  addCounter(name: string): void {
    this.variables.push({ name, type: "int", fixed: true });
    this.counters.push(name);
  }

  named(type: TypeName): DrawnNamedType {
    return this.program.types.filter(({ name }) => name === type)[0];
  }

  /** Itself too. */
  subtypesOf(type: TypeName): DrawnNamedType[] {
    return this.program.types.filter((each) => ancestorsOf(each).some(({ name }) => name === type));
  }

  anyNullable(): Nullable {
    if (this.dialect.nullArrays && this.random.chance(0.35)) return "int[]?";
    return `${this.random.pick(this.program.types).name}?`;
  }

  anyReference(): DrawnType {
    return this.random.chance(0.5) ? this.random.pick(this.program.types).name : this.anyNullable();
  }

  anyType(): DrawnType {
    if (this.dialect.namedTypes && this.random.chance(0.3)) return this.anyReference();
    return this.random.pick(["int", "int", "int", "int", "int", "int[]", "int[]", "bool"]);
  }

  /** Records, objects, and arrays that may be null. */
  references(): (DrawnVariable & { readonly type: TypeName | Nullable })[] {
    return this.variables.flatMap(({ type, ...rest }) =>
      isTypeName(type) || isNullable(type) ? { ...rest, type } : [],
    );
  }

  /** Of this type or a subtype, and just as sure or unsure not to be null. */
  fitting(type: TypeName | Nullable): DrawnVariable[] {
    const base = isNullable(type) ? nonNull(type) : type;
    if (base === "int[]") return this.all(type);
    return this.subtypesOf(base).flatMap(({ name }) => this.all(isNullable(type) ? `${name}?` : name));
  }

  all(type: DrawnType): DrawnVariable[] {
    return this.variables.filter((variable) => variable.type === type);
  }

  assignable(type: DrawnType): DrawnVariable[] {
    return this.all(type).filter(({ fixed, ownLength }) => !fixed && ownLength === undefined);
  }

  affordable(): DrawnSignature[] {
    return this.program.functions.filter(({ work }) => this.fn.work + work * this.trips < WORK_BUDGET);
  }

  risks(): boolean {
    return this.random.chance(this.program.risk);
  }
}
