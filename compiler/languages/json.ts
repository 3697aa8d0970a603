// Reads JSON, and says where it is not what it should be.
import { parse, type ValueNode } from "@humanwhocodes/momoa";
import { UserError, unknownOption } from "../core/errors.ts";
import type { Source } from "../core/source.ts";
import { shortened } from "../core/words.ts";
import type { Stretch } from "./places.ts";

type Reject = (where: Stretch & { readonly line: number }, problem: string) => never;

export class JsonValue {
  private members: Map<string, JsonValue> | null = null;

  private constructor(
    private readonly file: { readonly source: Source; readonly reject: Reject },
    private readonly node: ValueNode,
    /** What a message calls it. */
    private readonly name: string,
  ) {}

  /** For a file that people edit: comments and trailing commas are allowed, and an error is one line. */
  static read(source: Source, name: string): JsonValue {
    return JsonValue.parsed(source, name, true, ({ line }, problem) => {
      throw new UserError(`${source.path}${line > 0 ? `:${line}` : ""}: ${problem}`);
    });
  }

  /** For what programs exchange. */
  static readStrictly(source: Source, name: string, reject: Reject): JsonValue {
    return JsonValue.parsed(source, name, false, reject);
  }

  private static parsed(source: Source, name: string, isLenient: boolean, reject: Reject): JsonValue {
    try {
      const { body } = parse(source.text, { mode: isLenient ? "jsonc" : "json", allowTrailingCommas: isLenient });
      return new JsonValue({ source, reject }, body, name);
    } catch (error) {
      if (error instanceof RangeError) return reject({ start: 0, end: 0, line: 0 }, "this is nested too deeply");
      const { message, line = 1, offset = 0 } = error as Error & { line?: number; offset?: number };
      const problem = shortened(message.replace(/\.? \(\d+:\d+\)$/, ""), 80);
      return reject({ start: offset, end: offset, line }, `this is not valid JSON: ${problem}`);
    }
  }

  get kind(): ValueNode["type"] {
    return this.node.type;
  }

  get stretch(): Stretch {
    const { start, end } = this.node.loc;
    return { start: start.offset, end: end.offset };
  }

  /** As it stands in the file, so that a number keeps all its digits. */
  get spelling(): string {
    const { start, end } = this.stretch;
    return this.file.source.text.slice(start, end);
  }

  /** `PATH:LINE` */
  get place(): string {
    return `${this.file.source.path}:${this.node.loc.start.line}`;
  }

  fail(problem: string): never {
    return this.file.reject({ ...this.stretch, line: this.node.loc.start.line }, problem);
  }

  private get fields(): Map<string, JsonValue> {
    if (this.node.type !== "Object") this.fail(`${this.name} must be an object, in braces`);
    this.members ??= new Map(
      this.node.members.map(({ name, value }) => {
        const key = name.type === "String" ? name.value : name.name;
        return [key, new JsonValue(this.file, value, `"${key}"`)];
      }),
    );
    return this.members;
  }

  optional(key: string): JsonValue | undefined {
    return this.fields.get(key);
  }

  required(key: string): JsonValue {
    return this.optional(key) ?? this.fail(`${this.name} needs "${key}"`);
  }

  allowOnly(keys: readonly string[]): void {
    for (const [key, value] of this.fields)
      if (!keys.includes(key)) value.fail(unknownOption(`field of ${this.name}`, shortened(key, 40), keys).message);
  }

  items(name: string, most = Number.POSITIVE_INFINITY): JsonValue[] {
    if (this.node.type !== "Array") this.fail(`${this.name} must be a list, in square brackets`);
    if (this.node.elements.length > most) this.fail(`${this.name} has more than the limit of ${most}`);
    return this.node.elements.map(({ value }) => new JsonValue(this.file, value, name));
  }

  text(most: number): string {
    if (this.node.type !== "String") this.fail(`${this.name} must be a text, in double quotes`);
    if (this.node.value.length > most) this.fail(`${this.name} is longer than the limit of ${most} characters`);
    return this.node.value;
  }

  /** What `read` makes of the text. A UserError that it throws gets this value's line. */
  textAs<T>(most: number, read: (text: string) => T): T {
    const text = this.text(most);
    try {
      return read(text);
    } catch (error) {
      if (error instanceof UserError) this.fail(error.message);
      throw error;
    }
  }

  number(least: number, most: number): number {
    if (this.node.type !== "Number") this.fail(`${this.name} must be a number, without quotes`);
    if (this.node.value < least || this.node.value > most)
      this.fail(`${this.name} must be a number from ${least} to ${most}`);
    return this.node.value;
  }

  integer(least: number, most: number): number {
    const value = this.number(least, most);
    return Number.isInteger(value) ? value : this.fail(`${this.name} must be a whole number`);
  }

  /** Refuses a file in a later format than `known`. */
  checkVersion(known: number): void {
    const version = this.optional("version");
    if (version && version.integer(1, Number.MAX_SAFE_INTEGER) > known)
      version.fail(`${this.name} is from a newer xi-repl; this one reads version ${known}`);
  }
}
