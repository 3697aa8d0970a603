/** Symbol names, as in "Xi Application Binary Interface" (Cornell CS 4120, 2011). */
import type { Signature, Type } from "./type.ts";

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
