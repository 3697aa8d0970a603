// Choosing the program, the function and the options.
import { basename, extname } from "node:path";
import { UserError, unknownOption } from "../../compiler/core/errors.ts";
import { counted, listOf } from "../../compiler/core/words.ts";
import { optionalPasses } from "../../compiler/pipeline/choose-passes.ts";
import { withDefaultsFor } from "../../compiler/pipeline/languages.ts";
import { columns } from "../../tui/views/text/lines.ts";
import { line, styled } from "../../tui/views/view.ts";
import { type Config, settingNamed, settingsIn, validated, withOptions, withSetting } from "../config.ts";
import { warningLines } from "../failure.ts";
import { readSource } from "../files.ts";
import type { Debuggee } from "../session/debuggee.ts";
import { narrate, placeOf } from "../session/narration.ts";
import { type Reply, reportOf, say } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import type { Work } from "../session/work.ts";
import { exampleFiles, isShippedExample } from "../shipped.ts";
import type { Command } from "./command.ts";
import { openingOf, withoutOpening } from "./opening.ts";
import { orExample, pathIn, pathsNear } from "./paths.ts";

/** With `isAsItIs`, an example that is named by its path opens as any other file does. */
export async function loadFile(session: Session, wanted: string, work: Work, isAsItIs = false): Promise<Reply> {
  const { files } = session.host;
  const path = orExample(files, wanted);
  const source = readSource(files, path);
  // Even a file that does not compile is the one to reload, unless a good one is there to keep.
  if (!session.debuggee) session.path = path;
  const own = withoutOpening(session);
  const isExample = isShippedExample(files, source) && !(isAsItIs && extname(wanted) !== "");
  const { config, fn, commands } = isExample ? openingOf(source, own) : { config: own, fn: null, commands: [] };
  await session.open(source, work, config);
  session.path = path;
  session.opened = config === own ? null : { before: own.options, after: config.options };
  if (fn !== null) await session.loaded.focusOn(fn, work);
  const settings = commands.length > 0 ? ` It opens with ${listOf(commands)}, until the next :load.` : "";
  const { own: form } = session.loaded.loadedUnit;
  const warnings = form?.warnings?.map(({ message }) => message);
  return {
    ...say(...warningLines(form), `Loaded ${basename(path)}${contentsOf(session.loaded)}${settings}`),
    data: { path, functions: session.loaded.functions, ...(warnings && { warnings }) },
  };
}

/** Follows the name of what was loaded. */
function contentsOf({ functions, focus, problem, loadedUnit: { own } }: Debuggee): string {
  if (problem) return `, and ${problem.outcome()}. :step works it out, and :table shows the result.`;
  if (own?.introduction) return `. ${own.introduction}`;
  const others = functions.filter((name) => name !== focus);
  const hint = others.length > 0 ? ` The focus is on ${focus}; :fn ${others[0]} moves it.` : "";
  const args = own?.usualArguments?.length ? ` It runs with ${own.usualArguments.join(" ")}, as its comment says.` : "";
  return `, with ${counted(functions.length, "function")}: ${listOf(functions, "none")}.${hint}${args}`;
}

/** A program with an error will do, if the front end got as far as a function. */
function withFunctions(session: Session): Debuggee {
  return session.loaded.focusName === null ? session.program : session.loaded;
}

export function functionNamed(session: Session, name: string): string {
  const { functions } = withFunctions(session);
  if (!functions.includes(name)) throw unknownOption("function of this program", name, functions);
  return name;
}

async function reconfigure(session: Session, config: Config, done: string, work: Work): Promise<Reply> {
  await session.recompile({ config }, work);
  return say(
    session.debuggee
      ? `${done} Compiled again; now ${placeOf(session.debuggee).replace(/^(?!before |after )/, "at ")}.`
      : done,
  );
}

function configInForce({ config, file, debuggee }: Session): Config {
  return {
    ...config,
    options: withDefaultsFor(file?.path ?? "", config.options, debuggee?.timeline.pipeline.language),
  };
}

function listSettings(session: Session): Reply {
  const config = configInForce(session);
  const settings = settingsIn(config);
  const rows = settings.map(({ key, values, get }) => [
    styled("label", key),
    styled("strong", get(config)),
    styled("dim", Object.keys(values).join(" | ")),
  ]);
  return {
    report: reportOf(({ ascii, width }) => ({ title: "settings", lines: columns(rows, ascii, width) })),
    data: Object.fromEntries(settings.map(({ key, get }) => [key, get(config)])),
  };
}

