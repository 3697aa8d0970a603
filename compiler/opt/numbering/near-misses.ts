// For `:why not gvn`. Numbering only finds that a value is new, so this looks in the code that it left for the earlier
// instruction that a reader would take to be the same, and for what tells the two apart. It decides nothing.
import type { Aliases } from "../../analysis/alias/alias.ts";
import { expressionOf, isNumberable } from "../../analysis/dataflow/expression-table.ts";
import { type Hssa, hssaOf, type Version } from "../../analysis/hssa/hssa.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import { addTo } from "../../core/maps.ts";
import { reachableFrom } from "../../graph/graph.ts";
import type { Editor } from "../../ir/editor.ts";
import { isAccess, isAllocation } from "../../ir/effects.ts";
import { type Access, type Instr, instrsOfBlock } from "../../ir/ir.ts";
import { isValue, type Operand, sameOperand } from "../../ir/operand.ts";
import { isOperator, OPERATORS } from "../../ir/operators.ts";
import { declineByRank, PLAIN } from "../topics.ts";
import type { Twins } from "./hash-numbering.ts";

export type NearMiss =
  // Equal, but not on every path.
  | { kind: "elsewhere"; twin: Instr }
  | { kind: "differs"; twin: Instr; own: Operand; other: Operand; isAlike: boolean }
  | { kind: "swapped"; twin: Instr }
  // These three have an earlier access to the same word.
  | { kind: "overwritten"; twin: Access; writer: Instr }
  | { kind: "reloaded" | "other-path"; twin: Access }
  | { kind: "new" | "unrepeatable" };

/** `removers` are the values of the setting `gvn` under which the instruction does go. */
export type KeptInstr = NearMiss & { instr: Instr; choice: string; removers: readonly string[] };

export type GvnRefusal = KeptInstr | { kind: "all-new"; instrs: readonly Instr[] };

interface Outcome {
  readonly choice: string;
  readonly twins: Twins;
  readonly removersOf: (instr: Instr) => string[];
}

/** How many earlier instructions of its kind one is compared with. */
const MOST_COMPARED = 100;
const ALIKE_DEPTH = 3;

export function reportKept(
  aliases: Aliases,
  { choice, twins, removersOf }: Outcome,
  inquiry: Inquiry<GvnRefusal>,
): void {
  const search = new Search(aliases);
  // Of two arms of an if, either may be asked about.
  for (const [later, first] of [...twins]) {
    if (!twins.has(first) && !search.dominates(first, later)) twins.set(first, later);
  }
  const refusals = [...search.positions.keys()].flatMap((instr): KeptInstr[] => {
    const [near, twin] = [search.next(instr), twins.get(instr)];
    const miss: NearMiss | null = twin ? { kind: "elsewhere", twin } : near;
    return miss ? [{ ...miss, instr, choice, removers: removersOf(instr) }] : [];
  });
  declineByRank(inquiry, refusals, rankOf, (instrs): GvnRefusal => ({ kind: "all-new", instrs }));
}

/** What tells each instruction from those before it, in code that is yet to be numbered. */
export function nearMissesOf(aliases: Aliases): Map<Instr, NearMiss | null> {
  const search = new Search(aliases);
  return new Map(Array.from(search.positions.keys(), (instr) => [instr, search.next(instr)]));
}

function rankOf(refusal: KeptInstr): number {
  if (refusal.removers.length > 0) return 0;
  if (refusal.kind === "new") return PLAIN;
  return refusal.kind === "unrepeatable" || (refusal.kind === "differs" && !refusal.isAlike) ? 1 : 0;
}

class Search {
  /** In preorder of the dominator tree. */
  readonly positions: ReadonlyMap<Instr, number>;
  private readonly edit: Editor;
  private readonly hssa: Hssa;
  private readonly earlier = new Map<string, Instr[]>();

