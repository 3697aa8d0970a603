// A plug-in runs in this process. Whatever it starts is traced back to it, so that its exits and its stray errors
// end nothing but its own work.
import { AsyncLocalStorage } from "node:async_hooks";
import { syncBuiltinESMExports } from "node:module";
import { inspect } from "node:util";
import { interceptUncaught } from "../uncaught.ts";
import { warn } from "./console.ts";

export interface PluginFile {
  /** As the user gave it. */
  readonly path: string;
  /** As stack traces give it. */
  readonly url: string;
}

const running = new AsyncLocalStorage<PluginFile>();
const known = new Set<PluginFile>();

/** Runs a plug-in's code. */
export function contained<R>(origin: PluginFile, work: () => R): R {
  if (known.size === 0) guardProcess();
  known.add(origin);
  return running.run(origin, work);
}

function guardProcess(): void {
  for (const name of ["exit", "abort"] as const) {
    const original: (...code: number[]) => never = process[name].bind(process);
    process[name] = (...code: number[]): never => {
      if (running.getStore()) throw new Error(`a plug-in may not call process.${name}: return, or throw an error`);
      return original(...code);
    };
  }
  syncBuiltinESMExports();
  interceptUncaught((error, kind) => {
    const stack = error instanceof Error ? (error.stack ?? "") : "";
    const origin = running.getStore() ?? [...known].find(({ url }) => stack.includes(url));
    const what = kind === "unhandledRejection" ? "left a promise rejected" : "threw an error outside its pass";
    // Outside the plug-in's context, so that what the warning sets off does not count as its work.
    if (origin) running.exit(() => warn(`a plug-in ${what}: ${blamed(error, origin).message}`));
    return origin !== undefined;
  });
}

/** `my-pass.mjs:12:5: what went wrong`, at the innermost call that is the plug-in's own. */
export function blamed(error: unknown, { path, url }: PluginFile): Error {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const place = /^\d+(:\d+)?/.exec(stack.split(`${url}:`).at(1) ?? "")?.[0];
  const what = error instanceof Error ? (error.name === "Error" ? error.message : String(error)) : inspect(error);
  const report = new Error(`${path}${place ? `:${place}` : ""}: ${what}`);
  if (stack !== "") report.stack = stack;
  return report;
}
