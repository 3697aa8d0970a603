// Which rows of the pass table run, under the user's options.
import { OptionError, unknownOption } from "../core/errors.ts";
import { namesOf } from "../core/words.ts";
import { XI_FAMILY } from "./languages.ts";
import type { Options } from "./options.ts";
import { isOptionalIr, PASSES, passesAt } from "./passes.ts";
import type { Pass } from "./unit.ts";

export function optionalPasses({ plugins }: Pick<Options, "plugins">): Pass[] {
  return [...PASSES, ...plugins].filter((pass) => pass.optional);
}

/** All that follow the front end. Throws `OptionError` if the options name a pass that does not exist. */
export function choosePasses(options: Options): Pass[] {
  const { level, passes, switched } = options;
  const optional = new Set(optionalPasses(options).map(({ name }) => name));
  for (const name of Object.keys(switched)) {
    if (!optional.has(name)) throw unknownOption("optional pass", name, [...optional]);
  }
  const usual = passesAt(level);
  const isWanted = (pass: Pass): boolean =>
    switched[pass.name] ?? (usual.includes(pass) || passes?.includes(pass.name));
  const backEnd = PASSES.filter((pass) => pass.to !== "ir" && (!pass.optional || isWanted(pass)));
  return [...PASSES.filter(({ to, optional }) => to === "ir" && !optional), ...optionalIrPasses(options), ...backEnd];
}

function optionalIrPasses(options: Options): Pass[] {
  const { level, passes, switched, plugins } = options;
  const known = optionalPasses(options).filter(isOptionalIr);
  const chosen = passes?.map((name) => listedPass(name, known)) ?? passesAt(level).filter(isOptionalIr);
  const switchedOn = known.filter(({ name }) => switched[name]);
  for (const pass of [...(passes ? [] : plugins), ...switchedOn]) {
    // After the last pass that the table has before it. A plug-in goes first, where there is most left for it to do.
    const place = chosen.findLastIndex((other) => PASSES.indexOf(other) <= PASSES.indexOf(pass)) + 1;
    if (!chosen.includes(pass)) chosen.splice(place, 0, pass);
  }
  return chosen.filter(({ name }) => switched[name] !== false);
}

function listedPass(name: string, known: readonly Pass[]): Pass {
  const pass = [...known, ...XI_FAMILY.passes, ...PASSES].find((candidate) => candidate.name === name);
  if (!pass) throw unknownOption("optional IR pass", name, namesOf(known));
  if (isOptionalIr(pass)) return pass;
  throw new OptionError(
    pass.optional
      ? `${name} works on machine code: enable it instead of listing it`
      : `${name} always runs, so it cannot be listed`,
  );
}
