// Exercises on value numbering down the dominator tree.

import type { Random } from "../../../compiler/core/random.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { ssaCodeOf, valueUniverse } from "../../questions/ssa/ssa-values.ts";
import { ValueNumbers } from "../../questions/ssa/value-numbers.ts";
import type { Difficulty, Drill, Topic } from "../topic.ts";
import { beforePass, functionOf } from "./xi-programs.ts";

interface Sum {
  readonly left: string;
  readonly sign: string;
  readonly right: string;
}

/** Writes assignments, most of which echo an earlier one: with other names for its operands, or in the other order. */
class Writer {
  private readonly unused = [..."cdepqrsuvw"];
  private readonly sums: (Sum & { readonly name: string })[] = [];
  /** Each variable's first namesake: the one that it copies or repeats. */
  private readonly originals = new Map(["a", "b"].map((name) => [name, name]));
  private visible = ["a", "b"];

  constructor(private readonly random: Random) {}

  get latest(): string {
    return this.visible[this.visible.length - 1];
  }

  copy(): string {
    const source = this.random.pick(this.visible);
    return this.declare(source, this.originals.get(source));
  }

  /** Builds on the latest variable, so that one find leads to another. */
  fresh(): string {
    const left = this.latest;
    const right = this.random.pick(this.visible.filter((name) => !this.areEqual(name, left)));
    return this.compute({ left, sign: this.random.pick(["+", "-", "*"]), right });
  }

  /** Repeats one of the last few sums. */
  echo(few = 2): string {
    const usable = this.sums.filter(({ left, right }) =>
      [left, right].every((name) => this.namesakes(name).length > 0),
    );
    const model = this.random.pick(usable.slice(-few));
    const [left, right] = this.random.shuffled(
      [model.left, model.right].map((name) => this.namesakes(name).at(-1) ?? name),
    );
    return this.compute({ left, sign: model.sign, right });
  }

  /** What an arm declares is out of sight after it, but may still be echoed. */
  arm(write: () => string[]): string {
    const outer = [...this.visible];
    const lines = write();
    this.visible = outer;
    return `{ ${lines.join("; ")} }`;
  }

  private areEqual(a: string, b: string): boolean {
    return this.originals.get(a) === this.originals.get(b);
  }

  private namesakes(name: string): string[] {
    return this.visible.filter((other) => this.areEqual(other, name));
  }

  private compute(sum: Sum): string {
    const { left, sign, right } = sum;
    const has = (other: Sum, first: string, second: string): boolean =>
      this.areEqual(other.left, first) && this.areEqual(other.right, second);
    const twin = this.sums.find(
      (other) => other.sign === sign && (has(other, left, right) || (sign !== "-" && has(other, right, left))),
    );
    const line = this.declare(`${left} ${sign} ${right}`, twin && this.originals.get(twin.name));
    this.sums.push({ ...sum, name: this.latest });
    return line;
  }

  private declare(value: string, original: string | undefined): string {
    const [name] = this.unused.splice(0, 1);
    this.originals.set(name, original ?? name);
    this.visible.push(name);
    return `${name}: int = ${value}`;
  }
}

function oneBlock(write: Writer): string[] {
  return [
    write.fresh(),
    write.copy(),
    write.echo(),
    write.fresh(),
    write.echo(),
    write.echo(),
    `return ${write.latest}`,
  ];
}

/** What the arm computes must not be reused after the join. */
function oneArm(write: Writer): string[] {
  return [
    write.fresh(),
    write.copy(),
    `if a < b ${write.arm(() => [write.echo(), write.fresh()])}`,
    write.echo(1),
    write.fresh(),
    write.echo(3),
    write.echo(),
    `return ${write.latest}`,
  ];
}

/** Both arms set x, so that its φ chooses nothing if they repeat the same value from above. */
function twoArms(_: Writer, random: Random): string[] {
  const [sign, other] = random.shuffled(["+", "-", "*"]);
  const outer = random.pick(["+", "*"]);
  const both = (left: string, operator: string, right: string): string =>
    random.shuffled([left, right]).join(` ${operator} `);
  const over = (name: string): string => both(name, outer, "a");
  const first = `x = ${both("a", sign, "b")}; d: int = ${over("x")}`;
  const second = `x = ${both("a", random.pick([sign, sign, other]), "b")}; e: int = ${over(random.pick(["x", "c"]))}`;
  return [
    `c: int = ${both("a", sign, "b")}`,
    `if a < b { ${first} } else { ${second} }`,
    `p: int = ${over("c")}`,
    `q: int = ${over("x")}`,
    `r: int = ${over(random.pick(["x", "c"]))}`,
    "return r",
  ];
}

const SHAPES = { 1: oneBlock, 2: oneArm, 3: twoArms };
/** Beyond this, the answers are too long to keep in mind. */
const MOST_VALUES = 24;

function numberingDrills(unit: Unit, name: string, level: Difficulty): Drill[] {
  const numbers = new ValueNumbers(ssaCodeOf({ unit, fn: name }));
  const { names } = valueUniverse(numbers.fn);
  const numbered = [...numbers.numbered];
  // Books differ on which laws of algebra the pass knows.
  const usesAlgebra = numbered.some(([, { kind }]) => kind === "identity" || kind === "fold");
  const isRepeat = (value: string): boolean =>
    ["redundant", "same-arguments"].includes(numbers.numbered.get(value)?.kind ?? "");
  const values = numbered.filter(([, { number }]) => names.includes(number));
  // The last repeats depend on the most. A mere look-alike is seldom asked about, or its own name would be a good guess.
  const telling = values.filter(([value, { twin }]) => isRepeat(value) || (twin && value === names.at(-1))).slice(-2);
  const firsts = new Set(values.flatMap(([value, { number }]) => (isRepeat(value) ? number : [])));
  const size = numbered.length;
  const wholes = [...firsts].map((value) => ({ question: `same-number ${value}`, size, isEasy: usesAlgebra }));
  // Practice takes the earlier drills of one size at a low level, and this one suits them all.
  if (size > 0 && size <= MOST_VALUES)
    wholes.splice(level - 1, 0, { question: "redundant", size, isEasy: usesAlgebra || firsts.size === 0 });
  const singles = values.map((entry) => ({
    question: `value-number ${entry[0]}`,
    size: numbered.indexOf(entry) + 1,
    isEasy: usesAlgebra || !telling.includes(entry),
  }));
  return [...wholes, ...singles];
}

export const VALUE_NUMBERING: Topic = {
  ...beforePass("gvn"),
  aliases: ["gvn", "numbering"],
  reminder:
    "A value's *number* is the name that first held it. A copy, a φ of equal numbers, and a repeat of what a **dominating** line computes take the earlier number. Operands go by their numbers, and `+` and `*` ignore their order.",
  invent: (random, level) => functionOf(level === 3 ? "abx" : "ab", SHAPES[level](new Writer(random), random)),
  drills: numberingDrills,
};
