// What closure conversion must know first: the free variables of each function, and which functions are used as values.
// Needs a reduced term.
import { type CpsAtom, type CpsCommand, commandsOf, type Lambda, operandsOf, type Slot } from "../cps/term.ts";
import type { Variable } from "../syntax/ast.ts";

/** The functions of one `let` or `let rec`. They share their free variables, and do not count as free in each other. */
export interface Group {
  /** Null at the top level. */
  readonly parent: Group | null;
  readonly free: Set<Variable>;
}

export class FreeVariables {
  /** By the name of each function. */
  readonly groups = new Map<CpsAtom, Group>();
  /** The functions that are stored, passed or returned, and so may be called from anywhere. */
  readonly escaping = new Set<CpsAtom>();
  readonly constants = new Map<CpsAtom, bigint>();
  /** The group whose code binds each variable. Those of the top level are left out. */
  private readonly boundIn = new Map<Variable, Group>();

  constructor(main: Slot) {
    const work: { body: Slot; group: Group | null }[] = [{ body: main, group: null }];
    for (const { body, group } of work) {
      for (const command of commandsOf(body)) {
        this.visit(command, group);
        if (command.kind !== "functions") continue;
        const inner = { parent: group, free: new Set<Variable>() };
        for (const lambda of command.lambdas) {
          this.define(lambda, inner);
          work.push({ body: lambda.body, group: inner });
        }
      }
    }
  }

  private define({ name, params }: Lambda, group: Group): void {
    this.groups.set(name, group);
    this.bind(name, group.parent);
    for (const param of params) this.bind(param, group);
  }

  private visit(command: CpsCommand, group: Group | null): void {
    for (const atom of operandsOf(command)) {
      if (this.groups.has(atom)) this.escaping.add(atom);
      this.use(atom, group);
    }
    if (command.kind === "call") this.use(command.callee, group);
    if ("k" in command && command.k.kind === "administrative") this.bind(command.k.param, group);
    if (command.kind !== "let") return;
    this.bind(command.target, group);
    if (command.operator.kind === "constant") this.constants.set(command.target, command.operator.value);
  }

  private bind(variable: Variable, group: Group | null): void {
    if (group) this.boundIn.set(variable, group);
  }

  /** A variable is free in every function between its use and its binding. */
  private use(atom: CpsAtom, user: Group | null): void {
    if (atom.kind !== "variable") return;
    const ends = [this.boundIn.get(atom), this.groups.get(atom)];
    for (let group = user; group && !ends.includes(group) && !group.free.has(atom); group = group.parent) {
      group.free.add(atom);
    }
  }
}
