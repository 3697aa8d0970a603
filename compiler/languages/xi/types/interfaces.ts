// Finds and parses the interfaces that a module reaches.
import { CompileError, type InterfaceFinder, type Source } from "../../../core/source.ts";
import { reachableFrom } from "../../../graph/graph.ts";
import type { Interface, UseDeclaration } from "../syntax/ast.ts";
import { lex } from "../syntax/lexer.ts";
import { parseInterface } from "../syntax/parser.ts";
import { didYouMean, type TypingContext } from "./context.ts";
import { BUILT_IN_INTERFACES, builtInInterface } from "./library.ts";

/** A module or an interface, with what it declares. */
export interface DeclaringFile {
  readonly source: Source;
  readonly definitions: Interface["definitions"];
  /** The types that it may name. */
  readonly typeNames: ReadonlySet<string>;
}

export interface ReachedInterface extends DeclaringFile {
  /** It has the module's name. */
  readonly isOwn: boolean;
}

/** Each once, however often it is reached. `modulePath` is the file whose own interface is looked for. */
export function reachInterfaces(
  context: TypingContext,
  uses: readonly UseDeclaration[],
  findInterface: InterfaceFinder,
  modulePath: string | null,
): ReachedInterface[] {
  const { modules, interfaceEndings } = context.dialect;
  const ownName = moduleNameOf(modulePath ?? "");
  const own = modules && modulePath !== null ? findInterface(ownName + interfaceEndings[0]) : null;
  const reached = new Map<string, (Interface & { source: Source }) | null>();
  const pending = uses.map((use) => ({ use, user: context.source }));
  function read(name: string, source: Source | null): void {
    const parsed = source && parse(context, source);
    reached.set(name, source && parsed && { ...parsed, source });
    if (!source || !parsed) context.lacksInterface = true;
    else for (const use of parsed.uses) pending.push({ use, user: source });
  }

  if (own) read(ownName, own);
  for (const { use, user } of pending)
    if (!reached.has(use.name)) read(use.name, find(context, use, user, findInterface));

  const usedBy = (name: string): string[] => reached.get(name)?.uses.map((use) => use.name) ?? [];
  return [...reached].flatMap(([name, file]) => {
    const visible = [...reachableFrom([name], usedBy)].flatMap((each) => reached.get(each)?.definitions ?? []);
    return file ? [{ ...file, typeNames: typeNamesIn(visible), isOwn: file.source === own }] : [];
  });
}

/** `list` for `src/list.rh`. */
export function moduleNameOf(path: string): string {
  return path.replace(/^.*[\\/]|\.[^.\\/]*$/g, "");
}

export function typeNamesIn(definitions: Interface["definitions"]): Set<string> {
  return new Set(definitions.flatMap(({ kind, name }) => (kind === "header" ? [] : [name])));
}

function find(
  context: TypingContext,
  { name, span }: UseDeclaration,
  user: Source,
  findInterface: InterfaceFinder,
): Source | null {
  const endings = context.dialect.interfaceEndings;
  const source =
    endings.reduce<Source | null>((found, ending) => found ?? findInterface(name + ending), null) ??
    builtInInterface(name);
  if (!source) {
    const places = `put ${name}${endings[0]} beside the source or on --libpath; built in are ${BUILT_IN_INTERFACES.join(", ")}`;
    context.report(span, `there is no interface \`${name}\``, didYouMean(name, BUILT_IN_INTERFACES) ?? places, user);
  }
  return source;
}

function parse(context: TypingContext, source: Source): Interface | null {
  try {
    return parseInterface(source, lex(source, context.dialect), context.dialect);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    for (const diagnostic of error.diagnostics) context.add(diagnostic);
    return null;
  }
}
