// Recursive descent for .lam files; docs/lam.md has the grammar. Ensures that every abbreviation is spelt out:
// a function has one parameter, a pattern is projections, and `&&`, `||`, `not` and `-` are `if` and arithmetic.

import { CompileError, MAX_DEPTH, type Source, type Span } from "../../../core/source.ts";
import { type BinaryOp, isComparison, MAX_INT } from "../../../ir/operators.ts";
import { type Definition, type Expr, newVariable, type Variable } from "./ast.ts";
import { lex, type Token } from "./lexer.ts";

type Infix = BinaryOp | "&&" | "||";

/** The loosest first. */
const LEVELS: readonly Readonly<Record<string, Infix>>[] = [
  { "||": "||" },
  { "&&": "&&" },
  { "=": "eq", "==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge" },
  { "+": "add", "-": "sub" },
  { "*": "mul", "/": "div", "%": "rem" },
];
const INFIXES = new Map(
  LEVELS.flatMap((signs, level) => Object.entries(signs).map(([sign, op]) => [sign, { op, level }] as const)),
);
const STARTS_ARGUMENT: ReadonlySet<string> = new Set(["name", "number", "true", "false", "field", "(", "λ"]);
const LAST_FIELD = 2 ** 24;

/** The variable that takes the whole value, and the lets that take it apart. */
interface Pattern {
  readonly variable: Variable;
  readonly parts: readonly { readonly variable: Variable; readonly value: Expr }[];
}

export function parse(source: Source): Expr {
  return new Parser(source).program();
}

class Parser {
  private readonly tokens: readonly Token[];
  private at = 0;
  private nesting = 0;

  constructor(private readonly source: Source) {
    this.tokens = lex(source);
  }

  program(): Expr {
    const body = this.expression();
    this.expect("end", "the end of the program");
    return body;
  }

  /** Chains of operators and of lets are loops, so they may be of any length. */
  private expression(loosest = 0): Expr {
    const first = this.next.span;
    let left = this.unary();
    let compared = false;
    for (
      let infix = INFIXES.get(this.next.kind);
      infix && infix.level >= loosest;
      infix = INFIXES.get(this.next.kind)
    ) {
      if (compared && isComparison(infix.op)) this.fail(this.next.span, "comparisons do not chain", "use `&&`");
      compared = isComparison(infix.op);
      this.take();
      // In `a + b * c`, the product is a level deeper than the sum.
      if (loosest > 0) this.descend();
      const right = this.expression(infix.level + 1);
      if (loosest > 0) this.nesting--;
      left = combined(infix.op, left, right, this.spanFrom(first));
    }
    return left;
  }

  private unary(): Expr {
    const { kind, span } = this.next;
    if (kind === "-" || kind === "not") return this.negation();
    let callee = this.primary();
    while (STARTS_ARGUMENT.has(this.next.kind)) {
      callee = { kind: "apply", callee, arg: this.primary(), span: this.spanFrom(span) };
    }
    return callee;
  }

  private negation(): Expr {
    const { kind, span } = this.take();
    if (kind === "-" && this.next.kind === "number") return number(-this.literal(MAX_INT + 1n), this.spanFrom(span));
    this.descend();
    const operand = this.unary();
    this.nesting--;
    return combined(kind === "-" ? "sub" : "eq", number(0n, span), operand, this.spanFrom(span));
  }

  private primary(): Expr {
    const { kind, text, span } = this.next;
    if (kind === "number") return number(this.literal(MAX_INT), span);
    if (this.accept("true") || this.accept("false")) return number(kind === "true" ? 1n : 0n, span);
    if (this.accept("name")) return { kind: "use", variable: newVariable(text, "named", span), span };
    this.descend();
    let expr: Expr;
    if (kind === "(") expr = this.parenthesized();
    else if (kind === "field") expr = this.projection();
    else if (kind === "λ") expr = this.abstraction();
    else if (kind === "if") expr = this.conditional();
    else if (kind === "let") expr = this.lets();
    else expr = this.expected("an expression");
    this.nesting--;
    return expr;
  }

  private literal(greatest: bigint): bigint {
    const { text, span } = this.take();
    if (BigInt(text) > greatest) this.fail(span, "this number does not fit in 64 bits", `the greatest is ${MAX_INT}`);
    return BigInt(text);
  }

  private parenthesized(): Expr {
    const { span } = this.take();
    const fields: Expr[] = [];
    if (this.next.kind !== ")") {
      do fields.push(this.expression());
      while (this.accept(","));
    }
    this.expect(")", "`)`", `the \`(\` on line ${span.line} is still open`);
    return fields.length === 1 ? fields[0] : { kind: "tuple", fields, span: this.spanFrom(span) };
  }

  private projection(): Expr {
    const { text, span } = this.take();
    const index = Number(text.slice(1));
    if (index < 1 || index > LAST_FIELD) this.fail(span, "no tuple has this field", "the first field is `#1`");
    return { kind: "project", index, tuple: this.primary(), span: this.spanFrom(span) };
  }

  private abstraction(): Expr {
    const { span } = this.take();
    const params = [this.pattern(), ...this.patterns()];
    this.expect(".", "`.` or `->`", "a function is written `λx. body`, `\\x. body` or `fun x -> body`");
    return curried(params, this.expression(), this.spanFrom(span));
  }

