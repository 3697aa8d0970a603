// Which figures the exported page has beside a pass: those that the pass makes or changes.
import { noSubjects } from "../../../compiler/core/explanation.ts";
import { present } from "../../../compiler/core/invariant.ts";
import { namesOf } from "../../../compiler/core/words.ts";
import { named } from "../../../compiler/ir/lazy-module.ts";
import { problemIn } from "../../../compiler/languages/problem.ts";
import { graphNamed } from "../../../compiler/pipeline/code.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import type { PassFigure } from "../../../tui/export/page-data.ts";
import { GRAPHS } from "./graphs.ts";

/** The figures that show what a pass is for. They are there even if it leaves the edges alone. */
const MAIN_FIGURES: ReadonlyMap<string, readonly string[]> = new Map([
  ["dominators", ["dom"]],
  ["ssa", ["cfg"]],
  ["intervals", ["intervals"]],
  ["regalloc", ["intervals", "interference"]],
]);

function edgesIn(unit: Unit, fn: string): string | undefined {
  return graphNamed(unit, fn)
    ?.blocks.map(({ label, succs }) => `${label} ${namesOf(succs)}`)
    .sort()
    .join("\n");
}

export function figuresAfter(pass: string, before: Unit, after: Unit, fn: string): PassFigure[] {
  const [was, now] = [edgesIn(before, fn), edgesIn(after, fn)];
  const [hasIntervals, isBooks] = [
    Boolean(named(after.machine, fn)?.intervals),
    Boolean(problemIn(after)?.interference),
  ];
  const hasGraph = now !== undefined;
  const exists: Readonly<Record<string, boolean>> = {
    cfg: hasGraph,
    dom: hasGraph,
    interference: hasIntervals || isBooks,
    intervals: hasIntervals,
  };
  const main = [...(was === undefined ? ["cfg", "interference"] : []), ...(MAIN_FIGURES.get(pass) ?? [])];
  const others = [...(was !== now ? ["cfg", "dom"] : []), ...(pass === "intervals" ? ["interference"] : [])];
  return GRAPHS.filter(({ name }) => exists[name] && [...main, ...others].includes(name)).map(
    ({ name, title, figure }) => ({
      name,
      title,
      isMain: main.includes(name),
      make: () => present(figure(after, fn, noSubjects()), title),
    }),
  );
}
