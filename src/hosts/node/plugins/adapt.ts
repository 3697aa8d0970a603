// Makes a row of the pass table from a plug-in, and contains whatever its code does wrong.
import { inspect } from "node:util";
import { createContext, Script } from "node:vm";
import { UserError } from "../../../../compiler/core/errors.ts";
import { present } from "../../../../compiler/core/invariant.ts";
import type { PassContext } from "../../../../compiler/core/pass.ts";
import type { AnyGuide, Walk } from "../../../../compiler/core/step.ts";
import { instrCount, instrsOf } from "../../../../compiler/ir/ir.ts";
import type { Pass, Unit } from "../../../../compiler/pipeline/unit.ts";
import { helpers, type PluginPass, type PluginStep } from "../../../plugin.ts";
import { CheckedEditor, checkShape } from "./checked-editor.ts";
import { blamed, contained, type PluginFile } from "./contain.ts";

const DEFAULT_KIND = "change";
const STEPS_FOR_ANY_FUNCTION = 5000;
const STEPS_PER_INSTRUCTION = 100;
const SECONDS_PER_STEP = 5;

export const NOT_ASYNC = "run may not be async: write it as a generator, `*run(edit) { … }`";

export function passOf(plugin: PluginPass, origin: PluginFile, secondsPerStep = SECONDS_PER_STEP): Pass {
  const { name, summary = `the plug-in ${origin.path}`, about = summary, events = {} } = plugin;
  const kinds = Object.keys(events).length > 0 ? Object.keys(events) : [DEFAULT_KIND];
  const sentence = ({ text }: PluginStep): string => text;
  const words = Object.fromEntries(kinds.map((kind) => [kind, sentence]));
  const pseudocode = plugin.pseudocode ?? kinds.map((kind) => `${kind} @${kind}`).join("\n");
  const guide: AnyGuide = { title: name, pseudocode, words, tally: events };
  const withTimeout = watchdog(secondsPerStep);
  const guarded = <R>(work: () => R): R => contained(origin, () => withTimeout(work));

  function* walk(edit: CheckedEditor): Walk {
    const most = STEPS_FOR_ANY_FUNCTION + STEPS_PER_INSTRUCTION * instrCount(edit.fn);
    const steps = guarded(() => iteratorOf(plugin.run(edit, helpers)));
    for (let count = 0; ; count++) {
      const next = guarded(() => steps.next());
      if (next.done) break;
      const event = eventOf(next.value, kinds[0]);
      if (count === most) throw new Error(`it has not ended after ${most} steps. The last was: ${event.text}`);
      if (!Object.hasOwn(words, event.kind)) words[event.kind] = sentence;
      yield { guide, event, state: undefined };
    }
    for (const instr of instrsOf(edit.fn)) checkShape(instr);
  }

  function* run(unit: Unit, context: PassContext): Walk {
    try {
      for (const fn of context.each(present(unit.ir, "IR").functions))
        yield* walk(new CheckedEditor(fn, context.journal));
    } catch (error) {
      throw error instanceof UserError ? error : blamed(error, origin);
    }
  }

  const independent = plugin.independentSteps === false ? {} : ({ independentSteps: true } as const);
  return { name, summary, about, from: "ir", to: "ir", optional: true, guides: [guide], run, ...independent };
}

/** Only the engine can stop a loop that never yields, and it does so only for a script. */
function watchdog(seconds: number): <R>(work: () => R) => R {
  const [script, context] = [new Script("work()"), createContext()];
  return (work) => {
    context.work = work;
    try {
      return script.runInContext(context, { timeout: seconds * 1000, displayErrors: false });
    } catch (error) {
      if ((error as NodeJS.ErrnoException | null)?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      throw new Error(`it ran for ${seconds} seconds without a step. Does one of its loops never end?`);
    }
  };
}

/** A `run` that is a plain function has no steps. */
function iteratorOf(returned: unknown): Iterator<unknown> {
  const result = Object(returned);
  if (result instanceof Promise) result.catch(() => {});
  if (result instanceof Promise || Symbol.asyncIterator in result) throw new Error(NOT_ASYNC);
  return (Symbol.iterator in result ? result : [])[Symbol.iterator]();
}

function eventOf(yielded: unknown, defaultKind: string): Required<PluginStep> {
  const { text, subjects = [], kind = defaultKind } = typeof yielded === "string" ? { text: yielded } : Object(yielded);
  if (typeof text !== "string" || typeof kind !== "string") {
    const found = inspect(yielded, { depth: 0, breakLength: Number.POSITIVE_INFINITY });
    throw new Error(`a step is a sentence, or { text, subjects, kind }, but it yielded ${found}`);
  }
  return { kind, text, subjects: [subjects].flat() };
}
