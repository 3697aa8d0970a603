import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeEach, expect, test } from "vitest";
import { Random } from "../../../../compiler/core/random.ts";
import { conflictsOf, reachableStates } from "../../../../compiler/languages/grammar/lr/table.ts";
import { packageRoot } from "../../../../runtime/toolchain/package-root.ts";
import { example } from "../../../support/examples.ts";
import { asYacc, randomRules, TOKENS } from "../../../support/grammars.ts";
import { openSession } from "../../../support/session.ts";
import { needs } from "../../../support/tools.ts";

const folder = mkdtempSync(join(tmpdir(), "xi-bison-"));
afterAll(() => rmSync(folder, { recursive: true }));
beforeEach((context) => needs(context, "bison"));

/** In its report, an action that loses a conflict stands in brackets. It has one more state, after the end of input. */
function bison(text, parser) {
  writeFileSync(join(folder, "g.y"), text);
  const options = [`-Dlr.type=${parser === "lr1" ? "canonical-lr" : "lalr"}`, "-Dlr.default-reduction=accepting"];
  const { status, stderr } = spawnSync("bison", [...options, "--report=state", "-Wnone", "g.y"], {
    cwd: folder,
    env: { ...process.env, LC_ALL: "C" },
  });
  expect(status, `${stderr}\n${text}`).toBe(0);
  const states = readFileSync(join(folder, "g.output"), "utf8")
    .split(/^State \d+$/m)
    .slice(1);
  const conflicts = states.flatMap((state) => {
    const actions = Array.from(state.matchAll(/^ +(\S+) +\[?(shift,|reduce using)/gm), ([, token, action]) => ({
      token,
      action,
    }));
    return [...new Set(actions.map(({ token }) => token))].flatMap((token) => {
      const count = (action) => actions.filter((each) => each.token === token && each.action.startsWith(action)).length;
      const name = token === "$end" ? "$" : token.replace(/^'(.+)'$/, "$1");
      return [
        ...(count("shift") && count("reduce") ? [`shift/reduce ${name}`] : []),
        ...Array(Math.max(count("reduce") - 1, 0)).fill(`reduce/reduce ${name}`),
      ];
    });
  });
  return { states: states.length - 1, conflicts: conflicts.sort() };
}

async function ours(text, parser, path = "g.y") {
  const { data } = await (await openSession(text, { parser }, path)).type(":table");
  return { states: data.states, conflicts: data.conflicts.map(({ kind, token }) => `${kind} ${token}`).sort() };
}

const TEXTBOOK = {
  "expressions.grammar": "%token id\n%%\nE: E '+' T | T; T: T '*' F | F; F: '(' E ')' | id;",
  "dangling-else.grammar": "%token if cond then else other\n%%\nS: if cond then S | if cond then S else S | other;",
  "not-slr.grammar": "%token id\n%%\nS: L '=' R | R; L: '*' R | id; R: L;",
  "not-lalr.grammar": "%token a b c d e\n%%\nS: a A d | b B d | a B e | b A e; A: c; B: c;",
  "calculator.y": example("calculator.y"),
};

test.for(["lalr", "lr1"])("the textbook grammars have bison's states and conflicts under %s", async (parser) => {
  for (const [name, yacc] of Object.entries(TEXTBOOK)) {
    const theirs = bison(yacc, parser);
    expect(await ours(yacc, parser), name).toEqual(theirs);
    expect(await ours(example(name), parser, name), name).toEqual(theirs);
  }
});

test("so has a grammar of C", async () => {
  const text = readFileSync(join(packageRoot(), "tests/bench/c.y"), "utf8");
  expect(await ours(text, "lalr")).toEqual(bison(text, "lalr"));
});

test("so has one with actions within its rules, aliases and the error token", async () => {
  const text = `%{ int depth; /* %% */ %}
%union { int n; }
%token <n> NUM "number"
%token LET
%start list
%%
item: "number" | LET { depth++; } NUM { puts("}"); } ';' | LET NUM | error ';'
list: %empty | list item
%%
int main() { return 0; }`;
  expect(await ours(text, "lalr")).toEqual({ ...bison(text, "lalr"), conflicts: ["shift/reduce NUM"] });
});

function reachable(rules) {
  const symbols = new Set(["S"]);
  for (const symbol of symbols)
    for (const [left, right] of rules) if (left === symbol) for (const each of right) symbols.add(each);
  return rules.filter(([left]) => symbols.has(left));
}

/** Without the search for examples, which is slow on grammars with dozens of conflicts. */
async function ourTable(text, parser) {
  const { session, type } = await openSession(text, { parser }, "g.y");
  await type(":goto table");
  const { lr, sets } = session.loaded.problem.built;
  const conflicts = conflictsOf(lr).map(
    ({ winner, token }) => `${winner ? "reduce" : "shift"}/reduce ${sets.grammar.names[token]}`,
  );
  return { states: reachableStates(lr).length, conflicts: conflicts.sort() };
}

test.for(["lalr", "lr1"])("so have random grammars, half of them with precedences, under %s", async (parser) => {
  let withConflicts = 0;
  const count = Number(process.env.XI_TEST_GRAMMARS ?? 60);
  for (let seed = 0; seed < count; seed++) {
    const random = new Random(seed);
    const levels = random.some(TOKENS, seed % 2 === 0 ? 0 : random.between(1, 4));
    const declarations = levels.map((token) => `%${random.pick(["left", "right", "nonassoc", "precedence"])} ${token}`);
    const rules = randomRules(random);
    const text = asYacc(rules, declarations.join("\n"));
    // Bison 3.8 can count a canonical state twice if the grammar has a rule that is never used.
    const theirs = bison(parser === "lr1" ? asYacc(reachable(rules), declarations.join("\n")) : text, parser);
    expect(await ourTable(text, parser), text).toEqual(theirs);
    withConflicts += Number(theirs.conflicts.length > 0);
  }
  expect(withConflicts).toBeGreaterThan(count / 5);
  expect(withConflicts).toBeLessThan(count);
});
