// Cooper and Xu, "An Efficient Static Analysis Algorithm to Detect Redundant Memory Operations". Needs SSA form and the
// alias analysis. It is SCC-based value numbering in which states of memory have numbers too. The paper gives an access
// an M-list of the objects that it may touch. Here that is one virtual variable, which gets a new version when any of
// them may be written, so comparing two M-lists is comparing two numbers.
import { Aliases, type ModuleAliases } from "../../analysis/alias/alias.ts";
import type { Direction } from "../../analysis/alias/mod-ref.ts";
import type { Footprint } from "../../analysis/alias/regions.ts";
import { type Expression, type ExpressionTable, isNumberable } from "../../analysis/dataflow/expression-table.ts";
import { type Hssa, hssaOf, type Version } from "../../analysis/hssa/hssa.ts";
import type { Chi, SsaNode } from "../../analysis/loops/ssa-graph.ts";
import { present } from "../../core/invariant.ts";
import { entryFor } from "../../core/maps.ts";
import type { PassContext } from "../../core/pass.ts";
import { guided, type Steps, type Walk } from "../../core/step.ts";
import type { Editor } from "../../ir/editor.ts";
import { guardOf } from "../../ir/effects.ts";
import type { Access, Call, Instr, Load, Store } from "../../ir/ir.ts";
import { constant, type Operand, sameOperand, type Value } from "../../ir/operand.ts";
import type { Twins } from "./hash-numbering.ts";
import { MemoryGraph } from "./memory-graph.ts";
import { memoryNumberingGuide, redundantStoresGuide } from "./memory-numbering.explain.ts";
import { removeAvailableGuide } from "./remove-available.explain.ts";
import { removeAvailable } from "./remove-available.ts";
import { rowLengthsGuide } from "./row-lengths.explain.ts";
import { replaceRowLengths } from "./row-lengths.ts";
import { type Numbered, SccNumbering } from "./scc-numbering.ts";

/** Why an instruction that involves memory got its number. */
type MemoryReason =
  | { readonly rule: "constant-global" | "constant-length" }
  | { readonly rule: "forward"; readonly store: Store }
  | { readonly rule: "load"; readonly load: Load; readonly passed: Store | null }
  | { readonly rule: "store"; readonly store: Store; readonly redundant: boolean };

export type MemoryNumbered = Numbered & { readonly finding?: MemoryReason; readonly access?: Access };

export type StoreEvent = { kind: "redundant-store"; store: Store; value: Operand };

/** How many stores to other words a load may look past. */
const LOOK_BACK = 32;

export function* numberWithMemory(edit: Editor, facts: ModuleAliases, context: PassContext, twins: Twins | null): Walk {
  const aliases = context.hasBug("ignore-alias") ? new AliasesByName(facts, edit) : facts.within(edit);
  const graph = new MemoryGraph(hssaOf(aliases));
  const numbering = new MemoryNumbering(graph, context.hasBug("commute-sub"));
  const numberOf = yield* guided(memoryNumberingGuide, numbering.run(graph.components()));
  yield* guided(redundantStoresGuide, numbering.removeRedundantStores());
  const removable = (instr: Instr): boolean => instr.op === "load" || isNumberable(instr);
  yield* guided(removeAvailableGuide, removeAvailable(edit, numberOf, removable, twins));
  yield* guided(rowLengthsGuide, replaceRowLengths(aliases));
}

/** What the latest stores tell of a word. */
interface Contents {
  /** The state of memory since which the word is unchanged. */
  readonly since: Version;
  /** The store that made that state, if it wrote this very word. */
  readonly store: Store | null;
  /** A later store, which wrote another word. */
  readonly passed: Store | null;
}

export class MemoryNumbering extends SccNumbering<SsaNode> {
  readonly hssa: Hssa;

  constructor(
    readonly graph: MemoryGraph,
    allCommute: boolean,
  ) {
    super(graph.hssa.aliases.edit, allCommute);
    this.hssa = graph.hssa;
  }

  *removeRedundantStores(): Steps<StoreEvent> {
    for (const { instr: store } of this.hssa.operations) {
      if (store.op !== "store" || !this.isRedundant(store)) continue;
      this.hssa.aliases.edit.remove(store);
      yield { kind: "redundant-store", store, value: store.args[1] };
    }
  }

  protected assign(instr: SsaNode, table: ExpressionTable<Value>): MemoryNumbered {
    if (instr.op === "load") return this.numberLoad(instr, table);
    if (instr.op === "chi") return this.numberChi(instr, table);
    // Points-to sets leave out null, and a length with a guard is all that keeps a cell's load below the null check.
    const length = instr.op === "length" && !guardOf(instr) ? this.hssa.aliases.lengthOf(instr.args[0]) : null;
    if (length === null) return this.numberInstr(instr, table);
    return this.setNumber(instr, { op: "length", args: instr.args }, constant(length), { rule: "constant-length" });
  }

