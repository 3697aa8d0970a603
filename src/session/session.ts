// The state of one debugging session. Commands change it, and the screen shows it.
import { UserError } from "../../compiler/core/errors.ts";
import { CompileError, type Source } from "../../compiler/core/source.ts";
import { Filter } from "../../compiler/languages/bril/filter/pass.ts";
import type { Options } from "../../compiler/pipeline/options.ts";
import type { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import type { Canvas } from "../../tui/views/view.ts";
import { type Config, pipelineFor, withOptions } from "../config.ts";
import type { Host } from "../host.ts";
import type { Breakpoint } from "./breakpoints.ts";
import { Debuggee } from "./debuggee.ts";
import type { ActiveLesson, StepMode } from "./modes.ts";
import { Composition, NOTHING_TYPED, type Typed } from "./prompt/definitions.ts";
import { EMPTY_MEMORY, type PromptMemory } from "./prompt/memory.ts";
import type { ProgramBreakpoint } from "./running/breakpoints.ts";
import type { Point } from "./timeline.ts";
import type { Work } from "./work.ts";

interface Changes {
  readonly source?: Source;
  readonly config?: Config;
  readonly typed?: Typed;
  /** The text that has just added to `typed`. */
  readonly entry?: Source;
}

/** A textbook problem that is typed at the prompt. */
interface Draft {
  readonly source: Source;
  /** Every line goes to it, until the next command. */
  readonly isOpen: boolean;
  /** Why it does not read yet. */
  readonly waiting: CompileError | null;
}

/** A debuggee, and the texts that it was made of. */
interface Opened extends Pick<Session, "file" | "typed"> {
  readonly debuggee: Debuggee;
}

/** A session's program, settings and place. It leaves out a lesson, and what concerns only the showing, such as `mouse`. */
export interface SessionSnapshot {
  readonly state: Pick<Session, (typeof SAVED_FIELDS)[number]>;
  /** Where the debuggee stood, since that moves on. */
  readonly place: { readonly point: Point; readonly focus: string } | null;
}

/** Each is replaced and never changed in place, so a snapshot can share it. */
const SAVED_FIELDS = [
  "config",
  "opened",
  "path",
  "file",
  "typed",
  "memory",
  "debuggee",
  "rejected",
  "mode",
  "breakpoints",
  "programBreakpoints",
  "breakpointCount",
  "input",
  "args",
  "lastMovement",
  "unfinished",
  "draft",
  "strayLines",
] as const;

export class Session {
  debuggee: Debuggee | null = null;
  /** The file that has just failed to load. */
  rejected: Opened | null = null;
  /** The options before and after an example made its own settings. */
  opened: { readonly before: Options; readonly after: Options } | null = null;
  /** The file that `:reload` reads. */
  path: string | null = null;
  breakpoints: readonly Breakpoint[] = [];
  /** Where `:debug` stops. They share their numbers with the compiler's. */
  programBreakpoints: readonly ProgramBreakpoint[] = [];
  /** The definitions and the values that come from the prompt. */
  typed: Typed = NOTHING_TYPED;
  memory: PromptMemory = EMPTY_MEMORY;
  mode: StepMode | null = null;
  lesson: ActiveLesson | null = null;
  /** The standard input and the arguments of every run. */
  input: Uint8Array = new Uint8Array();
  args: readonly string[] = [];
  /** What an empty line repeats. */
  lastMovement: string | null = null;
  /** The lines so far of some Xi that needs more of them. */
  unfinished: string | null = null;
  draft: Draft | null = null;
  /** The last lines, if they failed as Xi and may be the start of three-address code. */
  strayLines = "";
  /** Whoever shows the session keeps this up to date. */
  canvas: Canvas = { width: 100, ascii: false };
  /** The program as it was read, without what was typed. */
  file: Source | null = null;
  /** Its answers go to a terminal, rather than to a file or another program. */
  isWatched = false;
  breakpointCount = 0;
  /** How many of the student's choices a new text or new settings have dropped, until that is told. */
  lostChoices = 0;

  constructor(
    readonly host: Host,
    public config: Config,
  ) {}

  get prompt(): string {
    return this.unfinished === null && !this.draft?.isOpen ? "xi›" : "  …";
  }

  /** Those that the user has given, or else those that the file suggests. */
  get runArguments(): readonly string[] {
    return this.args.length > 0 ? this.args : (this.debuggee?.loadedUnit.own?.usualArguments ?? []);
  }

  /** For commands that need something to step through. */
  get loaded(): Debuggee {
    if (this.debuggee) return this.debuggee;
    const advice = this.path === null ? "Try :load examples/gcd.xi" : `Put ${this.path} right, and :reload`;
    throw new UserError(`no program is loaded. ${advice}`);
  }

  /** For commands that need code. */
  get program(): Debuggee {
    return this.loaded.asProgram();
  }

  pipelineFor(source: Source, config: Config = this.config): Pipeline {
    return pipelineFor(source, config, this.host);
  }

  snapshot(): SessionSnapshot {
    const { debuggee } = this;
    const state = Object.fromEntries(SAVED_FIELDS.map((field) => [field, this[field]])) as SessionSnapshot["state"];
    return { state, place: debuggee && { point: debuggee.point, focus: debuggee.focus } };
  }

  restore({ state, place }: SessionSnapshot): void {
    const { mouse } = this.config;
    Object.assign(this, state);
    if (mouse !== this.config.mouse) this.config = { ...this.config, mouse };
    if (place) this.loaded.returnTo(place.point, place.focus);
  }

  /** No program and no breakpoints, under these settings. */
  reset(config: Config): void {
    this.restore(new Session(this.host, config).snapshot());
  }

  /** Starts afresh on another file. If it does not compile, that is thrown, and a good program stays. */
  async open(source: Source, work: Work, wanted: Config = this.config): Promise<void> {
    const config = withFiltersAfresh(withoutOverrides(wanted));
    const debuggee = await Debuggee.load(this.pipelineFor(source, config), work);
    if (debuggee.error) {
      this.reject({ debuggee, file: source, typed: NOTHING_TYPED });
      throw debuggee.error;
    }
    this.adopt({ debuggee, file: source, typed: NOTHING_TYPED });
    this.configure(config);
    this.rejected = null;
    this.draft = null;
    this.memory = EMPTY_MEMORY;
  }

  adopt({ debuggee, file, typed }: Opened): void {
    if (file?.path !== this.file?.path) this.programBreakpoints = [];
    Object.assign(this, { debuggee, file, typed, mode: null, path: file?.path ?? this.path });
  }

  private reject(rejected: Opened): void {
    this.rejected = rejected;
    if (!this.debuggee || this.debuggee.error) this.adopt(rejected);
  }

  /** Compiles again with a new text or new settings, and keeps the place. If that fails, a good program stays. */
  async recompile(changes: Changes, work: Work): Promise<void> {
    const wasRejected = Boolean(this.debuggee?.error);
    // What is typed stands alone while the file has an error.
    const kept = wasRejected && changes.entry ? null : this.file;
    const { source: file = kept, typed = this.typed, entry = null } = changes;
    const isSameText = file?.text === this.file?.text && typed === this.typed;
    const wanted = changes.config ?? (changes.source ? withFiltersAfresh(this.config) : this.config);
    const config = isSameText ? wanted : withoutOverrides(wanted);
    if (file || typed.definitions.length > 0) {
      const composition = await this.compose(file, typed, config, work);
      const pipeline = this.pipelineFor(composition.source, withTypedAsRoots(typed, config, this.debuggee));
      const debuggee = await Debuggee.load(pipeline, work, this.debuggee).catch((error: unknown) => {
        throw error instanceof CompileError ? composition.blame(error, entry) : error;
      });
      if (debuggee.error && changes.source) this.reject({ debuggee, file, typed });
      const keepsItsError = wasRejected && !changes.source && !entry;
      if (debuggee.error && !keepsItsError) throw composition.blame(debuggee.error, entry);
      if (this.debuggee) await debuggee.takePlaceOf(this.debuggee, work);
      if (changes.source || wasRejected) this.rejected = debuggee.error && { debuggee, file, typed };
      this.debuggee = debuggee;
      this.mode = null;
    }
    if (changes.source) this.draft = null;
    this.file = file;
    this.configure(config);
    this.typed = typed;
  }

  private configure(config: Config): void {
    if (config.options.overrides.length === 0) this.lostChoices += this.config.options.overrides.length;
    this.config = config;
  }

  /** Joining needs the file's syntax tree. If it has none, the file alone is what `:error` steps through. */
  private async compose(file: Source | null, typed: Typed, config: Config, work: Work): Promise<Composition> {
    try {
      return new Composition(file, typed, config.options.settings.dialect);
    } catch (error) {
      const debuggee =
        file && error instanceof CompileError && (await Debuggee.load(this.pipelineFor(file, config), work));
      if (debuggee instanceof Debuggee && debuggee.error) this.reject({ debuggee, file, typed });
      throw error;
    }
  }

  addProgramBreakpoint(wanted: Omit<ProgramBreakpoint, "id">): ProgramBreakpoint {
    const same = this.programBreakpoints.find(({ on, name }) => on === wanted.on && name === wanted.name);
    if (same) return same;
    const breakpoint = { id: ++this.breakpointCount, ...wanted };
    this.programBreakpoints = [...this.programBreakpoints, breakpoint];
    return breakpoint;
  }

  addBreakpoint(wanted: Omit<Breakpoint, "id">): Breakpoint {
    const same = this.breakpoints.find(
      ({ on, name, fn }) => on === wanted.on && name === wanted.name && fn === wanted.fn,
    );
    if (same) return same;
    const breakpoint = { id: ++this.breakpointCount, ...wanted };
    this.breakpoints = [...this.breakpoints, breakpoint];
    return breakpoint;
  }
}

/** Whoever reads the file again may have edited a filter too. */
function withFiltersAfresh(config: Config): Config {
  const { filters, overrides } = config.options;
  return filters.length > 0
    ? withOptions(config, { filters: filters.map(({ command }) => new Filter(command)), overrides })
    : config;
}

function withoutOverrides(config: Config): Config {
  return config.options.overrides.length > 0 ? withOptions(config, { overrides: [] }) : config;
}

/** A function that was just typed has no caller yet, and must not be removed for that. */
function withTypedAsRoots({ definitions }: Typed, config: Config, before: Debuggee | null): Config {
  const { roots, overrides } = config.options;
  const names = definitions.map(({ name }) => name);
  const isProgram = roots?.some((root) => names.includes(root) || before?.functions.includes(root));
  return roots && isProgram ? withOptions(config, { roots: [...roots, ...names], overrides }) : config;
}
