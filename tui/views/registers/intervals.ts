// Live intervals as vertical bars beside the instructions, before, during and after register allocation.
import { covers } from "../../../compiler/back/regalloc/intervals/ranges.ts";
import type { Subjects } from "../../../compiler/core/explanation.ts";
import type { LivePart } from "../../../compiler/machine/allocation.ts";
import type { MachineFunction } from "../../../compiler/machine/ir.ts";
import { showLocation, withoutAllocatorNotes } from "../../../compiler/machine/print.ts";
import type { Target } from "../../../compiler/machine/target/target.ts";
import { lastStarted, packLanes } from "../draw/lanes.ts";
import { Sheet } from "../draw/sheet.ts";
import { clipped, drawnWidth, emptyView, legend, tagsOf, widthOfAll } from "../draw/text.ts";
import { type Canvas, type Line, lazyLines, line, type Segment, styled, type View } from "../view.ts";
import { type Bar, barsOf, chooseLanes, columnsOf, type Lane, lanesOf, type Transition } from "./intervals-lanes.ts";
import { type CodeRow, isAllocated, locationStyle, NO_INTERVALS, NumberedCode } from "./positions.ts";

type Sign = Transition | "def" | "use" | "use+def" | "hole" | "clobber" | "live";

/** In the legend's order. The second spelling is for `--ascii`, where several would otherwise look the same. */
const SIGNS: Readonly<Record<Sign, string>> = {
  def: "●*",
  use: "○o",
  "use+def": "◆@",
  spill: "▼v",
  reload: "▲^",
  hole: "┆:",
  move: "▸>",
  split: "┬+",
  clobber: "×x",
  live: "│|",
};

const MARKS = { tied: "overwrites an operand", any: "may be in memory" };

const ROOM_FOR_CODE = 36;
const ROOM_FOR_NOTES = 28;
const WIDEST_LANE = 8;
/** If the pressure would leave the code fewer columns, it is left out. */
const ROOM_FOR_INSTRUCTION = 19;
/** In fewer columns for the code, its notes for the allocator would crowd out its operands. */
const ROOM_FOR_MARKS = 32;
/** The share of the width that the code keeps, when lanes move apart to make room for names. */
const LEAST_FOR_CODE = 0.3;
const SHORTEST_NAME = 3;
/** More would take too many rows from the code. */
const MOST_NAMES_ABOVE = 3;

export function intervalsView(fn: MachineFunction, target: Target, canvas: Canvas, subjects: Subjects): View {
  if (!fn.intervals) return emptyView("intervals", NO_INTERVALS, canvas, { intervals: [] });
  const numbered = new NumberedCode(fn, fn.intervals, target);
  const chart = new Chart(numbered, target, canvas, subjects);
  const header = chart.header(isAllocated(fn));
  const touched = numbered.rowTouchedBy(subjects);
  return {
    title: "intervals",
    lines: lazyLines(header.length + numbered.rows.length, (row) => header[row] ?? chart.line(row - header.length)),
    headerLines: header.length,
    anchor: touched === undefined ? undefined : header.length + touched,
    data: () => ({
      intervals: numbered.parts.map(({ value, ranges, location }) => ({
        value: value.name,
        ranges: ranges.map(({ from, to }) => [from, to]),
        location: location && showLocation(location, target),
      })),
    }),
  };
}

/** What a lane shows in one row. */
interface Cell {
  readonly sign: Sign;
  readonly bar?: Bar;
}

/** From the left: positions, lanes, the pressure and the code. */
class Chart {
  private readonly bars: readonly Bar[];
  private readonly lanes: readonly Lane[];
  private readonly hiddenLanes: number;
  private readonly columns: readonly number[];
  private readonly positionWidth: number;
  private readonly pressureColumn: number;
  private readonly pressureWidth: number;
  private readonly peak: number;
  private readonly isCramped: boolean;

  constructor(
    private readonly numbered: NumberedCode,
    private readonly target: Target,
    private readonly canvas: Canvas,
    private readonly subjects: Subjects,
  ) {
    this.bars = barsOf(numbered);
    this.peak = numbered.pressureAt(numbered.busiestRow);
    const pressureWidth = String(this.peak).length + 1;
    this.positionWidth = String(numbered.rows.at(-1)?.position).length + 1;
    const all = lanesOf(this.bars, target);
    const groups = new Set(all.map((lane) => lane.group)).size;
    const free = canvas.width - this.positionWidth - pressureWidth - 1 - groups;
    const most = Math.max(Math.floor(free * 0.6), 1);
    this.lanes = chooseLanes(all, most, ({ part }) => this.isTouched(part));
    this.hiddenLanes = all.length - this.lanes.length;

    const share = (room: number): number => Math.floor(room / Math.max(this.lanes.length, 1));
    const longestName = [...numbered.partsOf.keys()].reduce((longest, name) => Math.max(longest, name.length), 3);
    const wanted = Math.min(share(free - ROOM_FOR_CODE), longestName + 2, WIDEST_LANE);
    const laneWidth = Math.max(wanted, Math.min(share(most), 2));
    const nameWidth = ({ part }: Bar): number => Math.min(drawnWidth(part.value.name, canvas), WIDEST_LANE - 1);
    const spread = columnsOf(this.lanes, this.positionWidth, laneWidth, nameWidth);
    const isSpread = spread.end <= canvas.width * (1 - LEAST_FOR_CODE);
    const { columns, end } = isSpread ? spread : columnsOf(this.lanes, this.positionWidth, laneWidth, () => 0);
    this.columns = columns;
    this.pressureColumn = end;
    this.pressureWidth = canvas.width - end - pressureWidth < ROOM_FOR_INSTRUCTION ? 0 : pressureWidth;
    this.isCramped = canvas.width - end - pressureWidth < ROOM_FOR_MARKS;
  }

