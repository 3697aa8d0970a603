// What a pass has read besides the code that it works on. Its results hold for as long as all of that stays the same.
import type { Journal } from "../../../compiler/core/journal.ts";
import { PassContext, type PassOptions } from "../../../compiler/core/pass.ts";
import type { Pipeline } from "../../../compiler/pipeline/pipeline.ts";
import type { Pass } from "../../../compiler/pipeline/unit.ts";
import type { CodeVersion } from "./snapshots.ts";

/** All that there is for one stage to read. */
export interface StageInputs {
  readonly pipeline: Pipeline;
  readonly pass: Pass;
  /** The whole program before the stage. */
  readonly program: CodeVersion;
  /** A part of the module before the stage, as text. */
  declarations(part: ModulePart): string;
}

export type ModulePart = "externs" | "data" | "classes";

interface Read {
  readonly ask: (inputs: StageInputs) => unknown;
  readonly answer: unknown;
  /** The answer follows from the program before the stage. */
  readonly isOfProgram: boolean;
}

/** The functions that ask are made outside all methods, so that they hold on to no compilation. */
const ASK = {
  pass: ({ pass }: StageInputs) => pass,
  program: ({ program }: StageInputs) => program,
  setting: (key: string) => (inputs: StageInputs) => inputs.pipeline.setting(key),
  part: (part: ModulePart) => (inputs: StageInputs) => inputs.declarations(part),
  option: (name: keyof PassOptions) => (inputs: StageInputs) => JSON.stringify(inputs.pipeline.options[name]),
  file: (name: string) => (inputs: StageInputs) => JSON.stringify(inputs.pipeline.options.findInterface(name)),
} as const;

export class Reads {
  private readonly reads = new Map<string, Read>();

  /** Whether each would give the same again. With `isSameProgram`, those of the program are not tried. */
  holdFor(inputs: StageInputs, isSameProgram = false): boolean {
    return [...this.reads.values()].every(
      ({ ask, answer, isOfProgram }) => (isOfProgram && isSameProgram) || ask(inputs) === answer,
    );
  }

  include(other: Reads): void {
    for (const [name, read] of other.reads) this.reads.set(name, read);
  }

  noteProgram(inputs: StageInputs): void {
    this.note("program", ASK.program, inputs, true);
  }

  notePart(part: ModulePart, inputs: StageInputs): void {
    this.note(part, ASK.part(part), inputs, true);
  }

  /** A context that notes here whatever a pass reads of it. */
  contextFor(inputs: StageInputs, journal: Journal | null, only: string | null, isWatched: boolean): PassContext {
    const { options, setting } = inputs.pipeline;
    const option = <Name extends keyof PassOptions>(name: Name): PassOptions[Name] => {
      this.note(name, ASK.option(name), inputs);
      return options[name];
    };
    this.note("pass", ASK.pass, inputs);
    const noting: PassOptions = {
      verify: option("verify"),
      checkRoom: options.checkRoom,
      get unsafe() {
        return option("unsafe");
      },
      get roots() {
        return option("roots");
      },
      get overrides() {
        return option("overrides");
      },
      findInterface: (name) => {
        this.note(`interface ${name}`, ASK.file(name), inputs);
        return options.findInterface(name);
      },
    };
    const notingSetting = (key: string): string => {
      this.note(`setting ${key}`, ASK.setting(key), inputs);
      return setting(key);
    };
    return new PassContext(noting, notingSetting, journal, only, isWatched);
  }

  private note(name: string, ask: Read["ask"], inputs: StageInputs, isOfProgram = false): void {
    if (!this.reads.has(name)) this.reads.set(name, { ask, answer: ask(inputs), isOfProgram });
  }
}
