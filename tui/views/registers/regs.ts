// The register file and the spill slots at one instruction; then where each value lives, over its whole life.

import { covers } from "../../../compiler/back/regalloc/intervals/ranges.ts";
import type { Subjects } from "../../../compiler/core/explanation.ts";
import type { LivePart } from "../../../compiler/machine/allocation.ts";
import type { Location, MachineFunction, Register } from "../../../compiler/machine/ir.ts";
import { showLocation } from "../../../compiler/machine/print.ts";
import type { Target } from "../../../compiler/machine/target/target.ts";
import { clipped, fitted, HERE, paragraph, tagsOf, widest } from "../draw/text.ts";
import { type Canvas, type Line, type Lines, lazyLines, line, type Segment, styled, type View } from "../view.ts";
import { isAllocated, NO_INTERVALS, NumberedCode } from "./positions.ts";
import { locationStyle } from "./register-style.ts";

/** What a register or a slot holds as an instruction starts, and as it ends. */
interface Holding {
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
  if (!fn.intervals) {
    return {
      title: "registers",
      lines: paragraph(NO_INTERVALS, canvas),
      data: () => ({ position: null, locations: [] }),
    };
  }
  const timeline = new NumberedCode(fn, fn.intervals, target);
  const chosen = position === undefined ? timeline.rowTouchedBy(subjects) : timeline.firstRowAt(position);
  const row = chosen ?? timeline.busiestRow;
  const at = timeline.rows[row].position;
  const live = timeline.parts.filter(({ ranges }) => covers(ranges, at) || covers(ranges, at + 1));
  const holdings = holdingsAt(timeline, row, live, target);

  const reason =
    chosen === undefined ? "the highest pressure" : position === undefined ? "the current place" : "as asked";
  const code = timeline.codeAt(row);
  const header: Line[] = [
    ...paragraph(`At ${at} in ${code.block}, ${reason}: ${timeline.pressureAt(row)} live`, canvas),
    { ...tagsOf(code), segments: [{ text: clipped(code.text.trim(), canvas.width, canvas), language: "asm" }] },
  ];
  const unplaced = [...new Set(live.filter(({ location }) => location === null).map(({ value }) => value.name))];
  const why = isAllocated(fn) ? "Loaded again when needed" : "Without a place yet";
  const top = [
    ...header,
    ...drawFile(holdings, target, canvas, subjects),
    ...(unplaced.length > 0 ? paragraph(`${why}: ${unplaced.join(" ")}`, canvas) : []),
    line(),
    line(styled("strong", "Where each value lives")),
  ];
  const lives = drawLives(timeline, target, canvas, subjects);
  const touched = top.findIndex(({ segments }) => segments.includes(HERE));
  return {
    title: "registers",
    lines: lazyLines(top.length + lives.length, (index) => lives.at(index - top.length) ?? top[index]),
    headerLines: header.length,
    anchor: touched < 0 ? undefined : touched,
    data: () => ({
      position: at,
      locations: holdings.map(({ name, before, after, clobbered }) => ({ name, before, after, clobbered })),
      unplaced,
    }),
  };
}

function holdingsAt(timeline: NumberedCode, row: number, live: readonly LivePart[], target: Target): Holding[] {
  const { position, instr } = timeline.rows[row];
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

function contentsOf({ before, after, clobbered }: Holding): string {
  const left = after ?? (clobbered ? "×" : "·");
  return before === after ? left : `${before ?? "·"} → ${left}`;
}

function drawFile(holdings: readonly Holding[], target: Target, canvas: Canvas, subjects: Subjects): Line[] {
  const nameWidth = widest(
    holdings.map(({ name }) => name),
    canvas,
  );
  const inner = Math.min(Math.max(widest(holdings.map(contentsOf), canvas), 7), canvas.width - nameWidth - 7);
  const border = (left: string, right: string): Line =>
    line(styled("dim", `${" ".repeat(nameWidth)} ${left}${"─".repeat(Math.max(inner, 0) + 2)}${right}`));
  const room = canvas.width - nameWidth - inner - 7;
  const roles = holdings.map(({ location }) =>
    location.kind === "register" ? rolesOf(location.register, target) : ["", ""],
  );
  const length =
    widest(
      roles.map(([long]) => long),
      canvas,
    ) < room
      ? 0
      : 1;

  const rows = holdings.flatMap((holding, index) => {
    const { location, name, before, after } = holding;
    const style = locationStyle(location, target);
    const touched = [before, after].some((value) => value !== null && subjects.values.has(value));
    const shown = line(
      { text: name.padStart(nameWidth), style },
      styled("dim", " │ "),
      { text: fitted(contentsOf(holding), inner, canvas), style: (before ?? after) ? style : "dim" },
      styled("dim", " │"),
      touched ? HERE : "  ",
      styled("dim", roles[index][length].length < room ? ` ${roles[index][length]}` : ""),
    );
    return location.kind === holdings[index - 1]?.location.kind || index === 0 ? [shown] : [border("├", "┤"), shown];
  });
  const key = holdings.some(({ clobbered }) => clobbered) ? paragraph("× clobbered", canvas) : [];
  return [border("╭", "╮"), ...rows, border("╰", "╯"), ...key];
}

/** In full, and in brief. */
function rolesOf(register: Register, { convention, linkRegister }: Target): [string, string] {
  if (convention.calleeSaved.includes(register)) return ["callee-saved", "saved"];
  const argument = convention.argumentRegisters.indexOf(register) + 1;
  const result = convention.resultRegisters.indexOf(register) + 1;
  const roles = [
    ...(argument > 0 ? [[`argument ${argument}`, `arg${argument}`]] : []),
    ...(result > 0 ? [[`result ${result}`, `res${result}`]] : []),
    ...(register === linkRegister ? [["return address", "link"]] : []),
  ];
  return [["caller-saved", ...roles.map(([long]) => long)].join(", "), roles.map(([, brief]) => brief).join(" ")];
}

/** In columns: `sum.2  rax 4-12  stack:0 12-30`. A long life goes on in the next row. */
function drawLives(timeline: NumberedCode, target: Target, canvas: Canvas, subjects: Subjects): Lines {
  const nameWidth = Math.min(widest(timeline.partsOf.keys(), canvas), canvas.width >> 1);
  const partWidth = "  stack:0 -".length + 2 * String(timeline.rows.at(-1)?.position).length;
  const perRow = Math.max(Math.floor((canvas.width - nameWidth) / partWidth), 1);
  const rows: { parts: readonly LivePart[]; from: number }[] = [];
  for (const parts of timeline.partsOf.values()) {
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