  private numberLoad(load: Load, table: ExpressionTable<Value>): MemoryNumbered {
    const { since, store, passed } = this.contentsOf(load, this.hssa.ownVersion(load));
    const expression = this.loadExpression(load, since);
    const fixed = this.hssa.aliases.module.constantAt(load);
    if (fixed) return this.setNumber(load, expression, fixed, { rule: "constant-global" });
    if (store) return this.setNumber(load, expression, this.numberOf(store.args[1]), { rule: "forward", store });
    const found = table.get(expression) ?? this.valid.get(expression);
    if (!found) table.set(expression, load.results[0]);
    return this.setNumber(load, expression, found ?? load.results[0], { rule: "load", load, passed });
  }

  /** A store of what the word holds already leaves each state of memory as it was. */
  private numberChi(chi: Chi, table: ExpressionTable<Value>): MemoryNumbered {
    const [result] = chi.results;
    const version = present(this.graph.versionOf(result), "version of a χ");
    const { store } = chi;
    const [before] = version.operands;
    const redundant =
      version === this.hssa.ownVersion(store) ? this.holdsAlready(store, before, table) : this.isRedundant(store);
    const expression: Expression = { op: "store", args: store.args.map(this.numberOf) };
    const number = redundant ? this.numberOf(this.graph.valueOf(before)) : result;
    return this.setNumber(chi, expression, number, { rule: "store", store, redundant });
  }

  private holdsAlready(store: Store, before: Version, table: ExpressionTable<Value>): boolean {
    // A store with no class might fault.
    if (store.alias === "any") return false;
    const contents = this.contentsOf(store, before);
    const loadExpression = this.loadExpression(store, contents.since);
    const held = contents.store
      ? contents.store.args[1]
      : (table.get(loadExpression) ?? this.valid.get(loadExpression));
    return held !== undefined && sameOperand(this.numberOf(held), this.numberOf(store.args[1]));
  }

  private isRedundant(store: Store): boolean {
    const after = this.graph.valueOf(this.hssa.ownVersion(store));
    return this.numberOf(after) !== after;
  }

  /** Looks back from a state of memory, past stores to other words. Each of them dominates the access. */
  private contentsOf(access: Access, state: Version): Contents {
    let since = this.stateNumber(state);
    let passed: Store | null = null;
    for (let steps = 0; steps < LOOK_BACK && since.writer?.op === "store"; steps++) {
      const store = since.writer;
      if (this.isSameWord(store, access)) return { since, store, passed };
      if (this.hssa.aliases.mayAlias(store, access)) break;
      passed ??= store;
      since = this.stateNumber(since.operands[0]);
    }
    return { since, store: null, passed };
  }

  private stateNumber(state: Version): Version {
    return this.graph.versionOf(this.numberOf(this.graph.valueOf(state))) ?? state;
  }

  private isSameWord(store: Store, access: Access): boolean {
    const sameAddress = sameOperand(this.numberOf(store.args[0]), this.numberOf(access.args[0]));
    return (sameAddress && store.alias === access.alias) || this.hssa.aliases.mustAlias(store, access);
  }

  private loadExpression({ args }: Access, state: Version): Expression {
    return { op: "load", args: [this.numberOf(args[0]), this.graph.valueOf(state)], block: undefined };
  }

  private setNumber(instr: SsaNode, expression: Expression, number: Operand, finding: MemoryReason): MemoryNumbered {
    const [result] = instr.results;
    this.numbers[result.id] = number;
    const access = "store" in finding ? finding.store : undefined;
    return { instr, expression, number, reason: number === result ? "new" : "found", finding, access };
  }
}

/**
 * The bug `ignore-alias`, which tells arrays apart by their names. It sees that a[i] = 0 may change a[j], and that
 * a call may, but not that b[i] = 0 does when a and b are one array.
 */
class AliasesByName extends Aliases {
  private readonly byName = new Map<Operand, Footprint>();
  private readonly trueFootprints = new Map<Footprint, Footprint>();

  override footprintOf(access: Access): Footprint {
    const actual = super.footprintOf(access);
    const { base: name } = this.addressOf(access);
    if (name.kind !== "value" || access.alias === "any") return actual;
    return entryFor(this.byName, name, () => {
      const footprint = { alias: access.alias, regions: [this.module.regions.count + name.id], name: name.name };
      this.trueFootprints.set(footprint, actual);
      return footprint;
    });
  }

  override callTouches(call: Call, direction: Direction, footprint: Footprint): boolean {
    return super.callTouches(call, direction, this.trueFootprints.get(footprint) ?? footprint);
  }
}
