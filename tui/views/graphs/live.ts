// Liveness: what is live into and out of each block, and after each instruction.

import { type Liveness, livenessOf } from "../../../compiler/analysis/dataflow/liveness.ts";
import type { Subjects } from "../../../compiler/core/explanation.ts";
import { namesOf } from "../../../compiler/core/words.ts";
import { type Block, type Instr, type IrFunction, instrsOfBlock } from "../../../compiler/ir/ir.ts";
import { isValue, type Value } from "../../../compiler/ir/operand.ts";
import { showInstr } from "../../../compiler/ir/print.ts";
import { idsOf } from "../code/code.ts";
import { lastStarted } from "../draw/lanes.ts";
import { abridged, fitted, HERE, padded, paragraph, tagsOf, wrapped } from "../draw/text.ts";
import { type Canvas, type Line, lazyLines, line, type Segment, styled, type View } from "../view.ts";
import { anchorAmong, touchedLabels } from "./flow.ts";

/** In fewer columns, the set after an instruction goes under it. */
const SIDE_BY_SIDE = 56;
const WIDEST_CODE = 48;
const HEADING_WIDTH = 6;
/** Beyond so many blocks, a block's sets get one line each, so that no set is listed until it is looked at. */
const MOST_WRAPPED = 64;

export function liveView(fn: IrFunction, canvas: Canvas, subjects: Subjects): View {
  if (fn.blocks.length === 0) return { title: "liveness", lines: paragraph("There are no blocks yet.", canvas) };
  const liveness = livenessOf(fn);
  const touched = touchedLabels(fn, subjects);
  const ids = idsOf(subjects);
  const column = canvas.width < SIDE_BY_SIDE ? null : Math.min(canvas.width >> 1, WIDEST_CODE);
  const wraps = fn.blocks.length <= MOST_WRAPPED;
  const heading = column === null ? "· live after" : `${padded("", column, canvas)} live after`;
  const drawer = new BlockDrawer(liveness, column, wraps, touched, canvas);

  let count = 1;
  const sections = fn.blocks.map((block) => {
    const section = { first: count, block };
    count += drawer.heightOf(block);
    return section;
  });
  function lineAt(row: number): Line {
    if (row === 0) return line(styled("dim", heading));
    const { first, block } = sections[lastStarted(sections, row)];
    return drawer.linesOf(block)[row - first];
  }
  const byBlock = (set: (block: Block) => Value[]): unknown =>
    Object.fromEntries(fn.blocks.map((block) => [block.label, namesOf(set(block))]));
  return {
    title: "liveness",
    lines: lazyLines(count, lineAt),
    headerLines: 1,
    anchor: anchorAmong(touched, (label) => {
      const section = sections.find(({ block }) => block.label === label);
      if (!section) return -1;
      const within = drawer.linesOf(section.block).findIndex(({ node }) => ids.has(node?.id ?? -1));
      return section.first + Math.max(within, 0);
    }),
    data: () => ({ liveIn: byBlock(liveness.liveIn), liveOut: byBlock(liveness.liveOut) }),
  };
}

/** φs happen at once, so the same values are live after each. */
function liveAfterEach(instrs: readonly Instr[], liveOut: readonly Value[]): Value[][] {
  const live = new Set(liveOut);
  const after: Value[][] = new Array(instrs.length);
  for (let index = instrs.length - 1; index >= 0; index--) {
    const instr = instrs[index];
    after[index] = [...live].sort((a, b) => a.id - b.id);
    if (instr.op === "phi") continue;
    for (const result of instr.results) live.delete(result);
    for (const arg of instr.args) if (isValue(arg)) live.add(arg);
  }
  return after;
}

class BlockDrawer {
  private readonly drawn = new Map<Block, Line[]>();

  constructor(
    private readonly liveness: Liveness,
    /** Where the sets start, if they are beside the code. */
    private readonly column: number | null,
    private readonly wraps: boolean,
    private readonly touched: ReadonlySet<string>,
    private readonly canvas: Canvas,
  ) {}

  heightOf(block: Block): number {
    if (this.wraps) return this.boundary(block, "in").length + this.boundary(block, "out").length + this.bodyOf(block);
    return 2 + this.bodyOf(block);
  }

  linesOf(block: Block): Line[] {
    const known = this.drawn.get(block);
    if (known) return known;
    const instrs = instrsOfBlock(block);
    const after = liveAfterEach(instrs, this.liveness.liveOut(block));
    const { label } = block;
    const lines = [
      { block: label, segments: [styled("label", `${label}:`), ...(this.touched.has(label) ? [HERE] : [])] },
      ...this.boundary(block, "in"),
      ...instrs.flatMap((instr, index) => this.instruction(instr, after[index])),
      ...this.boundary(block, "out"),
    ];
    this.drawn.set(block, lines);
    return lines;
  }

  /** The lines of the label and the instructions. */
  private bodyOf({ phis, body }: Block): number {
    return 1 + (phis.length + body.length + 1) * (this.column === null ? 2 : 1);
  }

  private boundary(block: Block, side: "in" | "out"): Line[] {
    const values = side === "in" ? this.liveness.liveIn(block) : this.liveness.liveOut(block);
    const names = namesOf(values.sort((a, b) => a.id - b.id));
    const room = this.canvas.width - HEADING_WIDTH;
    const rows =
      this.wraps && names.length > 0 ? wrapped(names, room, this.canvas) : [abridged(names, room, this.canvas)];
    return rows.map((text, row) => ({
      block: block.label,
      segments: [styled("accent", (row === 0 ? `  ${side}` : "").padEnd(HEADING_WIDTH)), styled("strong", text)],
    }));
  }

  private instruction(instr: Instr, live: readonly Value[]): Line[] {
    const { column, canvas } = this;
    const tags = tagsOf({ block: instr.block.label, node: instr });
    const text = `  ${showInstr(instr)}`;
    const set = (room: number): Segment => ({ text: abridged(namesOf(live), room, canvas) });
    if (column === null) {
      return [
        { ...tags, segments: [{ text, language: "ir" }] },
        { ...tags, segments: [styled("dim", "    · "), { ...set(canvas.width - HEADING_WIDTH), style: "dim" }] },
      ];
    }
    const code: Segment = { text: `${fitted(text, column, canvas)} `, language: "ir" };
    return [{ ...tags, segments: [code, set(canvas.width - column - 1)] }];
  }
}