  private conditional(): Expr {
    const { span } = this.take();
    const condition = this.expression();
    this.expect("then", "`then`");
    const yes = this.expression();
    this.expect("else", "`else`", "an `if` has a value, so it needs both branches");
    return { kind: "if", condition, yes, no: this.expression(), span: this.spanFrom(span) };
  }

  private lets(): Expr {
    const wrappers: ((body: Expr) => Expr)[] = [];
    for (let { span } = this.next; this.accept("let"); { span } = this.next) {
      wrappers.push(this.accept("rec") ? this.recursiveLet(span) : this.plainLet(span));
      const hint =
        this.next.kind === "and" ? "only `let rec` takes `and`" : `the \`let\` on line ${span.line} needs one`;
      this.expect("in", "`in`", hint);
    }
    return wrappers.reduceRight((body, wrap) => wrap(body), this.expression());
  }

  private plainLet(first: Span): (body: Expr) => Expr {
    const isNamed = this.next.kind === "name";
    const pattern = this.pattern();
    const value = this.definedValue(isNamed ? this.patterns() : [], pattern.variable.span);
    const span = this.spanFrom(first);
    return (body) => ({ kind: "let", variable: pattern.variable, value, body: takenApart(pattern, body), span });
  }

  private recursiveLet(first: Span): (body: Expr) => Expr {
    const definitions: Definition[] = [];
    do {
      const variable = this.binder();
      const value = this.definedValue(this.patterns(), variable.span);
      if (value.kind !== "function")
        this.fail(
          variable.span,
          "`let rec` defines only functions",
          `give ${variable.name} a parameter, or drop \`rec\``,
        );
      definitions.push({ variable, value });
    } while (this.accept("and"));
    const span = this.spanFrom(first);
    return (body) => ({ kind: "letrec", definitions, body, span });
  }

  private definedValue(params: readonly Pattern[], first: Span): Expr {
    this.expect("=", "`=`");
    return curried(params, this.expression(), this.spanFrom(first));
  }

  private patterns(): Pattern[] {
    const patterns: Pattern[] = [];
    while (this.next.kind === "name" || this.next.kind === "(") patterns.push(this.pattern());
    return patterns;
  }

  private pattern(): Pattern {
    const { span } = this.next;
    if (!this.accept("(")) return { variable: this.binder(), parts: [] };
    const fields: Pattern[] = [];
    this.descend();
    if (this.next.kind !== ")") {
      do fields.push(this.pattern());
      while (this.accept(","));
    }
    this.nesting--;
    this.expect(")", "`,` or `)`");
    return fields.length === 1 ? fields[0] : tuplePattern(fields, this.spanFrom(span));
  }

  private binder(): Variable {
    const hint = /^[a-z]/.test(this.next.text) ? "that word is reserved" : undefined;
    const { text, span } = this.expect("name", "a name", hint);
    return newVariable(text, "named", span);
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private take(): Token {
    return this.tokens[this.at++];
  }

  private accept(kind: string): boolean {
    if (this.next.kind !== kind) return false;
    this.at++;
    return true;
  }

  private expect(kind: string, wanted: string, hint?: string): Token {
    return this.next.kind === kind ? this.take() : this.expected(wanted, hint);
  }

  private spanFrom(first: Span): Span {
    return { ...first, end: this.tokens[this.at - 1].span.end };
  }

  /** Every cycle of the grammar passes through here, which bounds the parser's own recursion. */
  private descend(): void {
    if (++this.nesting <= MAX_DEPTH) return;
    this.fail(this.next.span, `this is nested more than ${MAX_DEPTH} levels deep`, "name some parts with `let`");
  }

  private expected(wanted: string, hint?: string): never {
    const { kind, text, span } = this.next;
    return this.fail(
      span,
      `expected ${wanted}, but found ${kind === "end" ? "the end of the input" : `\`${text}\``}`,
      hint,
    );
  }

  private fail(span: Span, message: string, hint?: string): never {
    throw new CompileError([{ phase: "syntax", source: this.source, span, message, hint }]);
  }
}

function number(value: bigint, span: Span): Expr {
  return { kind: "number", value, span };
}

function combined(op: Infix, left: Expr, right: Expr, span: Span): Expr {
  if (op === "&&") return { kind: "if", condition: left, yes: right, no: number(0n, span), span };
  if (op === "||") return { kind: "if", condition: left, yes: number(1n, span), no: right, span };
  return { kind: "arithmetic", op, left, right, span };
}

function curried(params: readonly Pattern[], body: Expr, span: Span): Expr {
  return params.reduceRight<Expr>(
    (inner, pattern) => ({ kind: "function", param: pattern.variable, body: takenApart(pattern, inner), span }),
    body,
  );
}

function tuplePattern(fields: readonly Pattern[], span: Span): Pattern {
  const whole = newVariable("p", "temporary", span);
  const parts = fields.flatMap(({ variable, parts: inner }, k): Pattern["parts"] => {
    const tuple: Expr = { kind: "use", variable: whole, span };
    return [{ variable, value: { kind: "project", index: k + 1, tuple, span: variable.span } }, ...inner];
  });
  return { variable: whole, parts };
}

function takenApart({ parts }: Pattern, body: Expr): Expr {
  return parts.reduceRight<Expr>((inner, part) => ({ kind: "let", ...part, body: inner, span: part.value.span }), body);
}
