// Runs a term in continuation-passing style, after any of the passes. No call returns, so there is no stack at all.
import { invariant } from "../../compiler/core/invariant.ts";
import {
  type Continuation,
  type CpsAtom,
  type CpsCommand,
  type CpsCommandOf,
  type CpsProgram,
  etaReduced,
  type Lambda,
} from "../../compiler/languages/lam/cps/term.ts";
import { FAULTS } from "../../compiler/languages/lam/faults.ts";
import { MAX_CALL_DEPTH } from "../vm/bytecode.ts";
import { TRAPS, trap } from "../vm/end.ts";
import { Evaluator } from "./evaluator.ts";
import { applyPrimitive, fieldsOf, isTrue, type LamValue, project, tupleOf } from "./values.ts";

type ContinuationValue = Extract<LamValue, { readonly kind: "continuation" }>;

export class TermEvaluator extends Evaluator {
  private command: CpsCommand;
  /** How many calls are waiting for the present function. */
  private depth = 0;

  constructor({ functions, main }: CpsProgram) {
    super();
    this.define(functions);
    this.command = main.command;
  }

  step(): void {
    const { command } = this;
    this.span = command.span;
    if ("body" in command) this.command = command.body.command;
    switch (command.kind) {
      case "let":
        this.bind(command.target, this.operation(command));
        break;
      case "functions":
        this.define(command.lambdas);
        break;
      case "join":
        this.bind(command.target, this.continuation(command.k));
        break;
      case "unpack": {
        const fields = fieldsOf(this.lookUp(command.environment));
        for (const [k, target] of command.targets.entries()) this.bind(target, fields[k]);
        break;
      }
      case "if":
        this.command = (isTrue(this.read(command.condition)) ? command.yes : command.no).command;
        break;
      case "call":
        this.call(command);
        break;
      case "continue":
        this.resume(this.continuation(command.k), this.read(command.value));
        break;
      case "pending":
        throw new Error("the conversion to CPS is not finished");
    }
  }

  protected roots(): LamValue[] {
    return [];
  }

  private define(lambdas: readonly Lambda[]): void {
    const names = lambdas.map(({ name }) => name);
    this.bindAll(names, (k, scope) => ({ kind: "lambda", code: lambdas[k], scope }));
  }

  private call(command: CpsCommandOf<"call">): void {
    const callee = this.read(command.callee);
    if (typeof callee === "bigint" || callee.kind !== "lambda") trap(FAULTS.not_function);
    const args = command.args.map((arg) => this.read(arg));
    if (command.indirect) args.unshift(callee.environment ?? 0n);
    const k = this.continuation(command.k);
    this.depth = k.depth + 1;
    if (this.depth > MAX_CALL_DEPTH) trap(TRAPS.stack);
    const { code } = callee;
    this.scope = callee.scope;
    this.enter(code.k, k);
    for (const [i, param] of code.params.entries()) this.enter(param, args[i]);
    this.command = code.body.command;
  }

  private resume({ code, scope, depth }: ContinuationValue, value: LamValue): void {
    if (!code) {
      this.result = value;
      return;
    }
    this.scope = scope;
    this.depth = depth;
    this.bind(code.param, value);
    this.command = code.body.command;
  }

  /** `λx. k x` counts as k, or a long loop would run out of memory until `reduce` has found its tail call. */
  private continuation(written: Continuation): ContinuationValue {
    const k = (written.kind === "administrative" && etaReduced(written)) || written;
    if (k.kind === "variable") return this.lookUp(k) as ContinuationValue;
    return { kind: "continuation", code: k.kind === "halt" ? null : k, scope: this.scope, depth: this.depth };
  }

  private read(atom: CpsAtom | Lambda): LamValue {
    if (atom.kind === "variable") return this.lookUp(atom);
    if (atom.kind === "number") return atom.value;
    if (atom.kind === "lambda") return { kind: "lambda", code: atom, scope: this.scope };
    const code = this.lookUp(atom.code);
    invariant(typeof code === "object" && code.kind === "lambda", "a closure has no code");
    return { ...code, environment: this.read(atom.environment) };
  }

  private operation({ operator, args }: CpsCommandOf<"let">): LamValue {
    switch (operator.kind) {
      case "constant":
        return operator.value;
      case "arithmetic":
        return applyPrimitive(operator.op, this.read(args[0]), this.read(args[1]));
      case "project":
        return project(operator.index, this.read(args[0]));
      default:
        return tupleOf(args.map((arg) => this.read(arg)));
    }
  }
}
