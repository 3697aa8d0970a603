// What to record of a program's calls, on our side and on that of another compiler: which functions, and which values.
import { LIBRARY } from "../../compiler/ir/library.ts";
import { demangle, mangle, mangleGlobal } from "../../compiler/ir/mangle.ts";
import { INITIALIZER, MAIN } from "../../compiler/ir/module.ts";
import { INT, isNamed, type Type } from "../../compiler/ir/source-type.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { nodesBelow, type TreeFunction, type TreeModule } from "../../compiler/tree/tree.ts";
import { globalTypes } from "../debug/debugger.ts";

export type Side = "ours" | "theirs";

export interface Variable {
  readonly name: string;
  readonly type: Type;
}

interface Global extends Variable {
  readonly symbol: Readonly<Record<Side, string>>;
}

/** A function whose calls are recorded. */
export interface Probe {
  readonly name: string;
  readonly symbol: { readonly ours: string; readonly theirs: string | undefined };
  readonly line: number;
  readonly isLibrary: boolean;
  readonly params: readonly Variable[];
  readonly results: readonly Type[];
  /** Those that it or its callees use. They are part of its input, and of its answer. */
  readonly globals: readonly Global[];
  /** It or a callee reads standard input. */
  readonly readsInput: boolean;
  /** What else its answer may depend on, which is not recorded. */
  readonly unseen: readonly string[];
}

interface Layout {
  /** In words. */
  readonly firstField: number;
  readonly fields: readonly Variable[];
}

export interface Plan {
  readonly probes: readonly Probe[];
  /** What a null array is recorded as. */
  readonly nullArray: number;
  layoutOf(type: Type): Layout;
}

export interface Symbols {
  readonly code: readonly string[];
  readonly data: readonly string[];
}

const READERS = ["_Ireadln_ai", "_Igetchar_i", "_Ieof_b"];
const CLOCK = "_IgetTimestamp_ai";

/** In the order of a snapshot. */
export function typesOf({ params, globals, results }: Probe): Type[] {
  return [...[...params, ...globals].map(({ type }) => type), ...results];
}

export function planFor(unit: Unit, theirs: Symbols): Plan {
  const module: TreeModule = unit.tree ?? { functions: [], externs: [], data: [] };
  const types = globalTypes(unit);
  const uses = new Map(module.functions.map((fn) => [fn.name, symbolsIn(fn)]));
  const written = new Set(module.functions.flatMap((fn) => (fn.name === INITIALIZER ? [] : globalsSetBy(fn))));
  // Students do not always double the underscores in a name.
  const theirCode = new Map(theirs.code.map((symbol) => [normalized(symbol), symbol]));
  const layoutOf = (): Layout => ({ firstField: 0, fields: [] });

  const globals = module.data.flatMap(({ name, kind }) => {
    const type = types.get(name);
    return kind === "global" ? [{ name, type: type ?? INT, theirs: type && findGlobal(name, type, theirs.data) }] : [];
  });

  function probeOf(name: string, linkName: string, fn: TreeFunction | null): Probe[] {
    const signature = demangle(linkName);
    if (!signature) return [];
    const reached = new Set([name]);
    for (const user of reached) for (const used of uses.get(user) ?? []) reached.add(used);
    const externs = module.externs.flatMap((extern) => (reached.has(extern.name) ? [extern.linkName] : []));
    // Some compilers set the globals up at the start of main.
    const used = linkName === MAIN ? [] : globals.filter((global) => reached.has(global.name));
    const lost = used.filter(
      ({ name, type, theirs }) => !theirs && (written.has(name) || type.kind === "array" || isNamed(type)),
    );
    const unseen = [...lost.map(({ name }) => `the global ${name}`), ...(externs.includes(CLOCK) ? ["the clock"] : [])];
    return [
      {
        name,
        symbol: { ours: linkName, theirs: theirCode.get(normalized(linkName)) },
        line: fn?.span.line ?? 0,
        isLibrary: fn === null,
        params: signature.params.map((type, k) => ({ name: fn?.params[k]?.name ?? `argument ${k + 1}`, type })),
        results: signature.results,
        globals: used.flatMap(({ name, type, theirs }) =>
          theirs ? [{ name, type, symbol: { ours: name, theirs } }] : [],
        ),
        readsInput: externs.some((extern) => READERS.includes(extern)),
        unseen: linkName === MAIN ? [] : unseen,
      },
    ];
  }

  const probes = [
    ...module.functions.flatMap((fn) => probeOf(fn.name, fn.linkName, fn)),
    ...module.externs.flatMap(({ name, linkName }) => (LIBRARY.has(linkName) ? probeOf(name, linkName, null) : [])),
  ];
  return { probes, nullArray: 0, layoutOf };
}

function normalized(symbol: string): string {
  const signature = demangle(symbol);
  return signature ? mangle(signature) : symbol;
}

function symbolsIn(fn: TreeFunction): string[] {
  return nodesBelow(fn.body).flatMap((node) => (node.kind === "symbol" ? [node.name] : []));
}

function globalsSetBy(fn: TreeFunction): string[] {
  return nodesBelow(fn.body).flatMap((node) =>
    node.kind === "move" && node.target.kind === "mem" && node.target.address.kind === "symbol"
      ? [node.target.address.name]
      : [],
  );
}

/** Only OXi's ABI names globals. Otherwise `x` is sought as `x`, `_x`, `g_x`, `_global_x` and the like. */
function findGlobal(name: string, type: Type, symbols: readonly string[]): string | undefined {
  const mangled = mangleGlobal(name, type);
  if (symbols.includes(mangled)) return mangled;
  const found = symbols.filter(
    (symbol) => symbol.endsWith(name) && /^[_.$]*(?:(?:I_g|g|global|xi)[_.$]+)?$/i.test(symbol.slice(0, -name.length)),
  );
  return found.length === 1 ? found[0] : undefined;
}
