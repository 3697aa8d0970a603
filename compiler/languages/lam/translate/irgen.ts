// From IL2 to the IR (Myers, "Compiling with continuations", section 5; Kelsey, "A Correspondence between Continuation
// Passing Style and Static Single Assignment Form"). A function's own continuation is its return address, and a join
// point is a block. Kelsey makes its parameter a φ at once; here it is assigned, and `ssa` places the φ.
// Needs a hoisted term. Ensures that every value's tag is checked before it is used.
import { invariant, present } from "../../../core/invariant.ts";
import { descend, type Steps } from "../../../core/step.ts";
import type { Block, Instr } from "../../../ir/ir.ts";
import { FAIL } from "../../../ir/library.ts";
import { MAIN } from "../../../ir/module.ts";
import { Names } from "../../../ir/names.ts";
import { constant, type Operand, type SymbolRef, type Value } from "../../../ir/operand.ts";
import { type CompareOp, fold, isComparison } from "../../../ir/operators.ts";
import { type Continuation, type CpsAtom, type CpsCommandOf, HALT, type Lambda, type Slot } from "../cps/term.ts";
import { FAULTS, type Fault } from "../faults.ts";
import { newVariable, type Variable } from "../syntax/ast.ts";
import type { AddFunction, Builder } from "./builder.ts";
import { INTEGER, Locals, symbolOf, type TaggedValue } from "./locals.ts";
import { printResult } from "./print-result.ts";
import { INTEGER_TAG, type Representation, tupleTag } from "./representation.ts";

export type IrgenEvent = { instrs: Instr[] } & (
  | { kind: "operation"; command: CpsCommandOf<"let"> }
  | { kind: "unpack"; command: CpsCommandOf<"unpack"> }
  | { kind: "tag-check"; atom: CpsAtom; fault: Fault }
  | { kind: "branch"; condition: CpsAtom }
  | { kind: "join"; k: Variable; block: Block }
  | { kind: "return"; k: Variable }
  | { kind: "call" | "tail-call"; command: CpsCommandOf<"call"> }
  | { kind: "loop"; command: CpsCommandOf<"call">; block: Block }
  | { kind: "halt" }
);

type Generating<R = void> = Steps<IrgenEvent, undefined, R>;

/** A continuation that is a block, and the values in which it expects its argument. */
interface JoinPoint {
  readonly block: Block;
  readonly params: readonly Value[];
}

export function functionName(lambda: Lambda | null): string {
  return lambda ? symbolOf(lambda.name).name : "main";
}

/** Translates one function, or the main program if there is no `lambda`. */
export class FunctionGenerator {
  private readonly out: Builder;
  private readonly locals: Locals;
  /** All the words of the parameters, also those that arrive in globals. */
  private readonly params: readonly Value[];
  private readonly targets = new Map<Continuation, JoinPoint>();
  /** The atoms that every path to the present command has found to be integers. */
  private readonly integers = new Set<CpsAtom>();
  private loop: JoinPoint | null = null;

  constructor(
    private readonly lambda: Lambda | null,
    private readonly body: Slot,
    private readonly representation: Representation,
    addFunction: AddFunction,
  ) {
    const names = new Names();
    this.locals = new Locals(names, representation);
    const { span } = lambda ?? body.command;
    this.params = (lambda?.params ?? [newVariable("args", "environment", span)]).flatMap((param) =>
      this.locals.declare(param),
    );
    const name = functionName(lambda);
    const header = { name, linkName: lambda ? `lam_${name}` : MAIN, exported: !lambda, resultCount: lambda ? 2 : 0 };
    this.out = addFunction(
      { ...header, span, names },
      this.params.slice(0, lambda ? representation.widthOf(lambda) : 1),
    );
  }

  *run(): Generating {
    const { out, lambda, params, body } = this;
    for (const [k, param] of params.slice(out.edit.fn.params.length).entries()) {
      out.add({ op: "load", alias: "global", results: [param], args: [this.argumentCell(k)] });
    }
    const start = body.command.kind === "unpack" ? yield* this.unpack(body.command) : body;
    if (lambda && this.representation.isTailCalling(lambda, lambda)) {
      this.loop = { block: out.newBlock("again"), params };
      out.jump(this.loop.block);
      out.enter(this.loop.block);
    }
    yield* lambda ? descend(this.visit(start)) : this.program(start);
    out.finish();
  }

