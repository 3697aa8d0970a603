// The register file and the spill slots at one instruction; then where each value lives, over its whole lifetime.
import { covers } from "../../../compiler/back/regalloc/intervals/ranges.ts";
import type { Subjects } from "../../../compiler/core/explanation.ts";
import { namesOf } from "../../../compiler/core/words.ts";
import type { LivePart } from "../../../compiler/machine/allocation.ts";
import type { Location, MachineFunction } from "../../../compiler/machine/ir.ts";
import { showLocation } from "../../../compiler/machine/print.ts";
import type { Target } from "../../../compiler/machine/target/target.ts";
import { clipped, emptyView, fitted, HERE, remark, tagsOf, widest } from "../draw/text.ts";
import {
  type Canvas,
  concatLines,
  findRow,
  type Line,
  type Lines,
  lazyLines,
  line,
  type Segment,
  styled,
  type View,
} from "../view.ts";
import { isAllocated, locationStyle, NO_INTERVALS, NumberedCode } from "./positions.ts";

/** What a register or a slot holds as an instruction starts, and as it ends. */
interface Contents {
  readonly location: Location;
  readonly name: string;
  readonly before: string | null;
  readonly after: string | null;
  readonly clobbered: boolean;
}

export function regsView(
  fn: MachineFunction,
  target: Target,
  canvas: Canvas,
  subjects: Subjects,
  position?: number,
): View {
  if (!fn.intervals) return emptyView("registers", NO_INTERVALS, canvas, { position: null, locations: [] });
  const numbered = new NumberedCode(fn, fn.intervals, target);
  const chosen = position === undefined ? numbered.rowTouchedBy(subjects) : numbered.firstRowAt(position);
  const row = chosen ?? numbered.busiestRow;
  const at = numbered.rows[row].position;
  const live = numbered.parts.filter(({ ranges }) => covers(ranges, at) || covers(ranges, at + 1));
  const contents = contentsAt(numbered, row, live, target);

  const reason =
    chosen === undefined ? "the highest pressure" : position === undefined ? "the current place" : "as asked";
  const code = numbered.codeAt(row);
  const header: Line[] = [
    ...remark(`At ${at} in ${code.block}, ${reason}: ${numbered.pressureAt(row)} live`, canvas),
    { ...tagsOf(code), segments: [{ text: clipped(code.text.trim(), canvas.width, canvas), language: "asm" }] },
  ];
  const unplaced = [...new Set(live.filter(({ location }) => location === null).map(({ value }) => value.name))];
  const why = isAllocated(fn) ? "Loaded again when needed" : "Without a place yet";
  const top = [
    ...header,
    ...drawRegisterFile(contents, target, canvas, subjects),
    ...(unplaced.length > 0 ? remark(`${why}: ${unplaced.join(" ")}`, canvas) : []),
    line(),
    line(styled("strong", "Where each value lives")),
  ];
  return {
    title: "registers",
    lines: concatLines([top, drawLifetimes(numbered, target, canvas, subjects)]),
    headerLines: header.length,
    anchor: findRow(top, ({ segments }) => segments.includes(HERE)),
    data: () => ({
      position: at,
      locations: contents.map(({ name, before, after, clobbered }) => ({ name, before, after, clobbered })),
      unplaced,
    }),
  };
}

function contentsAt(numbered: NumberedCode, row: number, live: readonly LivePart[], target: Target): Contents[] {
  const { position, instr } = numbered.rows[row];
  const fixedUses = new Map(
    instr?.operands.flatMap(({ role, constraint, value }) =>
      role === "use" && constraint.kind === "fixed" ? [[target.registerNames[constraint.register], value.name]] : [],
    ),
  );
  const slots = new Set(live.flatMap(({ location }) => (location?.kind === "slot" ? [location.slot] : [])));
  const locations = [
    ...target.allocatable.map((register): Location => ({ kind: "register", register })),
    ...[...slots].sort((a, b) => a - b).map((slot): Location => ({ kind: "slot", slot })),
  ];
  return locations.map((location) => {
    const name = showLocation(location, target);
    const here = live.filter((part) => part.location && showLocation(part.location, target) === name);
    const heldAt = (moment: number): string | null =>
      here.find(({ ranges }) => covers(ranges, moment))?.value.name ?? null;
    const clobbered = location.kind === "register" && !!instr?.clobbers.includes(location.register);
    // A value that lives on elsewhere is copied to the register that the instruction wants it in.
    const before = fixedUses.get(name) ?? heldAt(position);
    return { location, name, before, after: heldAt(position + 1), clobbered };
  });
}

