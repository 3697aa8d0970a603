/** Symbol names, as in "Xi Application Binary Interface" (Cornell CS 4120, 2011). */
import { arrayOf, BOOL, INT, type Signature, type Type } from "./source-type.ts";

/** `gcd(a: int, b: int): int` becomes `_Igcd_iii`, so that the linker catches modules that disagree on types. */
export function mangle({ name, params, results }: Signature): string {
  const escaped = name.replaceAll("_", "__").replaceAll("'", "_p");
  const prefix = results.length === 0 ? "p" : results.length === 1 ? "" : `t${results.length}`;
  return `_I${escaped}_${prefix}${[...results, ...params].map(encode).join("")}`;
}

function encode(type: Type): string {
  if (type.kind === "array") return `a${encode(type.element)}`;
  return type.kind === "bool" ? "b" : "i";
}

/** The inverse of `mangle`, or null. It also takes a name whose underscores were not doubled, as students write them. */
export function demangle(symbol: string): Signature | null {
  const [, escaped, prefix, codes] = /^_I([A-Za-z]\w*)_(p|t\d+|)([aib]*)$/.exec(symbol) ?? [];
  if (escaped === undefined) return null;
  const name = escaped.replace(/__|_p/g, (pair) => (pair === "__" ? "_" : "'"));
  const types = (codes.match(/a*[ib]/g) ?? []).map(decode);
  const resultCount = prefix === "p" ? 0 : prefix === "" ? 1 : Number(prefix.slice(1));
  if (resultCount > types.length) return null;
  return { name, params: types.slice(resultCount), results: types.slice(0, resultCount) };
}

function decode(code: string): Type {
  let type = code.endsWith("i") ? INT : BOOL;
  for (let depth = 1; depth < code.length; depth++) type = arrayOf(type);
  return type;
}
