// A checked program of any dialect as a tree of text, for the shrinker. Comments and layout are not kept.
import type { Source } from "../../../core/source.ts";
import { baseOf, showType, type Type } from "../../../ir/source-type.ts";
import {
  flatText,
  lines,
  list,
  other,
  type Phrase,
  type PhrasePart,
  type Sort,
  statement,
  tied,
} from "../../../shrink/phrase.ts";
import type { Binding, Declare, Destination, Expr, FunctionDefinition, Header, Stmt, TopLevel } from "../syntax/ast.ts";
import type { SyntaxNode } from "../syntax/walk.ts";
import type { CheckedProgram } from "../types/checked.ts";

/** What to write in the place of some nodes. It is asked when the node is reached. */
type Substitutes = ReadonlyMap<SyntaxNode, (writer: PhraseWriter) => Phrase>;

function sortOf(type: Type | undefined): Sort {
  if (!type || type.kind === "unknown") return "other";
  return type.kind === "int" || type.kind === "bool" || type.kind === "array" ? type.kind : "reference";
}

export class PhraseWriter {
  constructor(
    private readonly source: Source,
    private readonly checked: CheckedProgram,
    private readonly substitutes: Substitutes = new Map(),
  ) {}

  program(): Phrase {
    const { uses, definitions } = this.checked.program;
    return lines([
      ...uses.map(({ name }) => statement`use ${name}`),
      ...definitions.map((each) => this.definition(each)),
    ]);
  }

  /** A statement that starts with a parenthesis would read as a call of the line above. */
  statements(body: readonly Stmt[]): Phrase {
    const phrases = body.map((stmt) => this.statement(stmt));
    return lines(phrases.map((phrase) => (flatText(phrase).startsWith("(") ? statement`{\n${phrase}\n}` : phrase)));
  }

  statement(stmt: Stmt): Phrase {
    return this.substitutes.get(stmt)?.(this) ?? this.ownStatement(stmt);
  }

  /** As it is, whatever stands in for it. */
  ownStatement(stmt: Stmt): Phrase {
    const all = (values: readonly Expr[]): Phrase => list(values.map((value) => this.expression(value)));
    switch (stmt.kind) {
      case "if": {
        const otherwise = stmt.no ? [other` else {\n${this.body(stmt.no)}\n}`] : [];
        return statement`if ${this.expression(stmt.condition)} {\n${this.body(stmt.yes)}\n}${list(otherwise)}`;
      }
      case "while":
        return statement`while ${this.expression(stmt.condition)} {\n${this.body(stmt.body)}\n}`;
      case "block":
        return statement`{\n${this.body(stmt)}\n}`;
      case "return":
        return stmt.values.length === 0 ? statement`return` : statement`return ${all(stmt.values)}`;
      case "break":
        return statement`break`;
      case "group":
        return this.statements(stmt.declarations);
      case "declare":
        return statement`${this.declaration(stmt)}`;
      case "assign":
        return statement`${list(stmt.destinations.map((each) => this.destination(each)))} = ${all(stmt.values)}`;
      case "call":
        return { sort: "statement", parts: this.partsOf(stmt) };
    }
  }

  expression(expr: Expr): Phrase {
    return (
      this.substitutes.get(expr)?.(this) ?? { sort: sortOf(this.checked.types.get(expr)), parts: this.partsOf(expr) }
    );
  }

  /** In parentheses, unless it binds tightly. */
  operand(expr: Expr): Phrase {
    const phrase = this.expression(expr);
    return expr.kind === "binary" || expr.kind === "unary" ? { sort: phrase.sort, parts: ["(", phrase, ")"] } : phrase;
  }

  declaration({ binding, sizes = [] }: Pick<Declare, "binding"> & Partial<Declare>): Phrase {
    const base = showType(baseOf(binding.type));
    const rest = showType(binding.type).slice(base.length + "[]".length * sizes.length);
    return {
      sort: "other",
      parts: [`${binding.name}: ${base}`, ...sizes.map((size) => other`[${this.expression(size)}]`), rest],
    };
  }

  private definition(node: TopLevel | Binding | Header): Phrase {
    const substitute = this.substitutes.get(node);
    if (substitute) return substitute(this);
    switch (node.kind) {
      case "function":
        return statement`${this.header(node.header)} {\n${this.body(node.body)}\n}`;
      case "header":
        return statement`${this.header(node)}`;
      case "binding":
        return statement`${this.declaration({ binding: node })}`;
      case "global":
        return statement`${this.declaration({ binding: node.binding, sizes: node.sizes })}${list(node.value ? [other` = ${this.expression(node.value)}`] : [])}`;
      default: {
        const parent = node.kind === "class" && node.superclass ? [other` extends ${node.superclass.name}`] : [];
        const members: readonly (Binding | FunctionDefinition | Header)[] = node.members;
        const written = members.map((member, k) =>
          node.kind === "record" ? tied(`${node.name} ${k}`, this.definition(member)) : this.definition(member),
        );
        return statement`${node.kind} ${node.name}${list(parent)} {\n${lines(written)}\n}`;
      }
    }
  }

  private header({ name, params, results }: Header): Phrase {
    const written = params.map((binding, k) => tied(`${name} ${k}`, this.declaration({ binding })));
    return other`${name}(${list(written)})${results.length > 0 ? `: ${results.map(showType).join(", ")}` : ""}`;
  }

  private body(stmt: Stmt): Phrase {
    return this.statements(stmt.kind === "block" ? stmt.body : [stmt]);
  }

  private destination(node: Destination): Phrase {
    if (node.kind === "discard") return other`_`;
    return node.kind === "binding" ? this.declaration({ binding: node }) : { sort: "other", parts: this.partsOf(node) };
  }

  private partsOf(expr: Expr): PhrasePart[] {
    switch (expr.kind) {
      case "array":
        return ["{", list(expr.elements.map((element) => this.expression(element))), "}"];
      case "length":
        return ["length(", this.expression(expr.array), ")"];
      case "unary":
        return [expr.operator, this.operand(expr.operand)];
      case "binary":
        return [this.operand(expr.left), ` ${expr.operator} `, this.operand(expr.right)];
      case "index":
        return [this.operand(expr.array), "[", this.expression(expr.index), "]"];
      case "select":
        return [this.operand(expr.object), `.${expr.name}`];
      case "call": {
        const args = expr.args.map((arg, k) => tied(`${expr.name} ${k}`, this.expression(arg)));
        return [...(expr.receiver ? [this.operand(expr.receiver), "."] : []), `${expr.name}(`, list(args), ")"];
      }
      case "new":
        return [`new ${expr.type.name}`];
      default:
        return [this.source.text.slice(expr.span.start, expr.span.end)];
    }
  }
}
