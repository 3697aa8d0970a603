// `--plugin PATH` and `:plugin PATH`: imports a student's pass, and checks what it says of itself.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { register } from "node:module";
import { basename, extname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { everyPass } from "../../../../compiler/pipeline/languages.ts";
import type { Pass } from "../../../../compiler/pipeline/unit.ts";
import { packageRoot } from "../../../../runtime/toolchain/package-root.ts";
import { UsageError } from "../../../failure.ts";
import { readSource } from "../../../files.ts";
import type { Plugin } from "../../../host.ts";
import type { PluginPass } from "../../../plugin.ts";
import { NODE_FILES } from "../files.ts";
import { NOT_ASYNC, passOf } from "./adapt.ts";
import { divertConsole } from "./console.ts";
import { blamed, contained, type PluginFile } from "./contain.ts";

/** These mean something else where a pass may be named. */
const RESERVED = ["native", "none", "default"];
const LOADING_SECONDS = 10;
const OPTIONAL_FIELDS = {
  summary: "string",
  about: "string",
  pseudocode: "string",
  events: "object",
  independentSteps: "boolean",
};

export async function loadPlugin(path: string, others: readonly Pass[]): Promise<Plugin> {
  try {
    const { text } = readSource(NODE_FILES, path);
    if (/["']xi-repl["']/.test(text)) offerPackage();
    // Node imports a URL only once, so each text of the file needs a URL of its own.
    const version = createHash("sha256").update(text).digest("hex").slice(0, 16);
    const origin = { path, url: `${pathToFileURL(realpathSync(path)).href}?${version}` };
    divertConsole();
    const plugin = await importDefault(origin);
    const problem = problemWith(plugin, others);
    if (problem) throw new Error(`${path}: ${problem}`);
    return { ...passOf(plugin as PluginPass, origin), file: resolve(path) };
  } catch (error) {
    throw new UsageError(`cannot load the plug-in ${(error as Error).message}`);
  }
}

/** Takes the place of a plug-in that did not load, and tells why when its turn comes. */
export function placeholderFor(path: string, error: UsageError): Plugin {
  const name = `${basename(path, extname(path)).replace(/[^\w-]/g, "-")}-unloaded`;
  function run(): never {
    throw error;
  }
  const words = { name, summary: "did not load", about: error.message };
  return { ...words, from: "ir", to: "ir", optional: true, guides: [], run, file: resolve(path) };
}

/** Makes `import … from "xi-repl"` mean this very program, whether or not it is installed beside the plug-in. */
function offerPackage(): void {
  const url = JSON.stringify(pathToFileURL(join(packageRoot(), "dist", "plugin.js")).href);
  const hook = `export const resolve = (name, context, next) => next(name === "xi-repl" ? ${url} : name, context);`;
  register(`data:text/javascript,${encodeURIComponent(hook)}`);
}

async function importDefault(origin: PluginFile): Promise<unknown> {
  let timer: NodeJS.Timeout | undefined;
  const stuck = new Promise<never>((_, reject) => {
    const error = new Error(`it has not loaded after ${LOADING_SECONDS} seconds. Does it await what never comes?`);
    timer = setTimeout(reject, LOADING_SECONDS * 1000, error);
  });
  try {
    return (await Promise.race([contained(origin, () => import(origin.url)), stuck])).default;
  } catch (error) {
    const lacksLine = error instanceof SyntaxError && !error.stack?.includes(origin.url);
    throw blamed(error, lacksLine ? { ...origin, path: origin.path + lineOfSyntaxError(origin.path) } : origin);
  } finally {
    clearTimeout(timer);
  }
}

/** `import` does not tell the line, but Node's own check does. */
function lineOfSyntaxError(path: string): string {
  const { stderr } = spawnSync(process.execPath, ["--check", realpathSync(path)], { encoding: "utf8" });
  return /:\d+$/m.exec(stderr ?? "")?.[0] ?? "";
}

function problemWith(plugin: unknown, others: readonly Pass[]): string | null {
  if (typeof plugin !== "object" || plugin === null) return "it needs `export default { name, *run(edit) { … } }`";
  const fields = plugin as Record<string, unknown>;
  const { name, run } = fields;
  if (typeof name !== "string" || !/^[A-Za-z][\w-]*$/.test(name))
    return 'it needs a name of letters, digits, - and _, such as `name: "my-pass"`';
  if (RESERVED.includes(name) || everyPass(others).some((pass) => pass.name === name))
    return `the name ${name} is taken`;
  if (typeof run !== "function") return "it needs a generator, `*run(edit) { … }`";
  if (run.constructor.name.startsWith("Async")) return NOT_ASYNC;
  for (const [field, type] of Object.entries(OPTIONAL_FIELDS)) {
    const value = fields[field];
    if (value !== undefined && (typeof value !== type || value === null || Array.isArray(value)))
      return `its ${field} must be ${type === "object" ? "an object" : `a ${type}`}`;
  }
  return null;
}
