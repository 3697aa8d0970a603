// CPS conversion (Myers, "Compiling with continuations", section 3): ⟦e⟧k is a command that evaluates e and passes
// its value to k. Each step applies one equation:
//
//   ⟦f x + 1⟧k = ⟦f x⟧(λa. ⟦1⟧(λb. let z = a + b in k z))
//              = ⟦f⟧(λg. ⟦x⟧(λv. g (λa. …) v))
//              = (λg. (λv. g (λa. …) v) x) f                 `reduce.ts` then makes this f (λa. …) x
//
// Needs resolved names. Ensures that no operation has a subexpression. Beyond the paper, it has `if`, `let` and
// `let rec`, and a named function takes all its arguments in one call: see `closures/arity.ts`.
import { invariant, present } from "../../../core/invariant.ts";
import type { Span } from "../../../core/source.ts";
import { expose, type Steps } from "../../../core/step.ts";
import { Arities, type FullCall, type UncurriedFunction } from "../closures/arity.ts";
import { childrenOf, type Expr, type ExprOf, type Variable } from "../syntax/ast.ts";
import type { NameSupply } from "./name-supply.ts";
import {
  type Administrative,
  type Continuation,
  type CpsCommand,
  type Lambda,
  type Operator,
  type Slot,
  slotOf,
} from "./term.ts";

type Rule =
  | "atom"
  | "lambda"
  | "apply"
  | "tuple"
  | "project"
  | "arithmetic"
  | "if"
  | "let"
  | "letrec"
  | "uncurry"
  | "curry"
  | "field";

export interface CpsEvent {
  readonly kind: Rule;
  readonly command: CpsCommand;
  readonly expr: Expr;
  readonly k: Continuation;
}

/** The slots that hold a ⟦e⟧k, with the next one last. */
export type Pending = readonly Slot[];

/** `main` holds ⟦program⟧halt. */
export function* convertToCps(program: Expr, main: Slot, supply: NameSupply): Steps<CpsEvent, Pending> {
  const converter = new Converter(program, supply);
  const work = [main];
  yield expose(work);
  for (let slot = work.pop(); slot; slot = work.pop()) {
    invariant(slot.command.kind === "pending", "a translated term is on the worklist");
    const { expr, k } = slot.command;
    const [kind, command] = converter.translate(expr, k);
    slot.command = command;
    // If the result is itself a ⟦e⟧k, it has moved out of the slot that it was made in.
    for (const made of converter.made.splice(0)) work.push(made.command === command ? slot : made);
    yield { kind, command, expr, k };
  }
}

class Converter {
  /** The new ⟦e⟧k of the present step. Terms are built from the inside out, so the first to run comes last. */
  readonly made: Slot[] = [];
  private readonly arities: Arities;
  /** The functions that a plain `let` names. */
  private readonly named = new Map<Expr, UncurriedFunction>();

  constructor(
    program: Expr,
    private readonly supply: NameSupply,
  ) {
    this.arities = new Arities(program, (stem, { span }) => supply.fresh(stem, "named", span));
  }

  translate(expr: Expr, k: Continuation): [Rule, CpsCommand] {
    const { span } = expr;
    switch (expr.kind) {
      case "number":
        return ["atom", { kind: "continue", k, value: { kind: "number", value: expr.value }, span }];
      case "use": {
        const signature = this.arities.signatures.get(expr.variable);
        if (signature && signature.params.length > 1) return ["curry", this.curried(signature, k, span)];
        return ["atom", { kind: "continue", k, value: expr.variable, span }];
      }
      case "function": {
        const { params, body } = this.named.get(expr) ?? { params: [expr.param], body: expr.body };
        const value = this.lambda(this.supply.numbered("fn", "temporary", span), params, body, span);
        return ["lambda", { kind: "continue", k, value, span }];
      }
      case "apply": {
        const call = this.arities.fullCalls.get(expr);
        if (call && this.paramsOf(call.signature.params).length > 1) return ["uncurry", this.fullCall(call, k, span)];
        const [callee, arg] = [this.temporary("f", span), this.temporary("v", span)];
        const last: CpsCommand = { kind: "call", callee, k: this.returningTo(k, span), args: [arg], span };
        return ["apply", this.inOrder([expr.callee, expr.arg], [callee, arg], last)];
      }
      case "tuple":
        return ["tuple", this.operation({ kind: "tuple" }, expr, k)];
      case "project": {
        const fields = expr.tuple.kind === "use" && this.arities.spread.get(expr.tuple.variable);
        if (fields) return ["field", { kind: "continue", k, value: fields[expr.index - 1], span }];
        return ["project", this.operation({ kind: "project", index: expr.index }, expr, k)];
      }
      case "arithmetic":
        return ["arithmetic", this.operation({ kind: "arithmetic", op: expr.op }, expr, k)];
      case "if":
        return ["if", this.conditional(expr, k)];
      case "let": {
        const signature = this.arities.signatures.get(expr.variable);
        if (signature) this.named.set(expr.value, signature);
        return ["let", this.evaluate(expr.value, expr.variable, this.pending(expr.body, k)).command];
      }
      case "letrec":
        return ["letrec", this.recursive(expr, k)];
    }
  }

