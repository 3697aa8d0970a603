// Recursive descent for .lam files; docs/lam.md has the grammar. Ensures that all syntactic sugar is gone:
// a function has one parameter, a pattern is projections, and `&&`, `||`, `not` and `-` are `if` and arithmetic.
import type { Source, Span } from "../../../core/source.ts";
import { type BinaryOp, isComparison, MAX_INT } from "../../../ir/operators.ts";
import { TokenCursor } from "../../token-cursor.ts";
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

/** The variable that takes the whole value, and the lets that destructure it. */
interface Pattern {
  readonly variable: Variable;
  readonly parts: readonly { readonly variable: Variable; readonly value: Expr }[];
}

export function parse(source: Source): Expr {
  return new Parser(source, lex(source)).program();
}

class Parser extends TokenCursor<Token> {
  protected readonly depthHint = "name some parts with `let`";

  program(): Expr {
    const body = this.expression();
    this.expect("end", "the end of the program");
    return body;
  }

  /** Chains of operators and of lets are loops, so they may be of any length. */
  private expression(loosest = 0): Expr {
    const first = this.peek().span;
    let left = this.unary();
    let compared = false;
    for (;;) {
      const infix = INFIXES.get(this.peek().kind);
      if (!infix || infix.level < loosest) return left;
      if (compared && isComparison(infix.op)) this.fail(this.peek().span, "comparisons do not chain", "use `&&`");
      compared = isComparison(infix.op);
      this.next();
      // In `a + b * c`, the product is a level deeper than the sum.
      if (loosest > 0) this.descend();
      const right = this.expression(infix.level + 1);
      if (loosest > 0) this.ascend();
      left = binary(infix.op, left, right, this.spanFrom(first));
    }
  }

  private unary(): Expr {
    const { kind, span } = this.peek();
    if (kind === "-" || kind === "not") return this.negation();
    let callee = this.primary();
    while (STARTS_ARGUMENT.has(this.peek().kind)) {
      callee = { kind: "apply", callee, arg: this.primary(), span: this.spanFrom(span) };
    }
    return callee;
  }

  private negation(): Expr {
    const { kind, span } = this.next();
    if (kind === "-" && this.sees("number")) return number(-this.literal(MAX_INT + 1n), this.spanFrom(span));
    this.descend();
    const operand = this.unary();
    this.ascend();
    return binary(kind === "-" ? "sub" : "eq", number(0n, span), operand, this.spanFrom(span));
  }

  private primary(): Expr {
    const { kind, text, span } = this.peek();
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
    this.ascend();
    return expr;
  }

  private literal(greatest: bigint): bigint {
    const { text, span } = this.next();
    if (BigInt(text) > greatest) this.fail(span, "this number does not fit in 64 bits", `the greatest is ${MAX_INT}`);
    return BigInt(text);
  }

  private parenthesized(): Expr {
    const { span } = this.next();
    const fields = this.sees(")") ? [] : this.commaSeparated(() => this.expression());
    this.expect(")", "`)`", `the \`(\` on line ${span.line} is still open`);
    return fields.length === 1 ? fields[0] : { kind: "tuple", fields, span: this.spanFrom(span) };
  }

  private projection(): Expr {
    const { text, span } = this.next();
    const index = Number(text.slice(1));
    if (index < 1 || index > LAST_FIELD) this.fail(span, "no tuple has this field", "the first field is `#1`");
    return { kind: "project", index, tuple: this.primary(), span: this.spanFrom(span) };
  }

  private abstraction(): Expr {
    const { span } = this.next();
    const params = [this.pattern(), ...this.patterns()];
    this.expect(".", "`.` or `->`", "a function is written `λx. body`, `\\x. body` or `fun x -> body`");
    return curried(params, this.expression(), this.spanFrom(span));
  }

  private conditional(): Expr {
    const { span } = this.next();
    const condition = this.expression();
    this.expect("then", "`then`");
    const yes = this.expression();
    this.expect("else", "`else`", "an `if` has a value, so it needs both branches");
    return { kind: "if", condition, yes, no: this.expression(), span: this.spanFrom(span) };
  }

  private lets(): Expr {
    const wrappers: ((body: Expr) => Expr)[] = [];
    for (let { span } = this.peek(); this.accept("let"); { span } = this.peek()) {
      wrappers.push(this.accept("rec") ? this.recursiveLet(span) : this.plainLet(span));
      const hint = this.sees("and") ? "only `let rec` takes `and`" : `the \`let\` on line ${span.line} needs one`;
      this.expect("in", "`in`", hint);
    }
    return wrappers.reduceRight((body, wrap) => wrap(body), this.expression());
  }

  private plainLet(first: Span): (body: Expr) => Expr {
    const isNamed = this.sees("name");
    const pattern = this.pattern();
    const value = this.definedValue(isNamed ? this.patterns() : [], pattern.variable.span);
    const span = this.spanFrom(first);
    return (body) => ({ kind: "let", variable: pattern.variable, value, body: destructured(pattern, body), span });
  }

  private recursiveLet(first: Span): (body: Expr) => Expr {
    const definitions: Definition[] = [];
    do {
      const variable = this.binder();
      const value = this.definedValue(this.patterns(), variable.span);
      const hint = `give ${variable.name} a parameter, or drop \`rec\``;
      if (value.kind !== "function") this.fail(variable.span, "`let rec` defines only functions", hint);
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
    while (this.sees("name") || this.sees("(")) patterns.push(this.pattern());
    return patterns;
  }

  private pattern(): Pattern {
    const { span } = this.peek();
    if (!this.accept("(")) return { variable: this.binder(), parts: [] };
    this.descend();
    const fields = this.sees(")") ? [] : this.commaSeparated(() => this.pattern());
    this.ascend();
    this.expect(")", "`,` or `)`");
    return fields.length === 1 ? fields[0] : tuplePattern(fields, this.spanFrom(span));
  }

  private binder(): Variable {
    const hint = /^[a-z]/.test(this.peek().text) ? "that word is reserved" : undefined;
    const { text, span } = this.expect("name", "a name", hint);
    return newVariable(text, "named", span);
  }
}

function number(value: bigint, span: Span): Expr {
  return { kind: "number", value, span };
}

function binary(op: Infix, left: Expr, right: Expr, span: Span): Expr {
  if (op === "&&") return { kind: "if", condition: left, yes: right, no: number(0n, span), span };
  if (op === "||") return { kind: "if", condition: left, yes: number(1n, span), no: right, span };
  return { kind: "arithmetic", op, left, right, span };
}

function curried(params: readonly Pattern[], body: Expr, span: Span): Expr {
  return params.reduceRight<Expr>(
    (inner, pattern) => ({ kind: "function", param: pattern.variable, body: destructured(pattern, inner), span }),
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

function destructured({ parts }: Pattern, body: Expr): Expr {
  return parts.reduceRight<Expr>((inner, part) => ({ kind: "let", ...part, body: inner, span: part.value.span }), body);
}
