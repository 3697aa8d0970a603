// Picks out steps by their events, and turns an event's fields into text, whatever pass they come from.
import { UserError } from "../../compiler/core/errors.ts";
import type { Step } from "../../compiler/core/step.ts";
import { type Operand, showOperand } from "../../compiler/ir/operand.ts";
import type { CompilerQueries } from "../driver.ts";

export type FieldText = string | boolean | readonly string[];

/** Follows `a.b.0` into an object. A key may hold dots itself, as `idom.body.1` does. Undefined if there is none. */
export function fieldOf(root: unknown, path: string): unknown {
  let [object, keys] = [root, path.split(".")];
  while (keys.length > 0) {
    if (typeof object !== "object" || object === null) return undefined;
    const fields = (object instanceof Set ? [...object] : object) as Record<string, unknown>;
    const length = keys.findLastIndex((_, index) => keys.slice(0, index + 1).join(".") in fields) + 1;
    if (length === 0) return undefined;
    [object, keys] = [fields[keys.slice(0, length).join(".")], keys.slice(length)];
  }
  return object;
}

/** An instruction goes by the name of its result, and an interval by that of its value. Null if it has no name. */
export function showField(field: unknown): FieldText | null {
  if (field === null) return "none";
  if (typeof field === "boolean") return field;
  if (typeof field !== "object") return ["string", "number", "bigint"].includes(typeof field) ? String(field) : null;
  if (Array.isArray(field) || field instanceof Set) {
    const items = Array.from(field, showField);
    return items.every((item) => typeof item === "string") ? items : null;
  }
  const { kind, name, label, value, results } = field as Record<string, unknown>;
  if (kind === "symbol" || (kind === "const" && typeof value === "bigint")) return showOperand(field as Operand);
  return showField(name ?? label ?? value ?? (Array.isArray(results) ? results[0] : undefined));
}

/** Reads `phi`, `phi|pruned`, `any`, or `use[variable=a,instr.block=then.2]`. */
export function selectorOf(text: string): (step: Step) => boolean {
  const [, kinds, filter] = /^([\w|-]+)(?:\[([^\]=,]+=[^\]=,]+(?:,[^\]=,]+=[^\]=,]+)*)\])?$/.exec(text) ?? [];
  if (kinds === undefined) throw new UserError(`"${text}" picks no step; write it as phi, or as phi[variable=a]`);
  const wanted = kinds.split("|");
  const conditions = filter?.split(",").map((condition) => condition.split("=")) ?? [];
  return ({ event }) =>
    (kinds === "any" || wanted.includes(event.kind)) &&
    conditions.every(([path, value]) =>
      [showField(fieldOf(event, path))].flat().some((found) => [value, ...value.split("|")].includes(String(found))),
    );
}

export interface Ahead {
  /** The algorithm is paused there, so its state can be read. */
  readonly step: Step;
  readonly distance: number;
  /** Whether another step would have been picked too. */
  isLike(step: Step): boolean;
}

export async function findAhead(compiler: CompilerQueries, ...selectors: readonly string[]): Promise<Ahead | null> {
  const tests = selectors.map(selectorOf);
  const isLike = (step: Step): boolean => tests.some((test) => test(step));
  // Returning from a for-of would close the generator, which must stay paused at the step.
  const steps = (await compiler.stepsAhead())[Symbol.iterator]();
  for (let distance = 1, next = steps.next(); !next.done; distance++, next = steps.next()) {
    const step = next.value;
    if (isLike(step)) return { step, distance, isLike };
  }
  return null;
}

export async function nextStep(compiler: CompilerQueries, ...selectors: readonly string[]): Promise<Ahead> {
  const found = await findAhead(compiler, ...selectors);
  if (found) return found;
  const kinds = new Set(Array.from(await compiler.stepsAhead(), ({ event }) => event.kind));
  const others = [...kinds].join(", ") || "none";
  throw new UserError(
    `no step ${selectors.join(" or ")} lies ahead in ${compiler.pass}; the kinds ahead are: ${others}`,
  );
}
