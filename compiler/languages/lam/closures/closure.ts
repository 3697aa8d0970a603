// Closure conversion (Myers, "Compiling with continuations", section 4), with flat environments:
//
//   let f = λk x. … x + n … in g k f   →   let env = [n] in
//                                          let f = λk env x. let [n] = env in … in g.code k g.env ⟨f, env⟩
//   let f = λk x. … x + n … in f k y   →   let f = λk n x. … in f k n y
//
// The paper makes a closure of every λ. Here a function that is only ever called has none: its callers pass its free
// variables (Johnsson, "Lambda Lifting"). Nor has a continuation, since it never leaves its function.
// Needs a reduced term. Ensures that a function mentions nothing from outside but the code of other functions.
import { present } from "../../../core/invariant.ts";
import { descend, expose, type Steps } from "../../../core/step.ts";
import type { NameSupply } from "../cps/name-supply.ts";
import {
  type CpsAtom,
  type CpsCommand,
  type CpsCommandOf,
  copyOf,
  type Lambda,
  operandsOf,
  type Slot,
  slotOf,
  successorsOf,
} from "../cps/term.ts";
import type { Variable } from "../syntax/ast.ts";
import { FreeVariables, type Group } from "./free-variables.ts";

/** How the functions of a group get at their free variables. */
export interface Plan {
  readonly names: readonly Variable[];
  readonly captured: readonly Variable[];
  /** Null if there is nothing to capture, or if it is passed as arguments. */
  readonly environment: Variable | null;
  readonly escapes: boolean;
}

export type ClosureEvent =
  | { kind: "closed" | "lift" | "capture"; command: CpsCommand; plan: Plan }
  | { kind: "closure"; command: CpsCommand; name: Variable; closure: CpsAtom }
  | { kind: "known-call"; command: CpsCommand; callee: Variable; extra: readonly CpsAtom[] }
  | { kind: "unknown-call"; command: CpsCommand; callee: CpsAtom };

export type Plans = ReadonlyMap<Group, Plan>;

type Converting = Steps<ClosureEvent, Plans>;

/** Past this many, copying the free variables at every call costs more than making an environment once. */
export const MAX_LIFTED = 8;
const NO_ENVIRONMENT: CpsAtom = { kind: "number", value: 0n };

export function* convertClosures(main: Slot, supply: NameSupply): Converting {
  const converter = new Converter(new FreeVariables(main), supply);
  yield expose(converter.plans);
  yield* descend(converter.visit(main, null));
}

class Converter {
  readonly plans = new Map<Group, Plan>();

  constructor(
    private readonly variables: FreeVariables,
    private readonly supply: NameSupply,
  ) {}

  *visit(slot: Slot, group: Group | null): Converting {
    const old = slot.command;
    if (old.kind === "functions") return yield* this.functions(slot, old, group);
    const copy = copyOf(old, (atom) => this.converted(atom, group));
    const command = copy.kind === "call" && old.kind === "call" ? this.call(copy, old.callee) : copy;
    slot.command = command;
    for (const name of new Set(operandsOf(old))) {
      if (name.kind === "variable" && this.planOf(name))
        yield { kind: "closure", command, name, closure: this.converted(name, group) };
    }
    if (command.kind === "call") {
      const { callee } = command;
      yield callee.kind === "variable" && !command.indirect
        ? { kind: "known-call", command, callee, extra: this.extraArguments(callee) }
        : { kind: "unknown-call", command, callee };
    }
    for (const next of successorsOf(command)) yield* descend(this.visit(next, group));
  }

  private *functions(slot: Slot, old: CpsCommandOf<"functions">, outer: Group | null): Converting {
    const group = present(this.variables.groups.get(old.lambdas[0].name), "group of a function");
    const plan = this.plan(old, group);
    const { captured, environment } = plan;
    this.plans.set(group, plan);
    const bodies = old.lambdas.map(({ body }) => ({ ...body }));
    const lambdas = old.lambdas.map((lambda, i) => this.closed(lambda, bodies[i], plan));
    const command = { ...old, lambdas, body: { ...old.body } };
    const allocation = { kind: "let", operator: { kind: "environment" }, args: captured, span: old.span } as const;
    slot.command = environment ? { ...allocation, target: environment, body: slotOf(command) } : command;
    yield { kind: environment ? "capture" : captured.length > 0 ? "lift" : "closed", command: slot.command, plan };
    for (const body of bodies) yield* descend(this.visit(body, group));
    yield* descend(this.visit(command.body, outer));
  }

  /** Numbers and code are the same everywhere. To use another function, it is enough to have what that one needs. */
  private plan({ lambdas, span }: CpsCommandOf<"functions">, { free }: Group): Plan {
    const needed = [...free].flatMap((variable) => {
      const plan = this.planOf(variable);
      if (plan) return plan.environment ?? plan.captured;
      return this.variables.constants.has(variable) ? [] : variable;
    });
    const captured = [...new Set(needed)];
    const names = lambdas.map(({ name }) => name);
    const escapes = names.some((name) => this.variables.escaping.has(name));
    const onHeap = captured.length > (escapes ? 0 : MAX_LIFTED);
    return { names, captured, escapes, environment: onHeap ? this.supply.fresh("env", "environment", span) : null };
  }

  /** All closures are called alike, so one that has captured nothing still takes an environment. */
  private closed(lambda: Lambda, body: Slot, { captured, environment }: Plan): Lambda {
    const { name, params, span } = lambda;
    if (environment) {
      const unpack = slotOf({ kind: "unpack", targets: captured, environment, body, span });
      return { ...lambda, params: [environment, ...params], body: unpack };
    }
    const extra = this.variables.escaping.has(name) ? [this.supply.fresh("env", "environment", span)] : captured;
    return { ...lambda, params: [...extra, ...params], body };
  }

  private call(command: CpsCommandOf<"call">, callee: CpsAtom): CpsCommand {
    if (callee.kind !== "variable" || !this.planOf(callee)) return { ...command, indirect: true };
    return { ...command, callee, args: [...this.extraArguments(callee), ...command.args] };
  }

  private extraArguments(callee: Variable): readonly CpsAtom[] {
    const { environment, captured } = present(this.planOf(callee), "plan of a known function");
    if (environment) return [environment];
    return this.variables.escaping.has(callee) ? [NO_ENVIRONMENT] : captured;
  }

  private converted(atom: CpsAtom, group: Group | null): CpsAtom {
    if (atom.kind !== "variable") return atom;
    const plan = this.planOf(atom);
    if (plan) return { kind: "closure", code: atom, environment: plan.environment ?? NO_ENVIRONMENT };
    const value = this.variables.constants.get(atom);
    return value !== undefined && group?.free.has(atom) ? { kind: "number", value } : atom;
  }

  private planOf(variable: Variable): Plan | undefined {
    const group = this.variables.groups.get(variable);
    return group && this.plans.get(group);
  }
}
