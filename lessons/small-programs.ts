// Random functions that are small enough to work through by hand. They are only compiled, so they need not end.

/** Marsaglia's xorshift, which is all that choosing exercises needs. */
export class Dice {
  private state: number;

  constructor(seed: number, stream: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) ^ Math.imul(stream + 1, 0x85ebca6b) || 1;
    for (let warmUp = 0; warmUp < 8; warmUp++) this.below(1);
  }

  below(bound: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * bound);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.flatMap(() => left.splice(this.below(left.length), 1));
  }
}

export interface Shape {
  readonly parameters: readonly string[];
  /** How many ifs and whiles it has. */
  readonly forks: number;
  /** The most assignments in a row. */
  readonly run: number;
}

export function smallProgram(dice: Dice, { parameters, forks, run }: Shape): string {
  const variable = (): string => dice.pick(parameters);
  const operand = (): string => (dice.below(3) === 0 ? variable() : String(1 + dice.below(9)));
  const comparison = (): string => `${variable()} ${dice.pick(["<", ">"])} ${1 + dice.below(9)}`;
  const test = (): string =>
    dice.below(5) === 0 ? `${comparison()} ${dice.pick(["&", "|"])} ${comparison()}` : comparison();
  const indented = (lines: readonly string[]): string[] => lines.map((text) => `  ${text}`);

  function assignments(least: number): string[] {
    return Array.from({ length: least + dice.below(run + 1 - least) }, () => {
      const value = dice.below(4) === 0 ? dice.below(10) : `${variable()} ${dice.pick(["+", "-"])} ${operand()}`;
      return `${variable()} = ${value}`;
    });
  }

  function statements(count: number): string[] {
    if (count === 0) return assignments(1);
    const inner = dice.below(count);
    const after = count - 1 - inner;
    return [...assignments(0), ...fork(inner), ...(after > 0 ? statements(after) : assignments(0))];
  }

  function fork(inner: number): string[] {
    const form = dice.pick(["if", "if", "else", "else", "while", "while", "while", "return"]);
    if (form === "while") return [`while ${test()} {`, ...indented(statements(inner)), "}"];
    const first = form === "else" ? dice.below(inner + 1) : inner;
    const arm = [...statements(first), ...(form === "return" ? [`return ${variable()}`] : [])];
    const other = form === "else" ? ["} else {", ...indented(statements(inner - first))] : [];
    return [`if ${test()} {`, ...indented(arm), ...other, "}"];
  }

  const result = dice.shuffled(parameters).slice(0, Math.max(parameters.length - 2, 1));
  const header = `f(${parameters.map((name) => `${name}: int`).join(", ")}): int {`;
  return [header, ...indented([...statements(forks), `return ${result.join(" + ")}`]), "}", ""].join("\n");
}
