import { existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { OPERATORS } from "../../../compiler/ir/operators.ts";
import { DIALECTS } from "../../../compiler/languages/xi/dialects.ts";
import { LIBRARY_FUNCTIONS } from "../../../compiler/languages/xi/types/library.ts";
import { ANALYSES } from "../../../compiler/pipeline/analyses.ts";
import { codeOf, functionsOf } from "../../../compiler/pipeline/code.ts";
import { PASSES } from "../../../compiler/pipeline/passes.ts";
import { CHOICES } from "../../../compiler/pipeline/settings.ts";
import { TARGET_CHOICES } from "../../../compiler/targets/index.ts";
import { dictionaryFor, entriesOfAllTargets, meaningsOf } from "../../../src/commands/doc/dictionary.ts";
import { complete } from "../../../src/commands/execute.ts";
import { COMMANDS } from "../../../src/commands/table.ts";
import { DEFAULT_CONFIG, pipelineFor, withSetting } from "../../../src/config.ts";
import { NODE_HOST } from "../../../src/hosts/node/host.ts";
import { example, examplePath, XI_EXAMPLES } from "../../support/examples.ts";
import { openSession } from "../../support/session.ts";

const DICTIONARY = dictionaryFor({ host: NODE_HOST, config: DEFAULT_CONFIG }, COMMANDS);
const topicsOf = (word, dictionary = DICTIONARY) => meaningsOf(word, dictionary).map(({ topic }) => topic);
const lacking = (words, topic, dictionary = DICTIONARY) =>
  [...new Set(words)].filter((word) => !topicsOf(word, dictionary).some((found) => topic.test(found)));

describe(":doc", () => {
  it("shows each meaning of a word, with an example and commands to try", async () => {
    const { type } = await openSession();
    const { text, data } = await type(":doc phi");
    expect(data.meanings.map(({ topic }) => topic)).toEqual(["term", "kind of step"]);
    expect(text).toContain("x.3 = φ(then: x.1, else: x.2)");
    expect(text).toMatch(/ssa +give j a φ for v/);
    expect(text).toMatch(/see also +:break phi/);
    expect((await type(":doc licm")).text).toMatch(/paper.*licm=high.*bug=hoist-trap.*hoist.*:load examples\/licm.xi/s);
  });

  it.each([
    ["φs", "φ"],
    ["Back-Edges", "back edge"],
    ["parallel copies", "parallel copy"],
    ["branches", "br"],
    ["load.int", "load"],
    ["gvn#2", "gvn"],
    ["gvn=scc", "gvn=scc"],
    ["cmp+j.lt", "cmp+j"],
    ["@println", "print"],
    ["eax", "rax"],
    [":step", ":step"],
    ["MOVE", "MOVE"],
    ["move", "move"],
    ["%u", "%u"],
  ])("finds %s under %s", (word, name) => {
    expect(meaningsOf(word, DICTIONARY)[0].names[0]).toBe(name);
  });

  it("tells a register's role under the chosen convention", async () => {
    const { type } = await openSession();
    expect((await type(":doc rdi")).text).toMatch(/argument 1 .*caller-saved/s);
    expect((await type(":set abi win64", ":doc rdi")).text).toContain("callee-saved");
  });

  it("knows the words of a target that is not chosen, and opcodes by their parts", async () => {
    const { type } = await openSession();
    expect((await type(":doc x30")).text).toContain("return address");
    expect((await type(":doc add+lsl")).data.meanings.map(({ names }) => names[0])).toEqual(["add", "lsl"]);
  });

  it("suggests, lists and completes", async () => {
    const { type, session } = await openSession();
    expect(await type(":doc latice")).toMatchObject({
      ok: false,
      text: expect.stringContaining("Did you mean lattice?"),
    });
    expect((await type(":doc landing")).text).toContain("Did you mean landing pad?");
    expect((await type(":doc constructor")).ok).toBe(false);
    expect((await type(":doc")).data.topics.term.length).toBeGreaterThan(80);
    expect(complete(session, ":doc critical e").candidates).toEqual(["edge"]);
  });

  it("knows all that the compiler's tables name", () => {
    const names = (rows) => rows.map(({ name }) => name);
    const kinds = [...PASSES, ...ANALYSES].flatMap(({ guides }) => guides.flatMap(({ words }) => Object.keys(words)));
    expect(lacking(["lex", "irgen", ...names(PASSES)], /pass/)).toEqual([]);
    expect(lacking(names(ANALYSES), /analysis/)).toEqual([]);
    expect(lacking(names(COMMANDS), /command/)).toEqual([]);
    expect(lacking(kinds, /step/)).toEqual([]);
    expect(
      lacking(
        CHOICES.flatMap(({ key, values }) => Object.keys(values).map((value) => `${key}=${value}`)),
        /setting/,
      ),
    ).toEqual([]);
    expect(
      lacking(
        Object.entries(OPERATORS).flatMap(([op, { sign }]) => [op.toUpperCase(), sign]),
        /operator/,
      ),
    ).toEqual([]);
    expect(
      lacking(
        DIALECTS.flatMap(({ keywords }) => keywords),
        /Xi|Rho/,
      ),
    ).toEqual([]);
    expect(lacking(LIBRARY_FUNCTIONS.keys(), /library/)).toEqual([]);
  });

  it("refers only to commands and words that exist", () => {
    const everything = [...DICTIONARY, ...entriesOfAllTargets()];
    const broken = everything
      .flatMap(({ see }) => see)
      .filter((reference) => {
        const [, command, argument] = /^:(\S+) ?(.*)$/.exec(reference);
        if (command === "load") return !existsSync(examplePath(argument.replace("examples/", "")));
        if (command === "set" && argument) return !withSetting(DEFAULT_CONFIG, ...argument.split(" "));
        const topic = { doc: /./, explain: /analysis/, break: /pass|step/, goto: /pass/, help: /command/ }[command];
        return (
          !COMMANDS.some(({ name }) => name === command) ||
          (topic && argument && lacking([argument], topic, everything).length > 0)
        );
      });
    expect(broken).toEqual([]);
  });

  it.each(Object.keys(TARGET_CHOICES[0].values))(
    "explains all that the examples print for %s",
    (target) => {
      const config = withSetting(DEFAULT_CONFIG, "target", target);
      const [operations, assembly] = [new Set(), new Set()];
      for (const name of XI_EXAMPLES) {
        const pipeline = pipelineFor(
          { path: name, text: example(name) },
          withSetting(config, "level", name.length % 2 ? "1" : "2"),
          NODE_HOST,
        );
        const unit = pipeline.compile();
        const lines = (form) =>
          functionsOf(form).flatMap((fn) => codeOf(form, fn.name).lines.filter(({ node }) => node));
        for (const { text } of lines(pipeline.compile(pipeline.firstCodeIndex)))
          for (const word of text.match(/\b[A-Z]+(?=\()/g) ?? []) operations.add(word);
        for (const { node } of [...lines({ ...unit, machine: null }), ...lines(unit)])
          operations.add(node.op ?? node.opcode ?? "phi");
        for (const { text } of [...unit.assembly.functions.values()].flat())
          assembly.add(/^\s+([a-z][\w.]*)/.exec(text)?.[1] ?? "call");
      }
      const dictionary = dictionaryFor({ host: NODE_HOST, config }, COMMANDS);
      expect(Math.min(operations.size, assembly.size)).toBeGreaterThan(15);
      // The glossary has φ.
      operations.delete("phi");
      expect(lacking(operations, /IR|instruction/, dictionary)).toEqual([]);
      expect(lacking(assembly, /instruction/, dictionary)).toEqual([]);
    },
    60_000,
  );
});
