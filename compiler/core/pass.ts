// What a pass says of itself, and what it is given when it runs.
import { type ChoiceListener, Chooser, type Override } from "./chooser.ts";
import { type Inquirer, type Inquiry, inquiryOf, type Reason, type Reasons } from "./inquiry.ts";
import type { Journal } from "./journal.ts";
import { once } from "./once.ts";
import type { InterfaceFinder, Span } from "./source.ts";
import type { AnyGuide, Event, Step } from "./step.ts";

/** Something that `--set KEY=VALUE` chooses. */
export interface Choice {
  readonly key: string;
  /** Each value, with a few words on it. The first is the default. */
  readonly values: Readonly<Record<string, string>>;
  /** The default at -O2, if that differs. */
  readonly fastest?: string;
  /** The default at -O0, if that differs. */
  readonly unoptimized?: string;
  /** The default if the user has asked for the pass by name, if that differs. */
  readonly named?: string;
  /** The default under a bug that only one value commits, by the name of the bug. */
  readonly underBug?: Readonly<Record<string, string>>;
}

export type Settings = (key: string) => string;

export type Form = "source" | "tokens" | "ast" | "checked" | "own" | "tree" | "ir" | "machine" | "assembly";

/** The options that a pass may read, besides the settings. */
export interface PassOptions {
  /** No bounds checks. */
  readonly unsafe: boolean;
  /** No other file will call into this one, so only these functions are exported. Null: all are. */
  readonly roots: readonly string[] | null;
  /** Run the verifier after every pass. */
  readonly verify: boolean;
  /** What a student has chosen in place of the register allocator. */
  readonly overrides: readonly Override[];
  readonly findInterface: InterfaceFinder;
  /** Called before each pass and each function. It throws if memory is about to run out. */
  readonly checkRoom: () => void;
}

/** `Forms` is the part of a unit that the pass knows of. */
export interface PassOver<Forms> {
  readonly name: string;
  /** A few words for lists. */
  readonly summary: string;
  /** Two or three sentences for `:doc`. */
  readonly about: string;
  readonly paper?: string;
  readonly from: Form;
  readonly to: Form;
  /** Can be left out. The pass table says at which levels it runs, and where. */
  readonly optional?: true;
  /** What it looks at: the answer of `:why not` about anything that it never considers. */
  readonly scope?: Reason;
  readonly choices?: readonly Choice[];
  /** Classic mistakes that `--set bug=NAME` makes this pass commit, each with a few words on it. */
  readonly bugs?: Readonly<Record<string, string>>;
  /** Under other settings, the pass is not in the pipeline. */
  readonly when?: (setting: Settings) => boolean;
  /** It changes several functions at once, so the debugger cannot run it on just the one in focus. */
  readonly interprocedural?: true;
  /** Each step leaves code that means the same, so `:bisect` need not allow for a rewrite that is half done. */
  readonly independentSteps?: true;
  /** It shows by itself the first part of the next pass's work. That pass does not need it, so a build skips it. */
  readonly preview?: true;
  /** Its steps come from a `Recorder`, and change no code. The debugger asks for them a function at a time. */
  readonly recorded?: true;
  /** Every guide that its steps may have. */
  readonly guides: readonly AnyGuide[];
  /** Waits for what it needs from outside the compiler. It is called once, with the unit that `run` will get. */
  readonly prepare?: (unit: Forms, signal?: AbortSignal) => Promise<void>;
  readonly run: (unit: Forms, context: PassContext) => Iterable<Step>;
}

export type Runner<Forms> = Pick<PassOver<Forms>, "from" | "to" | "run">;

/** Gathers facts from the module as it was before the pass. */
export type FactSource = <Module, Facts>(gather: (module: Module) => Facts) => Facts;

export class PassContext {
  /** The function being worked on, to which steps and faults belong. */
  current: string | null = null;
  /** Those that a recorded pass has come to. A program with an error has no other list of them. */
  readonly functionsMet: { readonly name: string; readonly span: Span }[] = [];
  inquirer: Inquirer | null = null;
  choiceListener: ChoiceListener | null = null;
  /** Set by the debugger, which gives a pass only the function to work on. */
  factSource: FactSource | null = null;

  constructor(
    readonly options: PassOptions,
    readonly setting: Settings,
    readonly journal: Journal | null = null,
    /** The debugger's shortcut: if set, the other functions are left as they are. */
    private readonly only: string | null = null,
    private readonly isWatched = true,
  ) {}

  /** Whether anyone looks at the steps in a function or, for null, outside all functions. */
  watches(fn: string | null): boolean {
    return this.isWatched && (fn === null || this.only === null || fn === this.only);
  }

  /** The functions to work on, one after the other. What is done to one may not depend on what was done to another. */
  *each<F extends { readonly name: string }>(functions: readonly F[]): Generator<F> {
    for (const fn of functions) {
      if (this.only !== null && fn.name !== this.only) continue;
      this.current = fn.name;
      this.options.checkRoom();
      yield fn;
    }
  }

  /** The one way in which a pass may learn of other functions. It must ask before it changes any. */
  factsAbout<Module, Facts>(module: Module, gather: (module: Module) => Facts): Facts {
    return this.factSource ? this.factSource(gather) : gather(module);
  }

  /** For facts that may never be needed. Only the debugger can wait, since it keeps the code from before the pass. */
  whenNeeded<Facts extends object>(gather: () => Facts): () => Facts {
    const facts = once(gather);
    if (!this.factSource) facts();
    return facts;
  }

  /** Null unless `:why not` is asking. */
  inquiry<Refusal extends Event>(reasons: Reasons<Refusal>): Inquiry<Refusal> | null {
    return this.inquirer && inquiryOf(this.inquirer, reasons);
  }

  /** For the function being worked on. Null unless a student has made a choice in it, or is about to. */
  chooser(): Chooser | null {
    const { current, choiceListener } = this;
    const overrides = this.options.overrides.filter(({ fn }) => fn === current);
    return overrides.length > 0 || choiceListener ? new Chooser(current, overrides, choiceListener) : null;
  }

  hasBug(name: string): boolean {
    return this.setting("bug") === name;
  }
}

/** For a pass that makes its form in one go, with no steps. */
export function atOnce<Forms, To extends Form & keyof Forms>(
  from: Form,
  to: To,
  make: (unit: Forms, options: PassOptions) => Forms[To],
): Runner<Forms> & { readonly guides: [] } {
  function run(unit: Forms, { options }: PassContext): Step[] {
    unit[to] = make(unit, options);
    return [];
  }
  return { from, to, guides: [], run };
}