  constructor(private readonly aliases: Aliases) {
    this.edit = aliases.edit;
    this.hssa = hssaOf(aliases);
    this.positions = new Map(this.edit.dominators.preorder.flatMap(instrsOfBlock).map((instr, at) => [instr, at]));
  }

  dominates(a: Instr, b: Instr): boolean {
    if (a.block !== b.block) return this.edit.dominators.dominates(a.block, b.block);
    return (this.positions.get(a) ?? 0) <= (this.positions.get(b) ?? 0);
  }

  /** Takes the instructions in order. Null for one that is no candidate of any algorithm. */
  next(instr: Instr): NearMiss | null {
    if (instr.op === "call" || isAllocation(instr)) return { kind: "unrepeatable" };
    if (!isAccess(instr) && !isNumberable(instr)) return null;
    const kind = isAccess(instr) ? "access" : instr.op === "phi" ? `φ ${instr.block.id}` : instr.op;
    const candidates = (this.earlier.get(kind) ?? []).slice(-MOST_COMPARED).reverse();
    addTo(this.earlier, kind, instr);
    if (instr.op === "store") return { kind: "new" };
    if (instr.op === "load") return this.missOfLoad(instr, candidates.filter(isAccess));
    const misses = candidates.flatMap((twin) => (this.dominates(twin, instr) && this.compare(instr, twin)) || []);
    return misses.find((miss) => miss.kind !== "differs" || miss.isAlike) ?? misses[0] ?? { kind: "new" };
  }

  private compare(instr: Instr, twin: Instr): NearMiss | null {
    const [own, other] = [expressionOf(instr).args, expressionOf(twin).args];
    const differing = [...own.keys()].filter((k) => !other[k] || !sameOperand(own[k], other[k]));
    if (differing.length === 0 || own.length !== other.length) return null;
    if (isOperator(instr.op) && sameOperand(own[0], other[1]) && sameOperand(own[1], other[0]))
      return OPERATORS[instr.op].commutative ? null : { kind: "swapped", twin };
    const isAlike = differing.every((k) => this.areAlike(own[k], other[k], ALIKE_DEPTH));
    const [at] = differing;
    // As a + b is to a + c.
    const isNear =
      differing.length === 1 && own.length > 1 && [...own, other[at]].every((arg) => isValue(arg) && arg.type);
    return isAlike || isNear ? { kind: "differs", twin, own: own[at], other: other[at], isAlike } : null;
  }

  /** In the source they have the same spelling. */
  private areAlike(a: Operand, b: Operand, depth: number): boolean {
    if (!isValue(a) || !isValue(b) || a === b) return sameOperand(a, b);
    if (a.type || b.type) return a.variable === b.variable;
    const [x, y] = [this.edit.definitionOf(a), this.edit.definitionOf(b)];
    if (!x || !y || x.op !== y.op || x.args.length !== y.args.length || depth === 0) return false;
    const compared: readonly Operand[] = x.op === "load" ? [x.args[0]] : x.args;
    return compared.every((arg, k) => this.areAlike(arg, y.args[k], depth - 1));
  }

  private missOfLoad(load: Access, candidates: readonly Access[]): NearMiss {
    const ofWord = candidates.filter((other) => this.aliases.mustAlias(other, load));
    const twin = ofWord.find((other) => this.dominates(other, load));
    if (!twin) return ofWord.length > 0 ? { kind: "other-path", twin: ofWord[0] } : { kind: "new" };
    const isAfterTwin = ({ writer, block }: Version): boolean =>
      writer ? !this.dominates(writer, twin) : !this.edit.dominators.dominates(block, twin.block);
    const versions = reachableFrom([this.hssa.ownVersion(load)], (one) => (isAfterTwin(one) ? one.operands : []));
    const writer = [...versions].find(
      (one) => one.writer && isAfterTwin(one) && this.aliases.mayWrite(one.writer, load),
    )?.writer;
    return writer ? { kind: "overwritten", twin, writer } : { kind: "reloaded", twin };
  }
}
