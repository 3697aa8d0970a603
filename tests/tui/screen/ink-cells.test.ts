import * as general from "@alcalzone/ansi-tokenize";
import fc from "fast-check";
import { expect, test } from "vitest";
import { paint } from "../../../tui/paint.ts";
import * as quick from "../../../tui/screen/ink-cells.ts";

const segment = fc.record({
  text: fc.string({ unit: fc.constantFrom(..."a m[;1φ│→", "漢", "e\u0301", "👍🏽"), maxLength: 4 }),
  style: fc.constantFrom(undefined, "dim", "accent", "strong", "bad"),
  lit: fc.boolean(),
});

test("Ink gets the same cells, and the same text back from them, as from its own library", () => {
  const agree = fc.property(fc.array(segment, { maxLength: 5 }), (segments) => {
    const line = paint({ segments }, true);
    const expected = general.styledCharsFromTokens(general.tokenize(line));
    const cells = quick.styledCharsFromTokens(quick.tokenize(line));
    expect(quick.styledCharsToString(cells)).toBe(general.styledCharsToString(expected));
    expect(cells).toEqual(expected);
  });
  fc.assert(agree, { seed: 1, numRuns: 500 });
});
