import { expect, test } from "vitest";
import { Random } from "../../compiler/core/random.ts";
import { BRIL_EXTENSIONS, generateBril } from "../../compiler/languages/bril/random/generate.ts";
import { OPCODES } from "../../compiler/languages/bril/read/type-rules.ts";
import { brilBehaviours } from "./bril-case.ts";

test("random Bril is well defined, and behaves alike as written, compiled and written back", () => {
  for (let seed = 1; seed <= 90; seed++) {
    const { written, ...others } = brilBehaviours(seed);
    expect(written.end, `seed ${seed}`).toEqual({ kind: "exit" });
    for (const [form, behaviour] of Object.entries(others)) expect(behaviour, `seed ${seed}, ${form}`).toEqual(written);
  }
});

test("the generator uses every operation but undef, and only the extensions that it may", () => {
  const wordsWith = (extensions) =>
    new Set(Array.from({ length: 150 }, (_, seed) => generateBril(new Random(seed), extensions).split(/\W+/)).flat());
  const [all, core] = [wordsWith(BRIL_EXTENSIONS), wordsWith([])];
  expect(OPCODES.filter((op) => !all.has(op))).toEqual(["undef"]);
  expect(["ptr", "char", "set", "get"].filter((word) => core.has(word))).toEqual([]);
});
