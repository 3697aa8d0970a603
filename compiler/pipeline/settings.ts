// What `--set KEY=VALUE` can choose: the choices of the passes, and a few that belong to no one pass.
import { OptionError, unknownOption } from "../core/errors.ts";
import type { Choice, Settings } from "../core/pass.ts";
import { PARSER_CHOICE } from "../languages/grammar/passes.ts";
import { DIALECT_CHOICE } from "../languages/xi/dialects.ts";
import { targetFor } from "../targets/index.ts";
import type { Options } from "./options.ts";
import { PASSES } from "./passes.ts";

const FEWEST_REGISTERS = 3;

const BUGS: Choice = {
  key: "bug",
  values: Object.assign({ none: "a correct compiler" }, ...PASSES.map((pass) => pass.bugs)),
};

const REGISTERS: Choice = {
  key: "registers",
  values: {
    all: `or a number from ${FEWEST_REGISTERS} up (1 up, for an interference graph): how many the allocator may choose from`,
  },
};

export const CHOICES: readonly Choice[] = [
  ...PASSES.flatMap((pass) => pass.choices ?? []),
  REGISTERS,
  DIALECT_CHOICE,
  PARSER_CHOICE,
  BUGS,
];

export function choicesOf({ plugins }: Pick<Options, "plugins">): Choice[] {
  return [...CHOICES, ...plugins.flatMap((plugin) => plugin.choices ?? [])];
}

/** Throws `OptionError` for a key or value that does not exist, and for values that do not go together. */
export function settingsOf(options: Options): Settings {
  const values = new Map<string, string>();
  const choices = choicesOf(options);
  for (const { key, values: known, fastest, unoptimized, underBug } of choices) {
    const usual = [unoptimized, undefined, fastest][options.level] ?? Object.keys(known)[0];
    values.set(key, underBug?.[options.settings.bug] ?? usual);
  }
  for (const { name, choices: own = [] } of PASSES) {
    if (!options.switched[name] && !options.passes?.includes(name)) continue;
    for (const { key, named } of own) if (named) values.set(key, named);
  }
  for (const [key, value] of Object.entries(options.settings)) {
    const choice = choices.find((candidate) => candidate.key === key);
    if (!choice) throw unknownOption("setting", key, [...values.keys()]);
    if (choice === REGISTERS) checkRegisters(value);
    else if (!Object.hasOwn(choice.values, value))
      throw unknownOption(`value of ${key}`, value, Object.keys(choice.values));
    values.set(key, value);
  }
  const setting: Settings = (key) => values.get(key) ?? "";
  targetFor(setting);
  return setting;
}

function checkRegisters(value: string, fewest = 1): void {
  if (value === "all" || (/^\d+$/.test(value) && Number(value) >= fewest)) return;
  throw new OptionError(
    `registers must be a number from ${FEWEST_REGISTERS} up, or "all", not "${value}". Only an interference graph can do with 1 or 2`,
  );
}

export function requireRegistersForCode(setting: Settings): void {
  checkRegisters(setting("registers"), FEWEST_REGISTERS);
}