  private pending(expr: Expr, k: Continuation): Slot {
    const slot = slotOf({ kind: "pending", expr, k, span: expr.span });
    this.made.push(slot);
    return slot;
  }

  /** ⟦expr⟧(λparam. body) */
  private evaluate(expr: Expr, param: Variable, body: Slot): Slot {
    return this.pending(expr, administrative(param, body));
  }

  /** ⟦e1⟧(λx1. … ⟦en⟧(λxn. last)) */
  private inOrder(exprs: readonly Expr[], params: readonly Variable[], last: CpsCommand): CpsCommand {
    return exprs.reduceRight((body, expr, i) => this.evaluate(expr, params[i], body), slotOf(last)).command;
  }

  private operation(operator: Operator, expr: ExprOf<"tuple" | "project" | "arithmetic">, k: Continuation): CpsCommand {
    const [operands, { kind, span }] = [childrenOf(expr), expr];
    const args = operands.map((part) => (kind === "project" ? this.temporary("t", part.span) : this.operand(part)));
    const target = kind === "tuple" ? this.operand(expr) : this.temporary(kind === "project" ? "y" : "z", span);
    const body = slotOf({ kind: "continue", k, value: target, span });
    return this.inOrder(operands, args, { kind: "let", target, operator, args, body, span });
  }

  /** Both branches go on with k. If k is code, it gets a name, since a copy for each would grow exponentially. */
  private conditional({ condition, yes, no, span }: ExprOf<"if">, k: Continuation): CpsCommand {
    const join = k.kind === "administrative" ? this.supply.fresh("j", "continuation", span) : k;
    const [otherwise, then] = [this.pending(no, join), this.pending(yes, join)];
    const tested = this.temporary("c", condition.span);
    const branch = slotOf({ kind: "if", condition: tested, yes: then, no: otherwise, span });
    const test = this.evaluate(condition, tested, branch);
    return k.kind === "administrative" && join.kind === "variable"
      ? { kind: "join", target: join, k, body: test, span }
      : test.command;
  }

  private recursive({ definitions, body, span }: ExprOf<"letrec">, k: Continuation): CpsCommand {
    const rest = this.pending(body, k);
    const lambdas = definitions.toReversed().map(({ variable, value }) => {
      const signature = present(this.arities.signatures.get(variable), "signature");
      return this.lambda(variable, signature.params, signature.body, value.span);
    });
    return { kind: "functions", recursive: true, lambdas: lambdas.reverse(), body: rest, span };
  }

  private lambda(name: Variable, params: readonly Variable[], body: Expr, span: Span): Lambda {
    const k = this.supply.fresh("k", "continuation", span);
    return { kind: "lambda", name, k, params: this.paramsOf(params), body: this.pending(body, k), span };
  }

  private paramsOf(params: readonly Variable[]): Variable[] {
    return params.flatMap((param) => this.arities.spread.get(param) ?? param);
  }

  private fullCall({ signature, args: written }: FullCall, k: Continuation, span: Span): CpsCommand {
    const exprs = written.flatMap((arg, i) =>
      arg.kind === "tuple" && this.arities.spread.has(signature.params[i]) ? arg.fields : arg,
    );
    const args = exprs.map((expr) => this.operand(expr));
    const call: CpsCommand = { kind: "call", callee: signature.variable, k: this.returningTo(k, span), args, span };
    return this.inOrder(exprs, args, call);
  }

  /** A function of several parameters as a value: `λx. λy. f x y`. */
  private curried({ variable, params }: UncurriedFunction, k: Continuation, span: Span): CpsCommand {
    const args = params.map(({ name }) => this.supply.fresh(name, "named", span));
    const ks = params.map(() => this.supply.fresh("k", "continuation", span));
    return args.reduceRight<CpsCommand>(
      (body, param, i) => {
        const name = this.supply.fresh(`${variable.name}_${i + 1}`, "temporary", span);
        const value: Lambda = { kind: "lambda", name, k: ks[i], params: [param], body: slotOf(body), span };
        return { kind: "continue", k: i === 0 ? k : ks[i - 1], value, span };
      },
      { kind: "call", callee: variable, k: ks[ks.length - 1], args, span },
    );
  }

  /** As in section 3.1, a callee comes back to its caller, even if all that is left to do there is to pass the value on. */
  private returningTo(k: Continuation, span: Span): Continuation {
    if (k.kind !== "variable") return k;
    const value = this.temporary("y", span);
    return administrative(value, slotOf({ kind: "continue", k, value, span }));
  }

  private operand({ span }: Expr): Variable {
    return this.supply.numbered("x", "temporary", span);
  }

  private temporary(stem: string, span: Span): Variable {
    return this.supply.fresh(stem, "temporary", span);
  }
}

function administrative(param: Variable, body: Slot): Administrative {
  return { kind: "administrative", param, body };
}