  private *program(body: Slot): Generating {
    const { out } = this;
    const result = newVariable("result", "named", out.span);
    const params = this.locals.declare(result, this.representation.hasTag(HALT));
    const block = out.newBlock("halt");
    this.targets.set(HALT, { block, params });
    yield* descend(this.visit(body));
    out.enter(block);
    printResult(out, params.length > 1 ? params[0] : null, params[params.length - 1]);
    out.end({ op: "return", results: [], args: [] });
    yield { kind: "halt", instrs: out.takeWritten() };
  }

  /** Follows a straight line of commands to its end. */
  private *visit(first: Slot): Generating {
    const checked: CpsAtom[] = [];
    for (let slot: Slot | null = first; slot; ) slot = yield* this.command(slot, checked);
    for (const atom of checked) this.integers.delete(atom);
  }

  /** Returns what comes next in line, if anything. */
  private *command({ command }: Slot, checked: CpsAtom[]): Generating<Slot | null> {
    const { out, locals } = this;
    out.span = command.span;
    switch (command.kind) {
      case "let":
        return yield* this.operation(command, checked);
      case "join": {
        const target = { block: out.newBlock(command.target.name), params: locals.declare(command.k.param) };
        this.targets.set(command.target, target);
        yield* descend(this.visit(command.body));
        out.enter(target.block);
        return command.k.body;
      }
      case "if":
        yield* this.requireInteger(command.condition, "not_condition", checked);
        return yield* this.branch(command, "ne", locals.wordsOf(command.condition)[1], constant(0));
      case "call":
        return yield* this.call(command);
      case "continue":
        invariant(command.value.kind !== "lambda", "a function was not hoisted");
        yield* this.pass(command.k, locals.wordsOf(command.value));
        return null;
      default:
        throw new Error(`\`${command.kind}\` has no place here in a hoisted term`);
    }
  }

  private *unpack(command: CpsCommandOf<"unpack">): Generating<Slot> {
    const targets = command.targets.flatMap((target) => this.locals.declare(target));
    this.out.read(targets, this.locals.wordsOf(command.environment)[1], 0);
    yield { kind: "unpack", command, instrs: this.out.takeWritten() };
    return command.body;
  }

  private *operation(command: CpsCommandOf<"let">, checked: CpsAtom[]): Generating<Slot> {
    const { out, locals } = this;
    const { target, operator, args, body } = command;
    const words = args.map((arg) => locals.wordsOf(arg));
    if (operator.kind === "constant") {
      locals.define(target, [INTEGER, constant(operator.value)]);
      return body;
    }
    if (args.length === 0) {
      locals.define(target, [constant(tupleTag(0)), constant(0)]);
      return body;
    }
    if (operator.kind === "arithmetic") {
      for (const arg of args) yield* this.requireInteger(arg, "not_integer", checked);
      const [[, left], [, right]] = words;
      const next = body.command;
      // A temporary is used once, so if that is by the next `if`, the branch itself can compare.
      if (isComparison(operator.op) && next.kind === "if" && next.condition === target && target.role === "temporary")
        return yield* this.branch(next, operator.op, left, right);
      out.compute(operator.op, left, right, locals.declare(target)[0]);
    } else if (operator.kind === "project") {
      yield* this.requireField(args[0], operator.index);
      out.read(locals.declare(target), words[0][1], 2 * (operator.index - 1));
    } else if (operator.kind === "tuple") {
      out.record(locals.declareWithTag(target, constant(tupleTag(args.length))), words.flat());
    } else {
      const captured = args.filter((arg) => arg.kind === "variable");
      out.record(locals.declare(target)[0], locals.passed(args, captured));
    }
    yield { kind: "operation", command, instrs: out.takeWritten() };
    return body;
  }

  private *branch(command: CpsCommandOf<"if">, test: CompareOp, left: Operand, right: Operand): Generating<Slot> {
    const { out } = this;
    const [yes, no] = [out.newBlock("then"), out.newBlock("else")];
    out.branch(test, left, right, yes, no);
    yield { kind: "branch", condition: command.condition, instrs: out.takeWritten() };
    out.enter(yes);
    yield* descend(this.visit(command.yes));
    out.enter(no);
    return command.no;
  }

