// All that the user can set, from the command line or with `:set`.
import { OptionError, unknownOption } from "../compiler/core/errors.ts";
import type { Source } from "../compiler/core/source.ts";
import type { FilterRunner } from "../compiler/languages/bril/filter/run.ts";
import type { Analysis } from "../compiler/pipeline/analyses.ts";
import { isBril, languageOf } from "../compiler/pipeline/languages.ts";
import { DEFAULT_OPTIONS, type Level, type Options } from "../compiler/pipeline/options.ts";
import { PASSES } from "../compiler/pipeline/passes.ts";
import { Pipeline, type Stage } from "../compiler/pipeline/pipeline.ts";
import { choicesOf, settingsOf } from "../compiler/pipeline/settings.ts";
import type { Pass } from "../compiler/pipeline/unit.ts";
import { interfaceFinder } from "./files.ts";
import type { Extensions, Host } from "./host.ts";

/** What stops a program that never ends or eats memory. */
export interface RunLimits {
  readonly instructions: number;
  readonly seconds: number;
  readonly memoryBytes: number;
  readonly outputBytes: number;
}

export interface Config {
  readonly options: Options;
  /** Only those that the user set. */
  readonly limits: Partial<RunLimits>;
  readonly libpaths: readonly string[];
  readonly pluginPaths: readonly string[];
  /** Those of plug-ins. Their passes are among the options, since only passes decide what the compiler makes. */
  readonly analyses: readonly Analysis[];
  /** The full screen takes the mouse. */
  readonly mouse: boolean;
}

export const DEFAULT_CONFIG: Config = {
  options: DEFAULT_OPTIONS,
  limits: {},
  libpaths: [],
  pluginPaths: [],
  analyses: [],
  mouse: true,
};

export function extensionsOf(plugins: readonly (Pass | Analysis)[]): Extensions {
  return {
    passes: plugins.filter((plugin): plugin is Pass => "from" in plugin),
    analyses: plugins.filter((plugin): plugin is Analysis => !("from" in plugin)),
  };
}

const DEFAULT_LIMITS: RunLimits = { instructions: 500e6, seconds: 10, memoryBytes: 1e9, outputBytes: 10e6 };

export function limitsOf(config: Config): RunLimits {
  return { ...DEFAULT_LIMITS, ...config.limits };
}

/** About the most that a pass adds to the heap between two checks, for each character of the source. */
const HEAP_BYTES_PER_CHARACTER = 100;

export function roomCheckFor({ text }: Source, host: Host): () => void {
  return () => host.requireRoom(HEAP_BYTES_PER_CHARACTER * text.length);
}

export function pipelineFor(source: Source, config: Config, host: Host): Pipeline {
  const { options, libpaths } = config;
  const runFilter: FilterRunner = (command, input, signal) =>
    host.runFilter(command, input, limitsOf(config).seconds, signal);
  const findInterface = interfaceFinder(host.files, source.path, libpaths);
  return new Pipeline(source, { ...options, findInterface, runFilter, checkRoom: roomCheckFor(source, host) });
}

/** In a session, filters just wait for the next Bril file. Where they are asked for with a file, they must apply. */
export function requireBrilForFilters(path: string, { options }: Config): void {
  const language = languageOf(path);
  if (options.filters.length > 0 && !isBril(language))
    throw new OptionError(`a filter reads Bril, and ${path} is ${language.name}`);
}

export interface Setting {
  readonly key: string;
  /** Each value, or example of one, with a few words on it. */
  readonly values: Readonly<Record<string, string>>;
  get(config: Config): string;
  set(config: Config, value: string): Config;
}

/** A student's choices hold only for the options that they were made under, so they go unless `changes` has them. */
export function withOptions(config: Config, changes: Partial<Options>): Config {
  return { ...config, options: { ...config.options, overrides: [], ...changes } };
}

function oneOf(key: string, values: Setting["values"], get: Setting["get"], set: Setting["set"]): Setting {
  function checked(config: Config, value: string): Config {
    if (!Object.hasOwn(values, value)) throw unknownOption(`value of ${key}`, value, Object.keys(values));
    return set(config, value);
  }
  return { key, values, get, set: checked };
}

function toggle(key: "unsafe" | "verify", off: string, on: string): Setting {
  return oneOf(
    key,
    { off, on },
    ({ options }) => (options[key] ? "on" : "off"),
    (config, value) => withOptions(config, { [key]: value === "on" }),
  );
}

const MULTIPLES: readonly (readonly [string, number])[] = [
  ["G", 1e9],
  ["M", 1e6],
  ["k", 1e3],
  ["", 1],
];

