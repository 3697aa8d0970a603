import { describe, expect, test } from "vitest";
import { allocate } from "../../../../compiler/back/regalloc/allocate.ts";
import { edgesIn, interferenceOf } from "../../../../compiler/back/regalloc/colouring/interference.ts";
import { leaveSsa } from "../../../../compiler/back/unssa/unssa.ts";
import { explain } from "../../../../compiler/core/explanation.ts";
import { drain } from "../../../../compiler/core/step.ts";
import { MachineEditor } from "../../../../compiler/machine/editor.ts";
import { allocateChecked, EVERY_ALLOCATOR } from "./machine-text.ts";
import { randomFunction, TOY_TARGET, traceOf } from "./random-function.ts";

const poolOf = (size) => TOY_TARGET.allocatable.slice(0, size);

describe.each(Object.keys(EVERY_ALLOCATOR))("%s", (name) => {
  test.each([3, 5, 12])("with %i registers, random functions pass the checker and compute the same", (size) => {
    for (let seed = 100 * size; seed < 100 * size + 48; seed++) {
      const fn = randomFunction(seed);
      const before = traceOf(fn);
      if (seed % 5 < 2) drain(leaveSsa(new MachineEditor(fn, TOY_TARGET)));
      allocateChecked(fn, TOY_TARGET, poolOf(size), name);
      expect(traceOf(fn).join("\n"), `seed ${seed}`).toBe(before.join("\n"));
    }
  });

  test("blocks that cannot be reached do no harm", () => {
    for (let seed = 0; seed < 36; seed++) {
      const fn = randomFunction(seed, 8);
      const from = fn.blocks.findLast(({ succs }) => succs.length === 2);
      const to = from?.succs.pop();
      for (const phi of to?.phis ?? []) phi.args = phi.args.toSpliced(to.preds.indexOf(from), 1);
      to?.preds.splice(to.preds.indexOf(from), 1);
      const before = traceOf(fn);
      expect(traceOf(allocateChecked(fn, TOY_TARGET, poolOf(4), name)), `seed ${seed}`).toEqual(before);
    }
  });

  test("every step is explained, and looking at it changes nothing", () => {
    for (const seed of [14, 27]) {
      const [watched, plain] = [randomFunction(seed), randomFunction(seed)];
      const walk = allocate(new MachineEditor(watched, TOY_TARGET), poolOf(3), EVERY_ALLOCATOR[name]);
      let next = walk.next();
      for (let count = 0; !next.done; next = walk.next(), count++) {
        const { kind, words, pseudocode } = explain(next.value);
        expect(words).not.toMatch(/undefined|NaN|Infinity|\[object/);
        expect(words.length, words).toBeLessThan(220);
        expect(pseudocode.flatMap(({ kinds }) => kinds)).toContain(kind);
        expect(Math.max(...pseudocode.map(({ text }) => text.length))).toBeLessThanOrEqual(56);
        if (count % 8 === 0)
          expect(watched.intervals.parts.length + interferenceOf(watched, TOY_TARGET).nodes.length).toBeGreaterThan(0);
      }
      const unwatched = drain(allocate(new MachineEditor(plain, TOY_TARGET), poolOf(3), EVERY_ALLOCATOR[name]));
      expect([next.value.locations, next.value.movesBefore]).toEqual([unwatched.locations, unwatched.movesBefore]);
    }
  });

  test("in the finished picture, neighbours differ in colour and no two bars share a register", () => {
    for (let seed = 0; seed < 12; seed++) {
      const fn = randomFunction(seed);
      const copies = new Set(
        fn.blocks
          .flatMap(({ instrs }) => instrs.filter(({ opcode }) => opcode === "move"))
          .map(({ operands }) => operands[0].value),
      );
      allocateChecked(fn, TOY_TARGET, poolOf(5), name);
      const { nodes, adjacency } = interferenceOf(fn, TOY_TARGET);
      expect(nodes.filter(({ colour }) => colour === null)).toEqual([]);
      expect(edgesIn(adjacency).filter(([a, b]) => nodes[a].colour === nodes[b].colour)).toEqual([]);
      // A move's result may share with its source, since they are equal.
      const held = fn.intervals.parts
        .filter(({ value, location }) => location?.kind === "register" && !copies.has(value))
        .flatMap(({ ranges, location }) =>
          ranges.flatMap(({ from, to }) =>
            Array.from({ length: to - from }, (_, k) => `${location.register}@${from + k}`),
          ),
        );
      expect(new Set(held).size).toBe(held.length);
    }
  });
});
