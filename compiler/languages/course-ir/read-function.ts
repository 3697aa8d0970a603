// One FUNC of a course file as a tree function. `_ARG`s become parameters, and a call sets the `_RET`s that are read.
import { entryFor } from "../../core/maps.ts";
import { nearest } from "../../core/nearest.ts";
import type { Span } from "../../core/source.ts";
import { counted } from "../../core/words.ts";
import { BOUNDS_ERRORS } from "../../ir/library.ts";
import { demangle } from "../../ir/mangle.ts";
import { MAIN } from "../../ir/module.ts";
import { Names } from "../../ir/names.ts";
import { constant, symbol, type Value } from "../../ir/operand.ts";
import { binary, type Expr, endsBlock, type Stmt, type StmtOf, type TreeFunction } from "../../tree/tree.ts";
import { COURSE_OPERATORS, irNamer, resultName, resultPositionOf } from "./names.ts";
import {
  type Atom,
  atomOf,
  headOf,
  integerOf,
  isAtom,
  type List,
  partsOf,
  quote,
  ReadError,
  type SExpression,
  semanticError,
  unexpected,
} from "./s-expression.ts";
import { type FunctionSummary, partsOfCall, valuesReturnedBy } from "./summary.ts";
import type { Arity, Callee, CourseSymbols } from "./symbols.ts";

export class FunctionReader {
  private readonly names = new Names();
  private readonly namer = irNamer(["undef"]);
  private readonly temporaries = new Map<string, Value>();
  private readonly results = new Map<number, Value>();
  private readonly labels = new Map<string, string>();
  /** The blocks that stand for the library's bounds error, where it is jumped to as if it were a label. */
  private readonly traps: Stmt[] = [];
  private readonly self: Callee;

  /** Claims the student's names first, so that generated names avoid them. */
  constructor(
    private readonly summary: FunctionSummary,
    private readonly symbols: CourseSymbols,
  ) {
    this.self = symbols.callee(summary.symbol);
    for (const name of summary.temporaries) this.temporary(name);
    const labelNamer = irNamer();
    for (const label of summary.labels) {
      if (this.labels.has(label.text)) semanticError(label.span, `the label ${quote(label)} stands twice`);
      this.labels.set(label.text, this.names.claimLabel(labelNamer.of(label.text)));
    }
  }

  read(): TreeFunction {
    const { names, symbols } = this;
    const { name, linkName, paramCount, resultCount } = this.self;
    const { items, span } = this.summary.node;
    const params = Array.from({ length: paramCount }, (_, k) => this.temporary(`_ARG${k + symbols.argumentBase}`));
    const body = items.slice(2).flatMap((item) => {
      const stmt = this.statement(item);
      return stmt.kind === "seq" ? stmt.body : [stmt];
    });
    const last = body.at(-1);
    if (!last || !endsBlock(last)) body.push(this.return([], last?.span ?? this.summary.symbol.span));
    body.push(...this.traps);
    const exported = !symbols.isWholeProgram || linkName === MAIN;
    return { name, linkName, exported, resultCount, span, names, params, body, phase: "nested" };
  }

  private statement(node: SExpression): Stmt {
    if (isAtom(node)) return unexpected(node, "a statement");
    const { span } = node;
    switch (headOf(node)) {
      case "SEQ":
        return { kind: "seq", body: node.items.slice(1).map((item) => this.statement(item)), span };
      case "MOVE": {
        const [target, value] = partsOf(node, "(MOVE target value)");
        return this.move(target, value, span);
      }
      case "EXP": {
        const [value] = partsOf(node, "(EXP expression)");
        if (!isAtom(value) && headOf(value) === "CALL") return this.call(value, 0);
        return { kind: "exp", value: this.expression(value), span };
      }
      case "CALL_STMT":
        return this.call(node, this.summary.resultsRead.has(0) ? 1 : 0);
      case "LABEL":
        return { kind: "label", label: this.label(partsOf(node, "(LABEL label)")[0]), span };
      case "JUMP":
        return { kind: "jump", label: this.label(partsOf(node, "(JUMP label)")[0]), span };
      case "CJUMP":
        return this.branch(node);
      case "RETURN": {
        const values = valuesReturnedBy(node).map((item) => this.expression(item));
        return this.return(values, span);
      }
      default:
        return unexpected(node, "a statement");
    }
  }

  private expression(node: SExpression): Expr {
    if (isAtom(node)) return unexpected(node, "an expression");
    const head = headOf(node);
    switch (head) {
      case "CONST":
        return integerOf(partsOf(node, "(CONST number)")[0]);
      case "TEMP":
        return this.temporary(atomOf(partsOf(node, "(TEMP name)")[0], "a name").text);
      case "NAME":
        return symbol(this.symbols.nameOf(symbolIn(node)));
      case "MEM":
        return { kind: "mem", address: this.expression(partsOf(node, "(MEM address)")[0]), alias: "any", guard: null };
      case "CALL":
        return this.valueOf(this.call(node, 1));
      case "ESEQ": {
        const [first, value] = partsOf(node, "(ESEQ statement expression)");
        return { kind: "eseq", first: this.statement(first), value: this.expression(value) };
      }
    }
    const op = COURSE_OPERATORS.get(head) ?? unexpected(node, "an expression");
    const [left, right] = partsOf(node, `(${head} left right)`);
    return binary(op, this.expression(left), this.expression(right));
  }