export function showAmount(amount: number): string {
  const [suffix, unit] = MULTIPLES.find(([, size]) => amount % size === 0) ?? ["", 1];
  return Number.isFinite(amount) ? `${amount / unit}${suffix}` : "none";
}

function limit(key: string, field: keyof RunLimits, what: string): Setting {
  function set(config: Config, value: string): Config {
    const [, digits, suffix] = /^(\d+(?:\.\d+)?)([kmg]?)$/i.exec(value) ?? [];
    const unit = MULTIPLES.find(([name]) => name.toLowerCase() === suffix?.toLowerCase())?.[1] ?? 0;
    const amount = value === "none" ? Number.POSITIVE_INFINITY : Number(digits) * unit;
    if (!(amount > 0))
      throw new OptionError(`${key} takes a positive number such as 20, 500M or 2G, or "none", not "${value}"`);
    return { ...config, limits: { ...config.limits, [field]: amount } };
  }
  const values = { [showAmount(DEFAULT_LIMITS[field])]: `or another number: ${what}`, none: "no limit" };
  return { key, values, get: (config) => showAmount(limitsOf(config)[field]), set };
}

const OWN_SETTINGS: readonly Setting[] = [
  oneOf(
    "level",
    { 0: "required passes only", 1: "the textbook passes", 2: "the fastest code" },
    ({ options }) => String(options.level),
    (config, value) => withOptions(config, { level: Number(value) as Level }),
  ),
  {
    key: "passes",
    values: {
      default: "or a list such as sccp,dce: the optional IR passes, in that order",
      none: "no optional IR pass",
    },
    get: ({ options: { passes } }) => (passes ? passes.join(",") || "none" : "default"),
    set(config: Config, value: string): Config {
      const listed = value === "none" ? [] : value.split(/[\s,]+/).filter((name) => name !== "");
      return withOptions(config, { passes: value === "default" ? null : listed });
    },
  },
  toggle("unsafe", "check array bounds", "no bounds checks"),
  toggle("verify", "trust the passes", "run the verifier after every pass"),
  limit("max-instructions", "instructions", "how many an interpreted run may execute"),
  limit("max-seconds", "seconds", "how long a native run or a filter may take"),
  limit("max-memory", "memoryBytes", "the bytes that a run may allocate"),
  limit("max-output", "outputBytes", "the bytes that a run may print"),
  oneOf(
    "mouse",
    { on: "the wheel scrolls, and a click picks", off: "the terminal keeps the mouse, for selecting text" },
    ({ mouse }) => (mouse ? "on" : "off"),
    (config, value) => ({ ...config, mouse: value === "on" }),
  ),
];

export function settingsIn({ options }: Config): Setting[] {
  const choices = choicesOf(options).map(
    ({ key, values }): Setting => ({
      key,
      values,
      get: (config) => settingsOf(config.options)(key),
      set: (config, value) => withOptions(config, { settings: { ...config.options.settings, [key]: value } }),
    }),
  );
  return [...choices, ...OWN_SETTINGS];
}

export function settingNamed(config: Config, key: string): Setting {
  const settings = settingsIn(config);
  const setting = settings.find((candidate) => candidate.key === key);
  if (setting) return setting;
  const keys = settings.map((known) => known.key);
  throw unknownOption("setting", key, keys);
}

/** Throws `OptionError` if there is no such key or value. */
export function withSetting(config: Config, key: string, value: string): Config {
  return validated(settingNamed(config, key).set(config, value));
}

export function validated(config: Config): Config {
  const required = PASSES.find(({ name, optional }) => !optional && Object.hasOwn(config.options.switched, name));
  if (required)
    throw new OptionError(`${required.name} is a required pass: only optional ones are switched on and off`);
  stagesOf(config);
  return config;
}

/** Those of a Xi program. Throws `OptionError` if the options name something that does not exist. */
export function stagesOf({ options }: Config): readonly Stage[] {
  return new Pipeline({ path: "", text: "" }, options).stages;
}

/** The flags that give this configuration. */
export function flagsOf({ options, libpaths, pluginPaths }: Config): string[] {
  const { level, passes, settings, switched, unsafe, filters } = options;
  return [
    `-O${level}`,
    ...(passes ? ["--passes", passes.join(",")] : []),
    ...Object.entries(settings).flatMap(([key, value]) => ["--set", `${key}=${value}`]),
    ...Object.entries(switched).flatMap(([name, on]) => [on ? "--enable" : "--disable", name]),
    ...(unsafe ? ["--unsafe"] : []),
    ...libpaths.flatMap((path) => ["--libpath", path]),
    ...pluginPaths.flatMap((path) => ["--plugin", path]),
    ...filters.flatMap(({ command }) => ["--filter", command]),
  ];
}
