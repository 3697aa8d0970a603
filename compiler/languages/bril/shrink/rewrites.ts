// What the shrinker can do to Bril besides deleting lines. A line can seldom go alone, since another reads what it
// sets, so most of these remove such a dependence. `main` keeps its parameters, so that the same arguments still fit.
import { NO_SPAN } from "../../../core/source.ts";
import { reachableFrom } from "../../../graph/graph.ts";
import { showType } from "../../../ir/source-type.ts";
import { Namer } from "../../../output/namer.ts";
import { lines, type Phrase, statement } from "../../../shrink/phrase.ts";
import type { ProgramRewrite } from "../../../shrink/shrink.ts";
import {
  type BrilFunction,
  type BrilInstr,
  type BrilItem,
  type BrilProgram,
  brilInstrsOf,
  mainOf,
  type TypedName,
  variableTypesOf,
} from "../bril.ts";
import { itemLine, showBrilSignature } from "../print.ts";
import { renamedItem, tidied } from "./tidy.ts";

/** What a run has shown of the numbers, bools and characters in a program. */
export interface Observations {
  /** The first and the last that an instruction gave. */
  readonly results: ReadonlyMap<BrilInstr, readonly bigint[]>;
  /** The arguments of a function's first and last calls, by its name. */
  readonly calls: ReadonlyMap<string, readonly (readonly (bigint | null)[])[]>;
}

interface Site {
  readonly program: BrilProgram;
  readonly seen: Observations;
  readonly fn: BrilFunction;
  readonly instr: BrilInstr;
}

type Change = () => BrilProgram;

/** Of the variables that one might be merged with. */
const MOST_STAND_INS = 3;

export function brilPhrase(program: BrilProgram): Phrase {
  return lines(
    program.map(
      (fn) =>
        statement`${showBrilSignature(fn)} {\n${lines(fn.items.map((item) => statement`${itemLine(item).trim()}`))}\n}`,
    ),
  );
}

export function brilRewrites(
  read: (program: Phrase) => { program: BrilProgram; seen: Observations },
): ProgramRewrite[] {
  const atEachInstr =
    (changes: (site: Site) => Change[]) =>
    (program: BrilProgram, seen: Observations): Change[] =>
      program.flatMap((fn) =>
        brilInstrsOf(fn)
          .reverse()
          .flatMap((instr) => changes({ program, seen, fn, instr })),
      );
  const families = [
    (program: BrilProgram): Change[] => [() => program],
    directCalls,
    ...[oneWay, printedEarlier, asConstant, withDependents, merged, inlined, fewerPrinted].map(atEachInstr),
    fewerParameters,
    atEachInstr(simplerConstant),
  ];
  // Tidying is tried first, and can be done without, since a pass may go wrong on the very code that it removes.
  return families.map((family) => (phrase) => {
    const { program, seen } = read(phrase);
    return family(program, seen).flatMap((change) => [() => brilPhrase(tidied(change())), () => brilPhrase(change())]);
  });
}

function edited(
  program: BrilProgram,
  fn: BrilFunction,
  edit: (item: BrilItem) => BrilItem | readonly BrilItem[],
): BrilProgram {
  return program.map((each) => (each === fn ? { ...fn, items: fn.items.flatMap(edit) } : each));
}

function replacing({ program, fn, instr }: Site, ...by: BrilItem[]): Change {
  return () => edited(program, fn, (item) => (item === instr ? by : item));
}

function constantIn(dest: TypedName, value: bigint): BrilInstr {
  return { op: "const", dest, args: [], value, span: NO_SPAN };
}

function printOf(...args: string[]): BrilInstr {
  return { op: "print", dest: null, args, span: NO_SPAN };
}

/** `main` does nothing but make a call that the run has made. */
function directCalls(program: BrilProgram, { calls }: Observations): Change[] {
  const main = mainOf(program);
  return program.flatMap(({ name: callee, params, result }) =>
    (calls.get(callee) ?? []).flatMap((values) => {
      if (!main || callee === "main" || values.includes(null)) return [];
      const namer = new Namer(
        String,
        main.params.map(({ name }) => name),
      );
      const args = params.map(({ name, type }) => ({ name: namer.fresh(name), type }));
      const dest = result && { name: namer.fresh("result"), type: result };
      const call: BrilInstr = { op: "call", dest, callee, args: args.map(({ name }) => name), span: NO_SPAN };
      const items = [
        ...args.map((arg, k) => constantIn(arg, values[k] ?? 0n)),
        call,
        ...(dest ? [printOf(dest.name)] : []),
      ];
      return items.length < main.items.length ? () => program.with(program.indexOf(main), { ...main, items }) : [];
    }),
  );
}

function oneWay(site: Site): Change[] {
  const { instr } = site;
  return instr.op === "br"
    ? instr.labels.map((label) => replacing(site, { ...instr, op: "jmp", args: [], labels: [label] }))
    : [];
}

/** The only thing printed is a value from before the first print, so that what carried it there can go. */
function printedEarlier({ program, seen, instr }: Site): Change[] {
  const inOrder = [
    ...program.filter(({ name }) => name !== "main"),
    ...program.filter(({ name }) => name === "main"),
  ].flatMap(brilInstrsOf);
  const first = inOrder.findIndex(({ op }) => op === "print");
  const { dest } = instr;
  if (!dest || !seen.results.has(instr) || inOrder.indexOf(instr) >= first - 1) return [];
  const change = (item: BrilItem): BrilItem[] =>
    item === instr ? [item, printOf(dest.name)] : item.op === "print" ? [] : [item];
  return [() => program.map((each) => ({ ...each, items: each.items.flatMap(change) }))];
}

