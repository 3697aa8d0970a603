// Rectangular arrays, after Qian, Hendren and Verbrugge, "A Comprehensive Approach to Array Bounds Check Elimination
// for Java". Finds the size with which every row of an array was made. Needs SSA form without copies.
// The paper follows shapes across methods. This follows an array only within the function that makes it, where the
// size is at hand as a value, and asks the points-to sets whether anything else may replace a row.
import { addTo, entryFor } from "../../core/maps.ts";
import type { Editor } from "../../ir/editor.ts";
import type { InstrOf, Store } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { linearAddressOf } from "./addresses.ts";
import type { Aliases } from "./alias.ts";

type NewArray = InstrOf<"newarray">;

/** An array is one that `site` made, after `outermost` last ran. */
interface Origin {
  readonly site: NewArray;
  readonly outermost: NewArray;
}

const MAX_DIMENSIONS = 4;

export class RectangularArrays {
  private readonly edit: Editor;
  private readonly rowSites = new Map<NewArray, NewArray | null>();
  private storesByBase: Map<Operand, Store[]> | null = null;

  constructor(private readonly aliases: Aliases) {
    this.edit = aliases.edit;
  }

  /** The size of a row, and the whole array that it is a row of. The size is available wherever the row is. */
  sizeOfRow(row: Operand): { size: Operand; whole: Operand } | null {
    const origin = this.edit.definitionOf(row)?.op === "load" ? this.originOf(row, MAX_DIMENSIONS) : null;
    return origin && { size: origin.site.args[0], whole: origin.outermost.results[0] };
  }

  private originOf(array: Operand, dimensions: number): Origin | null {
    const instr = this.edit.definitionOf(array);
    if (instr?.op === "newarray") return { site: instr, outermost: instr };
    const holder = dimensions > 1 ? this.holderOf(array) : null;
    const outer = holder && this.originOf(holder, dimensions - 1);
    const site = outer && entryFor(this.rowSites, outer.site, () => this.rowSiteOf(outer.site));
    // Then the size cannot be computed anew while the outermost array stays the same.
    return site && this.precedes(site.args[0], outer.outermost) ? { site, outermost: outer.outermost } : null;
  }

  /** The array from which this one was loaded. */
  private holderOf(array: Operand): Operand | null {
    const load = this.edit.definitionOf(array);
    return load?.op === "load" && load.alias === "array" ? linearAddressOf(this.edit, load.args[0]).base : null;
  }

  /** What makes all rows of the array, if every store into it is of a new row from there, or moves a row within it. */
  private rowSiteOf(site: NewArray): NewArray | null {
    const [array] = site.results;
    const stores = this.storesInto(array);
    const [first, ...others] = stores.filter(({ args }) => this.holderOf(args[1]) !== array);
    const row = first && others.length === 0 ? this.edit.definitionOf(first.args[1]) : null;
    if (row?.op !== "newarray" || !this.precedes(array, row)) return null;
    return this.aliases.countStoresInto(array) === stores.length ? row : null;
  }

  private storesInto(array: Operand): Store[] {
    if (!this.storesByBase) {
      this.storesByBase = new Map();
      for (const { body } of this.edit.fn.blocks) {
        for (const instr of body) {
          if (instr.op === "store" && instr.alias === "array" && instr.args[1].kind === "value")
            addTo(this.storesByBase, linearAddressOf(this.edit, instr.args[0]).base, instr);
        }
      }
    }
    return this.storesByBase.get(array) ?? [];
  }

  private precedes(operand: Operand, later: NewArray): boolean {
    const instr = this.edit.definitionOf(operand);
    if (!instr) return true;
    if (instr.block !== later.block) return this.edit.dominators.dominates(instr.block, later.block);
    const body: readonly object[] = later.block.body;
    return body.indexOf(instr) < body.indexOf(later);
  }
}
