// Turns a linker's complaints into a Xi programmer's terms.

const MANGLED = /^_I([A-Za-z](?:[A-Za-z0-9]|__|_p)*)_(?:(p)|t(\d+)|(?=[aib]))((?:a*[ib])*)$/;

/** `_Igcd_iii` is `gcd(int, int): int`. Any other symbol is returned as it is. */
export function demangle(symbol: string): string {
  const match = MANGLED.exec(symbol);
  if (match === null) return symbol;
  const [, encodedName, procedure, tupleSize, encodedTypes] = match;
  const name = encodedName.replace(/__|_p/g, (code) => (code === "__" ? "_" : "'"));
  const types = (encodedTypes.match(/a*[ib]/g) ?? []).map(
    (code) => (code.endsWith("i") ? "int" : "bool") + "[]".repeat(code.length - 1),
  );
  const results = types.splice(0, procedure ? 0 : Number(tupleSize ?? 1));
  return `${name}(${types.join(", ")})${results.length > 0 ? `: ${results.join(", ")}` : ""}`;
}

/** Each in the words of GNU ld and of lld. */
const COMPLAINTS = [
  { pattern: /undefined (?:reference to [`']|symbol: )([^'\s]+)/g, words: "is used but never defined" },
  { pattern: /(?:multiple definition of [`']|duplicate symbol: )([^'\s]+)/g, words: "is defined more than once" },
];

function describe(symbol: string): string {
  const signature = demangle(symbol);
  return signature === symbol ? symbol : `${signature} (symbol ${symbol})`;
}

/** `folder` is the build's temporary folder, whose name would mean nothing to the reader. */
export function linkMessage(log: string, folder: string): string {
  const problems = COMPLAINTS.flatMap(({ pattern, words }) =>
    [...log.matchAll(pattern)].map((match) => `${describe(match[1])} ${words}`),
  );
  if (problems.length > 0) return `cannot link: ${[...new Set(problems)].join("\n  and ")}`;
  const lines = log.replaceAll(`${folder}/`, "").split("\n");
  return ["cannot build:", ...lines.filter((line) => line !== "" && !line.startsWith("collect2:"))].join("\n");
}
