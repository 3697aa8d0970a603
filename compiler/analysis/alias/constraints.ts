// What each instruction of a module says about where addresses may go: the input of Andersen's analysis.
// A node is anything that can hold an address: a value, a function's result, or all the cells of one object.
import { addAt, addTo } from "../../core/maps.ts";
import { calleeName, isCall, mayHoldReference } from "../../ir/effects.ts";
import { type Access, type Call, type Instr, type IrFunction, type IrModule, instrsOf } from "../../ir/ir.ts";
import { COPY, LIBRARY, type LibraryFunction } from "../../ir/library.ts";
import type { Datum } from "../../ir/module.ts";
import type { Operand, Value } from "../../ir/operand.ts";
import { initializedGlobals } from "../calls/initialized-globals.ts";

/** All the arrays or records that one instruction makes count as one object. */
export type MemoryObject =
  | { readonly kind: "unknown" }
  | { readonly kind: "datum"; readonly datum: Datum }
  | { readonly kind: "site"; readonly fn: IrFunction; readonly instr: Instr };

/** The object that stands for all memory which code outside the module can reach. */
export const OUTSIDE_MEMORY = 0;
/** The node for an operand that is no address. */
export const NO_NODE = -1;

/** The nodes of one function: its values by id, and then its results. */
export interface FunctionNodes {
  readonly fn: IrFunction;
  readonly first: number;
  readonly valueCount: number;
}

export class Constraints {
  readonly objects: MemoryObject[] = [{ kind: "unknown" }];
  /** By object, the node of its cells. */
  readonly cells: number[] = [];
  /** By object, for the arrays whose size is a constant. */
  readonly lengths = new Map<number, bigint>();
  readonly frames = new Map<string, FunctionNodes>();
  readonly dataObjects = new Map<string, number>();
  /** By the name that calls use. */
  readonly library = new Map<string, LibraryFunction>();
  /** p = &o: `node` points to `object`. */
  readonly baseConstraints: { readonly node: number; readonly object: number }[] = [];
  /** By node p: the nodes q with q = p, with q = *p, and with *p = q. */
  readonly copies: (number[] | undefined)[];
  readonly loads = new Map<number, number[]>();
  readonly stores = new Map<number, number[]>();
  readonly storedGlobals = new Set<string>();
  /** The symbols whose address is used as a value. */
  readonly exposed = new Set<string>();
  /** An access of class `any`, if there is one. It may reach every object. */
  wild: Instr | null = null;
  nodeCount = 0;
  /** Points to the unknown object alone. */
  readonly outside: number;
  /** Whatever reaches this node has escaped. */
  readonly escaped: number;
  private readonly symbolNodes = new Map<string, number>();
  private readonly copyFunctions = new Set<string>();

  constructor(readonly module: IrModule) {
    for (const fn of module.functions) {
      this.frames.set(fn.name, { fn, first: this.nodeCount, valueCount: fn.names.valueCount });
      this.nodeCount += fn.names.valueCount + fn.resultCount;
    }
    this.copies = new Array(this.nodeCount + 2 * module.data.length + 2).fill(undefined);
    this.outside = this.nodeCount++;
    this.escaped = this.nodeCount++;
    this.cells.push(this.escaped);
    this.baseConstraints.push({ node: this.outside, object: OUTSIDE_MEMORY });
    for (const { name, linkName } of module.externs) {
      const known = LIBRARY.get(linkName);
      if (known) this.library.set(name, known);
      if (linkName === COPY.linkName) this.copyFunctions.add(name);
    }
    // The first word of these globals is never seen: the initializer is sure to replace it, and reads nothing itself.
    const overwritten = initializedGlobals(module, (instr) => instr.op === "load" || isCall(instr));
    this.addData(module.data, overwritten);
    for (const frame of this.frames.values()) for (const instr of instrsOf(frame.fn)) this.addInstr(frame, instr);
    for (const frame of this.frames.values()) {
      if (frame.fn.exported || this.exposed.has(frame.fn.name)) this.addExternalCallers(frame);
    }
    for (const { name, kind } of module.data) {
      if (kind === "global" && this.exposed.has(name)) this.copy(this.symbolNode(name), this.escaped);
    }
  }

  /** `NO_NODE` also for a value that was made after the constraints were. */
  nodeOf({ first, valueCount }: FunctionNodes, operand: Operand): number {
    if (operand.kind === "value") return operand.id < valueCount ? first + operand.id : NO_NODE;
    return operand.kind === "symbol" ? this.symbolNode(operand.name) : NO_NODE;
  }

  copy(from: number, to: number): void {
    if (from !== NO_NODE && from !== to) addAt(this.copies, from, to);
  }

  private symbolNode(name: string): number {
    return this.symbolNodes.get(name) ?? NO_NODE;
  }

  private cellsOfDatum(name: string): number {
    return this.cells[this.dataObjects.get(name) ?? OUTSIDE_MEMORY];
  }

