// `:plugin`: a pass of the user's own joins the session, or is read again after an edit.

import { basename, resolve } from "node:path";
import { UserError } from "../../compiler/core/errors.ts";
import { CompilerFault } from "../../compiler/pipeline/pipeline.ts";
import type { Pass } from "../../compiler/pipeline/unit.ts";
import { type Config, validated, withOptions } from "../config.ts";
import { slashed } from "../files.ts";
import type { Files } from "../host.ts";
import { placeOf } from "../session/narration.ts";
import { type Reply, say } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import type { Work } from "../session/work.ts";
import { shippedPlugin, shippedPlugins } from "../shipped.ts";
import type { Command } from "./command.ts";
import { pathIn, pathsNear } from "./paths.ts";

function comesFrom(pass: Pass, path: string): boolean {
  return "file" in pass && pass.file === resolve(path);
}

/** Where there is no such file, `my-pass`, `my-pass.mjs` and `examples/my-pass.mjs` all mean the example. */
function orShipped(files: Files, path: string): string {
  const name = basename(path, ".mjs");
  const isExample = /^(\.\/)?(examples\/)?[^/]+$/.test(slashed(path)) && shippedPlugins(files).includes(name);
  return isExample && !files.kindOf(path) ? shippedPlugin(files, name) : path;
}

/** The pass is switched on, and takes the place of its `old` self, whose name may have been another. */
function withPlugin(config: Config, path: string, pass: Pass, old: Pass | undefined): Config {
  const { plugins, passes, switched } = config.options;
  const listed = passes?.map((name) => (name === old?.name ? pass.name : name));
  const isKnown = config.pluginPaths.some((other) => resolve(other) === resolve(path));
  return withOptions(isKnown ? config : { ...config, pluginPaths: [...config.pluginPaths, path] }, {
    plugins: old ? plugins.map((other) => (other === old ? pass : other)) : [...plugins, pass],
    passes: listed ? [...(listed.includes(pass.name) ? [] : [pass.name]), ...listed] : null,
    switched: Object.fromEntries(Object.entries(switched).filter(([name]) => name !== old?.name)),
  });
}

/** If a plug-in fails on the way to the user's place, it is kept all the same, and the place is just before it. */
async function adopt(session: Session, config: Config, work: Work): Promise<void> {
  try {
    await session.recompile({ config }, work);
  } catch (error) {
    if (!(error instanceof CompilerFault && config.options.plugins.includes(error.stage.pass))) throw error;
    const { timeline } = session.loaded;
    const pipeline = session.pipelineFor(timeline.pipeline.source, config);
    const earlier = pipeline.stages.slice(0, pipeline.indexOf(error.stage.name)).map(({ name }) => name);
    const lastSound = timeline.stages.findLastIndex(({ name }) => earlier.includes(name));
    await session.loaded.goToEndOf(lastSound, work);
    await session.recompile({ config }, work);
    throw error;
  }
}

async function plugIn(session: Session, argument: string, work: Work): Promise<Reply> {
  const paths =
    argument === "" ? session.config.pluginPaths : [orShipped(session.host.files, pathIn(session, argument))];
  if (paths.length === 0) throw new UserError(":plugin needs a file, as in :plugin examples/my-pass.mjs");
  let { config } = session;
  const loaded: { name: string; path: string; reloaded: boolean }[] = [];
  for (const path of paths) {
    const old = config.options.plugins.find((pass) => comesFrom(pass, path));
    const others = config.options.plugins.filter((pass) => pass !== old);
    const pass = await session.host.loadPlugin(path, others);
    config = withPlugin(config, path, pass, old);
    loaded.push({ name: pass.name, path, reloaded: old !== undefined });
  }
  await adopt(session, validated(config), work);

  const sentences = loaded.map(({ name, path, reloaded }) =>
    reloaded
      ? `Read the pass ${name} again from ${basename(path)}.`
      : `Added the pass ${name} from ${basename(path)}; :goto ${name} runs it.`,
  );
  const reply = { ...say(sentences.join(" ")), data: { plugins: loaded } };
  return session.debuggee ? { ...reply, heading: placeOf(session.debuggee) } : reply;
}

export const PLUGIN: Command = {
  name: "plugin",
  group: "Load",
  usage: "[PATH]",
  summary: "add a pass of your own, or read it again after an edit",
  details:
    "PATH is a JavaScript module, or an example by its name. It is a program, and runs with your rights. Without PATH, every plug-in is read again. The program is compiled again, keeping the place. :lesson first-pass shows how to write one.",
  complete: (session, _, partial) => [...pathsNear(session, partial), ...shippedPlugins(session.host.files)],
  run: plugIn,
};
