// The SSA graph with memory in it, for value numbering. Each version of a virtual variable becomes a value, defined by
// a φ or χ node that is not in the IR, so that cycles through memory are found and numbered like any others.
import { isNumberable } from "../../analysis/dataflow/expression-table.ts";
import { type Hssa, isPhi, type Version } from "../../analysis/hssa/hssa.ts";
import { versionName } from "../../analysis/hssa/print.ts";
import type { SsaNode } from "../../analysis/loops/ssa-graph.ts";
import { present } from "../../core/invariant.ts";
import { NO_SPAN } from "../../core/source.ts";
import { stronglyConnected } from "../../graph/components.ts";
import { place } from "../../ir/instr-editor.ts";
import type { Operand, Value } from "../../ir/operand.ts";

export class MemoryGraph {
  private readonly firstValue: number;
  private readonly firstInstr: number;
  /** By version id. A version made by a call, or the one on entry, has no definition: it is its own number. */
  private readonly values: Value[];
  private readonly definitions: (SsaNode | null)[];

  constructor(readonly hssa: Hssa) {
    const { names } = hssa.aliases.edit.fn;
    this.firstValue = names.valueCount;
    this.firstInstr = names.instrCount;
    this.values = hssa.versions.map((version) => {
      const name = versionName(hssa, version);
      return { kind: "value", id: this.firstValue + version.id, name, variable: name, type: null };
    });
    this.definitions = hssa.versions.map((version) => this.nodeFor(version));
  }

  valueOf({ id }: Version): Value {
    return this.values[id];
  }

  /** Null for an operand of the program itself. */
  versionOf(operand: Operand): Version | null {
    return operand.kind === "value" && operand.id >= this.firstValue
      ? this.hssa.versions[operand.id - this.firstValue]
      : null;
  }

  /** Of all that can be numbered, operands first. */
  components(): SsaNode[][] {
    const nodes = this.nodesInOrder();
    const idCount = this.firstInstr + this.hssa.versions.length;
    return stronglyConnected(nodes, idCount, (instr, position) => {
      if (instr.op === "load" && position === 1) return this.definitions[this.hssa.ownVersion(instr).id];
      return position < instr.args.length ? this.definitionOf(instr.args[position]) : undefined;
    });
  }

  private definitionOf(operand: Operand): SsaNode | null {
    const version = this.versionOf(operand);
    if (version) return this.definitions[version.id];
    const definition = this.hssa.aliases.edit.definitionOf(operand);
    return definition && (definition.op === "load" || isNumberable(definition)) ? definition : null;
  }

  private nodesInOrder(): SsaNode[] {
    const { phis, chis, aliases } = this.hssa;
    const nodes: SsaNode[] = [];
    const addVersions = (versions: readonly Version[] = []): void => {
      for (const { id } of versions) nodes.push(present(this.definitions[id], "definition of a version"));
    };
    for (const block of aliases.edit.dominators.order) {
      for (const phi of block.phis) nodes.push(phi);
      addVersions(phis.get(block));
      for (const instr of block.body) {
        if (instr.op === "store") addVersions(chis.get(instr));
        else if (instr.op === "load" || (instr.results.length > 0 && isNumberable(instr))) nodes.push(instr);
      }
    }
    return nodes;
  }

  private nodeFor(version: Version): SsaNode | null {
    const { writer, block } = version;
    const id = this.firstInstr + version.id;
    const results = [this.valueOf(version)] as const;
    const operands = version.operands.map((operand) => this.valueOf(operand));
    if (isPhi(version)) return place({ op: "phi", results, args: operands, from: block.preds }, id, NO_SPAN, block);
    if (writer?.op !== "store") return null;
    const own = this.hssa.ownVersion(writer);
    const args = [...writer.args, ...operands, ...(own === version ? [] : [this.valueOf(own)])];
    return { op: "chi", results, args, id, span: writer.span, block, store: writer };
  }
}
