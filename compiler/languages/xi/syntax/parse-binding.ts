/** Names with their types. */
import { MAX_DEPTH } from "../../../core/source.ts";
import { arrayOf, BOOL, INT, type Type } from "../../../ir/source-type.ts";
import type { Binding, Declare, Expr } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import type { Token } from "./token.ts";

type SizeRule = (input: Cursor) => Expr;

export function binding(input: Cursor): Binding {
  input.enter('binding = name ":" type', 0);
  return declarationsOf(input, [input.expect("name", "a name")], null)[0].binding;
}

export function seesGroup(input: Cursor): boolean {
  let ahead = 0;
  while (input.dialect.groups && input.sees("name", ahead) && input.sees(",", ahead + 1)) ahead += 2;
  return input.sees("name", ahead) && input.sees(":", ahead + 1);
}

/** A binding, or in some dialects several that share a type. */
export function group(input: Cursor, size: SizeRule | null): Declare[] {
  input.enter(input.dialect.groups ? 'bindings = name ("," name)* ":" type' : 'binding = name ":" type', 0);
  const names = [input.expect("name", "a name")];
  while (input.dialect.groups && input.accept(",")) names.push(input.expect("name", "a name"));
  return declarationsOf(input, names, size);
}

/** The rest of a binding or a group. */
function declarationsOf(input: Cursor, names: readonly Token[], size: SizeRule | null): Declare[] {
  input.expect(":", undefined, `a name is declared with its type, as in \`${names[0].text}: int\``);
  const sizes: Expr[] = [];
  const declared = type(input, size, sizes);
  if (sizes.length > 0 && input.sees("=")) {
    input.expected("the end of the declaration", "an array takes a size or a value, not both: drop the size");
  }
  input.leave();
  return names.map((name, k) => {
    const span = k === names.length - 1 ? input.spanFrom(name.span) : name.span;
    const bound = input.built<Binding>({ kind: "binding", name: name.text, type: declared, span });
    return { kind: "declare", binding: bound, sizes, span };
  });
}

/** Given a rule for sizes, the leading brackets may hold some. */
export function type(input: Cursor, size: SizeRule | null = null, sizes: Expr[] = []): Type {
  input.enter(
    input.dialect.namedTypes ? 'type = ("int" | "bool" | name) ("[" "]")*' : 'type = ("int" | "bool") ("[" "]")*',
    0,
  );
  let parsed = baseType(input);
  for (let rank = 0; input.accept("["); rank++) {
    if (rank === MAX_DEPTH) input.tooDeep(input.peek().span);
    if (!input.sees("]")) {
      if (!size) input.expected("`]`", "only a variable declared on its own takes a size");
      if (sizes.length < rank) input.expected("`]`", "sizes come before the empty brackets: `int[n][]`");
      sizes.push(size(input));
    }
    input.expect("]");
    parsed = arrayOf(parsed);
  }
  input.leave();
  return parsed;
}

function baseType(input: Cursor): Type {
  const { namedTypes } = input.dialect;
  if (input.accept("int")) return INT;
  if (input.accept("bool")) return BOOL;
  if (namedTypes && input.sees("name")) return { kind: namedTypes, name: input.next().text };
  return input.expected(
    "a type",
    `the types are int, bool${namedTypes ? `, the name of a ${namedTypes},` : ""} and arrays`,
  );
}
