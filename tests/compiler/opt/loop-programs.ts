// Random programs made of what the loop passes look for: counters, linear indexes and tests near the ends of the
// integers. Their arguments come from the input, so that one compilation can be tried on many.

import { Random } from "../../../compiler/core/random.ts";
import { MAX_INT, MIN_INT } from "../../../compiler/ir/operators.ts";
import { runToEnd } from "../../../runtime/run.ts";

const EXTREMES = [MAX_INT, MIN_INT, MAX_INT - 2n, MIN_INT + 2n, 2n ** 62n, 2n ** 32n].map(String);

export class LoopPrograms {
  constructor(seed) {
    this.random = new Random(seed);
  }

  pick(...options) {
    const option = this.random.pick(options);
    return typeof option === "function" ? option() : option;
  }

  number() {
    return this.random.below(9) === 0 ? this.pick(...EXTREMES) : this.pick(-1, 0, 0, 1, 1, 2, 2, 3, 4, 5, 7, 8);
  }

  atom(counters) {
    if (counters.length > 0 && this.random.below(3) > 0) return this.pick(...counters);
    return this.pick(
      "n",
      "m",
      "k",
      "length(a)",
      "length(b)",
      () => this.number(),
      () => this.number(),
    );
  }

  index(counters) {
    const [x, y] = [this.atom(counters), this.atom([])];
    const middle = [`(${x} + ${y}) / 2`, `${x} + (${y} - ${x}) / 2`];
    const linear = [`${x} + 1`, `${x} - 1`, `${x} + ${y}`, `${y} - ${x}`, `${x} * ${y}`, `length(a) - 1 - ${x}`];
    return this.pick(x, x, x, x, x, ...linear, ...middle, `${x} % ${y}`, `${x} / ${y}`, `${x} % length(a)`);
  }

  test(counters) {
    const one = () => `${this.index(counters)} ${this.pick("<", "<=", ">", ">=", "==", "!=")} ${this.atom(counters)}`;
    return this.pick(one, one, one, () => `${one()} ${this.pick("&", "|")} ${one()}`);
  }

  loop(counters) {
    const i = `i${counters.length}`;
    const inner = [...counters, i];
    const [low, high] = [
      this.pick(0, 0, 1, () => this.atom(counters)),
      this.pick("length(a)", () => this.index(counters)),
    ];
    const step = this.pick(1, 1, 1, 1, 2, 3, () => this.atom([]));
    const [start, test, sign] = this.pick(
      [low, `${i} < ${high}`, "+"],
      [low, `${i} ${this.pick("<", "<=", "!=")} ${high}`, "+"],
      [`${high} - 1`, `${i} ${this.pick(">=", ">", "!=")} ${low}`, "-"],
    );
    const more = this.random.below(6) === 0 ? `${this.pick("&", "|")} ${this.test(inner)}` : "";
    return `{ ${i}: int = ${start} while ${test} ${more} { ${this.block(inner)} ${i} = ${i} ${sign} ${step} } }`;
  }

  /** A loop of the plainest kind, as versioning and unrolling want it. */
  sweep() {
    const fixed = () => this.pick("n", "m", "n", "m", "length(b)", () => this.number());
    const index = () =>
      this.pick("i", "i", "i - 1", "k", "n", `i + ${fixed()}`, `${fixed()} - i`, `i * ${fixed()} + ${fixed()}`);
    const use = () =>
      this.pick(
        `s = s * 3 + ${this.pick("a", "b", "rows[m]")}[${index()}]`,
        `s = s * 3 + b[${index()}]`,
        "s = s * 3 + i",
      );
    const extra = this.pick(
      "",
      use,
      `k = k + ${this.pick(1, "m")}`,
      `if ${this.test(["i"])} { ${use()} }`,
      "rows[m] = a",
    );
    const [test, sign] = this.pick(["<", "+"], ["<=", "+"], ["!=", "+"], [">", "-"], [">=", "-"], ["!=", "-"]);
    const step = this.pick(1, 1, 1, 2, fixed);
    return `{ i: int = ${fixed()} while i ${test} ${fixed()} { ${use()} ${extra} i = i ${sign} ${step} } s = s + i }`;
  }

