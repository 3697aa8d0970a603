// What the evaluators of the source and of CPS terms share: variables, and a count of the memory in use.
import { present } from "../../compiler/core/invariant.ts";
import { NO_SPAN, type Span } from "../../compiler/core/source.ts";
import type { Variable } from "../../compiler/languages/lam/syntax/ast.ts";
import type { Environment, EnvironmentEntry, LamValue } from "./values.ts";

export abstract class Evaluator {
  /** Null until the program has ended. */
  result: LamValue | null = null;
  /** Of what is being done. */
  span: Span = NO_SPAN;
  protected scope: Environment = null;
  /** The top level runs once, so its variables need no chain, which would be as long as the program. */
  private readonly globals = new Map<Variable, LamValue>();
  private lastMark = 0;

  /** Does a little work, and allocates a few cells at most, or one tuple. */
  abstract step(): void;

  /** What is held besides the present scope. */
  protected abstract roots(): Iterable<LamValue | Environment>;

  /** The bindings and fields that can still be reached. */
  reachableCells(): number {
    const mark = ++this.lastMark;
    const work = [this.scope, ...this.globals.values(), ...this.roots()];
    let cells = 0;
    for (let item = work.pop(); item !== undefined; item = work.pop()) {
      if (item === null || typeof item === "bigint") continue;
      if ("scope" in item) {
        work.push(item.scope, (item.kind === "lambda" && item.environment) || null);
      } else if (item.mark !== mark) {
        item.mark = mark;
        const parts = "fields" in item ? item.fields : [item.outer, item.value];
        for (const part of parts) work.push(part);
        cells += "fields" in item ? 1 + parts.length : 1;
      }
    }
    return cells;
  }

  protected lookUp(variable: Variable): LamValue {
    for (let binding = this.scope; binding; binding = binding.outer) {
      if (binding.variable === variable) return binding.value;
    }
    return present(this.globals.get(variable), "value of a variable");
  }

  /** Binds a function's parameter. */
  protected enter(variable: Variable, value: LamValue): EnvironmentEntry {
    this.scope = { variable, value, outer: this.scope, mark: 0 };
    return this.scope;
  }

  protected bind(variable: Variable, value: LamValue): void {
    if (this.scope) this.enter(variable, value);
    else this.globals.set(variable, value);
  }

  /** Binds functions that can see each other. */
  protected bindAll(variables: readonly Variable[], make: (index: number, scope: Environment) => LamValue): void {
    if (this.scope) {
      const bindings = variables.map((variable) => this.enter(variable, 0n));
      for (const [k, binding] of bindings.entries()) binding.value = make(k, this.scope);
    } else {
      for (const [k, variable] of variables.entries()) this.globals.set(variable, make(k, null));
    }
  }
}
