// When a value is read next. Inside a loop that may be on the next trip, at a position that the scan has passed.
import type { Lifetime } from "../../intervals/interval.ts";
import type { Numbering } from "../../intervals/numbering.ts";
import { covers } from "../../intervals/ranges.ts";

export interface NextUse {
  /** For a use that is reached by going round a loop, the end of that loop. */
  readonly position: number;
  readonly distance: number;
  readonly needsRegister: boolean;
  readonly defines: boolean;
}

export function nextUseAlongLoops(numbering: Numbering, life: Lifetime, position: number): NextUse | null {
  const next = life.firstUseFrom(position);
  for (let loop = numbering.loopAt(position); loop; loop = loop.parent) {
    // A trip that takes no slow path goes back to the header before the slow paths start.
    const end = position < loop.slowPathsFrom ? loop.slowPathsFrom : loop.to;
    if (next && next.from < end) break;
    const first = life.firstUseFrom(loop.from);
    if (!first || first.from >= position || !covers(life.ranges, end - 1)) continue;
    if (first.defines && end === loop.slowPathsFrom) continue;
    const distance = end - position + first.from - loop.from;
    return { position: end - 1, distance, needsRegister: false, defines: false };
  }
  if (!next) return null;
  const needsRegister = life.needsRegisterAt(next.from);
  return { position: next.from, distance: next.from - position, needsRegister, defines: next.defines };
}
