// The options that every subcommand shares.
import type { Command } from "commander";
import { Filter } from "../../compiler/languages/bril/filter/pass.ts";
import { settingsOf } from "../../compiler/pipeline/settings.ts";
import { settingsFor } from "../../compiler/targets/index.ts";
import { defaultPlatform } from "../../runtime/toolchain/platform.ts";
import {
  type Config,
  DEFAULT_CONFIG,
  extensionsOf,
  settingNamed,
  validated,
  withOptions,
  withSetting,
} from "../config.ts";
import { UsageError } from "../failure.ts";
import type { Plugin } from "../host.ts";

export interface Flags {
  readonly O?: string;
  readonly passes?: string;
  readonly set?: readonly string[];
  readonly enable?: readonly string[];
  readonly disable?: readonly string[];
  readonly unsafe?: boolean;
  readonly libpath?: readonly string[];
  readonly plugin?: readonly string[];
  readonly filter?: readonly string[];
  readonly json?: boolean;
  readonly plain?: boolean;
  readonly ascii?: boolean;
}

/** What every subcommand is given. */
export interface CliContext {
  readonly config: Config;
  readonly json: boolean;
  readonly plain: boolean;
  readonly ascii: boolean;
}

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function addSharedOptions(program: Command): Command {
  return program
    .option("-O <level>", "0: required passes only; 1: the textbook passes (default); 2: the fastest code")
    .option("--passes <a,b,c>", "run these optional IR passes instead")
    .option("--enable <pass>", "add an optional pass", repeated)
    .option("--disable <pass>", "leave out an optional pass", repeated)
    .option("--set <key=value>", "choose an algorithm or a limit; `xi-repl passes` lists them", repeated)
    .option("--unsafe", "no bounds checks")
    .option("--libpath <dir>", "look for interfaces here too", repeated)
    .option("--plugin <path>", "add the pass or analysis in this JavaScript module", repeated)
    .option("--filter <command>", "run this command as a pass that reads and writes Bril's JSON", repeated)
    .option("--json", "print one line of JSON for each command")
    .option("--plain", "line by line, with no full screen")
    .option("--ascii", "draw with ASCII only");
}

/** Whether the user said anything about which passes run. */
export function choosesPasses({ O, passes, enable, plugin }: Flags): boolean {
  return (O !== undefined && O !== "0") || [passes, enable, plugin].some((flag) => flag !== undefined);
}

export interface FlagDefaults {
  /** Settings that the user's own may override. */
  readonly defaults?: readonly string[];
  /** With this, a plug-in that does not load is reported here and left out. Without it, it is thrown. */
  readonly onBadPlugin?: (error: UsageError) => Promise<void>;
}

async function withPlugins(config: Config, paths: readonly string[], { onBadPlugin }: FlagDefaults): Promise<Config> {
  if (paths.length === 0) return config;
  const { loadPlugin, placeholderFor } = await import("../hosts/node/plugins/load.ts");
  const plugins: Plugin[] = [];
  for (const path of paths) {
    try {
      plugins.push(await loadPlugin(path, extensionsOf(plugins)));
    } catch (error) {
      if (!onBadPlugin || !(error instanceof UsageError)) throw error;
      await onBadPlugin(error);
      // The full screen is about to hide that report.
      if (process.stdin.isTTY && process.stdout.isTTY) plugins.push(placeholderFor(path, error));
    }
  }
  const { passes, analyses } = extensionsOf(plugins);
  return withOptions({ ...config, pluginPaths: paths, analyses }, { plugins: passes });
}

/** Those that make this machine the target, where it is not the compiler's own default. */
function hostSettings(): string[] {
  const usual = settingsOf(DEFAULT_CONFIG.options);
  const changed = Object.entries(settingsFor(defaultPlatform())).filter(([key, value]) => usual(key) !== value);
  return changed.map(([key, value]) => `${key}=${value}`);
}

function filterFor(command: string): Filter {
  if (command.trim() === "") throw new UsageError("--filter needs a command, as in --filter 'python3 lvn.py'");
  return new Filter(command);
}

export async function contextOf(flags: Flags, own: FlagDefaults = {}): Promise<CliContext> {
  const switches = [
    ...(flags.enable ?? []).map((name) => [name, true]),
    ...(flags.disable ?? []).map((name) => [name, false]),
  ];
  let config = withOptions(
    await withPlugins({ ...DEFAULT_CONFIG, libpaths: flags.libpath ?? [] }, flags.plugin ?? [], own),
    {
      unsafe: flags.unsafe === true,
      switched: Object.fromEntries(switches),
      filters: (flags.filter ?? []).map(filterFor),
    },
  );
  if (flags.O !== undefined) config = withSetting(config, "level", flags.O);
  if (flags.passes !== undefined) config = withSetting(config, "passes", flags.passes);
  // Settings are checked together at the end, since one may be valid only with a later one.
  for (const setting of [...hostSettings(), ...(own.defaults ?? []), ...(flags.set ?? [])]) {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
    if (key === undefined) throw new UsageError(`--set takes KEY=VALUE, not "${setting}"`);
    config = settingNamed(config, key).set(config, value);
  }
  return {
    config: validated(config),
    json: flags.json === true,
    plain: flags.plain === true,
    ascii: flags.ascii === true,
  };
}
