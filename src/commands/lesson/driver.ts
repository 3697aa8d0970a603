// The debugger, as a lesson drives it.
import { resolve } from "node:path";
import { UserError } from "../../../compiler/core/errors.ts";
import { present } from "../../../compiler/core/invariant.ts";
import { CompileError, type Source } from "../../../compiler/core/source.ts";
import type { Step, Walk } from "../../../compiler/core/step.ts";
import { namesOf } from "../../../compiler/core/words.ts";
import { CompilerFault } from "../../../compiler/pipeline/pipeline.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import type { ForbiddenLine, SessionDriver } from "../../../lessons/driver.ts";
import { splitFirstWord } from "../../../lessons/lesson.ts";
import { InterruptedError } from "../../../runtime/errors.ts";
import { plainText } from "../../../tui/views/view.ts";
import { type Config, withOptions } from "../../config.ts";
import { EXIT } from "../../failure.ts";
import { AnalysisMode } from "../../session/analysis-mode.ts";
import { evaluate } from "../../session/evaluate.ts";
import type { Replay } from "../../session/replay.ts";
import type { Result } from "../../session/reply.ts";
import type { Session } from "../../session/session.ts";
import { transcriptOf } from "../../session/transcript.ts";
import type { Work } from "../../session/work.ts";
import { shippedPlugin } from "../../shipped.ts";
import { execute } from "../execute.ts";
import { loadFile } from "../load.ts";
import { pathIn } from "../paths.ts";
import { commandNamed } from "../table.ts";
import { baselineFor } from "./baseline.ts";

/** A lesson may come from anyone, so it writes no file and starts no program; and it neither ends the session nor plays itself. */
const FORBIDDEN = ["export", "filter", "quit", "lesson", "answer", "hint", "skip", "practice", "homework"];

function firstOf(functions: readonly string[]): string | null {
  return functions.find((name) => name !== "main") ?? functions.at(0) ?? null;
}

/** A pass that rejects the program has told why in a step, before it throws. */
function* stepsLeftIn(replay: Replay): Walk {
  try {
    yield* replay.rest();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
  }
}

interface Mark {
  readonly place: readonly unknown[];
  readonly chapter: string;
  readonly path: string | null;
  readonly fn: string | undefined;
  readonly config: Config;
}

export class LessonDriver implements SessionDriver {
  /** That of the command being carried out. */
  work: Work = {};
  /** The answer of the last command that was run to be shown. */
  shown: Result | null = null;
  private readonly baseline: Config;
  private marked: Mark | null = null;
  private counterexample: Source | null = null;

  /** `:load` finds files in `folder`. */
  constructor(
    readonly session: Session,
    private readonly folder: string,
  ) {
    this.baseline = baselineFor(session.config);
  }

  get fn(): string {
    return this.session.mode?.fn ?? this.session.loaded.focus;
  }

  get unit(): Unit {
    return this.session.mode?.unit ?? this.session.loaded.moment.unit;
  }

  get pass(): string {
    const { timeline, lastFinished } = this.session.loaded;
    return timeline.stages[Math.min(lastFinished + 1, timeline.lastStage)].name;
  }

  get passes(): string[] {
    const { stages, firstCodeIndex } = this.session.loaded.timeline.pipeline;
    return namesOf(stages.slice(firstCodeIndex));
  }

  get isInAnalysis(): boolean {
    return this.session.mode !== null;
  }

  setting(key: string): string {
    return this.session.loaded.timeline.pipeline.setting(key);
  }

  async after(pass: string): Promise<Unit> {
    const { timeline } = this.session.loaded;
    return timeline.reach(timeline.pipeline.indexOf(pass), this.work);
  }

  async stepsOf(pass: string): Promise<Iterable<Step>> {
    return stepsLeftIn(await this.replay(pass));
  }

  async stepsAhead(): Promise<Iterable<Step>> {
    const { mode, loaded } = this.session;
    if (mode instanceof AnalysisMode) return mode.ahead();
    if (mode || loaded.lastFinished === loaded.timeline.lastStage) return [];
    const taken = loaded.moment.phase === "during" ? loaded.point.step : 0;
    return stepsLeftIn((await this.replay(this.pass)).advanceTo(taken));
  }

  async dataOf(command: string, on?: "source"): Promise<unknown> {
    const before = this.session.snapshot();
    try {
      if (on) await this.execute(`:goto ${this.passes[0]}`);
      if (!command.startsWith(":")) return (await evaluate(this.session, command, this.work, true)).data;
      return transcriptOf(this.session, await this.execute(command)).data();
    } finally {
      // Some commands, such as :bisect, go to what they find.
      this.session.restore(before);
    }
  }

  reset(): void {
    this.session.reset(this.baseline);
  }

  open(source: Source): Promise<void> {
    return this.session.open(source, this.work);
  }

  async run(command: string, show = false): Promise<void> {
    const result = await this.execute(command);
    if (show) this.shown = result;
  }

  clearOutput(): void {
    this.shown = null;
  }

  mark(): void {
    const { path, config, debuggee } = this.session;
    this.marked = { place: this.place, chapter: this.chapter, path, fn: debuggee?.focus, config };
  }

