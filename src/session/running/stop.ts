// A point at which a run rests, and all that is said and shown there. It does not depend on the way there.
import { noSubjects, type Subjects } from "../../../compiler/core/explanation.ts";
import { shortened } from "../../../compiler/core/words.ts";
import { showOperand } from "../../../compiler/ir/operand.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import type { Position, Storage, WatchedVariable } from "../../../runtime/debug/inspector.ts";
import type { PaneSource } from "../../../tui/model.ts";
import { backtraceView, outputView, type ValueRow, valuesView } from "../../../tui/views/runs/running.ts";
import { type Line, line, styled } from "../../../tui/views/view.ts";
import type { RunLimits } from "../../config.ts";
import { describeEnd, trapOf } from "../../running.ts";
import { instructionAt, narrateStep, phisPassed, touchedBy } from "./narration.ts";
import type { RunSnapshot } from "./snapshot.ts";

export type OwnPane = "values" | "registers" | "slots" | "backtrace" | "printed";

export class Stop {
  readonly position: Position | undefined;
  private readonly touched: ReadonlySet<string>;
  private readonly sourceLines: readonly string[];

  constructor(
    private readonly unit: Unit,
    /** One instruction earlier; null at the start and the end. */
    private readonly before: RunSnapshot | null,
    readonly now: RunSnapshot,
    /** What the call that is being debugged has returned. */
    private readonly result: string | null,
  ) {
    [this.position] = now.frames;
    this.touched = touchedBy(before, now, unit);
    this.sourceLines = unit.source.text.split("\n");
  }

  get subjects(): Subjects {
    const subjects = noSubjects();
    if (this.position?.node) subjects.nodes.add(this.position.node);
    if (this.position?.span.line) subjects.lines.add(this.position.span.line);
    return subjects;
  }

  get place(): string {
    if (!this.position) return "at the end";
    const { function: name, span } = this.position;
    return span.line > 0 ? `in ${name}, line ${span.line}` : `in ${name}`;
  }

  /** What has just happened. */
  past(limits: RunLimits): string {
    const { before, now, result, unit } = this;
    if (now.end?.kind === "exit" && result !== null) return `The call returned ${shortened(result, 200)}.`;
    if (now.end) return `The program ${describeEnd(now.end, limits)}.`;
    return before ? narrateStep(before, now, unit) : "";
  }

  /** What comes next. */
  ahead(): Line {
    const { position, now, unit } = this;
    if (!position) return line(styled("dim", ":back and :restart go back; :debug off leaves."));
    const source = this.sourceAt(position);
    return line(
      styled("dim", now.end ? "At " : "Next "),
      `\`${instructionAt(position, unit)}\``,
      styled("dim", source === "" ? "" : `, line ${position.span.line}: `),
      { text: shortened(source, 60), language: "xi" },
    );
  }

  data(): Record<string, unknown> {
    const { position, before, now, unit } = this;
    const { end } = now;
    const texts = (all: readonly (WatchedVariable | Storage)[]): object =>
      Object.fromEntries(all.map(({ name, text }) => [name, text]));
    return {
      function: position?.function ?? null,
      line: position?.span.line || null,
      block: position?.block?.label ?? null,
      instruction: position ? instructionAt(position, unit) : null,
      ran: before && instructionAt(before.frames[0], unit),
      depth: now.depth,
      values: texts([...now.values, ...now.globals]),
      registers: texts([...now.registers, ...now.slots]),
      changed: [...this.touched],
      phis: phisPassed(before, now).map(({ result, from, argument, text }) => ({
        result: result.name,
        from,
        argument: showOperand(argument),
        value: text,
      })),
      stdout: now.stdout,
      end: end?.kind ?? null,
      value: this.result,
      trap: end && trapOf(end),
      ...(end?.kind === "trap" && end.index !== undefined && { index: `${end.index}`, length: `${end.length}` }),
    };
  }

  pane(name: OwnPane): PaneSource {
    const { now } = this;
    const calls = now.frames.map((frame) => ({
      function: frame.function,
      line: frame.span.line,
      source: this.sourceAt(frame),
    }));
    const views: Record<OwnPane, PaneSource["view"]> = {
      values: (canvas) => valuesView("values", this.everything(), canvas),
      registers: (canvas) => valuesView("registers", { registers: this.places(now.registers) }, canvas),
      slots: (canvas) => valuesView("stack slots", { slots: this.places(now.slots) }, canvas),
      backtrace: (canvas) => backtraceView(calls, now.depth, canvas),
      printed: () => outputView(now.stdout),
    };
    return { name, view: views[name] };
  }

  /** The program's own variables come before the compiler's temporaries. */
  private everything(): Record<string, ValueRow[]> {
    const { values, globals, registers, slots } = this.now;
    const sorted = values.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
    const local = (isOwn: boolean): ValueRow[] =>
      sorted.filter(({ type }) => (type !== null) === isOwn).map((value) => this.reading(value, !value.newest));
    return {
      registers: this.places(registers.filter(({ holds }) => holds !== null)),
      slots: this.places(slots),
      variables: local(true),
      globals: globals.map((global) => this.reading(global, false)),
      temporaries: local(false),
    };
  }

  private places(all: readonly Storage[]): ValueRow[] {
    return all.map((place) => ({ ...this.reading(place, place.holds === null), holds: place.holds?.name ?? null }));
  }

  private reading({ name, text }: WatchedVariable | Storage, faded: boolean): ValueRow {
    return { name, value: text, changed: this.touched.has(name), faded };
  }

  private sourceAt({ span }: Position): string {
    return this.sourceLines[span.line - 1]?.trim() ?? "";
  }
}
