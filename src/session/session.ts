// The state of one debugging session. Commands change it, and the screen shows it.
import { UserError } from "../../compiler/errors.ts";
import type { Source } from "../../compiler/syntax/source.ts";
import type { Canvas } from "../../tui/views/view.ts";
import { type Config, pipelineFor } from "../config.ts";
import type { Breakpoint } from "./breakpoints.ts";
import { Debuggee } from "./debuggee.ts";
import type { Companion, Detour } from "./modes.ts";
import type { Work } from "./work.ts";

export class Session {
  debuggee: Debuggee | null = null;
  /** The file that `:reload` reads. */
  path: string | null = null;
  breakpoints: Breakpoint[] = [];
  detour: Detour | null = null;
  companion: Companion | null = null;
  /** The standard input and the arguments of every run. */
  input: Uint8Array = new Uint8Array();
  args: readonly string[] = [];
  /** What an empty line repeats. */
  lastMovement: string | null = null;
  /** The lines so far of some Xi that needs more of them. */
  unfinished: string | null = null;
  /** Whoever shows the session keeps this up to date. */
  canvas: Canvas = { width: 100, ascii: false };
  private breakpointCount = 0;

  constructor(public config: Config) {}

  get prompt(): string {
    return this.unfinished === null ? "xi›" : "  …";
  }

  /** For commands that need a program. */
  get loaded(): Debuggee {
    if (!this.debuggee) throw new UserError("no program is loaded. Try :load examples/gcd.xi");
    return this.debuggee;
  }

  /** Starts on another program. If it does not compile, nothing changes. */
  async open(source: Source, work: Work): Promise<void> {
    this.debuggee = await Debuggee.load(pipelineFor(source, this.config), work);
    this.detour = null;
  }

  /** Compiles again with a new text or new settings, and keeps the place. If that fails, nothing changes. */
  async recompile(changes: { source?: Source; config?: Config }, work: Work): Promise<void> {
    const { source = this.debuggee?.timeline.pipeline.source, config = this.config } = changes;
    if (source) {
      const debuggee = await Debuggee.load(pipelineFor(source, config), work);
      if (this.debuggee) await debuggee.takePlaceOf(this.debuggee, work);
      this.debuggee = debuggee;
      this.detour = null;
    }
    this.config = config;
  }

  addBreakpoint(wanted: Omit<Breakpoint, "id">): Breakpoint {
    const same = this.breakpoints.find(
      ({ on, name, fn }) => on === wanted.on && name === wanted.name && fn === wanted.fn,
    );
    if (same) return same;
    const breakpoint = { id: ++this.breakpointCount, ...wanted };
    this.breakpoints.push(breakpoint);
    return breakpoint;
  }
}
