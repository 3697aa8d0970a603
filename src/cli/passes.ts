// `xi-repl passes`
import type { Level } from "../../compiler/options.ts";
import type { Pass } from "../../compiler/pass.ts";
import { XI } from "../../compiler/passes/languages.ts";
import { PASSES } from "../../compiler/passes/table.ts";
import { IR_ORDER, IR_SCHEDULE, MACHINE_SCHEDULE } from "../../compiler/schedule.ts";
import { columns } from "../../tui/views/text.ts";
import { plainText } from "../../tui/views/view.ts";
import { type Config, settingsIn } from "../config.ts";
import { EXIT } from "../failure.ts";
import type { Context } from "./flags.ts";
import { answer } from "./output.ts";

const LEVELS: readonly Level[] = [0, 1, 2];

interface PassRow {
  readonly pass: Pass;
  /** "required", or the levels at which it runs. */
  readonly level: string;
}

/** Xi's whole pipeline, each pass once, in the order in which they run. */
export function passRows({ options }: Config): PassRow[] {
  const machineNames = MACHINE_SCHEDULE.map(([name]) => name);
  const rank = ({ name, to, optional }: Pass): number =>
    to !== "ir" ? IR_ORDER.length + machineNames.indexOf(name) : optional ? IR_ORDER.indexOf(name) : -1;
  function levelOf(pass: Pass): string {
    if (!pass.optional) return pass.when ? "as needed" : "required";
    if (options.plugins.includes(pass)) return "plug-in";
    const runsAt = (level: Level): boolean =>
      pass.to === "ir"
        ? IR_SCHEDULE[level].includes(pass.name)
        : MACHINE_SCHEDULE.some(([name, levels]) => name === pass.name && levels.includes(level));
    return (
      LEVELS.filter(runsAt)
        .map((level) => `-O${level}`)
        .join(" ") || "on request"
    );
  }
  return [...XI.passes, ...[...PASSES, ...options.plugins].sort((a, b) => rank(a) - rank(b))].map((pass) => ({
    pass,
    level: levelOf(pass),
  }));
}

export function passes({ config, json, ascii }: Context): number {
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