  private *call(command: CpsCommandOf<"call">): Generating<Slot | null> {
    const { out, locals, loop } = this;
    const { k } = command;
    const known = this.representation.functions.get(command.callee);
    const isTail = k === this.lambda?.k;
    if (isTail && loop && known && known === this.lambda) {
      this.goTo(loop, locals.passed(command.args, known.params));
      yield { kind: "loop", command, block: loop.block, instrs: out.takeWritten() };
      return null;
    }
    const [callee, ...args] = known ? this.knownCall(known, command.args) : yield* this.closureCall(command);
    if (isTail) {
      out.end({ op: "tailcall", results: [], args: [callee, ...args] });
      yield { kind: "tail-call", command, instrs: out.takeWritten() };
      return null;
    }
    const named = k.kind === "administrative" ? locals.declare(k.param) : [out.temporary()];
    const [tag, payload] = named.length === 2 ? named : [out.temporary(), named[0]];
    out.call([tag, payload], callee, args);
    yield { kind: "call", command, instrs: out.takeWritten() };
    if (k.kind === "administrative") return k.body;
    yield* this.pass(k, [tag, payload]);
    return null;
  }

  /** The code to call, and its arguments. */
  private knownCall(callee: Lambda, args: readonly CpsAtom[]): Operand[] {
    const words = this.locals.passed(args, callee.params);
    for (const [k, word] of words.splice(this.representation.widthOf(callee)).entries()) {
      this.out.add({ op: "store", alias: "global", results: [], args: [this.argumentCell(k), word] });
    }
    return [symbolOf(callee.name), ...words];
  }

  private *closureCall({ callee, args: [arg] }: CpsCommandOf<"call">): Generating<Operand[]> {
    yield* this.require(callee, "gt", INTEGER_TAG, "not_function");
    return [...this.locals.wordsOf(callee), ...this.locals.wordsOf(arg)];
  }

  private argumentCell(index: number): SymbolRef {
    return this.out.linkage.datum({ name: `_argument.${index + 1}`, kind: "global", words: [constant(0)] });
  }

  private *pass(k: Continuation, words: TaggedValue): Generating {
    const { out } = this;
    if (k === this.lambda?.k) {
      out.end({ op: "return", results: [], args: [...words] });
      yield { kind: "return", k, instrs: out.takeWritten() };
      return;
    }
    const target = present(this.targets.get(k), "block of a continuation");
    this.goTo(target, words.slice(-target.params.length));
    if (k.kind === "variable") yield { kind: "join", k, block: target.block, instrs: out.takeWritten() };
  }

  /** The assignments are parallel, so a parameter that is read after it is overwritten is saved first. */
  private goTo({ block, params }: JoinPoint, args: readonly Operand[]): void {
    const { out } = this;
    const overwritten = new Set<Operand>();
    const sources = args.map((arg, k) => {
      if (arg !== params[k]) overwritten.add(params[k]);
      return overwritten.has(arg) ? out.copy(out.temporary(), arg) : arg;
    });
    for (const [k, param] of params.entries()) if (sources[k] !== param) out.copy(param, sources[k]);
    out.jump(block);
  }

  private *requireInteger(atom: CpsAtom, fault: Fault, checked: CpsAtom[]): Generating {
    if (this.integers.has(atom)) return;
    this.integers.add(atom);
    checked.push(atom);
    yield* this.require(atom, "eq", INTEGER_TAG, fault);
  }

  private *requireField(atom: CpsAtom, index: number): Generating {
    yield* this.require(atom, "lt", INTEGER_TAG, "not_tuple");
    yield* this.require(atom, "le", tupleTag(index), "past_end");
  }

  /** Traps unless the atom's tag passes the test. */
  private *require(atom: CpsAtom, test: CompareOp, bound: bigint, fault: Fault): Generating {
    const { out } = this;
    const [tag] = this.locals.wordsOf(atom);
    if (tag.kind === "const" && fold(test, tag.value, bound) === 1n) return;
    const [fine, failed] = [out.newBlock("ok"), out.newBlock(fault)];
    out.branch(test, tag, constant(bound), fine, failed);
    const instrs = out.takeWritten();
    out.outOfLine(failed, () => {
      out.call([], out.linkage.extern(FAIL), [out.text(`_text.${fault}`, FAULTS[fault])]);
      out.end({ op: "unreachable", results: [], args: [] });
    });
    out.takeWritten();
    out.enter(fine);
    yield { kind: "tag-check", atom, fault, instrs };
  }
}
