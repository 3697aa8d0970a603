// What hash-based value numbering makes of each value, and why, in words.
import { canonical, expressionOf, showExpression } from "../../../compiler/analysis/dataflow/expression-table.ts";
import { guided, type Step } from "../../../compiler/core/step.ts";
import { dominatorsOf } from "../../../compiler/graph/dominators.ts";
import { type Instr, type IrFunction, instrsOfBlock } from "../../../compiler/ir/ir.ts";
import { showOperand } from "../../../compiler/ir/operand.ts";
import { isOperator, OPERATORS } from "../../../compiler/ir/operators.ts";
import { showOperation } from "../../../compiler/ir/print.ts";
import { hashNumberingGuide } from "../../../compiler/opt/numbering/hash-numbering.explain.ts";
import { type HashEvent, type HashState, numberByHashing } from "../../../compiler/opt/numbering/hash-numbering.ts";
import { titleOf } from "../../../compiler/opt/phrases.ts";
import { bypass } from "../paths.ts";
import { definitionNamed, editorOfCopy, isParameterOf } from "./ssa-values.ts";

interface Numbered {
  readonly kind: HashEvent["kind"];
  /** A value's name, or a constant. */
  readonly number: string;
  /** What it computes, with value numbers for operands. */
  readonly expression: string;
  /** An earlier value that looks the same: one that is out of scope, or has its operands the other way round. */
  readonly twin: string | null;
  /** Why it is deleted, or why not. */
  readonly reason: string;
}

function swappedTwin({ instr }: HashEvent, { table }: HashState): Instr | undefined {
  const { op, args } = expressionOf(instr);
  const twin = isOperator(op) ? table.get(canonical({ op, args: args.toReversed(), block: undefined })) : undefined;
  return twin === instr ? undefined : twin;
}

/** `fn` is the code on the screen, where the operands may not yet have given way to their numbers. */
export function numberingReason(event: HashEvent, state: HashState, fn: IrFunction): string {
  const { instr } = event;
  const [name, operation] = [titleOf(instr), showOperation(instr)];
  const shown = showOperation(definitionNamed(fn, name) ?? instr);
  const lead = shown === operation ? `${name} is ${operation}` : `${name} is ${operation} in value numbers`;
  switch (event.kind) {
    case "copy":
      return `${name} is a copy, so it takes the number of ${showOperand(event.to)}.`;
    case "fold":
    case "identity":
      return `${lead}, and that is always ${showOperand(event.to)}.`;
    case "same-arguments":
      return `The φ of ${name} gets the number ${showOperand(event.to)} along every edge, so it chooses nothing.`;
    case "redundant": {
      const { earlier } = event;
      const isSwapped = showOperation(earlier) !== operation && instr.op !== "phi";
      const order = isSwapped ? ` as ${showOperation(earlier)}: the order makes no difference` : "";
      return `${lead}, and the table has that from ${titleOf(earlier)}${order}.`;
    }
    case "out-of-scope": {
      const { earlier } = event;
      const path = state.scope === "dominators" && bypass(fn, ...blocksLike(fn, earlier, instr));
      const gap = path ? `${path} gets there without computing ${titleOf(earlier)}` : "each block has its own table";
      return `${name} in ${instr.block.label} repeats ${titleOf(earlier)} of ${earlier.block.label}, but ${gap}.`;
    }
    case "number": {
      if (instr.op === "phi") return `The φ of ${name} gets different numbers along its edges, so it is a new value.`;
      const twin = swappedTwin(event, state);
      const sign = isOperator(instr.op) ? OPERATORS[instr.op].sign : "";
      const near = twin ? ` ${titleOf(twin)} is ${showOperation(twin)}, but the order matters for ${sign}.` : "";
      return `${lead}, which is not yet in the table when the pass gets there.${near}`;
    }
  }
}

function blocksLike(fn: IrFunction, a: Instr, b: Instr): [Instr["block"], Instr["block"]] {
  const like = ({ block }: Instr): Instr["block"] => fn.blocks.find(({ id }) => id === block.id) ?? block;
  return [like(a), like(b)];
}

export class ValueNumbers {
  /** By name, in the order of the pass. Parameters, loads and calls are not among them. */
  readonly numbered = new Map<string, Numbered>();

  /** `steps` are those of a hash-based numbering: by default, down the dominator tree of `fn`. */
  constructor(
    readonly fn: IrFunction,
    steps: Iterable<Step> = guided(hashNumberingGuide, numberByHashing(editorOfCopy(fn), "dominators", false, null)),
  ) {
    for (const step of steps) {
      const [event, state] = [step.event as HashEvent, step.state as HashState];
      const { kind, instr } = event;
      if (instr.results.length === 0) continue;
      const number =
        "to" in event ? showOperand(event.to) : titleOf(event.kind === "redundant" ? event.earlier : instr);
      const twin = event.kind === "out-of-scope" ? event.earlier : kind === "number" && swappedTwin(event, state);
      this.numbered.set(titleOf(instr), {
        kind,
        number,
        expression: showExpression(expressionOf(instr)),
        twin: twin ? titleOf(twin) : null,
        reason: numberingReason(event, state, fn),
      });
    }
  }

  numberOf(name: string): string {
    return this.numbered.get(name)?.number ?? name;
  }

  reasonFor(name: string): string {
    const own = this.numbered.get(name)?.reason;
    if (own) return own;
    if (isParameterOf(this.fn, name))
      return `${name} is a parameter. No instruction computes it, and it is its own number.`;
    return `${name} does not follow from its operands alone, so it gets a number of its own.`;
  }

  /** For two values with different numbers. It does not name the number of `name`. */
  whyDistinct(name: string, other: string): string {
    const [mine, theirs] = [this.numbered.get(name), this.numbered.get(other)];
    if (mine?.twin === this.numberOf(other)) return mine.reason;
    if (theirs?.twin === this.numberOf(name)) return theirs.reason;
    if (mine && theirs && mine.expression === theirs.expression)
      return `${name} and ${other} look alike, but neither is sure to have been computed when the other is.`;
    const own = mine?.kind === "copy" ? `${name} only copies another value` : this.description(name);
    return `${this.description(other)}, and ${own}. The pass knows of nothing that makes them equal.`;
  }

  /** Why `other` is not the number of `name`. */
  whyNotNumber(name: string, other: string): string {
    if (other === name)
      return `${name} would be its own number if its value were new. But an earlier one is sure to equal it.`;
    if (this.numberOf(other) === this.numberOf(name))
      return `${other} does equal ${name}, but the number is the name that held the value first.`;
    const order = dominatorsOf(this.fn).preorder.flatMap(instrsOfBlock).map(titleOf);
    if (order.indexOf(other) > order.indexOf(name))
      return `The pass has not yet come to ${other} when it numbers ${name}. A value gets its own name, or an earlier one.`;
    return this.whyDistinct(name, other);
  }

  private description(name: string): string {
    const instr = definitionNamed(this.fn, name);
    if (!instr) return isParameterOf(this.fn, name) ? `${name} is a parameter` : `${name} has been deleted`;
    if (instr.op === "phi") return `${name} is a φ`;
    return `${name} is ${instr.op === "copy" ? "a copy of " : ""}${showOperation(instr)}`;
  }
}