function showContents({ before, after, clobbered }: Contents): string {
  const left = after ?? (clobbered ? "×" : "·");
  return before === after ? left : `${before ?? "·"} → ${left}`;
}

function drawRegisterFile(contents: readonly Contents[], target: Target, canvas: Canvas, subjects: Subjects): Line[] {
  const nameWidth = widest(namesOf(contents), canvas);
  const inner = Math.min(Math.max(widest(contents.map(showContents), canvas), 7), canvas.width - nameWidth - 7);
  const border = (left: string, right: string): Line =>
    line(styled("dim", `${" ".repeat(nameWidth)} ${left}${"─".repeat(Math.max(inner, 0) + 2)}${right}`));
  const room = canvas.width - nameWidth - inner - 7;
  const roles = contents.map(({ location }) => rolesOf(location, target));
  const hasRoomForFull = roles.every(({ full }) => full.length < room);

  const rows = contents.flatMap((each, index) => {
    const { location, name, before, after } = each;
    const style = locationStyle(location, target);
    const touched = [before, after].some((value) => value !== null && subjects.values.has(value));
    const role = hasRoomForFull ? roles[index].full : roles[index].brief;
    const shown = line(
      { text: name.padStart(nameWidth), style },
      styled("dim", " │ "),
      { text: fitted(showContents(each), inner, canvas), style: (before ?? after) ? style : "dim" },
      styled("dim", " │"),
      touched ? HERE : "  ",
      styled("dim", role.length < room ? ` ${role}` : ""),
    );
    return location.kind === contents[index - 1]?.location.kind || index === 0 ? [shown] : [border("├", "┤"), shown];
  });
  const key = contents.some(({ clobbered }) => clobbered) ? remark("× clobbered", canvas) : [];
  return [border("╭", "╮"), ...rows, border("╰", "╯"), ...key];
}

function rolesOf(location: Location, { convention, linkRegister }: Target): { full: string; brief: string } {
  if (location.kind !== "register") return { full: "", brief: "" };
  const { register } = location;
  if (convention.calleeSaved.includes(register)) return { full: "callee-saved", brief: "saved" };
  const argument = convention.argumentRegisters.indexOf(register) + 1;
  const result = convention.resultRegisters.indexOf(register) + 1;
  const roles = [
    ...(argument > 0 ? [{ full: `argument ${argument}`, brief: `arg${argument}` }] : []),
    ...(result > 0 ? [{ full: `result ${result}`, brief: `res${result}` }] : []),
    ...(register === linkRegister ? [{ full: "return address", brief: "link" }] : []),
  ];
  const full = ["caller-saved", ...roles.map((role) => role.full)].join(", ");
  return { full, brief: roles.map((role) => role.brief).join(" ") };
}

/** In columns: `sum.2  rax 4-12  stack:0 12-30`. A long lifetime goes on in the next row. */
function drawLifetimes(numbered: NumberedCode, target: Target, canvas: Canvas, subjects: Subjects): Lines {
  const nameWidth = Math.min(widest(numbered.partsOf.keys(), canvas), canvas.width >> 1);
  const partWidth = "  stack:0 -".length + 2 * String(numbered.rows.at(-1)?.position).length;
  const perRow = Math.max(Math.floor((canvas.width - nameWidth) / partWidth), 1);
  const rows: { parts: readonly LivePart[]; from: number }[] = [];
  for (const parts of numbered.partsOf.values()) {
    for (let from = 0; from < parts.length; from += perRow) rows.push({ parts, from });
  }
  return lazyLines(rows.length, (row) => {
    const { parts, from } = rows[row];
    const { name } = parts[0].value;
    const cells = parts.slice(from, from + perRow).flatMap(({ location, ranges }, index, all): Segment[] => {
      const place = `  ${location ? showLocation(location, target) : "none"}`;
      const span = ` ${ranges[0].from}-${ranges[ranges.length - 1].to}`;
      const width = index < all.length - 1 ? partWidth - place.length : 0;
      return [{ text: place, style: locationStyle(location, target) }, styled("dim", span.padEnd(width))];
    });
    const lit = from === 0 && subjects.values.has(name);
    return line({ text: fitted(from === 0 ? name : "", nameWidth, canvas), lit }, ...cells);
  });
}
