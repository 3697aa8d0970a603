import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Random } from "../../compiler/core/random.ts";
import { DIALECTS } from "../../compiler/languages/xi/dialects.ts";
import { generateProgram } from "../../compiler/languages/xi/random/generate.ts";
import { DEFAULT_OPTIONS } from "../../compiler/pipeline/options.ts";
import { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import { flatText, lines, sourceText, statement } from "../../compiler/shrink/phrase.ts";
import { shrink } from "../../compiler/shrink/shrink.ts";
import { packageRoot } from "../../runtime/toolchain/package-root.ts";
import { shrinkableXi } from "../../src/session/shrinkable.ts";
import { filterWith, runAsWritten, runUnit, WRONG_SUBTRACTION } from "../support/bril.ts";
import { folderWith, jsonLines, xi } from "../support/cli.ts";
import { needs, needsSystem } from "../support/tools.ts";

/** The result, which `compare` must find to differ at the same stage. */
function reduced(command, ending, flags) {
  const path = join(folderWith(), `small${ending}`);
  const { status, stdout } = xi([...command, ...flags, "--json", "-o", path]);
  const { data } = jsonLines(stdout)[0];
  expect(readFileSync(path, "utf8")).toBe(data.program);
  expect(jsonLines(xi(["compare", path, ...flags, "--json"]).stdout)[0].data.culprit.pass).toBe(data.pass);
  return { status, ...data };
}

test("the manual's way from a wrong pass in Python to a small program", (context) => {
  needsSystem(context, "POSIX");
  needs(context, "python3");
  const manual = readFileSync(join(packageRoot(), "docs/bril.md"), "utf8");
  const [session, shrinking] = manual.match(/(?<=```\n)\$ xi-repl[^`]*/g).map((block) => block.trimEnd().split("\n"));
  const start = ["examples/celsius.bril", "--filter", "python3 examples/fold.py"];
  const shown = xi([...start, "-c", ":compare", "-c", ":bisect"]).stdout.split("\n");
  expect(shown).toEqual(expect.arrayContaining(session.filter((line) => !/^(\$|xi›)/.test(line))));
  const { stdout, stderr } = xi(["reduce", ...start]);
  expect(stdout + stderr).toContain(shrinking.slice(1).join("\n"));
});

test.each([
  ["fold-overflow", "simplify", 6],
  ["hoist-trap", "licm", 12],
  ["swap", "unssa", 15],
])("the planted bug %s is shown in a few lines of Xi", (bug, pass, most) => {
  const result = reduced(["reduce", "examples/bugs.xi"], ".xi", ["--set", `bug=${bug}`]);
  expect(result).toMatchObject({ status: 0, pass });
  expect(result.lines).toBeLessThanOrEqual(most);
});

test.each([
  ["a filter", () => ["--filter", filterWith(WRONG_SUBTRACTION)], "bril", "filter"],
  ["a plug-in", () => ["--plugin", "examples/halve.mjs"], "xi", "halve"],
  ["a plug-in", () => ["--plugin", "examples/halve.mjs", "--passes", "copyprop,halve"], "bril", "halve"],
  ["a planted bug", () => ["--set", "bug=commute-sub"], "bril", "gvn"],
])("fuzz finds what is wrong with %s", (_, flags, language, pass) => {
  const result = reduced(["fuzz", "--language", language], `.${language}`, flags());
  expect(result).toMatchObject({ status: 1, pass });
  expect(result.lines).toBeLessThanOrEqual(12);
});

test("fuzz finds nothing in a pass that is right", () => {
  const { status, stdout } = xi([
    "fuzz",
    "--filter",
    filterWith(""),
    "--count",
    "8",
    "--extensions",
    "memory,char,ssa",
  ]);
  expect([status, stdout]).toEqual([
    0,
    "Found nothing: filter kept the behaviour of 8 programs. --seed and --count give others.\n",
  ]);
});

const CELLS = `@main { two = const 2; one = const 1; p: ptr<int> = alloc two; q = ptradd p one; store p two; store q one;
  x = load p; y = load q; z = sub x y; print z; free p; }`;

test("the result stays well defined, though a leak would show the mistake in fewer lines", () => {
  const cwd = folderWith({ "cells.bril": CELLS });
  const loadsOne = filterWith(
    'for (const instr of instrs) if (instr.op === "load") Object.assign(instr, { op: "const", args: [], value: 1 });',
  );
  const { stdout } = xi(["reduce", "cells.bril", "--filter", loadsOne], { cwd });
  expect(stdout.split("\n").length).toBeLessThan(11);
  expect(runAsWritten(stdout).end).toEqual({ kind: "exit" });
});

test("a filter's crash is reduced too, and stays the same crash", () => {
  const cwd = folderWith({ "cells.bril": CELLS });
  const code = 'if (!instrs.some(({ op }) => op === "sub")) throw new RangeError("none"); null.x;';
  const { stdout, stderr } = xi(["reduce", "cells.bril", "--filter", filterWith(code)], { cwd });
  expect(stdout).toMatch(/^@main \{\n.*const.*\n.*sub.*\n\}\n$/);
  expect(stderr).toContain("TypeError");
});

test.each([
  [["reduce", "examples/gcd.xi"], 1, "there is nothing to reduce: every stage agrees"],
  [["reduce", "examples/loop.lam"], 1, "only Xi, its dialects and Bril can be reduced"],
  [
    ["reduce", "examples/gcd.xi", "--set", "max-instructions=3"],
    1,
    "as it is written, the program was stopped at the limit",
  ],
  [["reduce", "examples/celsius.bril", "--", "x"], 2, "takes a whole number"],
  [["reduce", "examples/bugs.xi", "-o", "examples/bugs.xi"], 1, "would overwrite the source"],
  [["fuzz", "--extensions", "float"], 2, '"float" is no extension of Bril'],
  [["fuzz", "--count", "many"], 2, "must be a whole number"],
])("%j is refused", (args, status, words) => {
  expect(xi(args)).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(words) });
});

test("a program of any dialect means the same once it is a tree of phrases", () => {
  for (let seed = 0; seed < 16; seed++) {
    const dialect = DIALECTS[seed % DIALECTS.length];
    const pipelineFor = (text) =>
      new Pipeline(
        { path: `p${dialect.sourceEnding}`, text },
        { ...DEFAULT_OPTIONS, settings: { dialect: dialect.name } },
      );
    const behaviour = (text) => {
      const pipeline = pipelineFor(text);
      const { stdout, end } = runUnit(pipeline.compile(pipeline.firstCodeIndex));
      return [stdout, end.kind];
    };
    const text = sourceText(generateProgram(new Random(seed), dialect));
    expect(behaviour(sourceText(shrinkableXi(pipelineFor).phraseOf(text)))).toEqual(behaviour(text));
  }
});

test("a long run of lines that do not matter goes in few attempts", async () => {
  let attempts = 0;
  const program = lines(Array.from({ length: 2000 }, (_, k) => statement`<${k}>`));
  const stillFails = async (candidate) => ++attempts > 0 && flatText(candidate).includes("<700>");
  expect(flatText(await shrink(program, stillFails, { simplest: {}, rewrites: [], mayGoOn: () => true }))).toBe(
    "<700>",
  );
  expect(attempts).toBeLessThan(60);
});
