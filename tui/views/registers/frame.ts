// The stack frame, drawn as a stack: high addresses at the top, and the stack pointer at the bottom.
import { layOutFrame } from "../../../compiler/back/frame/frame.ts";
import type { Subjects } from "../../../compiler/core/explanation.ts";
import { present } from "../../../compiler/core/invariant.ts";
import { entryFor } from "../../../compiler/core/maps.ts";
import { drain } from "../../../compiler/core/step.ts";
import { WORD_BYTES } from "../../../compiler/ir/module.ts";
import type { Value } from "../../../compiler/ir/operand.ts";
import type { LivePart } from "../../../compiler/machine/allocation.ts";
import { MachineEditor } from "../../../compiler/machine/editor.ts";
import type { FrameArea, FrameLayout, MachineFunction, MachineOperand } from "../../../compiler/machine/ir.ts";
import { showLocation } from "../../../compiler/machine/print.ts";
import type { Effect, Term } from "../../../compiler/machine/target/meaning.ts";
import { bytesPushedByCall, type Target } from "../../../compiler/machine/target/target.ts";
import { clipped, drawnWidth, HERE, remark, spaces, widest } from "../draw/text.ts";
import { type Canvas, findRow, type Line, line, type Style, styled, type View } from "../view.ts";
import { isAllocated } from "./positions.ts";

type Kind = FrameArea | "slots" | "return address" | "saved" | "padding" | "shadow";

interface Cell {
  readonly kind: Kind;
  readonly offset: number;
  readonly bytes: number;
  readonly name: string;
  readonly values: readonly string[];
}

const KINDS: Readonly<Record<Kind, { readonly style: Style; readonly purpose: string }>> = {
  incoming: { style: "accent", purpose: "arguments that did not fit in registers" },
  "return address": { style: "keyword", purpose: "pushed by the call" },
  saved: { style: "good", purpose: "restored before returning" },
  padding: { style: "dim", purpose: "keeps the stack aligned" },
  slots: { style: "warning", purpose: "spilled values" },
  results: { style: "accent", purpose: "where callees leave further results" },
  outgoing: { style: "accent", purpose: "further arguments for callees" },
  shadow: { style: "dim", purpose: "left free for the callee" },
};

export function frameView(fn: MachineFunction, target: Target, canvas: Canvas, subjects: Subjects): View {
  const contents = contentsOf(fn, target);
  const slots = [...contents.keys()].filter((key) => key.startsWith("stack:")).length;
  const words = { ...fn.words, slots: Math.max(fn.words.slots, slots) };
  const frame = fn.frame ?? predictedFrame({ ...fn, words }, target);
  const cells = cellsOf(frame, words, contents, target).sort((a, b) => b.offset - a.offset);
  const pointer = target.registerNames[target.stackPointer];
  const caveat = isAllocated(fn) ? "as it will be laid out" : "so far: registers are not allocated yet";
  const header = remark(`${frame.size} bytes${fn.frame ? "" : `, ${caveat}`}`, canvas);
  const lines = [...header, ...drawStack(cells, frame.size, pointer, canvas, subjects)];
  return {
    title: "frame",
    lines,
    anchor: findRow(lines, ({ segments }) => segments.includes(HERE)),
    data: () => ({ size: frame.size, final: fn.frame !== null, cells }),
  };
}

/** What the frame pass would make of this copy of a function. */
function predictedFrame(copy: MachineFunction, target: Target): FrameLayout {
  drain(layOutFrame(new MachineEditor(copy, target)));
  return present(copy.frame, "frame");
}

/** The values that each word holds at some time, by the word's name in the code. */
function contentsOf(fn: MachineFunction, target: Target): Map<string, Set<string>> {
  const contents = new Map<string, Set<string>>();
  const add = (word: string, { name }: Value): unknown => entryFor(contents, word, () => new Set()).add(name);
  const addSpilled = ({ location, value }: LivePart | MachineOperand): unknown =>
    location?.kind === "slot" && add(showLocation(location, target), value);
  for (const instr of fn.blocks.flatMap((block) => block.instrs)) {
    for (const operand of instr.operands) addSpilled(operand);
    if (!instr.args.some((arg) => arg.kind === "frame")) continue;
    for (const [word, operand] of target.meaning(instr).map(copiedBy)) {
      if (word?.kind === "frame" && operand?.kind === "operand") {
        add(`${word.area}#${word.index}`, instr.operands[operand.index].value);
      }
    }
  }
  if (!isAllocated(fn)) for (const part of fn.intervals?.parts ?? []) addSpilled(part);
  return contents;
}

