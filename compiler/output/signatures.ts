// The IR has only words, but C and LLVM want a type for each function. Arrays are typed as pointers where link names
// tell which they are. Both languages guarantee a tail call only between functions of one type, so those that may
// tail-call each other for ever are given the same one, with unused parameters if need be.
import { present } from "../core/invariant.ts";
import { addTo } from "../core/maps.ts";
import { reachableFrom } from "../graph/graph.ts";
import { calleeName, isCall } from "../ir/effects.ts";
import { type Call, type IrFunction, type IrModule, instrsOf } from "../ir/ir.ts";
import { ALLOCATE, ALLOCATE_FLAT, COPY, LIBRARY } from "../ir/library.ts";
import { demangle } from "../ir/mangle.ts";
import type { Operand } from "../ir/operand.ts";
import { isReference } from "../ir/source-type.ts";

export type ValueKind = "word" | "array";

/** Several results come back through a hidden first parameter, which `params` leaves out. */
export interface TypedSignature {
  readonly params: readonly ValueKind[];
  readonly results: readonly ValueKind[];
}

const ALLOCATOR: TypedSignature = { params: ["word"], results: ["array"] };

const UNMANGLED: ReadonlyMap<string, TypedSignature> = new Map([
  [ALLOCATE.linkName, ALLOCATOR],
  [ALLOCATE_FLAT.linkName, ALLOCATOR],
  [COPY.linkName, { params: ["array", "array", "word"], results: [] }],
]);

/** Stands for whichever function an indirect call reaches. No function has this name. */
const INDIRECT = "*";

export function sameSignature(a: TypedSignature, b: TypedSignature): boolean {
  return `${a.params};${a.results}` === `${b.params};${b.results}`;
}

function words(count: number): ValueKind[] {
  return new Array<ValueKind>(count).fill("word");
}

function untyped(paramCount: number, resultCount: number): TypedSignature {
  return { params: words(paramCount), results: words(resultCount) };
}

function signatureIn(linkName: string, paramCount: number, resultCount: number): TypedSignature {
  const known = UNMANGLED.get(linkName);
  if (known?.params.length === paramCount && known.results.length === resultCount) return known;
  // The run-time library's own names have one more underscore.
  const { params = [], results = [] } = demangle(linkName.replace(/^_I_/, "_I")) ?? {};
  const types = [...results, ...params];
  if (types.length !== paramCount + resultCount) return untyped(paramCount, resultCount);
  const kinds = types.map((type): ValueKind => (isReference(type) ? "array" : "word"));
  return { params: kinds.slice(resultCount), results: resultCount === 1 ? [kinds[0]] : words(resultCount) };
}

function calleeOf(call: Call): string {
  return calleeName(call) ?? INDIRECT;
}

function resultCountOf(call: Call, caller: IrFunction): number {
  return call.op === "call" ? call.results.length : caller.resultCount;
}

export class Signatures {
  private readonly byName = new Map<string, TypedSignature>();
  /** Indirect calls pass at least this many arguments. */
  private indirectWidth = 0;

  /** A caller in another file need not pass arguments in registers, but must pass those on the stack. */
  constructor(
    private readonly module: IrModule,
    private readonly argumentRegisters: number,
  ) {
    const taken = addressesTaken(module);
    const callsByName = new Map<string, { call: Call; caller: IrFunction }[]>();
    for (const caller of module.functions)
      for (const call of instrsOf(caller).filter(isCall)) addTo(callsByName, calleeOf(call), { call, caller });
    const declare = (name: string, linkName: string, paramCount: number, resultCount: number): void => {
      this.byName.set(name, signatureIn(taken.has(name) ? "" : linkName, paramCount, resultCount));
    };
    for (const fn of module.functions) declare(fn.name, fn.linkName, fn.params.length, fn.resultCount);
    for (const { name, linkName } of module.externs) {
      const [known, site] = [LIBRARY.get(linkName), callsByName.get(name)?.[0]];
      if (known) this.byName.set(name, signatureIn(linkName, known.paramCount, known.resultCount));
      else if (site) declare(name, linkName, site.call.args.length - 1, resultCountOf(site.call, site.caller));
      else declare(name, linkName, 0, 0);
    }
    const indirect = (callsByName.get(INDIRECT) ?? []).map(({ call }) => call.args.length - 1);
    for (const group of tailCallGroups(module, taken)) this.unify(group, indirect);
  }

  of(name: string): TypedSignature {
    return present(this.byName.get(name), `signature of ${name}`);
  }

  /** Whether the call can name its callee as it was declared. If not, it goes through a cast. */
  isDirect(call: Call, caller: IrFunction): boolean {
    return this.ofCall(call, caller) === this.byName.get(calleeOf(call));
  }

  /** It has a parameter for each of the call's arguments, and perhaps more. */
  ofCall(call: Call, caller: IrFunction): TypedSignature {
    const [argumentCount, resultCount] = [call.args.length - 1, resultCountOf(call, caller)];
    const declared = this.byName.get(calleeOf(call));
    if (declared && declared.params.length >= argumentCount && declared.results.length === resultCount) return declared;
    return untyped(Math.max(argumentCount, this.indirectWidth), resultCount);
  }

  private unify(group: ReadonlySet<string>, indirectWidths: readonly number[]): void {
    const members = this.module.functions.filter(({ name }) => group.has(name));
    const signatures = members.map(({ name }) => this.of(name));
    const isIndirect = group.has(INDIRECT);
    if (!isIndirect && signatures.every((signature) => sameSignature(signature, signatures[0]))) return;
    const widths = [...members.map(({ params }) => params.length), ...(isIndirect ? indirectWidths : [])];
    const width = widths.reduce((a, b) => Math.max(a, b), 0);
    if (isIndirect) this.indirectWidth = width;
    for (const { name, exported, params, resultCount } of members) {
      const mayGrow = !exported || width + Number(resultCount > 1) <= this.argumentRegisters;
      this.byName.set(name, untyped(mayGrow ? width : params.length, resultCount));
    }
  }
}

function addressesTaken({ functions, data }: IrModule): Set<string> {
  const operands: Operand[] = [
    ...data.flatMap((datum) => datum.words),
    ...functions.flatMap(instrsOf).flatMap((instr) => instr.args.slice(isCall(instr) ? 1 : 0)),
  ];
  return new Set(operands.flatMap((operand) => (operand.kind === "symbol" ? [operand.name] : [])));
}

/** Groups the functions that tail calls connect, except those that only start a chain or only end one. */
function tailCallGroups({ functions }: IrModule, taken: ReadonlySet<string>): Set<string>[] {
  const edges = functions.flatMap(({ name, blocks }) =>
    blocks.flatMap(({ terminator }) => (terminator.op === "tailcall" ? [[name, calleeOf(terminator)]] : [])),
  );
  const reachedIndirectly = functions.filter(({ name }) => taken.has(name)).map(({ name }) => [INDIRECT, name]);
  const all = edges.some(([, to]) => to === INDIRECT) ? [...edges, ...reachedIndirectly] : edges;
  const [sources, targets] = [new Set(all.map(([from]) => from)), new Set(all.map(([, to]) => to))];
  const neighbours = new Map<string, string[]>();
  for (const [from, to] of all) {
    if (from !== INDIRECT && !(targets.has(from) && sources.has(to))) continue;
    addTo(neighbours, from, to);
    addTo(neighbours, to, from);
  }
  const groups: Set<string>[] = [];
  for (const start of neighbours.keys()) {
    const group = reachableFrom([start], (member) => neighbours.get(member) ?? []);
    for (const member of group) neighbours.delete(member);
    groups.push(group);
  }
  return groups;
}
