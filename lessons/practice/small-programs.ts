// Random functions that are small enough to work through by hand. They are only compiled, so they need not end.
import type { Random } from "../../compiler/core/random.ts";

export interface ProgramShape {
  readonly parameters: readonly string[];
  /** How many ifs and whiles it has. */
  readonly forks: number;
  /** The most assignments in a row. */
  readonly run: number;
}

export function smallProgram(random: Random, { parameters, forks, run }: ProgramShape): string {
  const variable = (): string => random.pick(parameters);
  const operand = (): string => (random.below(3) === 0 ? variable() : String(1 + random.below(9)));
  const comparison = (): string => `${variable()} ${random.pick(["<", ">"])} ${1 + random.below(9)}`;
  const test = (): string =>
    random.below(5) === 0 ? `${comparison()} ${random.pick(["&", "|"])} ${comparison()}` : comparison();
  const indented = (lines: readonly string[]): string[] => lines.map((text) => `  ${text}`);

  function assignments(least: number): string[] {
    return Array.from({ length: least + random.below(run + 1 - least) }, () => {
      const value = random.below(4) === 0 ? random.below(10) : `${variable()} ${random.pick(["+", "-"])} ${operand()}`;
      return `${variable()} = ${value}`;
    });
  }

  function statements(count: number): string[] {
    if (count === 0) return assignments(1);
    const inner = random.below(count);
    const after = count - 1 - inner;
    return [...assignments(0), ...fork(inner), ...(after > 0 ? statements(after) : assignments(0))];
  }

  function fork(inner: number): string[] {
    const form = random.pick(["if", "if", "else", "else", "while", "while", "while", "return"]);
    if (form === "while") return [`while ${test()} {`, ...indented(statements(inner)), "}"];
    const first = form === "else" ? random.below(inner + 1) : inner;
    const arm = [...statements(first), ...(form === "return" ? [`return ${variable()}`] : [])];
    const other = form === "else" ? ["} else {", ...indented(statements(inner - first))] : [];
    return [`if ${test()} {`, ...indented(arm), ...other, "}"];
  }

  const result = random.shuffled(parameters).slice(0, Math.max(parameters.length - 2, 1));
  const header = `f(${parameters.map((name) => `${name}: int`).join(", ")}): int {`;
  return [header, ...indented([...statements(forks), `return ${result.join(" + ")}`]), "}", ""].join("\n");
}
