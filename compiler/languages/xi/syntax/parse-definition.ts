/** What stands at the top level: functions, globals, records and classes. */
import { methodName } from "../../../ir/module.ts";
import type {
  Binding,
  ClassDeclaration,
  Expr,
  FunctionDefinition,
  Global,
  Header,
  Name,
  TypeDeclaration,
} from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { binding, group, type } from "./parse-binding.ts";
import { expression, literal } from "./parse-expression.ts";
import { block } from "./parse-statement.ts";
import type { TokenKind } from "./token.ts";

const CONSTANT_HINT = "a global starts from an int or bool literal, or has literal sizes: compute the rest in `main`";
/** What may follow a global, or has a better error of its own there. */
const AFTER_GLOBAL: readonly TokenKind[] = ["name", "record", ";", "end", "use", "int", "bool"];

/** A method has the name of its class. */
export function functionDefinition(input: Cursor, className?: string): FunctionDefinition {
  const { text } = input.peek();
  input.attributeTo(className ? methodName(className, text) : text);
  input.enter("function = signature block", 2);
  const header = signature(input);
  if (!input.sees("{")) {
    const [ending] = input.dialect.interfaceEndings;
    input.expected("`{`", `a function needs a body; a signature alone belongs in a ${ending} file`);
  }
  const definition = input.finish({
    kind: "function",
    header,
    body: block(input, 0),
    span: input.spanFrom(header.span),
  });
  input.attributeTo();
  return definition;
}

export function signature(input: Cursor): Header {
  input.enter('signature = name "(" [binding ("," binding)*] ")" [":" type ("," type)*]', 0);
  const name = input.next();
  input.expect("(", undefined, input.sees("=") ? "a global is declared with its type: `x: int = 1`" : undefined);
  if (!input.sees(")") && !input.sees("name")) {
    input.expected("a parameter or `)`", "a call belongs inside a function, such as `main(args: int[][]) { … }`");
  }
  const params = input.sees(")") ? [] : input.commaSeparated(binding);
  input.expect(")", "`,` or `)`");
  const results = input.accept(":") ? input.commaSeparated(type) : [];
  input.leave();
  return { kind: "header", name: name.text, params, results, span: input.spanFrom(name.span) };
}

/** An initial value or size is a constant, or in OXi any expression. */
export function globals(input: Cursor): Global[] {
  input.enter('global = binding ["=" value] [";"]', 2);
  const start = input.peek().span;
  const initial = input.dialect.computedGlobals ? expression : constant;
  const declarations = group(input, initial);
  const value = declarations.length === 1 && input.accept("=") ? initial(input) : null;
  const span = input.spanFrom(start);
  if (value && initial === constant && !AFTER_GLOBAL.includes(input.peek().kind)) {
    input.expected("the end of the declaration", CONSTANT_HINT);
  }
  input.accept(";");
  input.leave();
  return declarations.map(({ binding, sizes }) => input.built({ kind: "global", binding, sizes, value, span }));
}

/** constant = ["-"] (integer | character) | "true" | "false" | "null" */
function constant(input: Cursor): Expr {
  const start = input.peek().span;
  const isNegated = input.accept("-");
  const isNumber = input.sees("integer") || input.sees("character");
  const isWord = input.sees("true") || input.sees("false") || input.sees("null");
  if (!isNumber && (isNegated || !isWord)) input.expected("an int or bool literal", CONSTANT_HINT);
  const operand = literal(input, isNegated);
  return input.built(isNegated ? { kind: "unary", operator: "-", operand, span: input.spanFrom(start) } : operand);
}

export function seesTypeDeclaration(input: Cursor): boolean {
  return input.sees("record") || input.sees("class");
}

/** In an interface, a class holds signatures and nothing else. */
export function typeDeclaration(input: Cursor, isInInterface: boolean): TypeDeclaration {
  if (input.sees("record")) input.enter('record = "record" name "{" (bindings [";"])* "}"', 1);
  else input.enter('class = "class" name ["extends" name] "{" ((bindings | function) [";"])* "}"', 1);
  const keyword = input.next();
  const { text: name, span: nameSpan } = input.expect("name", `the name of the ${keyword.text}`);
  if (keyword.kind === "record") {
    return input.finish({
      kind: "record",
      name,
      nameSpan,
      members: members(input, fields),
      span: input.spanFrom(keyword.span),
    });
  }
  const parent = input.accept("extends") ? input.expect("name", "the name of a class") : null;
  const superclass: Name | null = parent && { kind: "name", name: parent.text, span: parent.span };
  const declared = members(input, isInInterface ? declaredMember : () => definedMember(input, name));
  return input.finish({
    kind: "class",
    name,
    nameSpan,
    superclass,
    members: declared,
    span: input.spanFrom(keyword.span),
  });
}

function members<Member>(input: Cursor, rule: (input: Cursor) => readonly Member[]): Member[] {
  const { line } = input.expect("{").span;
  const all: Member[] = [];
  while (input.sees("name")) {
    input.markOpening();
    for (const member of rule(input)) all.push(member);
    input.accept(";");
  }
  input.expect("}", "a name or `}`", `the \`{\` on line ${line} is still open`);
  return all;
}

function fields(input: Cursor): Binding[] {
  const declarations = group(input, null);
  if (input.sees("=")) input.expected("the end of the field", "a field has no initial value: assign to it later");
  return declarations.map((each) => each.binding);
}

function definedMember(input: Cursor, className: string): ClassDeclaration["members"] {
  return input.sees("(", 1) ? [functionDefinition(input, className)] : fields(input);
}

function declaredMember(input: Cursor): ClassDeclaration["members"] {
  if (input.sees("(", 1)) return [signature(input)];
  input.next();
  return input.expected("`(`", "an interface shows a class's methods, and not its fields");
}
