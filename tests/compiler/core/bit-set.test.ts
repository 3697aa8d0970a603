import fc from "fast-check";
import { expect, test } from "vitest";
import { BitSet } from "../../../compiler/core/bit-set.ts";

test("a set counts its members, and lists the first few", () => {
  const members = fc.uniqueArray(fc.nat(99), { maxLength: 100, size: "max" });
  const holds = fc.property(members, fc.nat(40), (added, most) => {
    const set = new BitSet(100);
    for (const member of added) set.add(member);
    expect(set.count()).toBe(added.length);
    expect(set.members(most)).toEqual(added.toSorted((a, b) => a - b).slice(0, most));
  });
  fc.assert(holds, { seed: 1 });
  expect(BitSet.full(100).count()).toBe(100);
});
