// Turns a linker's complaints into a Xi programmer's terms.
import { demangle, mangle } from "../../compiler/ir/mangle.ts";
import { showType } from "../../compiler/ir/source-type.ts";
import type { Os } from "../../compiler/machine/target/target.ts";

/** `_Igcd_iii` is `gcd(int, int): int`. Any other symbol is returned as it is. */
export function showSymbol(symbol: string): string {
  const signature = demangle(symbol);
  if (signature === null || mangle(signature) !== symbol) return symbol;
  const [params, results] = [signature.params, signature.results].map((types) => types.map(showType).join(", "));
  return `${signature.name}(${params})${results && `: ${results}`}`;
}

/** Each in the words of GNU ld, of lld and zig, and of Apple's linker. */
const COMPLAINTS = [
  {
    pattern: /undefined (?:reference to [`']|symbol: )([^'\s]+)|"(\S+)", referenced from/g,
    words: "is used but never defined",
  },
  {
    pattern: /(?:multiple definition of [`']|duplicate symbol(?: definition)?:? '?)([^'\s]+)/g,
    words: "is defined more than once",
  },
];

function describe(symbol: string): string {
  const signature = showSymbol(symbol);
  return signature === symbol ? symbol : `${signature} (symbol ${symbol})`;
}

/** `folder` is the build's temporary folder, whose name would mean nothing to the reader. */
export function linkMessage(log: string, folder: string, os: Os): string {
  const prefix = os === "macos" ? /^_/ : "";
  const problems = COMPLAINTS.flatMap(({ pattern, words }) =>
    [...log.matchAll(pattern)].map((match) => `${describe((match[1] ?? match[2]).replace(prefix, ""))} ${words}`),
  );
  if (problems.length > 0) return `cannot link: ${[...new Set(problems)].join("\n  and ")}`;
  const lines = log.replaceAll(`${folder}/`, "").split("\n");
  return ["cannot build:", ...lines.filter((line) => line !== "" && !line.startsWith("collect2:"))].join("\n");
}
