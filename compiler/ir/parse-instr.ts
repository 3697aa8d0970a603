// The lines of one function in IR text.
import { entryFor } from "../core/maps.ts";
import type { Editor } from "./editor.ts";
import { ALIAS_CLASSES, type AliasClass, type Block, type Draft, isAliasClass, isMemberName } from "./ir.ts";
import type { LineReader } from "./line-reader.ts";
import { demangle } from "./mangle.ts";
import { type Constant, constant, type Operand, type SymbolRef, symbol, UNDEFINED, type Value } from "./operand.ts";
import { isComparison, MAX_INT, MIN_INT, OPERATORS, OPS_BY_SIGN } from "./operators.ts";
import { INT, type Type, UNKNOWN } from "./source-type.ts";

export function parseLiteral(line: LineReader): Constant | SymbolRef | null {
  if (/^@./.test(line.peek())) return symbol(line.take().slice(1));
  const negative = line.peek() === "-";
  if (!/^\d+$/.test(line.peek(negative ? 1 : 0))) return null;
  const value = BigInt(negative ? line.take() + line.take() : line.take());
  return value < MIN_INT || value > MAX_INT ? line.fail("this number does not fit in 64 bits") : constant(value);
}

/** Their operand is no negative number, so a minus after one of these words makes it a variable. */
const NEVER_NEGATIVE: readonly string[] = ["checknull", "newobject"];

export class BodyParser {
  private readonly values = new Map<string, Value>();
  /** A φ is made last, when its block's predecessors are known. */
  private readonly phis: (() => void)[] = [];

  constructor(
    private readonly edit: Editor,
    private readonly blocks: ReadonlyMap<string, Block>,
  ) {}

  parse(paramNames: readonly string[], lines: readonly LineReader[]): void {
    // A caller in another file may pass an address, unless the function's symbol says otherwise.
    const types = demangle(this.edit.fn.linkName)?.params ?? [];
    this.edit.setParams(paramNames.map((name, k) => this.valueNamed(name, types[k] ?? UNKNOWN)));
    let open: Block | null = null;
    for (const line of lines) {
      if (line.peek(1) === ":") {
        if (open) line.fail(`${open.label} must end in \`jump\`, \`br\` or \`return\` before this label`, 0);
        open = this.block(line);
        line.expect(":");
      } else if (!open) {
        line.fail("this instruction follows the end of its block", 0, "put a label before it");
      } else if (this.terminator(line, open)) {
        open = null;
      } else {
        this.instruction(line, open);
      }
      line.expect("");
    }
    if (open) lines[lines.length - 1].fail(`${open.label} must end in \`jump\`, \`br\` or \`return\``);
    for (const makePhi of this.phis) makePhi();
  }

  private terminator(line: LineReader, block: Block): boolean {
    const { edit } = this;
    const { span } = line;
    if (startsWithResults(line)) return false;
    if (line.accept("jump")) {
      edit.jump(block, this.block(line), span);
    } else if (line.accept("br")) {
      const left = this.operand(line);
      const test = OPS_BY_SIGN.get(line.peek()) ?? "";
      if (!isComparison(test)) return line.expected("a comparison");
      line.take();
      const right = this.operand(line, ",");
      const yes = this.block(line);
      line.expect(",");
      edit.branch(block, test, [left, right], yes, this.block(line), span);
    } else if (line.accept("return")) {
      edit.terminate(block, { op: "return", results: [], args: line.list("", () => this.operand(line)) }, [], span);
    } else if (line.accept("tailcall")) {
      edit.terminate(block, { op: "tailcall", results: [], args: this.callArgs(line) }, [], span);
    } else if (line.accept("unreachable")) {
      edit.terminate(block, { op: "unreachable", results: [], args: [] }, [], span);
    } else {
      return false;
    }
    return true;
  }

  private instruction(line: LineReader, block: Block): void {
    const results = startsWithResults(line) ? line.list("=", () => this.valueNamed(line.name())) : [];
    if (line.peek(1) === "(" && results.length === 1 && (line.accept("φ") || line.accept("phi"))) {
      this.phi(line, block, results[0]);
    } else {
      this.edit.append(block, this.draft(line, results), line.span);
    }
  }

