// What guides call the objects, nodes and regions of the alias analysis.
import { instrsOf } from "../../ir/ir.ts";
import type { Value } from "../../ir/operand.ts";
import { type Constraints, type FunctionNodes, type MemoryObject, resultNode } from "./constraints.ts";
import { type Footprint, type Regions, SHARED_CLASSES } from "./regions.ts";

/** An allocation site is named for the value that it defines: `main:a`. */
export function objectName(object: MemoryObject): string {
  if (object.kind === "unknown") return "unknown";
  if (object.kind === "datum") return `@${object.datum.name}`;
  return `${object.fn.name}:${object.instr.results[0]?.name ?? "result"}`;
}

export function regionName(regions: Regions, region: number): string {
  const object = regions.objectOf(region);
  return object ? objectName(object) : `unknown.${SHARED_CLASSES[region]}`;
}

export function footprintNames(regions: Regions, footprint: Footprint): string[] {
  if (footprint.name) return [footprint.name];
  return footprint.regions?.map((region) => regionName(regions, region)) ?? [`all.${footprint.alias}`];
}

export function frameOfNode({ frames }: Constraints, node: number): FunctionNodes | undefined {
  return [...frames.values()].find((frame) => node >= frame.first && node < resultNode(frame, frame.fn.resultCount));
}

export function valuesIn({ fn }: FunctionNodes): Value[] {
  return [...fn.params, ...instrsOf(fn).flatMap((instr) => instr.results)];
}

export function nodeName(constraints: Constraints, node: number): string {
  const frame = frameOfNode(constraints, node);
  if (frame) {
    const value = valuesIn(frame).find(({ id }) => frame.first + id === node);
    return value ? `${value.name} in ${frame.fn.name}` : `the result of ${frame.fn.name}`;
  }
  if (node === constraints.outside) return "code outside this file";
  const owner = constraints.objects[constraints.cells.indexOf(node)];
  if (owner?.kind === "datum") return objectName(owner);
  if (owner) return `a cell of ${objectName(owner)}`;
  const constraint = constraints.baseConstraints.find((candidate) => candidate.node === node);
  return constraint
    ? `the address of ${objectName(constraints.objects[constraint.object])}`
    : "a cell that _copy moves";
}
