// Where a run under `:debug` stops. The engine knows only lines, so a function stands for its first line.
import { entryFor } from "../../../compiler/core/maps.ts";
import { named } from "../../../compiler/ir/lazy-module.ts";
import { codeOf } from "../../../compiler/pipeline/code.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import type { Debugger } from "../../../runtime/debug/debugger.ts";

export interface ProgramBreakpoint {
  readonly id: number;
  readonly on: "line" | "function";
  /** A line's number, or a function's name. */
  readonly name: string;
}

export function describeProgramBreakpoint({ on, name }: ProgramBreakpoint): string {
  return `the running program ${on === "line" ? `at line ${name}` : `on entering ${name}`}`;
}

interface Opening {
  readonly line: number | null;
  /** Its first instruction is in the entry block, which runs once in each call. */
  readonly inEntryBlock: boolean;
}

export class BreakpointPlaces {
  private readonly openings = new Map<string, Opening>();

  constructor(
    private readonly unit: Unit,
    private readonly run: Debugger,
  ) {}

  /** The line on which the breakpoint takes effect in this code, or null if there is none. */
  lineOf({ on, name }: ProgramBreakpoint): number | null {
    if (on === "function") return this.openingOf(name).line;
    const own = this.run.lines.find((line) => line >= Number(name));
    // A run of one call may lack whole functions, and their breakpoints must not slide into the next.
    return own !== undefined && own <= this.lastLineAround(Number(name)) ? own : null;
  }

  /** The breakpoint that the run is at. There is none where a loop has come back to a function's first line. */
  async hitAmong(breakpoints: readonly ProgramBreakpoint[]): Promise<ProgramBreakpoint | null> {
    const here = this.run.inspector.position()?.span.line;
    for (const breakpoint of breakpoints.filter((each) => this.lineOf(each) === here)) {
      if (breakpoint.on === "line" || (await this.hasJustEntered(breakpoint.name))) return breakpoint;
    }
    return null;
  }

  private openingOf(name: string): Opening {
    return entryFor(this.openings, name, () => {
      const { unit, run } = this;
      const code = codeOf(unit, name);
      const lines = code?.lines ?? [];
      // An `entry` only names the parameters; it does not run.
      const first = lines.find(
        ({ node }) => node && run.lines.includes(node.span.line) && !("opcode" in node && node.opcode === "entry"),
      );
      const inEntryBlock = code?.form !== "tree" && first?.block === lines.find(({ block }) => block)?.block;
      if (first?.node) return { line: first.node.span.line, inEntryBlock };
      // The function is gone, but its code may live on where it was inlined.
      const start = named(unit.tree, name)?.span.line;
      const line = start === undefined ? null : this.lineOf({ id: 0, on: "line", name: String(start) });
      return { line, inEntryBlock: false };
    });
  }

  /** Of the function that the line is in, or comes just before. */
  private lastLineAround(line: number): number {
    const { ast, source } = this.unit;
    for (const { kind, span } of ast?.definitions ?? []) {
      const last = span.line + source.text.slice(span.start, span.end).split("\n").length - 1;
      if (kind === "function" && last >= line) return last;
    }
    return Number.POSITIVE_INFINITY;
  }

  private async hasJustEntered(name: string): Promise<boolean> {
    const { run } = this;
    const position = run.inspector.position();
    if (position?.function !== name) return true;
    if (this.openingOf(name).inEntryBlock) return position.block?.preds.length === 0;
    const [now, depth] = [run.time, run.inspector.depth()];
    let isFresh = true;
    while (isFresh && run.time > 0) {
      await run.back();
      const earlier = run.inspector.position();
      if (run.inspector.depth() < depth || (run.inspector.depth() === depth && earlier?.function !== name)) break;
      isFresh = run.inspector.depth() === depth && earlier?.span.line === 0;
    }
    await run.goTo(now);
    return isFresh;
  }
}
