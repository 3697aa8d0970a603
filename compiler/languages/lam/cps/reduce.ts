// Administrative β and η reductions (Myers, "Compiling with continuations", sections 3 and 3.1). Each administrative λ
// is used once, so the term only shrinks. Ensures that those left are join points or what follows a call, and that every
// function has a name. A number gets a `let`, as in the paper's example; unlike there, the λs left stay continuations.
import { descend, expose, type Steps } from "../../../core/step.ts";
import type { Variable } from "../syntax/ast.ts";
import {
  type Administrative,
  type Continuation,
  type CpsAtom,
  type CpsCommand,
  type CpsCommandOf,
  copyOf,
  etaReduced,
  type Lambda,
  type Slot,
  slotOf,
  successorsOf,
} from "./term.ts";

export type ReduceEvent =
  | { kind: "beta"; command: CpsCommand; param: Variable; value: CpsAtom }
  | { kind: "beta-name"; command: CpsCommand; param: Variable; temporary: Variable }
  | { kind: "beta-let"; command: CpsCommand; param: Variable; value: CpsAtom | Lambda }
  | { kind: "name-function"; command: CpsCommand; name: Variable }
  | { kind: "eta"; command: CpsCommand; param: Variable; k: Continuation }
  | { kind: "tail-call"; command: CpsCommandOf<"call">; param: Variable; k: Continuation }
  | { kind: "keep"; command: CpsCommandOf<"call" | "join">; param: Variable };

/** c{y/x} is not carried out at once: the part of the term that is still to come is read through this. */
export class Substitution {
  readonly atoms = new Map<Variable, CpsAtom>();
  readonly continuations = new Map<Variable, Continuation>();

  readonly atom = (old: CpsAtom): CpsAtom => (old.kind === "variable" && this.atoms.get(old)) || old;
  readonly continuation = (old: Variable): Continuation => this.continuations.get(old) ?? old;
}

type Reducing = Steps<ReduceEvent, Substitution>;

export function* reduce(main: Slot, substitution: Substitution): Reducing {
  yield expose(substitution);
  yield* descend(new Reducer(substitution).visit(main, null));
}

class Reducer {
  private readonly definitions = new Map<CpsAtom, CpsCommandOf<"let">>();

  constructor(private readonly substitution: Substitution) {}

  /** `returns` is the continuation parameter of the function that the slot is in. */
  *visit(slot: Slot, returns: Variable | null): Reducing {
    while (slot.command.kind === "continue" && slot.command.k.kind === "administrative") {
      yield this.beta(slot, slot.command, slot.command.k);
    }
    if (slot.command.kind === "continue" && slot.command.value.kind === "lambda") {
      const { value } = slot.command;
      slot.command = defining(value, slotOf({ ...slot.command, value: value.name }));
      yield { kind: "name-function", command: slot.command, name: value.name };
    }
    const command = copyOf(slot.command, this.substitution.atom, this.substitution.continuation);
    slot.command = command;
    if (command.kind === "let") this.definitions.set(command.target, command);
    if (command.kind === "functions") for (const { body, k } of command.lambdas) yield* descend(this.visit(body, k));
    if (command.kind === "call") yield* this.call(command, returns);
    else if (command.kind === "join") yield* this.join(slot, command, returns);
    else for (const next of successorsOf(command)) yield* descend(this.visit(next, returns));
  }

  private beta(slot: Slot, redex: CpsCommandOf<"continue">, { param, body }: Administrative): ReduceEvent {
    const { span } = redex;
    const value = redex.value.kind === "lambda" ? redex.value : this.substitution.atom(redex.value);
    if (value.kind === "lambda" || value.kind === "number") {
      slot.command =
        value.kind === "lambda"
          ? defining({ ...value, name: param }, body)
          : { kind: "let", target: param, operator: { kind: "constant", value: value.value }, args: [], body, span };
      return { kind: "beta-let", command: slot.command, param, value };
    }
    slot.command = body.command;
    const definition = this.definitions.get(value);
    if (param.role === "named" && definition?.target.role === "temporary") {
      // A temporary has this one use, so it can just as well take the name that the programmer chose.
      const temporary = definition.target;
      definition.target = param;
      return { kind: "beta-name", command: definition, param, temporary };
    }
    this.substitution.atoms.set(param, value);
    return { kind: "beta", command: slot.command, param, value };
  }

  private *call(command: CpsCommandOf<"call">, returns: Variable | null): Reducing {
    if (command.k.kind !== "administrative") return;
    const { param, body } = command.k;
    yield* descend(this.visit(body, returns));
    const k = etaReduced(command.k);
    if (!k) {
      yield { kind: "keep", command, param };
      return;
    }
    command.k = k;
    yield k === returns ? { kind: "tail-call", command, param, k } : { kind: "eta", command, param, k };
  }

  private *join(slot: Slot, command: CpsCommandOf<"join">, returns: Variable | null): Reducing {
    const { param, body } = command.k;
    yield* descend(this.visit(body, returns));
    const k = etaReduced(command.k);
    if (k) {
      this.substitution.continuations.set(command.target, k);
      slot.command = command.body.command;
    }
    yield k ? { kind: "eta", command: slot.command, param, k } : { kind: "keep", command, param };
    yield* descend(this.visit(k ? slot : command.body, returns));
  }
}

function defining(lambda: Lambda, body: Slot): CpsCommand {
  return { kind: "functions", recursive: false, lambdas: [lambda], body, span: lambda.span };
}