  private move(place: SExpression, value: SExpression, span: Span): Stmt {
    const before: Stmt[] = [];
    let target = this.expression(place);
    for (; target.kind === "eseq" && headOf(place) === "ESEQ"; target = target.value) before.push(target.first);
    if (target.kind !== "value" && target.kind !== "mem")
      throw new ReadError(place.span, `a MOVE goes into a TEMP or a MEM, not into ${quote(place)}`);
    const move: Stmt = { kind: "move", target, value: this.expression(value), span };
    return before.length === 0 ? move : { kind: "seq", body: [...before, move], span };
  }

  /** With one label, it falls through when the condition is false. */
  private branch(node: List): Stmt {
    const { span } = node;
    const [test, yes, no] = partsOf(node, "(CJUMP condition label [label])");
    const jump = { kind: "cjump", condition: this.expression(test), yes: this.label(yes), span } as const;
    if (no) return { ...jump, no: this.label(no) };
    const label = this.names.label("next");
    const fallThrough: Stmt = { kind: "label", label, span };
    return { kind: "seq", body: [{ ...jump, no: label }, fallThrough], span };
  }

  /** Results that the RETURN does not list are in the `_RET`s. */
  private return(given: readonly Expr[], span: Span): Stmt {
    const { resultCount } = this.self;
    if (given.length > resultCount) {
      const evaluated = given.map((value): Stmt => ({ kind: "exp", value, span }));
      return { kind: "seq", body: [...evaluated, { kind: "return", values: [], span }], span };
    }
    // Some compilers return a dummy from a procedure, on some paths only.
    const isProcedure = this.summary.resultsMoved === 0 && !demangle(this.summary.symbol.text)?.results.length;
    const values = Array.from(
      { length: resultCount },
      (_, k) => given[k] ?? (isProcedure ? constant(0) : this.result(k)),
    );
    return { kind: "return", values, span };
  }

  /** `wanted` is how many results the place of the call suggests. */
  private call(node: List, wanted: number): StmtOf<"callstmt"> {
    const { span } = node;
    const { count, callee: target, args: given } = partsOfCall(node);
    if (count && !/^\d{1,4}$/.test(count.text)) unexpected(count, "a count of results, or (NAME function)");
    if (!target) return unexpected(node, "(NAME function)");
    const resultCount = count ? Number(count.text) : (this.summary.resultsTaken.get(node) ?? wanted);
    if (headOf(target) !== "NAME") {
      const arity = this.symbols.computedArity ?? { paramCount: given.length, paramsNeeded: 0, resultCount };
      return this.callWith(arity, this.expression(target), given, span);
    }
    const name = symbolIn(target);
    const callee = this.symbols.callee(name, resultCount);
    if (given.length < callee.paramsNeeded || given.length > callee.paramCount) {
      const takes = counted(Math.min(Math.max(given.length, callee.paramsNeeded), callee.paramCount), "argument");
      const message = `${quote(name)} takes ${takes}, but this call gives it ${given.length}`;
      semanticError(span, message);
    }
    return this.callWith(callee, symbol(callee.name), given, span);
  }

  private callWith(arity: Arity, callee: Expr, given: readonly SExpression[], span: Span): StmtOf<"callstmt"> {
    const args = given.map((arg) => this.expression(arg));
    while (args.length < arity.paramCount) args.push(constant(0));
    const results = Array.from({ length: arity.resultCount }, (_, k) =>
      this.readsResult(k) ? this.result(k) : this.names.temporary(),
    );
    return { kind: "callstmt", results, callee, args, span };
  }

  /** A call's value is its first result. */
  private valueOf(call: StmtOf<"callstmt">): Expr {
    const { results, callee, args } = call;
    if (results.length === 1 && !this.readsResult(0)) return { kind: "call", callee, args };
    return { kind: "eseq", first: call, value: results.at(0) ?? constant(0) };
  }

  /** Whether the function reads this `_RET`: by name, or by a bare RETURN. */
  private readsResult(position: number): boolean {
    const { resultsRead, resultsReturned } = this.summary;
    return resultsRead.has(position) || (resultsReturned === 0 && position < this.self.resultCount);
  }

  private temporary(name: string): Value {
    const position = resultPositionOf(name);
    if (position !== null) return this.result(position, name);
    return entryFor(this.temporaries, name, () => this.names.named(this.namer.of(name), null));
  }

  private result(position: number, name = resultName(position, this.symbols.argumentBase)): Value {
    return entryFor(this.results, position, () => this.names.named(this.namer.of(name), null));
  }

  /** A label is written `l` or `(NAME l)`. */
  private label(node: SExpression): string {
    const name = headOf(node) === "NAME" ? symbolIn(node) : atomOf(node, "a label");
    const label = this.labels.get(name.text);
    if (label !== undefined) return label;
    if (BOUNDS_ERRORS.includes(name.text)) return this.trap(name);
    const message = `there is no label ${quote(name)} in ${this.summary.symbol.text}`;
    return semanticError(name.span, message, nearest(name.text, this.labels.keys()));
  }

  private trap(name: Atom): string {
    const { span } = name;
    const label = this.names.label("out_of_bounds");
    const callee = this.symbols.callee(name);
    this.labels.set(name.text, label);
    this.traps.push(
      { kind: "label", label, span },
      this.callWith(callee, symbol(callee.name), [], span),
      this.return([], span),
    );
    return label;
  }
}

function symbolIn(node: SExpression): Atom {
  return atomOf(partsOf(node, "(NAME symbol)")[0], "a name");
}