  get hasMoved(): boolean {
    return this.place.some((part, index) => part !== this.marked?.place[index]);
  }

  /** It is in another pass or program, which the page's panes may not suit. */
  get isElsewhere(): boolean {
    return this.chapter !== this.marked?.chapter;
  }

  get plantedBug(): string | undefined {
    return this.marked?.config.options.settings.bug;
  }

  get offered(): string | null {
    const { typed, debuggee, path } = this.session;
    const functions = debuggee?.functions ?? [];
    const last = typed.definitions.findLast(({ name }) => functions.includes(name));
    if (last || path === this.marked?.path) return last?.name ?? null;
    return firstOf(functions);
  }

  async submit(text: string): Promise<readonly string[]> {
    const { session, work } = this;
    const isFile = text !== "" && !text.includes("{");
    if (isFile) await loadFile(session, pathIn(this.session, text), work);
    else if (text !== "") await evaluate(session, text, work, true);
    const fn = isFile ? firstOf(session.loaded.functions) : this.offered;
    if (fn === null) throw new UserError("type a function of your own first, or name its file: :answer FILE");
    // The function may have no caller, and must not be removed or specialized for that.
    await session.recompile({ config: withOptions(this.marked?.config ?? this.baseline, { roots: null }) }, work);
    await session.loaded.focusOn(fn, work);
    const { definitions } = session.typed;
    // Of what was typed, earlier entries are earlier attempts.
    const typed = namesOf(definitions.filter(({ entry }) => entry === definitions.at(-1)?.entry));
    return [
      fn,
      ...session.loaded.functions.filter((name) => name !== fn && (typed.length === 0 || typed.includes(name))),
    ];
  }

  async plugIn(file: string): Promise<{ pass: string; fault: string | null }> {
    const { session, work } = this;
    const before = session.snapshot();
    const pass = await this.loadPass(file).catch((error) => {
      session.restore(before);
      throw error;
    });
    const stage = session.loaded.timeline.pipeline.indexOf(pass);
    await session.loaded.goToEndOf(stage - 1, work);
    try {
      await session.loaded.goToEndOf(stage, work);
      return { pass, fault: null };
    } catch (error) {
      if (error instanceof CompilerFault) return { pass, fault: error.message };
      throw error;
    }
  }

  private async loadPass(file: string): Promise<string> {
    const { path, config, fn } = present(this.marked, "mark of the page");
    this.session.reset(config);
    await this.carryOut(`:load ${path}`);
    await this.carryOut(`:fn ${fn}`);
    const { data } = await this.carryOut(`:plugin ${file}`);
    const [{ name, kind }] = (data as { plugins: { name: string; kind: string }[] }).plugins;
    if (kind !== "pass") throw new UserError(`${name} is an analysis, and the task asks for a pass`);
    return name;
  }

  async tryPass(pass: string, forbidden: readonly ForbiddenLine[]): Promise<string | null> {
    const { tryPass } = await import("./try-pass.ts");
    const failure = await tryPass(this.session, pass, forbidden, this.work);
    if (failure !== null) this.counterexample = this.session.file;
    return failure;
  }

  /** The program is a generated one, on which the student's pass went wrong. */
  get showsCounterexample(): boolean {
    return this.counterexample !== null && this.counterexample === this.session.file;
  }

  examplePlugin(name: string): string {
    return shippedPlugin(this.session.host.files, name);
  }

  private get place(): readonly unknown[] {
    const { debuggee, mode, config, input, args, breakpoints } = this.session;
    const position = [debuggee?.focus, debuggee?.point.stage, debuggee?.point.step, mode, mode?.progress];
    return [debuggee, ...position, config, input, args, breakpoints.map(({ id }) => id).join()];
  }

  private get chapter(): string {
    const { debuggee, mode, path } = this.session;
    return `${path} ${debuggee?.moment.stage.name} ${mode !== null}`;
  }

  private async replay(pass: string): Promise<Replay> {
    const { timeline, focus } = this.session.loaded;
    const stage = timeline.pipeline.indexOf(pass);
    await timeline.reachFor(stage - 1, focus, this.work);
    return timeline.replay(stage, focus);
  }

  /** Programs come from the lesson's folder. A plug-in is JavaScript, so it comes only from our own examples. */
  private withPath(name: string, argument: string): string | null {
    if (name === "plugin") return `:plugin ${shippedPlugin(this.session.host.files, argument)}`;
    return name === "load" && argument !== "" ? `:load ${resolve(this.folder, pathIn(this.session, argument))}` : null;
  }

  private async execute(command: string): Promise<Result> {
    const [word, argument] = splitFirstWord(command.slice(1));
    const { name } = commandNamed(word);
    if (FORBIDDEN.includes(name)) throw new UserError(`a lesson cannot use :${name}`);
    return this.carryOut(this.withPath(name, argument) ?? command);
  }

  private async carryOut(command: string): Promise<Result> {
    const result = await execute(this.session, command, this.work);
    if (result.status === EXIT.interrupted) throw new InterruptedError();
    if (result.ok) return result;
    const [first = `${command} failed`] = (result.message ?? []).map(plainText);
    throw new UserError(first.replace(/^(plug-in )?error: /, ""));
  }
}
