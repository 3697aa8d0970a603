// Finds the functions that can take several arguments at once, as those of Myers's IL2 do. Without this, each iteration
// of `loop i sum` would make a closure for `loop i`, and each of `loop (i, sum)` a tuple. Needs resolved names.
// After Hannan and Hicks, "Higher-Order UnCurrying" and "Higher-Order Arity Raising", but for named functions only.
import { addTo } from "../../../core/maps.ts";
import {
  type Abstraction,
  type Application,
  childrenOf,
  type Expr,
  newVariable,
  type Variable,
} from "../syntax/ast.ts";

/** A named function `λx. λy. body`, seen as one of x and y. */
export interface UncurriedFunction {
  readonly variable: Variable;
  readonly params: readonly Variable[];
  readonly body: Expr;
  readonly recursive: boolean;
}

/** A call with one argument for each parameter. */
export interface FullCall {
  readonly signature: UncurriedFunction;
  readonly args: readonly Expr[];
}

export class Arities {
  readonly signatures = new Map<Variable, UncurriedFunction>();
  readonly fullCalls = new Map<Expr, FullCall>();
  /** The tuple parameters whose fields are passed one by one. */
  readonly spread = new Map<Variable, readonly Variable[]>();
  private readonly callsOf = new Map<UncurriedFunction, FullCall[]>();
  private readonly usedWhole = new Set<Variable>();
  private readonly projections = new Map<Variable, number[]>();
  /** By tuple, the lets that name a field of it. */
  private readonly fieldNames = new Map<Variable, { readonly index: number; readonly name: string }[]>();

  constructor(program: Expr, fresh: (stem: string, model: Variable) => Variable) {
    const work = [program];
    for (const expr of work) for (const part of this.visit(expr)) work.push(part);
    for (const [signature, calls] of this.callsOf) {
      if (!signature.recursive || this.usedWhole.has(signature.variable)) continue;
      for (const [position, param] of signature.params.entries()) {
        const args = calls.map((call) => call.args[position]);
        const size = this.spreadSize(param, args);
        if (size === null) continue;
        const names = new Map(this.fieldNames.get(param)?.map(({ index, name }) => [index, name]));
        const fields = Array.from({ length: size }, (_, k) => {
          const name = names.get(k + 1);
          return name ? newVariable(name, "named", param.span) : fresh(`${param.name}_${k + 1}`, param);
        });
        this.spread.set(param, fields);
      }
    }
  }

  /** Returns the parts that are still to be looked at. */
  private visit(expr: Expr): readonly Expr[] {
    if (expr.kind === "apply") return this.visitCall(expr);
    if (expr.kind === "project" && expr.tuple.kind === "use") {
      addTo(this.projections, expr.tuple.variable, expr.index);
      return [];
    }
    if (expr.kind === "use") this.usedWhole.add(expr.variable);
    if (expr.kind === "letrec") for (const { variable, value } of expr.definitions) this.define(variable, value, true);
    if (expr.kind === "let") {
      const { variable, value } = expr;
      if (value.kind === "function") this.define(variable, value, false);
      if (value.kind === "project" && value.tuple.kind === "use" && variable.role === "named")
        addTo(this.fieldNames, value.tuple.variable, { index: value.index, name: variable.name });
    }
    return childrenOf(expr);
  }

  private define(variable: Variable, value: Abstraction, recursive: boolean): void {
    const params: Variable[] = [];
    let body: Expr = value;
    for (; body.kind === "function"; body = body.body) params.push(body.param);
    this.signatures.set(variable, { variable, params, body, recursive });
  }

  private visitCall(outermost: Application): readonly Expr[] {
    const spine: Application[] = [];
    let head: Expr = outermost;
    for (; head.kind === "apply"; head = head.callee) spine.push(head);
    const args = spine.reverse().map(({ arg }) => arg);
    const signature = head.kind === "use" ? this.signatures.get(head.variable) : undefined;
    if (!signature || args.length < signature.params.length) return [head, ...args];
    const call = { signature, args: args.slice(0, signature.params.length) };
    this.fullCalls.set(spine[call.args.length - 1], call);
    addTo(this.callsOf, signature, call);
    return args;
  }

  /** Every argument must be written as a tuple of one size, and the function may only read fields that it has. */
  private spreadSize(param: Variable, args: readonly Expr[]): number | null {
    const [size, ...others] = args.map((arg) => (arg.kind === "tuple" ? arg.fields.length : 0));
    if (size === 0 || this.usedWhole.has(param) || others.some((other) => other !== size)) return null;
    return (this.projections.get(param) ?? []).every((index) => index <= size) ? size : null;
  }
}
