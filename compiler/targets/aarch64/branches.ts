// Branch relaxation. Conditional branches reach 1 MiB, and those that test a bit 32 KiB. One whose label may be further
// away becomes the opposite branch around a plain `b`, which reaches 128 MiB.
import { indented, isDirective } from "../../back/emit/text.ts";
import { present } from "../../core/invariant.ts";
import type { CodeLine } from "../../core/listing.ts";
import { COMPARISONS, type CompareOp, isComparison } from "../../ir/operators.ts";

export const CONDITION_CODES: Readonly<Record<CompareOp, string>> = {
  eq: "eq",
  ne: "ne",
  lt: "lt",
  le: "le",
  gt: "gt",
  ge: "ge",
  ult: "lo",
  ule: "ls",
  ugt: "hi",
  uge: "hs",
};

const OPPOSITES = new Map<string, string>([
  ...Object.keys(CONDITION_CODES)
    .filter(isComparison)
    .map((test) => [`b.${CONDITION_CODES[test]}`, `b.${CONDITION_CODES[COMPARISONS[test].negated]}`] as const),
  ...Object.entries({ cbz: "cbnz", cbnz: "cbz", tbz: "tbnz", tbnz: "tbz" }),
]);

const BRANCH = /^\s+(b\.\w+|[ct]bn?z) (.*, |)(\S+)$/;
const INSTRUCTION_BYTES = 4;

/** As if every branch were lengthened, so that lengthening one never puts another out of reach. */
function mostBytes(line: CodeLine): number {
  if (line.text.endsWith(":")) return 0;
  if (!isDirective(line)) return BRANCH.test(line.text) ? 2 * INSTRUCTION_BYTES : INSTRUCTION_BYTES;
  const alignment = /\.p2align (\d+)/.exec(line.text);
  return alignment ? 2 ** Number(alignment[1]) : 0;
}

export function lengthenBranches(lines: readonly CodeLine[]): CodeLine[] {
  const labels = new Map<string, number>();
  let end = 0;
  const positions = lines.map((line) => {
    if (line.text.endsWith(":")) labels.set(line.text.slice(0, -1), end);
    end += mostBytes(line);
    return end;
  });
  return lines.flatMap((line, at) => {
    const branch = BRANCH.exec(line.text);
    if (!branch) return line;
    const [, mnemonic, operands, label] = branch;
    const distance = Math.abs(present(labels.get(label), `label ${label}`) - positions[at]) + mostBytes(line);
    if (distance < (mnemonic.startsWith("tb") ? 2 ** 15 : 2 ** 20)) return line;
    const skip = `${OPPOSITES.get(mnemonic)} ${operands}. + ${2 * INSTRUCTION_BYTES}`;
    return [skip, `b ${label}`].map((text) => ({ ...line, text: indented(text) }));
  });
}
