// Terms in continuation-passing style: IL1 and IL2 of Myers, "Compiling with continuations".
//
// A pass never changes the term that it is given. It works from the top down, and fills a `Slot` of its own with a
// copy of the old command, whose slots are new again but still hold old commands. So at every step there is one
// whole term to show, with its upper part done.
import type { Span } from "../../../core/source.ts";
import type { BinaryOp } from "../../../ir/operators.ts";
import type { Expr, Node, Variable } from "../syntax/ast.ts";

export interface Slot {
  command: CpsCommand;
}

export const HALT = { kind: "halt" } as const;

export type CpsAtom =
  | Variable
  | { readonly kind: "number"; readonly value: bigint }
  // After closure conversion, a function as a value.
  | { readonly kind: "closure"; readonly code: Variable; readonly environment: CpsAtom };

export interface Lambda {
  readonly kind: "lambda";
  readonly name: Variable;
  readonly k: Variable;
  readonly params: readonly Variable[];
  readonly body: Slot;
  readonly span: Span;
}

/** The paper's underlined λ: a continuation that the translation made. */
export interface Administrative {
  readonly kind: "administrative";
  readonly param: Variable;
  readonly body: Slot;
}

/** No continuation is ever stored, returned, or used by any function but its own. */
export type Continuation = Variable | typeof HALT | Administrative;

export type Operator =
  | { readonly kind: "constant"; readonly value: bigint }
  | { readonly kind: "arithmetic"; readonly op: BinaryOp }
  | { readonly kind: "tuple" }
  | { readonly kind: "project"; readonly index: number }
  // Its operands are variables.
  | { readonly kind: "environment" };

export type CpsCommand =
  // ⟦expr⟧k, which the conversion has yet to translate.
  | Node<"pending", { readonly expr: Expr; readonly k: Continuation }>
  | Node<
      "let",
      { target: Variable; readonly operator: Operator; readonly args: readonly CpsAtom[]; readonly body: Slot }
    >
  | Node<"functions", { readonly recursive: boolean; readonly lambdas: readonly Lambda[]; readonly body: Slot }>
  // A continuation with a name, since both branches of an `if` end in it.
  | Node<"join", { readonly target: Variable; readonly k: Administrative; readonly body: Slot }>
  | Node<"unpack", { readonly targets: readonly Variable[]; readonly environment: Variable; readonly body: Slot }>
  // An `indirect` call runs a closure's code, and passes its environment before the argument.
  | Node<
      "call",
      { readonly callee: CpsAtom; k: Continuation; readonly args: readonly CpsAtom[]; readonly indirect?: true }
    >
  | Node<"continue", { readonly k: Continuation; readonly value: CpsAtom | Lambda }>
  | Node<"if", { readonly condition: CpsAtom; readonly yes: Slot; readonly no: Slot }>;

export type CpsCommandOf<Kind extends CpsCommand["kind"]> = CpsCommand & { readonly kind: Kind };

export interface CpsProgram {
  /** The functions that have been hoisted. Each can name all the others. */
  readonly functions: Lambda[];
  readonly main: Slot;
}

export function slotOf(command: CpsCommand): Slot {
  return { command };
}

/** The same command with new slots, other atoms for those that it uses, and perhaps other names for continuations. */
export function copyOf(
  command: CpsCommand,
  atom: (old: CpsAtom) => CpsAtom = (old) => old,
  named: (old: Variable) => Continuation = (old) => old,
): CpsCommand {
  const withNewSlot = <T extends { readonly body: Slot }>(part: T): T => ({ ...part, body: { ...part.body } });
  const continuation = (k: Continuation): Continuation =>
    k.kind === "administrative" ? withNewSlot(k) : k.kind === "variable" ? named(k) : k;
  switch (command.kind) {
    case "pending":
      return command;
    case "let":
      return { ...withNewSlot(command), args: command.args.map(atom) };
    case "functions":
      return { ...withNewSlot(command), lambdas: command.lambdas.map(withNewSlot) };
    case "join":
      return { ...withNewSlot(command), k: withNewSlot(command.k) };
    case "unpack":
      return withNewSlot(command);
    case "call":
      return { ...command, callee: atom(command.callee), k: continuation(command.k), args: command.args.map(atom) };
    case "continue": {
      const { k, value } = command;
      return { ...command, k: continuation(k), value: value.kind === "lambda" ? withNewSlot(value) : atom(value) };
    }
    case "if":
      return { ...command, condition: atom(command.condition), yes: { ...command.yes }, no: { ...command.no } };
  }
}

/** The k of `λx. k x`. It must be a name, since code might mention x. */
export function etaReduced({ param, body: { command } }: Administrative): Continuation | null {
  return command.kind === "continue" && command.value === param && command.k.kind !== "administrative"
    ? command.k
    : null;
}

/** What can run next in the same function. */
export function successorsOf(command: CpsCommand): Slot[] {
  if (command.kind === "if") return [command.yes, command.no];
  const continued = "k" in command && command.k.kind === "administrative" ? [command.k.body] : [];
  return "body" in command ? [command.body, ...continued] : continued;
}

/** The commands of one function, each before those that follow it. Those of the functions within it are left out. */
export function commandsOf(body: Slot): CpsCommand[] {
  const commands = [body.command];
  for (const command of commands) for (const next of successorsOf(command)) commands.push(next.command);
  return commands;
}

/** The atoms that a command uses as values. What it calls is not among them. */
export function operandsOf(command: CpsCommand): readonly CpsAtom[] {
  if (command.kind === "continue") return command.value.kind === "lambda" ? [] : [command.value];
  if (command.kind === "if") return [command.condition];
  return "args" in command ? command.args : [];
}
