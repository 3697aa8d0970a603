import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { packageRoot } from "../../runtime/toolchain/package-root.ts";
import { passOf } from "../../src/hosts/node/plugins/adapt.ts";
import { folderWith, jsonLines, xi } from "../support/cli.ts";
import { compile } from "../support/compile.ts";
import { example, examplePath } from "../support/examples.ts";

function session(plugin, ...commands) {
  const cwd = folderWith({ "p.mjs": plugin });
  const args = [examplePath("tiling.xi"), "--plugin", "p.mjs", "--json", ...commands.flatMap((line) => ["-c", line])];
  const { status, stdout, stderr } = xi(args, { cwd });
  return { status, stderr, replies: jsonLines(stdout) };
}

test("the example steps both ways, and keeps the program's meaning", () => {
  const { status, replies } = session(example("my-pass.mjs"), ":break shift", ":continue", ":step", ":back", ":bisect");
  expect(replies[1]).toMatchObject({ position: { pass: "my-pass", step: 1 }, text: expect.stringContaining("<< 3") });
  expect(replies[2].text).toContain("3 is no power of two");
  expect(replies[3].position).toEqual(replies[1].position);
  expect([status, replies[4].data]).toEqual([0, null]);
});

test("a wrong step is found by bisecting, in a plug-in that imports the package from any folder", () => {
  const plugin = `import { definePass, instrsOf } from "xi-repl";
    export default definePass({ name: "p", *run(edit) {
      for (const instr of instrsOf(edit.fn).filter(({ op }) => op === "mul")) {
        if (instr.args[1].value === 3n) edit.rewrite(instr, { ...instr, op: "add" });
        yield "looked";
      }
    } });`;
  expect(session(plugin, ":bisect").replies[0].data).toMatchObject({ pass: "p", function: "triple", step: 2 });
});

test("one that throws is blamed at its line, and the session goes on", () => {
  const plugin = 'export default { name: "p", *run(edit) {\n  edit.fn.nothing.here;\n} };';
  const { replies } = session(plugin, ":goto dce", ":disable p", ":goto dce");
  expect(replies.map(({ ok }) => ok)).toEqual([false, true, true]);
  expect(replies[0].text).toMatch(/plug-in error: pass p failed in \w+: p.mjs:2:\d+: TypeError/);
});

test.each([
  ["", "process.exit(9)", /p.mjs:2:\d+: a plug-in may not call process.exit/],
  ['import { exit } from "node:process";', "exit()", /may not call process.exit/],
  ["", "process.abort()", /may not call process.abort/],
])("%s %s fails its pass, and the session goes on", (imports, call, report) => {
  const plugin = `${imports} export default { name: "p", *run() {\n${call}; } };`;
  const { status, replies } = session(plugin, ":goto dce", ":disable p", ":goto dce");
  expect([status, ...replies.map(({ ok }) => ok)]).toEqual([4, false, true, true]);
  expect(replies[0].text).toMatch(report);
});

test.each([
  ['Promise.reject(new Error("oops"))', "left a promise rejected: p.mjs:2:16: oops"],
  ["Promise.reject(7)", "left a promise rejected: p.mjs: 7"],
  ["(async () => { await 0; process.exit(9); })()", "may not call process.exit"],
  ['setImmediate(() => { throw "late"; })', "threw an error outside its pass: p.mjs: 'late'"],
  ["setImmediate(() => process.exit(9))", "may not call process.exit"],
])("%s is one warning, and the session goes on", (stray, warning) => {
  const plugin = `export default { name: "p", *run() {\n${stray}; } };`;
  const { status, stderr, replies } = session(plugin, ":goto dce", ":compare", ":goto ssa");
  expect([status, ...replies.map(({ ok }) => ok)]).toEqual([0, true, true, true]);
  expect(stderr.trimEnd().split("\n")).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ["process.exit(0)", /may not call process.exit/],
  ["await new Promise(() => {})", /has not loaded after/],
  ["\nexport default {{", /p.mjs:2: SyntaxError/],
  ["export const pass = {}", /needs `export default/],
  ['export default { name: "gvn", *run() {} }', /the name gvn is taken/],
  ['export default { name: "p", async *run() {} }', /may not be async/],
])("%j does not load, and the session goes on", (plugin, report) => {
  const { status, stderr, replies } = session(plugin, ":goto dce");
  expect([status, stderr, replies[0].ok]).toEqual([2, expect.stringMatching(report), true]);
});

const first = (edit) => edit.fn.blocks.flatMap(({ body }) => body).find(({ op }) => op === "sub");

function* endless() {
  for (;;) yield "again";
}

test.each([
  [endless, /has not ended after \d+ steps. The last was: again/],
  [() => Promise.reject(new Error("late")), /may not be async/],
  [() => [42], /a step is a sentence.* yielded 42/],
  [(edit) => edit.setArg(first(edit), 0, 2), /2 is no operand/],
  [(edit) => edit.compute(first(edit), "minus", ...first(edit).args), /no operation "minus"/],
  [(edit) => first(edit) && edit.remove(first(edit)), /left invalid IR in gcd: .* which nothing defines/],
])("misbehaviour %# gets a report", (run, report) => {
  const plugins = [passOf({ name: "p", run }, { path: "p.mjs", url: "p.mjs" })];
  expect(() => compile(example("gcd.xi"), { plugins, verify: false })).toThrow(report);
});

test("a loop that never yields is stopped", () => {
  function run() {
    for (;;);
  }
  const plugins = [passOf({ name: "p", run }, { path: "p.mjs", url: "p.mjs" }, 0.05)];
  expect(() => compile(example("gcd.xi"), { plugins })).toThrow("without a step");
});

test("the package has what it exports", () => {
  const { types, default: code } = manifest.exports["."];
  expect(existsSync(join(packageRoot(), code))).toBe(true);
  expect(readFileSync(join(packageRoot(), types), "utf8")).toContain("function definePass");
});

test("what it logs goes to standard error, and leaves the JSON whole", () => {
  const plugin = 'console.log("loaded"); export default { name: "p", run(edit) { console.log("in", edit.fn.name); } };';
  const { stderr, replies } = session(plugin, ":goto p");
  expect(replies.map(({ ok }) => ok)).toEqual([true]);
  expect(stderr).toMatch(/^loaded\n(in \w+\n)+$/);
});