  statement(counters) {
    const cell = () =>
      `${this.pick("a", "a", "b", "table", () => `rows[${this.atom(counters)}]`)}[${this.index(counters)}]`;
    const read = () => `s = s * 3 + ${cell()}`;
    const loop = () => (counters.length < 2 ? this.loop(counters) : read());
    if (counters.length === 0 && this.random.below(4) > 0) return this.pick(loop, () => this.sweep());
    return this.pick(
      read,
      read,
      loop,
      () => `${cell()} = s`,
      () => `s = s * 5 + ${this.index(counters)}`,
      () => `k = k ${this.pick("+", "-")} ${this.pick(1, 2, "m")}`,
      () => `if ${this.test(counters)} { ${this.statement(counters)} }`,
      () => `if ${this.test(counters)} { s = s + 1 } else { ${this.pick("m = n", "a = b", "rows[1] = b", "s = k")} }`,
      () => this.pick(`if ${this.test(counters)} { return s }`, "show(s)"),
    );
  }

  block(counters) {
    return Array.from({ length: 1 + this.random.below(2) }, () => this.statement(counters)).join("\n");
  }

  program() {
    const argument = () => this.pick("read()", "read()", "read() % 8", () => this.number());
    return `use io use conv
      table: int[9]
      f(a: int[], b: int[], rows: int[][], n: int, m: int, k: int): int { s: int = 1 ${this.block([])} return s + k }
      read(): int { n: int, _ = parseInt(readln()) return n }
      show(n: int) { println(unparseInt(n)) }
      main(args: int[][]) {
        a: int[${this.pick("read() % 16", "read() * 0 + 9", "8")}]
        b: int[] = "abcdefghijkl"
        show(f(a, b, {a, b, b, a, b, b, b, b}, ${argument()}, ${argument()}, ${argument()}))
      }`;
  }

  /** A loop whose trips read and write neighbouring cells, of arrays that may be the same, under all sorts of tests. */
  recurrence() {
    const cell = () =>
      `${this.pick("a", "a", "a", "b")}[${this.pick("i", "i", "i - 1", "i - 1", "i + 1", "i + n", "n")}]`;
    const value = () => this.pick(cell, cell, () => `${cell()} + i`, "s", "i");
    const test = () => this.pick(() => `${cell()} < ${value()}`, "s % 2 == 0", "i == 1", "i > 1", "n > 0");
    const store = () => `${cell()} = ${value()}`;
    const statement = () => {
      const [x, y] = [cell(), cell()];
      return this.pick(
        store,
        `a[i] = a[i - 1] + ${value()}`,
        `s = s * 3 + ${x}`,
        `if ${x} > ${y} { t: int = ${x} ${x} = ${y} ${y} = t }`,
        `if ${x} > s { s = s + 1 } else { ${x} = ${value()} }`,
        `if ${test()} { ${x} = ${value()} } else { ${x} = ${value()} s = s + 1 }`,
        `if ${test()} { ${store()} } else { ${this.pick("", store, "return s", "touch(b)")} }`,
      );
    };
    const body = Array.from({ length: 1 + this.random.below(3) }, statement).join("\n");
    const [start, more, step] = this.pick([1, "i < 7", "+ 1"], [1, "i < length(a) - 1", "+ 1"], [6, "i > n", "- 1"]);
    const calls = ["a, b, 0", "a, a, 1", "b, a, 1", "a, b, 3", "b, b, -1"].map((args) => `show(f(${args}), a + b)`);
    return `use io use conv
      f(a: int[], b: int[], n: int): int { s: int = 1 i: int = ${start} while ${more} { ${body} i = i ${step} } return s }
      touch(a: int[]) { a[3] = a[3] + 1 }
      show(s: int, a: int[]) { i: int = 0 while i < length(a) { s = s * 31 + a[i] i = i + 1 } println(unparseInt(s)) }
      main(args: int[][]) { a: int[] = "recurred" b: int[] = "neighbours" ${calls.join(" ")} }`;
  }

  input() {
    return `${[this.random.below(12), this.number(), this.number(), this.number()].join("\n")}\n`;
  }
}

/** What a run prints and how it ends; null if it is too long to wait for. */
export function behaviour(unit, input, instructions) {
  const { stdout, end } = runToEnd(unit, { args: ["test"], input: Buffer.from(input), limits: { instructions } });
  return end.kind === "limit" ? null : `${Buffer.from(stdout)}${end.kind === "trap" ? end.words : end.kind}`;
}
