// Long programs, for timing the compiler. All that they compute reaches the output and depends on the arguments, so
// that no compiler can fold it away.
import { Random } from "../../compiler/core/random.ts";

const SCALARS = ["p", "q", "r", "s", "t", "u"];
const LINES_PER_FUNCTION = 50;

const LOCALS = [SCALARS.map((name, k) => `${name}: int = n + ${k}`).join("; "), "i: int = 0; j: int = 0"];
const ARRAYS = ["n: int = length(args)", "row: int[n + 9]", "grid: int[n + 3][n + 9]"];
const TOTAL = SCALARS.join(" + ");

type Paragraph = (names: readonly string[], constant: number) => string;

const PARAGRAPHS: readonly Paragraph[] = [
  ([a, b, c], k) => `i = 1
while i < length(row) {
  ${a} = ${a} + row[i - 1] * ${k} - ${b} * ${c}
  if ${a} > ${b} row[i] = ${a} % ${k + 1}
  i = i + 1
}`,
  ([a, b], k) => `i = 0
while i < length(grid) {
  j = 0
  while j < length(row) {
    grid[i][j] = grid[i][j] + ${b} * row[j]
    ${a} = ${a} - grid[i][j] / ${k}
    j = j + 1
  }
  i = i + 1
}`,
  ([a, b, c], k) => `if ${a} < ${b} & ${c} != ${k} {
  ${c} = (${a} + ${b}) * ${k}
} else if ${b} % ${k} == 1 {
  ${a} = ${a} - row[${k % 9}]
} else {
  ${b} = ${b} + (${a} + ${b}) / ${k}
}`,
  ([a, b, c], k) => `${a} = ${a} * ${k} + ${b} - ${c}
${b} = ${b} + ${a} * ${c}
row[${k % 9}] = ${a} + ${b}`,
];

function statements(random: Random, count: number): string[] {
  const lines = [...LOCALS];
  while (lines.length < count) {
    const first = random.between(0, SCALARS.length - 1);
    const names = [0, random.between(1, 2), random.between(3, 5)].map((k) => SCALARS[(first + k) % SCALARS.length]);
    lines.push(...random.pick(PARAGRAPHS)(names, random.between(2, 99)).split("\n"));
  }
  return lines;
}

function definition(head: string, body: readonly string[]): string {
  return `${head} {\n${body.map((line) => `  ${line}\n`).join("")}}\n`;
}

function program(functions: readonly string[], main: readonly string[], result: string): string {
  const body = [...ARRAYS, ...main, `println(unparseInt(${result}))`];
  return ["use io\nuse conv\n", ...functions, definition("main(args: int[][])", body)].join("");
}

/** All in `main`. */
export function oneFunction(lines: number): string {
  return program([], statements(new Random(1), lines), TOTAL);
}

/** Each function calls the next from two places, so that inlining does not make one function of them. */
export function manyFunctions(lines: number): string {
  const random = new Random(1);
  const count = Math.ceil(lines / LINES_PER_FUNCTION);
  const functions = Array.from({ length: count }, (_, k) => {
    const next = (argument: string): string => (k + 1 < count ? `part${k + 1}(row, grid, ${argument})` : argument);
    const ending = [`if p < q { return r - ${next(TOTAL)} }`, `return s - ${next(`t + u - r`)}`];
    const body = [...statements(random, LINES_PER_FUNCTION - 7), ...ending];
    return definition(`part${k}(row: int[], grid: int[][], n: int): int`, body);
  });
  return program(functions, [], "part0(row, grid, n)");
}