  /** The legend, and the lanes' names, staggered over as many rows as they need. */
  header(allocated: boolean): Line[] {
    const titles: { first: number; title: Segment }[] = [];
    const unplaced = allocated ? "constants" : this.lanes[0]?.group === "none" ? "values" : "waiting";
    for (const [index, { group, register, bars }] of this.lanes.entries()) {
      if (register === undefined && group === this.lanes[index - 1]?.group) continue;
      const text =
        register === undefined ? (group === "stack" ? group : unplaced) : this.target.registerNames[register];
      const style = locationStyle(bars[0].part.location, this.target) ?? "dim";
      titles.push({ first: this.columns[index], title: { text, style } });
    }
    if (!allocated) titles.push(...this.crowdedNames());
    const hidden = this.hiddenLanes > 0 ? ` (${this.hiddenLanes} more lanes)` : "";
    const headings = this.pressureWidth > 0 ? [`pressure, at most ${this.peak}${hidden}`, `live${hidden}`, "live"] : [];
    const heading = [...headings, hidden.trim(), `+${this.hiddenLanes}`].find(
      (text) => this.pressureColumn + text.length <= this.canvas.width,
    );
    if (heading) titles.push({ first: this.pressureColumn, title: styled("dim", heading) });
    const rows = packLanes(titles.map((each) => ({ ...each, last: each.first + each.title.text.length })));
    const sheet = new Sheet(this.canvas);
    for (const [y, row] of rows.entries()) for (const { first, title } of row) sheet.write(first, y, [title]);
    return [this.legend(), ...rows.map((_, y) => line(...sheet.row(y)))];
  }

  line(row: number): Line {
    const { numbered, canvas } = this;
    const codeRow = numbered.rows[row];
    const cells = this.lanes.map((lane) => this.cellOf(lane, row));
    const sheet = new Sheet(canvas);
    if (!codeRow.phi) {
      sheet.write(0, 0, [styled("dim", String(codeRow.position).padStart(this.positionWidth - 1))]);
    }
    const ended = this.drawTransition(sheet, row);
    for (const [index, cell] of cells.entries()) {
      if (cell?.sign === "live" && cell.bar === ended) continue;
      const next = cells.findIndex((other, at) => at > index && other !== null);
      const room = (this.columns[next] ?? this.pressureColumn - 1) - this.columns[index] - 1;
      if (cell) sheet.write(this.columns[index], 0, this.drawCell(cell, row, room));
    }
    const pressure = numbered.pressureAt(row);
    const count = this.pressureWidth > 0 ? `${pressure} `.padStart(this.pressureWidth) : "";
    const left = [...sheet.row(0, this.pressureColumn), styled(pressure === this.peak ? "strong" : "dim", count)];

    const code = numbered.codeAt(row);
    const room = canvas.width - widthOfAll(left, canvas);
    const text = this.isCramped ? withoutAllocatorNotes(code.text).trimStart() : code.text.replace(/^ /, "");
    const noteWidth = Math.max(room - drawnWidth(text, canvas), room >> 1);
    const note = room < ROOM_FOR_NOTES ? "" : clipped(this.noteAt(row), noteWidth, canvas);
    const shown = note === "" ? text : clipped(text, room - drawnWidth(note, canvas), canvas);
    return { ...tagsOf(code), segments: [...left, { text: shown, language: "asm" }, styled("comment", note)] };
  }

  /** The parameters start in one row, whose code may be cut short. Those with no room there are named above it. */
  private crowdedNames(): { first: number; title: Segment }[] {
    const isParameter = (lane?: Lane): boolean => lane?.group === "none" && lane.bars[0].first === this.bars[0].first;
    const names = this.lanes.flatMap((lane, index) => {
      const [first, { name: text }] = [this.columns[index], lane.bars[0].part.value];
      const isCrowded = isParameter(lane) && isParameter(this.lanes.at(index + 1));
      return isCrowded && this.columns[index + 1] - first <= text.length ? { first, title: { text } } : [];
    });
    return names.length <= MOST_NAMES_ABOVE ? names : [];
  }

