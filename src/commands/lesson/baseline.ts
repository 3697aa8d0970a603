// The settings under which pages and exercises are compiled.
import type { CompileTo } from "../../../lessons/practice/exercises.ts";
import { type Config, DEFAULT_CONFIG, pipelineFor, withOptions, withSetting } from "../../config.ts";
import type { Session } from "../../session/session.ts";

/** What a page starts from, whatever the student had set. */
export function baselineFor({ libpaths }: Config): Config {
  return withOptions({ ...DEFAULT_CONFIG, libpaths }, { level: 0 });
}

export function compilerFor({ host, config }: Pick<Session, "host" | "config">): CompileTo {
  return (source, pass, settings = {}) => {
    const set = Object.entries(settings).reduce(
      (all, [key, value]) => withSetting(all, key, value),
      baselineFor(config),
    );
    const pipeline = pipelineFor(source, set, host);
    return pipeline.stages.some(({ name }) => name === pass) ? pipeline.compile(pipeline.indexOf(pass)) : null;
  };
}