/** For a plain load or store: its address, and what it is copied to or from. */
function copiedBy(effect: Effect): [address?: Term, other?: Term] {
  if (effect.kind === "store") return [effect.address, effect.value];
  return effect.kind === "set" && effect.value.kind === "load" ? [effect.value.address, effect.place] : [];
}

function cellsOf(
  { size, offsets, saved }: FrameLayout,
  words: MachineFunction["words"],
  contents: ReadonlyMap<string, ReadonlySet<string>>,
  target: Target,
): Cell[] {
  const cells: Cell[] = [];
  const add = (kind: Kind, offset: number, bytes: number, name: string = kind): void => {
    if (bytes > 0) cells.push({ kind, offset, bytes, name, values: [...(contents.get(name) ?? [])] });
  };
  for (const area of ["incoming", "slots", "results", "outgoing"] as const) {
    for (let index = 0; index < words[area]; index++) {
      const name = area === "slots" ? `stack:${index}` : `${area}#${index}`;
      add(area, offsets[area] + index * WORD_BYTES, WORD_BYTES, name);
    }
  }
  for (const { register, offset } of saved) {
    const name = target.registerNames[register];
    add("saved", offset, WORD_BYTES, register === target.linkRegister ? `return address (${name})` : `saved ${name}`);
  }
  const pushed = bytesPushedByCall(target);
  const slotsEnd = offsets.slots + words.slots * WORD_BYTES;
  add("shadow", size, offsets.incoming - size, "shadow space");
  add("return address", size - pushed, pushed);
  add("padding", slotsEnd, Math.min(size - pushed, ...saved.map(({ offset }) => offset)) - slotsEnd);
  add("shadow", 0, offsets.outgoing, "shadow space");
  return cells;
}

function detailOf({ values, bytes }: Cell): string {
  return bytes === WORD_BYTES ? values.join(" ") : `${bytes} bytes`;
}

const CALLER = "caller's frame";
const WIDEST_CELL = 40;

/** Needs the cells from the top down. A double line separates the caller's frame from this one. */
function drawStack(cells: readonly Cell[], size: number, pointer: string, canvas: Canvas, subjects: Subjects): Line[] {
  const offsetWidth = Math.max(`+${cells[0]?.offset ?? 0}`.length, pointer.length);
  const wanted = widest([CALLER, ...cells.map((cell) => `${cell.name}  ${detailOf(cell)}`.trimEnd())], canvas);
  const inner = Math.max(Math.min(wanted, WIDEST_CELL, canvas.width - offsetWidth - 7), 4);
  const margin = spaces(offsetWidth + 1);
  const rule = ([left, across, right]: string): Line =>
    line(styled("dim", margin + left + across.repeat(inner + 2) + right));

  function cellLine(cell: Cell, startsGroup: boolean): Line {
    const name = clipped(cell.name, inner, canvas);
    const room = inner - drawnWidth(name, canvas);
    const detail = room > 3 ? clipped(detailOf(cell), room - 1, canvas) : "";
    const { style, purpose } = KINDS[cell.kind];
    const fits = offsetWidth + inner + 8 + purpose.length <= canvas.width;
    return line(
      styled("dim", `${`+${cell.offset}`.padStart(offsetWidth)} │ `),
      styled(style, name),
      spaces(room - drawnWidth(detail, canvas)) + detail,
      styled("dim", " │"),
      cell.values.some((value) => subjects.values.has(value)) ? HERE : "  ",
      styled("comment", startsGroup && fits ? ` ${purpose}` : ""),
    );
  }
  const section = (part: readonly Cell[]): Line[] =>
    part.flatMap((cell, index) => {
      const startsGroup = cell.kind !== part[index - 1]?.kind;
      return [...(startsGroup && index > 0 ? [rule("├─┤")] : []), cellLine(cell, startsGroup)];
    });
  const callers = section(cells.filter(({ offset }) => offset >= size));
  return [
    line(styled("dim", `${margin}┆ ${CALLER.slice(0, inner).padEnd(inner)} ┆`)),
    ...(callers.length > 0 ? [rule("├─┤"), ...callers] : []),
    ...(size > 0 ? [rule("╞═╡"), ...section(cells.filter(({ offset }) => offset < size))] : []),
    line(styled("accent", `${pointer.padStart(offsetWidth)}▸`), styled("dim", `╰${"─".repeat(inner + 2)}╯`)),
  ];
}
