// What the register views share: machine code in the order of its positions, with the live ranges along it.
import type { Subjects } from "../../../compiler/core/explanation.ts";
import type { CodeLine } from "../../../compiler/core/listing.ts";
import { addTo, entryFor } from "../../../compiler/core/maps.ts";
import type { LiveIntervals, LivePart } from "../../../compiler/machine/allocation.ts";
import type {
  Location,
  MachineBlock,
  MachineFunction,
  MachineInstr,
  MachinePhi,
} from "../../../compiler/machine/ir.ts";
import { printMachineFunction, withoutAllocatorNotes } from "../../../compiler/machine/print.ts";
import type { Target } from "../../../compiler/machine/target/target.ts";
import { idsOf } from "../code/code.ts";
import { tagsOf } from "../draw/text.ts";
import { lazyLines, type Style, series, styled, type View } from "../view.ts";

/** A label, a φ or an instruction. A block's φs share the position of its label. */
export interface CodeRow {
  readonly position: number;
  readonly block: MachineBlock;
  /** Which of the block's lines it is. */
  readonly offset: number;
  readonly phi?: MachinePhi;
  readonly instr?: MachineInstr;
}

export class NumberedCode {
  readonly rows: CodeRow[] = [];
  /** Each value's parts, ascending, by its name. The values are in the order in which they start. */
  readonly partsOf = new Map<string, LivePart[]>();
  readonly parts: readonly LivePart[];
  /** By position / 2, and one more for the end. */
  private readonly firstRows: number[] = [];
  /** By position. */
  private readonly liveCounts: Int32Array;
  private readonly printed = new Map<MachineBlock, CodeLine[]>();

  constructor(
    private readonly fn: MachineFunction,
    private readonly intervals: LiveIntervals,
    private readonly target: Target,
  ) {
    for (const block of intervals.blocks) this.addRows(block);
    this.firstRows.push(this.rows.length);
    this.parts = intervals.parts.filter((part) => part.ranges.length > 0);
    this.liveCounts = new Int32Array(2 * this.firstRows.length);
    for (const part of this.parts) {
      addTo(this.partsOf, part.value.name, part);
      for (const { from, to } of part.ranges) {
        this.liveCounts[from]++;
        this.liveCounts[to]--;
      }
    }
    for (let at = 1; at < this.liveCounts.length; at++) this.liveCounts[at] += this.liveCounts[at - 1];
  }

  firstRowAt(position: number): number {
    return this.firstRows[Math.min(Math.max(position >> 1, 0), this.firstRows.length - 2)];
  }

  lastRowAt(position: number): number {
    return this.firstRows[(position >> 1) + 1] - 1;
  }

  /** How many values are live at once, at the row's early or late position, whichever has more. */
  pressureAt(row: number): number {
    const { position } = this.rows[row];
    return Math.max(this.liveCounts[position], this.liveCounts[position + 1]);
  }

  /** The first instruction at which the pressure is highest. */
  get busiestRow(): number {
    let best = 0;
    for (const [row, { instr }] of this.rows.entries()) {
      if (instr && (!this.rows[best].instr || this.pressureAt(row) > this.pressureAt(best))) best = row;
    }
    return best;
  }

  codeAt(row: number): CodeLine {
    const { block, offset } = this.rows[row];
    const print = (): CodeLine[] => printMachineFunction({ ...this.fn, frame: null, blocks: [block] }, this.target);
    return entryFor(this.printed, block, print)[offset + 1];
  }

  /** The most precise thing touched: an instruction, else a value's last allocated part, a block or a source line. */
  rowTouchedBy(subjects: Subjects): number | undefined {
    const ids = idsOf(subjects);
    const [value] = subjects.values;
    const parts = this.partsOf.get(value) ?? [];
    const part = parts.findLast(({ location }) => location !== null) ?? parts.at(0);
    const first = (test: (row: CodeRow) => boolean): number => this.rows.findIndex(test);
    return [
      ids.size > 0 ? first(({ phi, instr }) => ids.has((phi ?? instr)?.id ?? -1)) : -1,
      part ? this.startOf(part) : -1,
      subjects.blocks.size > 0 ? first(({ block }) => subjects.blocks.has(block.label)) : -1,
      subjects.lines.size > 0 ? first(({ instr }) => subjects.lines.has(instr?.span.line ?? 0)) : -1,
    ].find((row) => row >= 0);
  }

  /** A φ's result starts on the φ's own row. */
  startOf({ value, ranges }: LivePart): number {
    const row = this.firstRowAt(ranges[0].from);
    const { block, offset } = this.rows[row];
    return offset === 0 ? row + 1 + block.phis.findIndex((phi) => phi.result === value) : row;
  }

  private addRows(block: MachineBlock): void {
    const { rows, firstRows, intervals } = this;
    const position = intervals.blockRanges[block.id].from;
    let offset = 0;
    firstRows.push(rows.length);
    rows.push({ position, block, offset });
    for (const phi of block.phis) rows.push({ position, block, offset: ++offset, phi });
    for (const instr of block.instrs) {
      firstRows.push(rows.length);
      rows.push({ position: intervals.positions[instr.id], block, offset: ++offset, instr });
    }
  }
}

/** The code and its positions, without the bars that would show where each value ends. */
export function positionsView(numbered: NumberedCode, subjects: Subjects): View {
  const { rows } = numbered;
  const width = String(rows.at(-1)?.position).length;
  const lines = lazyLines(rows.length, (row) => {
    const code = numbered.codeAt(row);
    const position = styled("dim", `${rows[row].phi ? "" : rows[row].position} `.padStart(width + 1));
    return {
      ...tagsOf(code),
      segments: [position, { text: withoutAllocatorNotes(code.text), language: "asm" as const }],
    };
  });
  return { title: "machine IR, by position", lines, anchor: numbered.rowTouchedBy(subjects) };
}

export const NO_INTERVALS = "There are no live intervals yet. They come with the intervals pass: try :goto intervals.";

export function isAllocated({ phase }: MachineFunction): boolean {
  return phase === "allocated" || phase === "framed";
}

/** A register has the same colour in every picture. The ones that allocators prefer get different colours. */
export function locationStyle(location: Location | null, target: Target): Style | undefined {
  if (location === null) return undefined;
  if (location.kind === "slot") return "warning";
  const rank = target.allocatable.indexOf(location.register);
  return rank < 0 ? "dim" : series(rank);
}
