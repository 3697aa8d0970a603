// Gives each instruction of an assembly file a label with its line's number, so that an address can be traced to its
// line in any syntax, whatever debugging directives the file has. Lines keep their numbers.
import { lastAtMost } from "../../compiler/core/sorted.ts";
import type { ElfSymbol } from "./elf.ts";

const PREFIX = "xi.line.";
const LABELS = /^(?:\s*[\w.$]+:)*\s*/;

export function withLineLabels(text: string): string {
  let nesting = 0;
  const label = (line: string, k: number): string => {
    const statement = line.replace(LABELS, "");
    const isLabelled = nesting === 0 && (/^[a-z]/i.test(statement) || statement.length < line.trimStart().length);
    // What is repeated would define its label twice.
    if (/^\.(?:macro|rept|irpc?)\b/i.test(statement)) nesting++;
    if (/^\.end[mr]\b/i.test(statement)) nesting--;
    return isLabelled ? `${PREFIX}${k + 1}: ${line}` : line;
  };
  return text.split("\n").map(label).join("\n");
}

export function withoutLineLabels(text: string): string {
  return text.replace(/xi\.line\.\d+: /g, "");
}

export class LineTable {
  private readonly labels: { readonly address: number; readonly line: number }[];
  private readonly statements: readonly string[];

  constructor(symbols: readonly ElfSymbol[], text: string) {
    this.statements = text.split("\n").map((line) => line.replace(LABELS, ""));
    this.labels = symbols
      .filter(({ name, kind }) => kind === "code" && name.startsWith(PREFIX))
      .map(({ name, address }) => ({ address, line: Number(name.slice(PREFIX.length)) }))
      .sort((a, b) => a.address - b.address || a.line - b.line);
  }

  /** 0 outside the file's code. */
  lineAt(address: number): number {
    const longestInstruction = 15;
    const k = lastAtMost(this.labels, address, (label) => label.address);
    const isPastEnd = k === this.labels.length - 1 && address >= this.labels[k]?.address + longestInstruction;
    return k < 0 || isPastEnd ? 0 : this.labels[k].line;
  }

  /** The address of each call instruction, and the symbol that it names, if any. */
  calls(): { address: number; callee: string }[] {
    return this.labels.flatMap(({ address, line }) => {
      const callee = /^callq?\s+([\w.$]*)/i.exec(this.statements[line - 1] ?? "")?.[1];
      return callee === undefined ? [] : [{ address, callee }];
    });
  }
}
