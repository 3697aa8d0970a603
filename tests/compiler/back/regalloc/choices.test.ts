import { expect, test } from "vitest";
import { allocate } from "../../../../compiler/back/regalloc/allocate.ts";
import { checkAllocation } from "../../../../compiler/back/regalloc/checker.ts";
import { applyAllocation } from "../../../../compiler/back/regalloc/resolve/apply.ts";
import { leaveSsa } from "../../../../compiler/back/unssa/unssa.ts";
import { Chooser } from "../../../../compiler/core/chooser.ts";
import { Random } from "../../../../compiler/core/random.ts";
import { drain } from "../../../../compiler/core/step.ts";
import { MachineEditor } from "../../../../compiler/machine/editor.ts";
import { EVERY_ALLOCATOR } from "./machine-text.ts";
import { randomFunction, TOY_TARGET, traceOf } from "./random-function.ts";

const PLAYABLE = Object.keys(EVERY_ALLOCATOR).filter((name) => EVERY_ALLOCATOR[name].isPlayable);
const SEEDS = 40;

/** Allocates and checks a random function. It must still do the same. Gives the allocation as text. */
function allocatedWith(seed, name, chooser) {
  const allocator = EVERY_ALLOCATOR[name];
  const fn = randomFunction(seed);
  const before = traceOf(fn);
  const edit = new MachineEditor(fn, TOY_TARGET);
  if (!allocator.onSsa) drain(leaveSsa(edit));
  const pool = TOY_TARGET.allocatable.slice(0, 4 + (seed % 3));
  const allocation = drain(allocate(edit, pool, allocator, null, chooser));
  checkAllocation(fn, TOY_TARGET, pool, allocation);
  applyAllocation(edit, allocation);
  expect(traceOf(fn), `seed ${seed}`).toEqual(before);
  return JSON.stringify([...allocation.locations]);
}

/** Makes each choice as the allocator comes to it. */
function playedWith(seed, name, pick) {
  const overrides = [];
  const chooser = new Chooser("f", overrides, (spell) => {
    const choice = spell();
    overrides.push({ fn: "f", turn: choice.turn, name: pick(choice) });
  });
  return { overrides, result: allocatedWith(seed, name, chooser) };
}

test("five allocators can be played", () => {
  expect(PLAYABLE).toEqual(["linear", "poletto", "irc", "briggs", "paper"]);
});

test.each(PLAYABLE)("%s: any legal choices give a right allocation, and the same one when replayed", (name) => {
  let changed = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const { overrides, result } = playedWith(seed, name, ({ legal, illegal, usual }) => {
      const names = legal.map((option) => option.name);
      expect(names).toContain(usual);
      expect(new Set([...names, ...illegal.map((option) => option.name)]).size).toBe(legal.length + illegal.length);
      return random.pick(names);
    });
    expect(allocatedWith(seed, name, new Chooser("f", overrides, null)), `seed ${seed}`).toBe(result);
    if (result !== allocatedWith(seed, name, null)) changed++;
  }
  expect(changed).toBeGreaterThan(SEEDS / 2);
});

test.each(PLAYABLE)("%s: the compiler's own choices, or names that are no option, change nothing", (name) => {
  for (let seed = 0; seed < 20; seed++) {
    const plain = allocatedWith(seed, name, null);
    expect(playedWith(seed, name, ({ usual }) => usual).result, `seed ${seed}`).toBe(plain);
    expect(playedWith(seed, name, ({ illegal }) => illegal[0]?.name).result, `seed ${seed}`).toBe(plain);
  }
});
