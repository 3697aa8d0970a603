/** Symbol names, as in "Xi Application Binary Interface" (Cornell CS 4120, 2011) and the course's later additions. */
import { arrayOf, BOOL, INT, isNamed, type Signature, type Type } from "./source-type.ts";

/** `gcd(a: int, b: int): int` becomes `_Igcd_iii`, so that the linker catches modules that disagree on types. */
export function mangle(signature: Signature): string {
  return `_I${escapeName(signature.name)}_${encodeSignature(signature)}`;
}

/** The ABI leaves a method's symbol free. Its receiver is the first of `params`. */
export function mangleMethod(className: string, method: Signature): string {
  return `_I_m_${escapeName(className)}_${escapeName(method.name)}_${encodeSignature(method)}`;
}

/** One of the three symbols that a class exports: `_I_size_C`, `_I_vt_C` and `_I_init_C`. */
export function mangleClassPart(part: "size" | "vt" | "init", className: string): string {
  return `_I_${part}_${escapeName(className)}`;
}

export function mangleGlobal(name: string, type: Type): string {
  return `_I_g_${escapeName(name)}_${encode(type)}`;
}

function escapeName(name: string): string {
  return name.replaceAll("_", "__").replaceAll("'", "_p");
}

function unescapeName(escaped: string): string {
  return escaped.replace(/__|_p/g, (pair) => (pair === "__" ? "_" : "'"));
}

function encodeSignature({ params, results }: Signature): string {
  const prefix = results.length === 0 ? "p" : results.length === 1 ? "" : `t${results.length}`;
  return prefix + [...results, ...params].map(encode).join("");
}

function encode(type: Type): string {
  if (type.kind === "array") return `a${encode(type.element)}`;
  if (isNamed(type)) return `${type.kind === "record" ? "r" : "o"}${type.name.length}${escapeName(type.name)}`;
  return type.kind === "bool" ? "b" : "i";
}

/** The inverse of `mangle`, or null. It also takes a name whose underscores were not doubled, as students write them. */
export function demangle(symbol: string): Signature | null {
  if (!/^_I[A-Za-z]\w*$/.test(symbol)) return null;
  // A type's name may hold underscores too, so each is tried as the end of the function's name, the last one first.
  const ends = Array.from(symbol.matchAll(/(?<!^)_/g), ({ index }) => index).reverse();
  const wellEscaped = /^_I(?:[A-Za-z\d]|_[_p])*/.exec(symbol)?.[0].length ?? 0;
  for (const end of [...ends.filter((at) => at <= wellEscaped), ...ends.filter((at) => at > wellEscaped)]) {
    const [prefix = ""] = /^(?:p|t\d+)/.exec(symbol.slice(end + 1)) ?? [];
    const types = decodeAll(symbol.slice(end + 1 + prefix.length));
    const resultCount = prefix === "p" ? 0 : prefix === "" ? 1 : Number(prefix.slice(1));
    if (!types || resultCount > types.length) continue;
    const name = unescapeName(symbol.slice("_I".length, end));
    return { name, params: types.slice(resultCount), results: types.slice(0, resultCount) };
  }
  return null;
}

function decodeAll(codes: string): Type[] | null {
  const code = /(a*)(?:([ib])|([ro])([1-9]\d{0,5}))/y;
  const types: Type[] = [];
  while (code.lastIndex < codes.length) {
    const [, arrays, primitive, kind, length] = code.exec(codes) ?? [];
    if (arrays === undefined) return null;
    let type = primitive === "i" ? INT : BOOL;
    if (kind) {
      const [escaped] = new RegExp(`^(?:[A-Za-z\\d]|_[_p]){${length}}`).exec(codes.slice(code.lastIndex)) ?? [];
      if (!escaped) return null;
      code.lastIndex += escaped.length;
      type = { kind: kind === "r" ? "record" : "class", name: unescapeName(escaped) };
    }
    for (let depth = 0; depth < arrays.length; depth++) type = arrayOf(type);
    types.push(type);
  }
  return types;
}
