// A program of the user's own as a pass: it reads a program in Bril's JSON, and writes another.
import { present } from "../../../core/invariant.ts";
import type { PassOver } from "../../../core/pass.ts";
import { guided, type Steps } from "../../../core/step.ts";
import type { OwnForms } from "../../own-form.ts";
import { formOf } from "../../problem.ts";
import { type BrilFunction, type BrilItem, brilInstrsOf } from "../bril.ts";
import { BrilForm } from "../form.ts";
import { brilJson, brilText, showBrilItem } from "../print.ts";
import { abridgedLines, filterOutput } from "./output.ts";
import { filterGuide } from "./pass.explain.ts";
import type { FilterRun, FilterRunner } from "./run.ts";

export const FILTER = "filter";

/** A command, with its last answer, so that stepping back and forth does not run it again. */
export class Filter {
  private last: { readonly input: string; readonly run: FilterRun } | null = null;

  constructor(readonly command: string) {}

  async start(input: string, runner: FilterRunner, signal?: AbortSignal): Promise<FilterRun> {
    if (this.last?.input === input) return this.last.run;
    const run = await runner(this.command, input, signal);
    this.last = { input, run };
    return run;
  }
}

export type FilterEvent =
  | { kind: "ran"; command: string; stderr: readonly string[]; warnings: readonly string[] }
  | { kind: "changed"; fn: string; removed: BrilItem[]; added: BrilItem[] }
  | { kind: "new-function"; fn: string };

/** Those of `fn` for which `other` has none that reads the same. */
function instrsMissingFrom(other: BrilFunction, fn: BrilFunction): BrilItem[] {
  const left = new Map<string, number>();
  const count = (item: BrilItem, change: number): number => {
    const text = showBrilItem(item);
    return left.set(text, (left.get(text) ?? 0) + change).get(text) ?? 0;
  };
  for (const instr of brilInstrsOf(other)) count(instr, 1);
  return brilInstrsOf(fn).filter((instr) => count(instr, -1) < 0);
}

function* changesTo(old: BrilFunction | undefined, fn: BrilFunction): Steps<FilterEvent> {
  if (!old) yield { kind: "new-function", fn: fn.name };
  else if (brilText([old]) !== brilText([fn]))
    yield { kind: "changed", fn: fn.name, removed: instrsMissingFrom(fn, old), added: instrsMissingFrom(old, fn) };
}

/** `stage` is its name in the pipeline. It belongs to one compilation, whose result it keeps. */
export function filterPass(filter: Filter, stage: string, runner: FilterRunner): PassOver<OwnForms> {
  const { command } = filter;
  let result: { readonly form: BrilForm; readonly ran: FilterEvent } | null = null;
  return {
    name: FILTER,
    summary: `run ${command}`,
    about: "A filter is a pass of your own, in any language. It reads a program in Bril's JSON, and writes another.",
    from: "own",
    to: "own",
    interprocedural: true,
    guides: [filterGuide],
    async prepare(unit, signal) {
      const before = formOf(unit, BrilForm);
      const run = await filter.start(brilJson(before.program), runner, signal);
      const { program, warnings } = filterOutput(stage, command, before.program, run);
      result = {
        form: before.with(program),
        ran: { kind: "ran", command, stderr: abridgedLines(run.stderr), warnings },
      };
    },
    *run(unit, context) {
      const [before, { form, ran }] = [formOf(unit, BrilForm), present(result, "output of the filter")];
      unit.own = form;
      yield { guide: filterGuide, event: ran, state: undefined };
      for (const { name } of context.each(form.headers))
        yield* guided(filterGuide, changesTo(before.functions.get(name), present(form.functions.get(name), name)));
    },
  };
}