function describeSetting(session: Session, key: string): Reply {
  const config = configInForce(session);
  const { values, get } = settingNamed(config, key);
  const rows = Object.entries(values).map(([value, words]) => [styled("strong", value), words]);
  const heading = line(styled("label", key), ` is ${get(config)}. It can be:`);
  return {
    report: reportOf(({ ascii, width }) => ({ title: key, lines: [heading, ...columns(rows, ascii, width)] })),
    data: { [key]: get(config) },
  };
}

function switchPass(name: "enable" | "disable", summary: string): Command {
  return {
    name,
    group: "Load",
    usage: "PASS",
    summary,
    complete: (session) => optionalPasses(session.config.options).map((pass) => pass.name),
    run(session: Session, pass: string, work: Work): Promise<Reply> {
      if (pass === "") throw new UserError(`:${name} needs the name of an optional pass; :passes lists them`);
      const switched = { ...session.config.options.switched, [pass]: name === "enable" };
      const config = validated(withOptions(session.config, { switched }));
      return reconfigure(session, config, `${pass} is ${name === "enable" ? "on" : "off"}.`, work);
    },
  };
}

export const LOAD_COMMANDS: readonly Command[] = [
  {
    name: "load",
    group: "Load",
    usage: "FILE",
    summary: "load a program or a textbook problem, or an example by its name",
    details:
      "The compiler stands before its first pass, and what was typed at the prompt is forgotten. An example opens on the function and settings that show it off. On the full screen, the file is loaded again whenever it is saved.",
    complete: (session, _, partial) => [
      ...pathsNear(session, partial),
      ...exampleFiles(session.host.files).map((name) =>
        partial.includes("/") ? `examples/${name}` : name.replace(/\.\w+$/, ""),
      ),
    ],
    run(session, argument, work) {
      if (argument === "") throw new UserError(":load needs a file, as in :load examples/gcd.xi");
      return loadFile(session, pathIn(session, argument), work);
    },
  },
  {
    name: "reload",
    group: "Load",
    summary: "read the file again, keeping the place and the breakpoints",
    details:
      "Functions that the edit does not affect keep their code. If the file no longer compiles, the error is shown and the last good program stays; :error steps into the new text.",
    async run(session, _, work) {
      if (session.path === null) throw new UserError("no file is loaded");
      await session.recompile({ source: readSource(session.host.files, session.path) }, work);
      const { definitions } = session.typed;
      const typed = definitions.length > 0 ? `, keeping ${listOf(definitions)} from the prompt` : "";
      return {
        ...say(
          ...warningLines(session.loaded.loadedUnit.own),
          `Reloaded ${basename(session.path)}${typed}. ${narrate(session.loaded)}`,
        ),
        heading: placeOf(session.loaded),
      };
    },
  },
  {
    name: "fn",
    group: "Load",
    usage: "[NAME]",
    summary: "choose the function that steps and views follow",
    complete: (session) => session.debuggee?.functions ?? [],
    async run(session, name, work) {
      const debuggee = withFunctions(session);
      if (name !== "") {
        await debuggee.focusOn(functionNamed(session, name), work);
        session.mode = null;
      }
      const { functions, focus } = debuggee;
      const text =
        name === ""
          ? `The focus is on ${focus}. Functions: ${functions.join(", ")}.`
          : `The focus is on ${focus}. ${narrate(debuggee)}`;
      return { ...say(text), data: { focus, functions } };
    },
  },
  {
    name: "set",
    group: "Load",
    usage: "[KEY [VALUE]]",
    summary: "list the settings, describe one, or change it",
    details: "A change keeps the breakpoints and, where it can, the place. Only the passes that it affects run again.",
    complete(session, [key, value]) {
      const settings = settingsIn(session.config);
      if (key === undefined) return settings.map((setting) => setting.key);
      return value === undefined ? Object.keys(settings.find((setting) => setting.key === key)?.values ?? {}) : [];
    },
    run(session, argument, work) {
      const [, key, value] = /^([^\s=]*)\s*=?\s*(.*)$/s.exec(argument) ?? [];
      if (argument === "") return listSettings(session);
      if (value === "") return describeSetting(session, key);
      const config = withSetting(session.config, key, value);
      if (config.options !== session.config.options) return reconfigure(session, config, `${key} is ${value}.`, work);
      session.config = config;
      return say(`${key} is ${value}.`);
    },
  },
  switchPass("enable", "add an optional pass to the pipeline"),
  switchPass("disable", "take an optional pass out of the pipeline"),
  { name: "quit", group: "Load", summary: "leave", run: () => ({ quit: true }) },
];
