// φ placement (Cytron, Ferrante, Rosen, Wegman and Zadeck; semi-pruned after Briggs, Cooper, Harvey and Simpson).
// Needs dominance frontiers and liveness. Ensures a φ wherever two definitions of a variable meet, unless the flavour
// finds it needless. The φs still read and write the variable itself: `rename.ts` comes next.
import type { Liveness } from "../analysis/dataflow/liveness.ts";
import { expose, type Steps } from "../core/step.ts";
import type { Frontiers } from "../graph/frontiers.ts";
import type { Editor } from "../ir/editor.ts";
import type { Block, Phi } from "../ir/ir.ts";
import type { Value } from "../ir/operand.ts";
import type { Definitions } from "./variables.ts";

export type Flavour = "pruned" | "semi-pruned" | "minimal";

export type PlacementEvent =
  | { kind: "variable"; variable: Value; blocks: Block[] }
  | { kind: "block-local"; variable: Value }
  | { kind: "no-frontier"; variable: Value; from: Block }
  | { kind: "phi"; variable: Value; join: Block; from: Block; phi: Phi; iterated: boolean }
  | { kind: "has-phi"; variable: Value; join: Block; from: Block }
  | { kind: "pruned"; variable: Value; join: Block; from: Block };

export interface PlacementState {
  readonly worklist: readonly Block[];
  readonly hasPhi: ReadonlySet<Block>;
  readonly frontiers: Frontiers<Block>;
}

export function* placePhis(
  edit: Editor,
  definitions: Definitions,
  frontiers: Frontiers<Block>,
  live: Liveness,
  flavour: Flavour,
): Steps<PlacementEvent, PlacementState> {
  for (const [variable, { blocks, span }] of definitions) {
    const worklist = [...blocks];
    const hasPhi = new Set<Block>();
    yield expose({ worklist, hasPhi, frontiers });
    if (flavour === "semi-pruned" && !live.crossesBlocks(variable)) {
      yield { kind: "block-local", variable };
      continue;
    }
    yield { kind: "variable", variable, blocks: [...blocks] };

    for (let from = worklist.shift(); from; from = worklist.shift()) {
      const frontier = frontiers.get(from) ?? new Set();
      if (frontier.size === 0) yield { kind: "no-frontier", variable, from };
      for (const join of frontier) {
        if (hasPhi.has(join)) {
          yield { kind: "has-phi", variable, join, from };
        } else if (flavour === "pruned" && !live.isLiveIn(join, variable)) {
          yield { kind: "pruned", variable, join, from };
        } else {
          const phi = edit.addPhi(join, variable, () => variable, span);
          hasPhi.add(join);
          if (!blocks.has(join)) worklist.push(join);
          yield { kind: "phi", variable, join, from, phi, iterated: !blocks.has(from) };
        }
      }
    }
  }
}
