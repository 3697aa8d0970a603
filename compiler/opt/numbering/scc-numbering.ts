// Cooper and Simpson, "SCC-Based Value Numbering". Needs SSA form, and changes nothing: it gives the value numbers.
// Components of the SSA graph are numbered operands first. A cycle starts from ⊤, which is assumed equal to any value,
// and is numbered repeatedly with an optimistic table until nothing changes.
//   i = φ(0, i2)   i2 = i + 1      round 1: φ(0, ⊤) is 0, and i2 is 1. Round 2: φ(0, 1) is new, and so is i + 1
//   j = φ(0, j2)   j2 = j + 1      the same rounds find φ(0, 1) and i + 1 in the table, so j is i, and j2 is i2
// Unlike the paper, it confirms a fixed point with an empty table, and bounds the number of rounds.
import {
  canonical,
  type Expression,
  ExpressionTable,
  expressionOf,
  isNumberable,
  type NumberOf,
} from "../../analysis/dataflow/expression-table.ts";
import { isCycle, resultOf, type SsaNode, ssaComponents } from "../../analysis/loops/ssa-graph.ts";
import { expose, type Steps } from "../../core/step.ts";
import type { Editor } from "../../ir/editor.ts";
import type { Instr } from "../../ir/ir.ts";
import { type Operand, sameOperand, symbol, type Value } from "../../ir/operand.ts";
import { type Simplified, simplified } from "./identities.ts";

export const TOP: Operand = symbol("⊤");

/** A cycle needs about as many rounds as its longest chain of φs. More would make long functions quadratic. */
export const MAX_ROUNDS = 24;

export interface Numbered {
  readonly instr: SsaNode;
  readonly expression: Expression;
  readonly number: Operand;
  readonly reason: Simplified["rule"] | "found" | "new";
}

export type SccEvent =
  ({ kind: "number" | "guess" } & Numbered) | { kind: "cycle" | "confirmed" | "retry" | "give-up"; members: Value[] };

export function numberBySccs(edit: Editor, allCommute = false): Steps<SccEvent, SccNumbering<SsaNode>, NumberOf> {
  const components = ssaComponents(edit, isNumberable).filter(([first]) => isNumberable(first));
  return new ScalarNumbering(edit, allCommute).run(components);
}

export abstract class SccNumbering<Node extends SsaNode> {
  readonly valid = new ExpressionTable<Value>();
  /** The cycle in hand, and the table that its guesses go to. */
  cycle: readonly Node[] = [];
  guesses = new ExpressionTable<Value>();
  /** It outlives each cycle: a cycle that equals an earlier one makes the same guesses, and finds its entries. */
  private readonly optimistic = this.guesses;
  /** By value id. A value with no entry is its own number. */
  protected readonly numbers: (Operand | undefined)[];

  constructor(
    edit: Editor,
    private readonly allCommute: boolean,
  ) {
    this.numbers = new Array(edit.fn.names.valueCount).fill(undefined);
  }

  readonly numberOf: NumberOf = (operand) =>
    operand.kind === "value" ? (this.numbers[operand.id] ?? operand) : operand;

  *run(components: readonly (readonly Node[])[]): Steps<SccEvent, this, NumberOf> {
    yield expose(this);
    for (const component of components) {
      if (isCycle(component)) yield* this.numberCycle(component);
      else yield { kind: "number", ...this.assign(component[0], this.valid) };
    }
    return this.numberOf;
  }

  private *numberCycle(cycle: readonly Node[]): Generator<SccEvent> {
    const members = cycle.map(resultOf);
    this.cycle = cycle;
    this.reset(members, TOP);
    yield { kind: "cycle", members };
    // A refuted guess stays in the optimistic table and may mislead, so a round with an empty table must agree.
    let settled = (yield* this.iterate(() => this.optimistic)) && !(yield* this.round(new ExpressionTable()));
    if (!settled) {
      this.reset(members, TOP);
      yield { kind: "retry", members };
      settled = yield* this.iterate(() => new ExpressionTable());
    }
    if (settled) {
      for (const { expression, item } of this.guesses.entries) this.valid.set(expression, item);
      yield { kind: "confirmed", members };
    } else {
      this.reset(members, undefined);
      yield { kind: "give-up", members };
      for (const instr of cycle) yield { kind: "number", ...this.assign(instr, this.valid) };
    }
    this.cycle = [];
  }

  /** Returns whether the numbers settled. */
  private *iterate(tableForRound: () => ExpressionTable<Value>): Generator<SccEvent, boolean> {
    for (let round = 0; round < MAX_ROUNDS; round++) if (!(yield* this.round(tableForRound()))) return true;
    return false;
  }

  /** Returns whether any number changed. */
  private *round(table: ExpressionTable<Value>): Generator<SccEvent, boolean> {
    this.guesses = table;
    let changed = false;
    for (const instr of this.cycle) {
      const before = this.numberOf(resultOf(instr));
      const numbered = this.assign(instr, table);
      if (sameOperand(before, numbered.number)) continue;
      changed = true;
      yield { kind: "guess", ...numbered };
    }
    return changed;
  }

  /** Gives one node its number, entering its expression in `table` if that is new. */
  protected abstract assign(node: Node, table: ExpressionTable<Value>): Numbered;

  protected numberInstr(instr: Instr, table: ExpressionTable<Value>): Numbered {
    const result = resultOf(instr);
    const expression = canonical(expressionOf(instr, this.numberOf), this.allCommute);
    const simple = simplified(expression, (arg) => arg === TOP);
    const found =
      simple?.to ?? table.get(expression) ?? (table === this.valid ? undefined : this.valid.get(expression));
    if (!found) table.set(expression, result);
    const number = found ?? result;
    this.numbers[result.id] = number;
    return { instr, expression, number, reason: simple?.rule ?? (number === result ? "new" : "found") };
  }

  private reset(members: readonly Value[], number: Operand | undefined): void {
    for (const { id } of members) this.numbers[id] = number;
  }
}

class ScalarNumbering extends SccNumbering<Instr> {
  protected assign = this.numberInstr;
}