  private addObject(object: MemoryObject, pointer: number): number {
    const id = this.objects.push(object) - 1;
    this.cells.push(this.nodeCount++);
    this.baseConstraints.push({ node: pointer, object: id });
    return id;
  }

  private addData(data: readonly Datum[], overwritten: ReadonlySet<string>): void {
    for (const datum of data) {
      if (datum.kind === "import") {
        this.symbolNodes.set(datum.name, this.outside);
        continue;
      }
      if (datum.exported) this.exposed.add(datum.name);
      const pointer = this.nodeCount++;
      this.symbolNodes.set(datum.name, pointer);
      this.dataObjects.set(datum.name, this.addObject({ kind: "datum", datum }, pointer));
    }
    for (const { name, words } of data) {
      for (const word of words) {
        if (word.kind !== "symbol") continue;
        this.exposed.add(word.name);
        if (!overwritten.has(name)) this.copy(this.symbolNode(word.name), this.cellsOfDatum(name));
      }
    }
  }

  private addInstr(frame: FunctionNodes, instr: Instr): void {
    switch (instr.op) {
      case "copy":
      case "phi":
      case "add":
      case "sub":
      case "and":
      case "or":
      case "xor":
        for (const arg of instr.args) this.copy(this.use(frame, arg), frame.first + instr.results[0].id);
        break;
      case "select":
        for (const arg of instr.args.slice(1)) this.copy(this.use(frame, arg), frame.first + instr.results[0].id);
        break;
      case "newarray": {
        const object = this.addObject({ kind: "site", fn: frame.fn, instr }, frame.first + instr.results[0].id);
        if (instr.args[0].kind === "const") this.lengths.set(object, instr.args[0].value);
        break;
      }
      case "newobject":
        this.addObject({ kind: "site", fn: frame.fn, instr }, frame.first + instr.results[0].id);
        break;
      case "load":
      case "store":
        this.addAccess(frame, instr);
        break;
      case "call":
      case "tailcall":
        this.addCall(frame, instr);
        break;
      case "return":
        for (const [k, arg] of instr.args.entries()) this.copy(this.use(frame, arg), resultNode(frame, k));
        break;
    }
  }

  private use(frame: FunctionNodes, operand: Operand): number {
    if (operand.kind === "symbol") this.exposed.add(operand.name);
    return this.nodeOf(frame, operand);
  }

  private addAccess(frame: FunctionNodes, instr: Access): void {
    const [address] = instr.args;
    const value = this.use(frame, instr.op === "load" ? instr.results[0] : instr.args[1]);
    if (instr.alias === "global" && address.kind === "symbol") {
      if (instr.op === "store") this.storedGlobals.add(address.name);
      if (instr.op === "store") this.copy(value, this.cellsOfDatum(address.name));
      else this.copy(this.cellsOfDatum(address.name), value);
      return;
    }
    const pointer = this.use(frame, address);
    if (instr.alias === "any") this.wild ??= instr;
    // Cells of ints and bools hold no addresses.
    if (mayHoldReference(instr.alias) || instr.alias === "vtable")
      link(instr.op === "load" ? this.loads : this.stores, pointer, value);
  }

  private addCall(frame: FunctionNodes, call: Call): void {
    const name = calleeName(call) ?? "";
    const args = call.args.slice(1).map((operand) => this.use(frame, operand));
    const results = call.op === "call" ? call.results.map((result) => frame.first + result.id) : resultNodes(frame);
    const target = this.frames.get(name);
    if (target) {
      for (const [k, param] of target.fn.params.entries()) this.copy(args[k], target.first + param.id);
      for (const [k, result] of results.entries()) this.copy(resultNode(target, k), result);
    } else if (this.copyFunctions.has(name)) {
      const carried = this.nodeCount++;
      link(this.loads, args[1], carried);
      link(this.stores, args[0], carried);
    } else if (!this.library.has(name)) {
      for (const arg of args) this.copy(arg, this.escaped);
      for (const result of results) this.copy(this.outside, result);
    } else if (this.library.get(name)?.allocates) {
      this.addObject({ kind: "site", fn: frame.fn, instr: call }, results[0]);
    }
  }

  private addExternalCallers(frame: FunctionNodes): void {
    for (const param of frame.fn.params) if (mayBeAddress(param)) this.copy(this.outside, frame.first + param.id);
    for (const result of resultNodes(frame)) this.copy(result, this.escaped);
  }
}

export function resultNode({ first, valueCount }: FunctionNodes, position: number): number {
  return first + valueCount + position;
}

export function resultNodes(frame: FunctionNodes): number[] {
  return Array.from({ length: frame.fn.resultCount }, (_, k) => resultNode(frame, k));
}

function mayBeAddress({ type }: Value): boolean {
  return type?.kind !== "int" && type?.kind !== "bool";
}

function link(edges: Map<number, number[]>, pointer: number, value: number): void {
  if (pointer !== NO_NODE && value !== NO_NODE) addTo(edges, pointer, value);
}