  private legend(): Line {
    const shown = new Set<Sign | null>(["def", "use", ...this.bars.map((bar) => bar.transition)]);
    if (this.bars.some(({ part }) => part.ranges.length > 1)) shown.add("hole");
    if (this.lanes[0]?.group === "register") {
      shown.add("use+def");
      if (this.numbered.rows.some(({ instr }) => instr?.clobbers.length)) shown.add("clobber");
    }
    const signs = (Object.keys(SIGNS) as Sign[]).filter((sign) => shown.has(sign));
    const entries = signs.map((sign) => `${this.glyphOf(sign)} ${sign}`);
    return legend([...entries, ...(this.isCramped ? [] : this.marksInCode())], this.canvas)[0];
  }

  private marksInCode(): string[] {
    const isShown = (kind: string): boolean =>
      this.numbered.rows.some(({ instr }) => instr?.operands.some(({ constraint }) => constraint.kind === kind));
    return Object.entries(MARKS).flatMap(([kind, meaning]) => (isShown(kind) ? `:${kind} ${meaning}` : []));
  }

  private cellOf({ bars, register }: Lane, row: number): Cell | null {
    const codeRow = this.numbered.rows[row];
    const { position } = codeRow;
    const around = bars.filter(({ first, last }) => first <= row && row <= last);
    const live = around.filter(({ part }) => covers(part.ranges, position) || covers(part.ranges, position + 1));
    const bar = live.find(({ part }) => defines(codeRow, part)) ?? live.at(-1);
    if (!bar) {
      if (register !== undefined && codeRow.instr?.clobbers.includes(register)) return { sign: "clobber" };
      return around.length > 0 ? { sign: "hole", bar: around[0] } : null;
    }
    const isUsed = live.some(({ part }) => uses(codeRow, part));
    if (defines(codeRow, bar.part)) return { sign: isUsed ? "use+def" : "def", bar };
    if (bar.transition && bar.first === row) return { sign: bar.transition, bar };
    return { sign: isUsed ? "use" : "live", bar };
  }

  /** A bar is named where it starts and at each label, if there is `room`. */
  private drawCell({ sign, bar }: Cell, row: number, room: number): Segment[] {
    if (!bar) return [styled("dim", this.glyphOf(sign))];
    const { value, location } = bar.part;
    const style = sign === "hole" ? "dim" : locationStyle(location, this.target);
    const glyph = { text: this.glyphOf(sign), style, lit: this.isTouched(bar.part) };
    const starts = bar.first === row;
    const isAtLabel = this.numbered.rows[row].offset === 0 && sign !== "hole";
    const fits = drawnWidth(value.name, this.canvas) <= room;
    const named = starts ? fits || room > SHORTEST_NAME : isAtLabel && fits;
    return named ? [glyph, { text: clipped(value.name, room, this.canvas), style: starts ? style : "dim" }] : [glyph];
  }

  private transitionsAt(row: number): Bar[] {
    const starting = this.bars.slice(lastStarted(this.bars, row - 1) + 1, lastStarted(this.bars, row) + 1);
    return starting.filter((bar) => bar.transition);
  }

  /** Joins a value's old bar, which it returns, to its new one. Several such wires in one row would be unreadable. */
  private drawTransition(sheet: Sheet, row: number): Bar | null {
    const [bar, ...others] = this.transitionsAt(row);
    if (!bar?.before || others.length > 0 || bar.before.last < row - 1) return null;
    const [from, to] = [bar.before, bar].map((one) => this.lanes.findIndex((lane) => lane.bars.includes(one)));
    if (from < 0 || to < 0) return null;
    const pen = { style: locationStyle(bar.before.part.location, this.target) ?? "dim" };
    sheet.draw(pen, [this.columns[from], -1], [this.columns[from], 0], [this.columns[to], 0]);
    return bar.before;
  }

  /** Says in words which values change place here. */
  private noteAt(row: number): string {
    const notes = this.transitionsAt(row).flatMap(({ part: { value, location } }) =>
      location ? [`${value.name}→${showLocation(location, this.target)}`] : [],
    );
    return notes.length > 0 ? `  ; ${notes.join(" ")}` : "";
  }

  private glyphOf(sign: Sign): string {
    return SIGNS[sign][Number(this.canvas.ascii)];
  }

  private isTouched({ value }: LivePart): boolean {
    return this.subjects.values.has(value.name);
  }
}

export function defines({ phi, instr, position }: CodeRow, { value, ranges }: LivePart): boolean {
  if (phi) return phi.result === value;
  const isHeldAfter = covers(ranges, position + 1);
  return isHeldAfter && !!instr?.operands.some((operand) => operand.role === "def" && operand.value === value);
}

export function uses({ instr, position }: CodeRow, { value, ranges }: LivePart): boolean {
  const isHeldBefore = covers(ranges, position);
  return isHeldBefore && !!instr?.operands.some((operand) => operand.role === "use" && operand.value === value);
}
