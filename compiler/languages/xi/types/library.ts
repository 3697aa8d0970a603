/** The interfaces that need no file. */
import type { Source } from "../../../core/source.ts";

const LIBRARY: ReadonlyMap<string, readonly string[]> = new Map([
  ["io", ["print(s: int[])", "println(s: int[])", "readln(): int[]", "getchar(): int", "eof(): bool"]],
  ["conv", ["parseInt(s: int[]): int, bool", "unparseInt(n: int): int[]"]],
  ["assert", ["assert(condition: bool)"]],
  ["timer", ["getTimestamp(): int[]", "timestampDifference(later: int[], earlier: int[]): int"]],
]);

export const BUILT_IN_INTERFACES: readonly string[] = [...LIBRARY.keys()];

/** For each library function, the interface that declares it. */
export const LIBRARY_FUNCTIONS: ReadonlyMap<string, string> = new Map(
  [...LIBRARY].flatMap(([home, headers]) => headers.map((header) => [header.slice(0, header.indexOf("(")), home])),
);

export function builtInInterface(name: string): Source | null {
  const headers = LIBRARY.get(name);
  return headers ? { path: `<built-in>/${name}.ixi`, text: `${headers.join("\n")}\n` } : null;
}
