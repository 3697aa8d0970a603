import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as general from "@alcalzone/ansi-tokenize";
import fc from "fast-check";
import stringWidth from "string-width";
import { expect, test } from "vitest";
import { packageRoot } from "../../../runtime/toolchain/package-root.ts";
import * as quick from "../../../src/hosts/node/ink/cells.ts";
import quickWidth from "../../../src/hosts/node/ink/width.ts";
import { paint } from "../../../tui/paint.ts";

const segment = fc.record({
  text: fc.string({ unit: fc.constantFrom(..."a m[;1φ│→", "漢", "e\u0301", "👍🏽"), maxLength: 4 }),
  style: fc.constantFrom(undefined, "dim", "accent", "strong", "bad"),
  lit: fc.boolean(),
});

test("Ink gets the same cells, text and widths as from its own libraries", () => {
  const agree = fc.property(fc.array(segment, { maxLength: 5 }), (segments) => {
    const line = paint({ segments }, "dark");
    const expected = general.styledCharsFromTokens(general.tokenize(line));
    const cells = quick.styledCharsFromTokens(quick.tokenize(line));
    expect(quick.styledCharsToString(cells)).toBe(general.styledCharsToString(expected));
    expect(cells).toEqual(expected);
    expect(quickWidth(line)).toBe(stringWidth(line));
  });
  fc.assert(agree, { seed: 1, numRuns: 500 });
});

// The bundle swaps two of Ink's dependencies (scripts/build.mjs). When this fails, read how the changed file uses
// them, see whether `npm run bench -- stepping` still needs the swap, and only then update the snapshot.
test("the files of Ink that get our replacements are the ones that these were written for", () => {
  const users = ["ink/build", "widest-line"].flatMap((folder) => {
    const root = join(packageRoot(), "node_modules", folder);
    return readdirSync(root, { recursive: true })
      .filter((name) => name.endsWith(".js") && !name.includes("node_modules"))
      .map((name) => [`${folder}/${name}`, readFileSync(join(root, name), "utf8")])
      .filter(([, text]) => /from '(string-width|@alcalzone\/ansi-tokenize)'/.test(text))
      .map(([name, text]) => `${name} ${createHash("sha256").update(text).digest("hex").slice(0, 12)}`);
  });
  expect(users.sort()).toMatchInlineSnapshot(`
    [
      "ink/build/output.js de9078c7fc64",
      "widest-line/index.js c56c70d00610",
    ]
  `);
});