function asConstant(site: Site): Change[] {
  const { instr, seen } = site;
  const { dest } = instr;
  if (!dest || instr.op === "const" || dest.type.kind === "pointer") return [];
  return [...new Set([...(seen.results.get(instr) ?? []), 1n])].map((value) =>
    replacing(site, constantIn(dest, value)),
  );
}

/** A variable goes, with all that sets it or depends on it: an `alloc` with its `free`, say. */
function withDependents({ program, fn, instr: { dest } }: Site): Change[] {
  function change(name: string): BrilProgram {
    const instrs = brilInstrsOf(fn);
    const gone = reachableFrom([name], (each) =>
      instrs.flatMap((instr) => (instr.dest && instr.args.includes(each) ? instr.dest.name : [])),
    );
    const goes = (item: BrilItem): boolean =>
      item.op !== "label" && [item.dest?.name ?? "", ...item.args].some((each) => gone.has(each));
    return edited(program, fn, (item) => (goes(item) ? [] : item));
  }
  return dest ? [() => change(dest.name)] : [];
}

/** An instruction goes, and another variable stands for the one that it set: an operand, or one that is set early. */
function merged({ program, fn, instr }: Site): Change[] {
  const { dest } = instr;
  if (!dest) return [];
  const types = variableTypesOf(fn);
  const fits = (name: string): boolean =>
    name !== dest.name && showType(types.get(name) ?? dest.type) === showType(dest.type);
  const early = [...types.keys()].filter(fits).slice(0, MOST_STAND_INS);
  return [...new Set([...instr.args.filter(fits), ...early])].map(
    (other) => () =>
      edited(program, fn, (item) =>
        item === instr ? [] : renamedItem(item, (name) => (name === dest.name ? other : name)),
      ),
  );
}

/** Only for a function that has one call, so that the program does not grow. */
function inlined(site: Site): Change[] {
  const { program, fn, instr } = site;
  if (instr.op !== "call" || instr.callee === "main") return [];
  const callee = program.find(({ name }) => name === instr.callee);
  const calls = program.flatMap(brilInstrsOf).filter((other) => other.op === "call" && other.callee === instr.callee);
  if (!callee || callee === fn || calls.length > 1) return [];
  const variables = new Namer(String, variableTypesOf(fn).keys());
  const labels = new Namer(
    String,
    fn.items.flatMap((item) => (item.op === "label" ? item.label : [])),
  );
  const after = labels.fresh("returned");
  const copy = (dest: TypedName, source: string): BrilInstr => ({ op: "id", dest, args: [source], span: NO_SPAN });
  const body = callee.items
    .map((item) =>
      renamedItem(
        item,
        (name) => variables.of(name),
        (label) => labels.of(label),
      ),
    )
    .flatMap((item): BrilItem[] => {
      if (item.op !== "ret") return [item];
      const result = instr.dest && item.args.length > 0 ? [copy(instr.dest, item.args[0])] : [];
      return [...result, { op: "jmp", dest: null, args: [], labels: [after], span: NO_SPAN }];
    });
  const params = callee.params.map(({ name, type }, k) => copy({ name: variables.of(name), type }, instr.args[k]));
  const change = replacing(site, ...params, ...body, { op: "label", label: after, span: NO_SPAN });
  return [() => change().filter((each) => each !== callee)];
}

function fewerPrinted(site: Site): Change[] {
  const { op, args } = site.instr;
  return op === "print" && args.length > 1 ? args.map((_, k) => replacing(site, printOf(...args.toSpliced(k, 1)))) : [];
}

/** A parameter that nothing reads goes, and so does a result. */
function fewerParameters(program: BrilProgram): Change[] {
  function change(fn: BrilFunction, smaller: BrilFunction, call: (instr: BrilInstr) => BrilInstr): Change {
    const edit = (item: BrilItem): BrilItem => (item.op === "call" && item.callee === fn.name ? call(item) : item);
    return () =>
      program.map((each) => (each === fn ? smaller : each)).map((each) => ({ ...each, items: each.items.map(edit) }));
  }
  return program
    .filter(({ name }) => name !== "main")
    .flatMap((fn) => {
      const items = fn.items.map((item) => (item.op === "ret" ? { ...item, args: [] } : item));
      return [
        ...fn.params.map((_, k) =>
          change(fn, { ...fn, params: fn.params.toSpliced(k, 1) }, (call) => ({
            ...call,
            args: call.args.toSpliced(k, 1),
          })),
        ),
        ...(fn.result
          ? [change(fn, { ...fn, result: null, items }, (call) => ({ ...call, dest: null }) as BrilInstr)]
          : []),
      ];
    });
}

function simplerConstant(site: Site): Change[] {
  const { instr } = site;
  if (instr.op !== "const" || instr.dest.type.kind !== "int") return [];
  const size = (value: bigint): bigint => (value < 0n ? 1n - 2n * value : 2n * value);
  const simpler = [0n, 1n, -1n, 2n, 3n, instr.value / 1024n, instr.value / 2n].filter(
    (value) => size(value) < size(instr.value),
  );
  return simpler.map((value) => replacing(site, constantIn(instr.dest, value)));
}
