// The body of one random function. It reads only what is set on every path, divides by nothing that may be zero,
// stays within its blocks of memory and frees them, and ends. Variables are few and often set again, and operations
// come back with their operands swapped, since that is where passes go wrong.
import type { Random } from "../../../core/random.ts";

export type BrilExtension = "memory" | "char" | "ssa";
type Scalar = "int" | "bool" | "char";

export interface DrawnBrilSignature {
  readonly name: string;
  /** A pointer has `CELLS` ints behind it. */
  readonly params: readonly (Scalar | "ptr<int>")[];
  readonly result: Scalar | null;
}

const CELLS = 4;
const MAX_NESTING = 3;
/** A double holds each, since brili reads them as doubles. Their products overflow. */
const NUMBERS = [0, 0, 1, 1, 1, 2, 2, 3, 4, 5, 7, 8, 10, 100, -1, -1, -2, -3, -7, 2 ** 31, 2 ** 40];
const NAMES: Readonly<Record<string, string>> = { int: "abcdxy", bool: "pqr", char: "uv" };

export class BodyGenerator {
  readonly lines: string[] = [];
  /** By name, the types of the variables that are set on every path to here. */
  private known = new Map<string, string>();
  /** Of pointers, the cell that each points to. They are set once, as counters are. */
  private readonly offsets = new Map<string, number>();
  private readonly operations: string[][] = [];
  private names = 0;
  private readonly owned: string[] = [];

  constructor(
    private readonly random: Random,
    private readonly extensions: readonly BrilExtension[],
    private readonly own: DrawnBrilSignature,
    private readonly callees: readonly DrawnBrilSignature[],
  ) {}

  /** Gives the parameters. */
  generate(size: number): string[] {
    const params = this.own.params.map((type, k) => {
      const name = type === "ptr<int>" ? this.fresh("m") : `${NAMES[type][0]}${k === 0 ? "" : k}`;
      this.known.set(name, type);
      if (type === "ptr<int>") this.offsets.set(name, 0);
      return `${name}: ${type}`;
    });
    if (this.has("memory")) this.random.several(0, 2, () => this.allocate());
    this.statements(size, 0);
    const shown = [...this.known].filter(
      ([name, type]) => type !== "ptr<int>" && !/\d$/.test(name) && this.random.chance(0.6),
    );
    if (shown.length > 0 || !this.own.result)
      this.emit(`print ${shown.map(([name]) => name).join(" ") || this.operand("int")}`);
    this.leave(true);
    return params;
  }

  private has(extension: BrilExtension): boolean {
    return this.extensions.includes(extension);
  }

  private emit(text: string): void {
    this.lines.push(text.startsWith(".") ? `${text}:` : `${text};`);
  }

  private fresh(stem: string): string {
    return `${stem}${++this.names + this.own.params.length}`;
  }

  private set(type: string, operation: string, name = this.random.pick([...NAMES[type]])): string {
    this.emit(`${name}: ${type} = ${operation}`);
    this.known.set(name, type);
    return name;
  }

  private literal(type: string): string {
    if (type === "bool") return this.random.pick(["true", "false"]);
    return type === "char" ? this.random.pick(["'a'", "'b'", "'Z'", "'é'"]) : String(this.random.pick(NUMBERS));
  }

  private constant(value: number): string {
    return this.set("int", `const ${value}`, this.fresh("k"));
  }

  private operand(type: string): string {
    const ready = [...this.known.keys()].filter((name) => this.known.get(name) === type);
    const isNew = ready.length === 0 || (ready.length < 2 && this.random.chance(0.5));
    return isNew ? this.set(type, `const ${this.literal(type)}`) : this.random.pick(ready);
  }

  private scalar(): Scalar {
    return this.random.pick<Scalar>(["int", "int", "int", "bool", this.has("char") ? "char" : "int"]);
  }