  private draft(line: LineReader, results: readonly Value[]): Draft {
    // A variable may be called `check` or `select`; then an operator or nothing follows it.
    const following = line.peek(1);
    const startsNumber = following === "-" && !NEVER_NEGATIVE.includes(line.peek());
    const isVariable = following === "" ? line.peek() !== "assume" : OPS_BY_SIGN.has(following) && !startsNumber;
    const [word, suffix] = isVariable ? [""] : line.peek().split(following === "[" ? /\.(.*)/ : /\.(?=[a-z]+$)/);
    if (word === "call" && line.take()) return this.call(line, results);
    if (results.length > 1) line.expected("`call`, which alone has several results");
    if (results.length === 1) return this.definition(line, word, suffix, results[0]);
    if (word === "checksize" && line.take()) return { op: "checksize", results: [], args: [this.operand(line)] };
    if (word !== "store") line.expected("an instruction");
    const alias = aliasClass(line, suffix);
    line.expect("[");
    const address = this.operand(line, "]");
    line.expect(",");
    return { op: "store", alias, results: [], args: [address, this.operand(line)] };
  }

  private call(line: LineReader, results: readonly Value[]): Draft {
    const args = this.callArgs(line);
    if (!line.accept("for")) return { op: "call", results, args };
    const method = line.name();
    if (!isMemberName(method) || args.length < 2)
      return line.fail("`for` takes CLASS.METHOD, and a call with a receiver");
    return { op: "call", results, args, method };
  }

  private definition(line: LineReader, word: string, suffix: string | undefined, result: Value): Draft {
    const results = [result] as const;
    switch (word) {
      case "load": {
        const alias = aliasClass(line, suffix);
        line.expect("[");
        return { op: "load", alias, results, args: this.guarded(line, this.operand(line, "]")) };
      }
      case "newarray":
        return { op: "newarray", cells: aliasClass(line, suffix), results, args: [this.operand(line)] };
      case "length":
        line.take();
        return { op: "length", results, args: this.guarded(line, this.operand(line)) };
      case "newobject":
      case "checknull":
        line.take();
        return { op: word, results, args: [this.operand(line)] };
      case "check":
        line.take();
        return { op: "check", results, args: [this.operand(line, "<"), this.operand(line)] };
      case "select":
        line.take();
        return { op: "select", results, args: [this.operand(line, ","), this.operand(line, ","), this.operand(line)] };
      case "assume":
        line.take();
        return { op: "assume", results, args: [] };
    }
    const left = this.operand(line);
    if (line.peek() === "") return { op: "copy", results, args: [left] };
    const op = OPS_BY_SIGN.get(line.peek()) ?? line.expected("an operator");
    line.take();
    const right = this.operand(line);
    const guarded = OPERATORS[op].divides && line.accept("after");
    return { op, results, args: guarded ? [left, right, this.operand(line)] : [left, right] };
  }

  private guarded(line: LineReader, operand: Operand): [Operand] | [Operand, Operand] {
    return line.accept("after") ? [operand, this.operand(line)] : [operand];
  }

  private phi(line: LineReader, block: Block, result: Value): void {
    if (block.body.length > 0) line.fail("φs come first in their block");
    line.expect("(");
    const entries = line.list(")", (): [Block, Operand] => {
      const pred = this.block(line);
      line.expect(":");
      return [pred, this.operand(line)];
    });
    this.phis.push(() => {
      const args = new Map(entries);
      const preds = block.preds.map((pred) => pred.label).join(", ") || "none";
      const mismatch = (): never =>
        line.fail(`a φ needs one argument for each predecessor of ${block.label}: ${preds}`, -2);
      if (entries.length !== block.preds.length || !block.preds.every((pred) => args.has(pred))) mismatch();
      this.edit.addPhi(block, result, (pred) => args.get(pred) ?? mismatch(), line.span, [...args.keys()]);
    });
  }

  private callArgs(line: LineReader): [Operand, ...Operand[]] {
    return [this.operand(line, "("), ...line.list(")", () => this.operand(line))];
  }

  private operand(line: LineReader, followedBy?: string): Operand {
    const operand = line.accept("undef") ? UNDEFINED : (parseLiteral(line) ?? this.valueNamed(line.name("an operand")));
    if (followedBy) line.expect(followedBy);
    return operand;
  }

  private block(line: LineReader): Block {
    const label = line.name("a label");
    return this.blocks.get(label) ?? line.fail(`there is no label ${label} in this function`);
  }

  /** The text has no types, so what is not named like a temporary counts as an int variable. */
  private valueNamed(name: string, type: Type = INT): Value {
    return entryFor(this.values, name, () => this.edit.fn.names.named(name, /^[tg]\d/.test(name) ? null : type));
  }
}

function startsWithResults(line: LineReader): boolean {
  return line.peek(1) === "=" || line.peek(1) === ",";
}

function aliasClass(line: LineReader, suffix: string | undefined): AliasClass {
  line.take();
  if (suffix !== undefined && isAliasClass(suffix)) return suffix;
  return line.fail(`this needs one of the endings ${ALIAS_CLASSES.map((name) => `.${name}`).join(" ")} .TYPE.FIELD`);
}
