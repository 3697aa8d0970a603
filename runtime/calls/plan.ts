// What to record of a program's calls, on our side and on that of another compiler: which functions, and which values.
import { addTo } from "../../compiler/core/maps.ts";
import { reachableFrom } from "../../compiler/graph/graph.ts";
import { LIBRARY } from "../../compiler/ir/library.ts";
import { demangle, mangle } from "../../compiler/ir/mangle.ts";
import { type Extern, INITIALIZER, MAIN, methodName } from "../../compiler/ir/module.ts";
import { INT, isNamed, isReference, type Signature, type Type } from "../../compiler/ir/source-type.ts";
import { allFieldsOf, type DeclaredType, objectSize } from "../../compiler/languages/xi/types/declared-types.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { nodesBelow, type TreeFunction } from "../../compiler/tree/tree.ts";
import { globalTypes } from "../debug/debugger.ts";
import type { Symbols } from "./symbols.ts";
import { SnapshotTag } from "./trace.ts";

export type Maker = "ours" | "theirs";

export interface TracedVariable {
  readonly name: string;
  readonly type: Type;
}

interface Global extends TracedVariable {
  readonly symbol: Readonly<Record<Maker, string>>;
}

/** A function whose calls are recorded. */
export interface Probe {
  readonly name: string;
  readonly symbol: { readonly ours: string; readonly theirs: string | undefined };
  readonly line: number;
  readonly isLibrary: boolean;
  readonly params: readonly TracedVariable[];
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
  readonly fields: readonly TracedVariable[];
}

export interface TracePlan {
  readonly probes: readonly Probe[];
  /** What a null array is recorded as. Where the language has none, compilers use it for the empty default. */
  readonly nullArray: number;
  /** The program has globals or classes, which code outside its functions sets up. */
  readonly hasSetUp: boolean;
  layoutOf(type: Type): Layout;
}

const READERS = ["_Ireadln_ai", "_Igetchar_i", "_Ieof_b"];
const CLOCK = "_IgetTimestamp_ai";

/** In the order of a snapshot. */
export function typesOf({ params, globals, results }: Probe): Type[] {
  return [...[...params, ...globals].map(({ type }) => type), ...results];
}

export function planFor(unit: Unit, theirs: Symbols): TracePlan {
  const { functions = [], externs = [], data = [] } = unit.tree ?? {};
  const declarations = unit.checked?.declarations ?? new Map<string, DeclaredType>();
  const classes = [...declarations.values()].filter((type) => type.kind === "class");
  const methods = classes.flatMap((owner) =>
    [...owner.methods].map(([name, { signature }]) => ({ owner, name, signature })),
  );
  const uses = new Map(functions.map((fn) => [fn.name, namesUsedBy(fn)]));
  // A call of a method may reach any method of that name.
  for (const { owner, name } of methods) addTo(uses, `.${name}`, methodName(owner.name, name));
  const written = new Set(functions.flatMap((fn) => (fn.name === INITIALIZER ? [] : globalsSetBy(fn))));
  const types = globalTypes(unit);
  const globals = data.flatMap(({ name, kind }) => {
    const type = types.get(name);
    const symbol = { ours: name, theirs: (type && theirs.global(name, type)) ?? "" };
    return kind === "global" && (type || !unit.checked) ? [{ name, type: type ?? INT, symbol }] : [];
  });

  function layoutOf(type: Type): Layout {
    const declared = isNamed(type) ? declarations.get(type.name) : undefined;
    const fields = declared && objectSize(declared) !== null ? allFieldsOf(declared) : [];
    return { firstField: type.kind === "class" ? 1 : 0, fields };
  }

  /** An object is recorded as of its declared class, without what a subclass adds. */
  function subclassesIn(roots: readonly Type[]): string[] {
    const reached = reachableFrom(roots, (type) =>
      type.kind === "array" ? [type.element] : layoutOf(type).fields.map((field) => field.type),
    );
    const names = [...reached].filter(isNamed).map(({ name }) => name);
    const extended = names.filter((name) => classes.some(({ superclass }) => superclass?.name === name));
    return [...new Set(extended)].map((name) => `the subclasses of ${name}`);
  }

  function probeOf(
    { name, linkName }: Extern,
    signature: Signature,
    symbol: string | undefined,
    fn?: TreeFunction,
  ): Probe {
    // The input of main is the whole program's, and some compilers set the globals up inside it.
    const reached = reachableFrom(linkName === MAIN ? [] : [name], (user) => uses.get(user) ?? []);
    const calls = (linkName: string): boolean =>
      externs.some((each) => each.linkName === linkName && reached.has(each.name));
    const used = globals.filter((global) => reached.has(global.name));
    const lost = used.filter(({ name, type, symbol }) => !symbol.theirs && (written.has(name) || isReference(type)));
    return {
      name,
      symbol: { ours: linkName, theirs: symbol },
      line: fn?.span.line ?? 0,
      isLibrary: !fn,
      params: signature.params.map((type, k) => ({ name: fn?.params[k]?.name ?? `argument${k + 1}`, type })),
      results: signature.results,
      globals: used.filter(({ symbol }) => symbol.theirs),
      readsInput: READERS.some(calls),
      unseen: [
        ...lost.map(({ name }) => `the global ${name}`),
        ...subclassesIn([...signature.params, ...used.map(({ type }) => type)]),
        ...(calls(CLOCK) ? ["the clock"] : []),
      ],
    };
  }

  const probes = [...functions, ...externs.filter(({ linkName }) => LIBRARY.has(linkName))].flatMap((each) => {
    const fn = functions.find((candidate) => candidate === each);
    const signature = demangle(each.linkName);
    if (signature) return [probeOf(each, signature, theirs.function(each.linkName), fn)];
    const method = methods.find(({ owner, name }) => methodName(owner.name, name) === each.name);
    if (!method) return [];
    const { owner, name, signature: own } = method;
    const full = { ...own, params: [{ kind: "class", name: owner.name } as const, ...own.params] };
    // Some compilers mangle a method as a function of its receiver.
    const asFunction = functions.some(({ linkName }) => linkName === mangle(full))
      ? undefined
      : theirs.function(mangle(full));
    return [probeOf(each, full, theirs.method(owner.name, name) ?? asFunction, fn)];
  });
  const hasSetUp = globals.length + classes.length > 0;
  return { probes, hasSetUp, nullArray: unit.ast?.dialect.nullArrays ? SnapshotTag.null : 0, layoutOf };
}

/** Functions and data; a method `m` of any class is `.m`. */
function namesUsedBy(fn: TreeFunction): string[] {
  return nodesBelow(fn.body).flatMap((node) => {
    if ("method" in node && node.method) return [node.method.slice(node.method.indexOf("."))];
    return node.kind === "symbol" ? [node.name] : [];
  });
}

function globalsSetBy(fn: TreeFunction): string[] {
  return nodesBelow(fn.body).flatMap((node) =>
    node.kind === "move" && node.target.kind === "mem" && node.target.address.kind === "symbol"
      ? [node.target.address.name]
      : [],
  );
}