  private statements(count: number, depth: number): void {
    const { random } = this;
    const nests = depth < MAX_NESTING && count > 3 ? 1 : 0;
    const hasMemory = [...this.offsets.keys()].some((name) => this.known.has(name));
    for (let left = count; left > 0; left--) {
      const inner = (): void => this.statements(random.between(1, Math.ceil(count / 2)), depth + 1);
      random.oneOf([
        [12, () => this.perhapsPrint(this.compute())],
        [2, () => this.emit(`print ${random.several(1, 2, () => this.operand(this.scalar())).join(" ")}`)],
        [2 * nests, () => this.branch(inner)],
        [nests, () => this.loop(inner)],
        [this.callees.length > 0 && depth < MAX_NESTING ? 2 : 0, () => this.call()],
        [hasMemory ? 4 : 0, () => this.access()],
        [0.2, () => this.emit("nop")],
      ]);
    }
  }

  /** Most values are overwritten before anything shows them. */
  private perhapsPrint(name: string): void {
    if (this.random.chance(0.4)) this.emit(`print ${name}`);
  }

  private binary(gives: string, takes: string, ops: readonly string[]): string {
    const operation = [gives, takes, this.random.pick(ops), this.operand(takes), this.operand(takes)];
    this.operations.push(operation);
    return this.set(gives, operation.slice(2).join(" "));
  }

  private compute(): string {
    const { random } = this;
    const type = this.scalar();
    const earlier = this.operations.slice(-4).filter(([, , , a, b]) => this.known.has(a) && this.known.has(b));
    const chars = this.has("char") ? 1 : 0;
    return random.oneOf([
      [3, () => this.set(type, `const ${this.literal(type)}`)],
      [3, () => this.set(type, `id ${this.operand(type)}`)],
      [6, () => this.binary("int", "int", ["add", "add", "sub", "sub", "mul"])],
      [2, () => this.set("int", `div ${this.operand("int")} ${this.divisor()}`)],
      [2, () => this.condition()],
      [earlier.length > 0 ? 5 : 0, () => this.again(random.pick(earlier))],
      [chars, () => this.set("int", `char2int ${this.operand("char")}`)],
      [chars, () => this.set("char", `int2char ${this.constant(random.between(65, 90))}`)],
    ]);
  }

  private again([gives, , op, a, b]: readonly string[]): string {
    return this.set(gives, this.random.chance(0.5) ? `${op} ${a} ${b}` : `${op} ${b} ${a}`);
  }

  /** No square is -1, even where it wraps. */
  private divisor(): string {
    if (this.random.chance(0.7)) return this.constant(this.random.pick(NUMBERS.filter((number) => number !== 0)));
    const root = this.operand("int");
    const square = this.set("int", `mul ${root} ${root}`, this.fresh("t"));
    return this.set("int", `add ${square} ${this.constant(1)}`, this.fresh("t"));
  }

  private condition(): string {
    return this.random.oneOf([
      [6, () => this.binary("bool", "int", ["eq", "lt", "le", "gt", "ge"])],
      [2, () => this.binary("bool", "bool", ["and", "or"])],
      [1, () => this.set("bool", `not ${this.operand("bool")}`)],
      [this.has("char") ? 1 : 0, () => this.binary("bool", "char", ["ceq", "clt", "cle", "cgt", "cge"])],
    ]);
  }

  /** Gives what is set by its end. */
  private path(write: () => void): Map<string, string> {
    const before = new Map(this.known);
    write();
    const after = this.known;
    this.known = before;
    return after;
  }

  private branch(arm: () => void): void {
    const { random } = this;
    const [yes, no, done] = ["then", "else", "join"].map((stem) => `.${this.fresh(stem)}`);
    const condition = random.chance(0.8) ? this.condition() : this.operand("bool");
    const [hasElse, merged] = [random.chance(0.6), this.has("ssa") ? this.fresh("s") : null];
    const send = (): void => void (merged && this.emit(`set ${merged} ${this.operand("int")}`));
    if (!hasElse) send();
    this.emit(`br ${condition} ${yes} ${hasElse ? no : done}`);
    const first = this.path(() => {
      this.emit(yes);
      arm();
      send();
      if (random.chance(0.1)) this.leave(false);
      else if (hasElse || random.chance(0.5)) this.emit(`jmp ${done}`);
    });
    if (hasElse) {
      this.emit(no);
      arm();
      send();
    }
    for (const name of this.known.keys()) if (!first.has(name)) this.known.delete(name);
    this.emit(done);
    if (merged) this.set("int", "get", merged);
  }

