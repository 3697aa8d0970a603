// The meaning of a .lam program: call by value, from left to right. It is a CEK machine (Felleisen and Friedman,
// "Control Operators, the SECD-Machine, and the λ-Calculus"), so it needs no JavaScript stack, and tail calls need none.
// Unlike theirs, it keeps its continuation in arrays, and evaluates names and numbers without pushing a frame.
import { FAULTS } from "../../compiler/languages/lam/faults.ts";
import type { Expr } from "../../compiler/languages/lam/syntax/ast.ts";
import { MAX_CALL_DEPTH } from "../vm/bytecode.ts";
import { TRAPS, trap } from "../vm/end.ts";
import { Evaluator } from "./evaluator.ts";
import { applyPrimitive, type Environment, isTrue, type LamValue, project, tupleOf } from "./values.ts";

export class SourceEvaluator extends Evaluator {
  /** The expression to evaluate next, or null if the last of `values` is to be handed on. */
  private control: Expr | null;
  /** The expressions that wait for a part, each with its scope and the number of parts that it has had. */
  private readonly waiting: Expr[] = [];
  private readonly scopes: Environment[] = [];
  private readonly progress: number[] = [];
  private readonly values: LamValue[] = [];

  constructor(program: Expr) {
    super();
    this.control = program;
  }

  step(): void {
    const { control } = this;
    if (control) {
      this.advance(control, 0);
      return;
    }
    const expr = this.waiting.pop();
    this.scope = this.scopes.pop() ?? null;
    if (expr) this.advance(expr, this.progress.pop() ?? 0);
    else this.result = this.pop();
  }

  protected roots(): Iterable<LamValue | Environment> {
    return [...this.scopes, ...this.values];
  }

  /** Goes on with an expression whose first `done` parts are on the stack of values. */
  private advance(expr: Expr, partsDone: number): void {
    let done = partsDone;
    this.span = expr.span;
    this.control = operandOf(expr, done);
    // Most parts are names and numbers, which are not worth waiting for.
    while (this.control?.kind === "use" || this.control?.kind === "number") {
      this.finish(this.control);
      this.control = operandOf(expr, ++done);
    }
    if (!this.control) {
      this.finish(expr);
      return;
    }
    if (this.waiting.push(expr) > MAX_CALL_DEPTH) trap(TRAPS.stack);
    this.scopes.push(this.scope);
    this.progress.push(done + 1);
  }

  /** Either leaves a value, or names the expression whose value it is. */
  private finish(expr: Expr): void {
    const { values } = this;
    switch (expr.kind) {
      case "number":
        values.push(expr.value);
        break;
      case "use":
        values.push(this.lookUp(expr.variable));
        break;
      case "function":
        values.push({ kind: "function", code: expr, scope: this.scope });
        break;
      case "tuple":
        values.push(tupleOf(values.splice(values.length - expr.fields.length)));
        break;
      case "project":
        values.push(project(expr.index, this.pop()));
        break;
      case "arithmetic": {
        const right = this.pop();
        values.push(applyPrimitive(expr.op, this.pop(), right));
        break;
      }
      case "apply": {
        const arg = this.pop();
        const callee = this.pop();
        if (typeof callee === "bigint" || callee.kind !== "function") trap(FAULTS.not_function);
        this.scope = callee.scope;
        this.enter(callee.code.param, arg);
        this.control = callee.code.body;
        break;
      }
      case "if":
        this.control = isTrue(this.pop()) ? expr.yes : expr.no;
        break;
      case "let":
        this.bind(expr.variable, this.pop());
        this.control = expr.body;
        break;
      case "letrec": {
        const { definitions } = expr;
        const variables = definitions.map(({ variable }) => variable);
        this.bindAll(variables, (k, scope) => ({ kind: "function", code: definitions[k].value, scope }));
        this.control = expr.body;
        break;
      }
    }
  }

  private pop(): LamValue {
    return this.values.pop() as LamValue;
  }
}

/** The parts that are evaluated before the expression itself can act, in order; then null. */
function operandOf(expr: Expr, index: number): Expr | null {
  switch (expr.kind) {
    case "apply":
      return index === 0 ? expr.callee : index === 1 ? expr.arg : null;
    case "arithmetic":
      return index === 0 ? expr.left : index === 1 ? expr.right : null;
    case "tuple":
      return expr.fields[index] ?? null;
    case "project":
      return index === 0 ? expr.tuple : null;
    case "if":
      return index === 0 ? expr.condition : null;
    case "let":
      return index === 0 ? expr.value : null;
    default:
      return null;
  }
}
