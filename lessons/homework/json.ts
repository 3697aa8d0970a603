// Reads JSON that people have written or edited, and says where it is not what it should be.
import { parse, type ValueNode } from "@humanwhocodes/momoa";
import { UserError, unknownOption } from "../../compiler/core/errors.ts";
import type { Source } from "../../compiler/core/source.ts";
import { shortened } from "../../compiler/core/words.ts";

export class JsonValue {
  private constructor(
    private readonly path: string,
    private readonly node: ValueNode,
    /** What a message calls it. */
    private readonly name: string,
  ) {}

  /** Comments and trailing commas are allowed. */
  static read({ path, text }: Source, name: string): JsonValue {
    try {
      return new JsonValue(path, parse(text, { mode: "jsonc", allowTrailingCommas: true }).body, name);
    } catch (error) {
      if (error instanceof RangeError) throw new UserError(`${path}: this is nested too deeply`);
      const { message, line = 1 } = error as Error & { line?: number };
      throw new UserError(
        `${path}:${line}: this is not valid JSON: ${shortened(message.replace(/\.? \(\d+:\d+\)$/, ""), 80)}`,
      );
    }
  }

  /** `PATH:LINE` */
  get place(): string {
    return `${this.path}:${this.node.loc.start.line}`;
  }

  fail(problem: string): never {
    throw new UserError(`${this.place}: ${problem}`);
  }

  private get fields(): Map<string, JsonValue> {
    if (this.node.type !== "Object") this.fail(`${this.name} must be an object, in braces`);
    const keyed = this.node.members.map(({ name, value }) => ({
      key: name.type === "String" ? name.value : name.name,
      value,
    }));
    return new Map(keyed.map(({ key, value }) => [key, new JsonValue(this.path, value, `"${key}"`)]));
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

  items(name: string, most: number): JsonValue[] {
    if (this.node.type !== "Array") this.fail(`${this.name} must be a list, in square brackets`);
    if (this.node.elements.length > most) this.fail(`${this.name} has more than the limit of ${most}`);
    return this.node.elements.map(({ value }) => new JsonValue(this.path, value, name));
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