  /** A counter runs from 0 to a bound of at most `CELLS`. The test is above the body or below it, and some have a second way in. */
  private loop(body: () => void): void {
    const { random } = this;
    const [top, inside, done] = ["loop", "body", "done"].map((stem) => `.${this.fresh(stem)}`);
    const testsFirst = random.chance(0.6);
    const [counter, one] = [this.set("int", "const 0", this.fresh("i")), this.constant(1)];
    const hasSecondEntry = testsFirst && random.chance(0.15);
    const bound = this.constant(random.between(testsFirst && !hasSecondEntry ? 0 : 1, CELLS));
    const test = (to: string): void =>
      this.emit(`br ${this.set("bool", `lt ${counter} ${bound}`, this.fresh("c"))} ${to} ${done}`);
    if (hasSecondEntry) this.emit(`br ${this.operand("bool")} ${top} ${inside}`);
    this.path(() => {
      this.emit(top);
      if (testsFirst) this.path(() => test(inside));
      if (testsFirst) this.emit(inside);
      if (random.chance(0.5)) this.access(counter);
      body();
      if (random.chance(0.2)) {
        const rest = `.${this.fresh("rest")}`;
        this.emit(`br ${this.condition()} ${done} ${rest}`);
        this.emit(rest);
      }
      this.set("int", `add ${counter} ${one}`, counter);
      if (testsFirst) this.emit(`jmp ${top}`);
      else test(top);
    });
    this.emit(done);
  }

  private blocks(): string[] {
    return [...this.offsets].flatMap(([name, offset]) => (offset === 0 && this.known.has(name) ? name : []));
  }

  private call(): void {
    const { name, params, result } = this.random.pick(this.callees);
    if (params.includes("ptr<int>") && this.blocks().length === 0) return;
    const args = params.map((type) => (type === "ptr<int>" ? this.random.pick(this.blocks()) : this.operand(type)));
    const call = ["call", `@${name}`, ...args].join(" ");
    if (result) this.set(result, call);
    else this.emit(call);
  }

  private pointerInto(base: string, cell: number): string {
    const pointer = this.set(
      "ptr<int>",
      `ptradd ${base} ${this.constant(cell - (this.offsets.get(base) ?? 0))}`,
      this.fresh("m"),
    );
    this.offsets.set(pointer, cell);
    return pointer;
  }

  private allocate(): void {
    const block = this.set("ptr<int>", `alloc ${this.constant(CELLS)}`, this.fresh("m"));
    this.offsets.set(block, 0);
    this.owned.push(block);
    for (let cell = 0; cell < CELLS; cell++)
      this.emit(`store ${cell === 0 ? block : this.pointerInto(block, cell)} ${this.operand("int")}`);
  }

  /** Of the cell that `index` numbers, or else of any. */
  private access(index?: string): void {
    const { random } = this;
    const ready = index ? this.blocks() : [...this.offsets.keys()].filter((name) => this.known.has(name));
    if (ready.length === 0) return;
    let pointer = random.pick(ready);
    if (index) pointer = this.set("ptr<int>", `ptradd ${pointer} ${index}`, this.fresh("m"));
    else if (random.chance(0.3)) pointer = this.pointerInto(pointer, random.below(CELLS));
    const offset = this.offsets.get(pointer);
    const aliases = [
      pointer,
      offset === undefined
        ? this.set("ptr<int>", `id ${pointer}`, this.fresh("m"))
        : this.pointerInto(random.pick(ready), offset),
    ];
    for (const isLoad of random.several(2, 4, () => random.chance(0.6))) {
      if (isLoad) this.perhapsPrint(this.set("int", `load ${random.pick(aliases)}`));
      else this.emit(`store ${random.pick(aliases)} ${this.operand("int")}`);
    }
  }

  private leave(isLast: boolean): void {
    const { result } = this.own;
    const value = result && this.operand(result);
    for (const block of this.owned) this.emit(`free ${block}`);
    if (value || !isLast || this.random.chance(0.3)) this.emit(value ? `ret ${value}` : "ret");
  }
}
