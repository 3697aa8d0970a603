import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { indexArrays } from "../scripts/index-arrays.mjs";

const SAMPLE = `
const seen: unknown[] = []; // φ is wider than a byte
const growing = [1, 2];
for (const n of growing) if (seen.push(n) < 3) growing.push(n + 10);
const later: (() => number)[] = [];
rows: for (const [at, [first, , third = 9]] of [[1, 2, 3], [4]].entries()) {
  later.push(() => at + first + third);
  for (const first of [5, 6]) { seen.push(first); continue rows; }
}
for (let call of later) { call = call.bind(null); seen.push(call()); }
let [a, b] = [1, 2];
[a, b] = [b, a];
const [head, ...tail] = growing;
const [letter] = new Set("xy");
for (const [key, value] of new Map([["k", 7]])) seen.push(key, value);
for (const char of "😀") seen.push(char);
export default [...seen, a, b, head, tail, letter];
`;

test("the bundler's indexed arrays behave as the source's iterators do", async () => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "index-arrays-")));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [tsconfig, sample] = [join(folder, "tsconfig.json"), join(folder, "sample.ts")];
  writeFileSync(tsconfig, JSON.stringify({ compilerOptions: { lib: ["ES2023"], types: [], strict: true } }));
  writeFileSync(sample, SAMPLE);
  const plugins = [indexArrays(tsconfig, folder)];
  const { outputFiles } = await build({
    entryPoints: [sample],
    write: false,
    globalName: "made",
    format: "iife",
    plugins,
  });
  const [{ text }] = outputFiles;

  expect(text.match(/for \(const .* of /g)).toHaveLength(2);
  expect(text.match(/\$index\d\+\+/g)).toHaveLength(4);
  const made = new Function(`${text}; return made.default`)();
  expect(made).toEqual([1, 2, 11, 12, 5, 5, 4, 14, "k", 7, "😀", 2, 1, 1, [2, 11, 12], "x"]);
});
