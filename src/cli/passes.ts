// `xi-repl passes`
import { XI_FAMILY } from "../../compiler/pipeline/languages.ts";
import { LEVELS } from "../../compiler/pipeline/options.ts";
import { isOptionalIr, PASSES, passesAt } from "../../compiler/pipeline/passes.ts";
import type { Pass } from "../../compiler/pipeline/unit.ts";
import { columns } from "../../tui/views/text/lines.ts";
import { plainText } from "../../tui/views/view.ts";
import { type Config, settingsIn } from "../config.ts";
import { EXIT } from "../failure.ts";
import type { CliContext } from "./flags.ts";
import { answer } from "./output.ts";

interface PassRow {
  readonly pass: Pass;
  /** "required", or the levels at which it runs. */
  readonly level: string;
}

/** Xi's whole pipeline, each pass once, in the order in which they run. */
export function passRows({ options: { plugins } }: Config): PassRow[] {
  function levelOf(pass: Pass): string {
    if (!pass.optional) return pass.when ? "as needed" : "required";
    if (plugins.includes(pass)) return "plug-in";
    const levels = LEVELS.filter((level) => passesAt(level).includes(pass));
    return levels.map((level) => `-O${level}`).join(" ") || "on request";
  }
  const all = [...XI_FAMILY.passes, ...PASSES.toSpliced(PASSES.findIndex(isOptionalIr), 0, ...plugins)];
  return all.map((pass) => ({ pass, level: levelOf(pass) }));
}

export function passes({ config, json, ascii }: CliContext): number {
  const rows = passRows(config);
  const ofPasses = new Set(rows.flatMap(({ pass }) => pass.choices?.map(({ key }) => key) ?? []));
  const choiceText = (key: string, values: object): string => `--set ${key}=${Object.keys(values).join("|")}`;
  const table = rows.flatMap(({ pass, level }) => [
    [pass.name, level, pass.summary],
    ...(pass.choices ?? []).map(({ key, values }) => ["", "", choiceText(key, values)]),
  ]);
  const others = settingsIn(config).filter(({ key }) => !ofPasses.has(key));
  const otherRows = others.flatMap(({ key, values }) =>
    Object.entries(values).map(([value, words], k) => [k === 0 ? key : "", value, words]),
  );
  const lines = [
    ...columns(table, ascii).map(plainText),
    "",
    "Other settings:",
    ...columns(otherRows, ascii).map(plainText),
  ];
  const data = {
    passes: rows.map(({ pass: { name, summary, paper, from, to, choices = [] }, level }) => ({
      name,
      summary,
      paper,
      from,
      to,
      level,
      choices,
    })),
    settings: others.map(({ key, values }) => ({ key, values })),
  };
  answer("passes", json, lines, data);
  return EXIT.fine;
}
