// `--plugin PATH` and `:plugin PATH`: imports a student's pass or analysis, and checks what it says of itself.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { register } from "node:module";
import { basename, extname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { namesOf } from "../../../../compiler/core/words.ts";
import { ANALYSES } from "../../../../compiler/pipeline/analyses.ts";
import { everyPass } from "../../../../compiler/pipeline/languages.ts";
import { packageRoot } from "../../../../runtime/toolchain/package-root.ts";
import { UsageError } from "../../../failure.ts";
import { readSource } from "../../../files.ts";
import type { Extensions, Plugin } from "../../../host.ts";
import type { PluginAnalysis, PluginPass } from "../../../plugin.ts";
import { NODE_FILES } from "../files.ts";
import { importUrl } from "../modules.ts";
import { passOf } from "./adapt.ts";
import { analysisOf } from "./adapt-analysis.ts";
import { divertConsole } from "./console.ts";
import { blamed, contained, type PluginFile, placeOfField } from "./contain.ts";
import { isAnalysis, malformationOf } from "./shape.ts";

/** These mean something else where a pass may be named. */
const RESERVED = ["native", "none", "default"];
const LOADING_SECONDS = 10;

export async function loadPlugin(path: string, others: Extensions): Promise<Plugin> {
  try {
    const { text } = readSource(NODE_FILES, path);
    if (/["']xi-repl["']/.test(text)) offerPackage();
    // Node imports a URL only once, so each text of the file needs a URL of its own.
    const version = createHash("sha256").update(text).digest("hex").slice(0, 16);
    const origin = { path, url: `${pathToFileURL(realpathSync(path)).href}?${version}`, text };
    divertConsole();
    const plugin = await importDefault(origin);
    const rivals = isAnalysis(plugin) ? [...ANALYSES, ...others.analyses] : everyPass(others.passes);
    const wrong = malformationOf(plugin, (name) => RESERVED.includes(name) || namesOf(rivals).includes(name));
    if (wrong) throw new Error(`${placeOfField(origin, wrong.field)}: ${wrong.problem}`);
    const adapted = isAnalysis(plugin)
      ? analysisOf(plugin as PluginAnalysis<unknown>, origin)
      : passOf(plugin as PluginPass, origin);
    return { ...adapted, file: resolve(path) };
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
    return (await Promise.race([contained(origin, () => importUrl(origin.url)), stuck])).default;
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
