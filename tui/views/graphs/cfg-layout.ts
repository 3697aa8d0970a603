// Places a small CFG in layers, as Sugiyama, Tagawa and Toda do; dagre orders and spaces each layer.
// An edge has a dummy node in each layer that it passes. A back edge has one beside both of its ends too,
// so that it can leave from the bottom of a box and enter at the top, as all others do.
import { Graph, layout } from "@dagrejs/dagre";
import { dominatorsOf } from "../../../compiler/graph/dominators.ts";
import { exitsOf, loopsOf } from "../../../compiler/graph/loops.ts";
import { edgesFrom, type Flow, type FlowEdge } from "./flow.ts";

/** A box or a dummy node. */
export interface Placement {
  readonly layer: number;
  readonly width: number;
  left: number;
}

interface Route {
  readonly edge: FlowEdge;
  /** From the top down. */
  readonly dummies: readonly Placement[];
}

export interface Layout {
  /** By node id. */
  readonly boxes: readonly Placement[];
  readonly routes: readonly Route[];
  readonly layerCount: number;
}

const GAP = 2;
/** With more, dagre takes longer than a step may, and one column of boxes reads better anyway. */
const MAX_PLACES = 64;

type Link = readonly [upper: Placement, lower: Placement, weight: number];

/** Needs every block to be reachable. Null if the graph is too big, or wider than `room`. */
export function layOut(flow: Flow, widths: readonly number[], room: number): Layout | null {
  const boxes = layersOf(flow).map((layer, id): Placement => ({ layer, width: widths[id], left: 0 }));
  const routes = flow.order.flatMap(edgesFrom).map((edge) => ({ edge, dummies: dummiesOf(edge, boxes) }));
  const places = [...flow.order.map((node) => boxes[node.id]), ...routes.flatMap((route) => route.dummies)];
  const layerWidths: number[] = [];
  for (const { layer, width } of places) layerWidths[layer] = (layerWidths[layer] ?? -GAP) + GAP + width;
  if (places.length > MAX_PLACES || Math.max(...layerWidths) > room) return null;

  const links = routes.flatMap((route) => linksOf(route, boxes, routes));
  for (const [index, left] of dagreLefts(places, links).entries()) places[index].left = left;
  squeeze(places, room);
  for (const { edge, dummies } of routes.toSorted((a, b) => a.dummies.length - b.dummies.length)) {
    alignDummies(dummies, boxes[edge.from.id], places, room);
  }
  const margin = Math.min(...places.map((place) => place.left));
  for (const place of places) place.left -= margin;
  return { boxes, routes, layerCount: layerWidths.length };
}

/** By node id. A block goes under its predecessors; unless it ends the function, also under the loops they leave. */
function layersOf(flow: Flow): number[] {
  const above = flow.blocks.map((node) => node.preds.filter((pred) => pred.rank < node.rank));
  for (const loop of loopsOf(flow, dominatorsOf(flow)).all) {
    for (const { from, to } of exitsOf(loop)) {
      if (from.rank < to.rank && to.succs.length > 0) above[to.id].push(...loop.latches);
    }
  }
  const layers = flow.blocks.map(() => 0);
  for (let round = 0; round < flow.blocks.length; round++) {
    for (const { id } of flow.order) layers[id] = Math.max(-1, ...above[id].map((node) => layers[node.id])) + 1;
  }
  return layers;
}

function dummiesOf({ from, to, back }: FlowEdge, boxes: readonly Placement[]): Placement[] {
  const [source, target] = [boxes[from.id].layer, boxes[to.id].layer];
  const [first, last] = back ? [target, source] : [source + 1, target - 1];
  return Array.from({ length: last - first + 1 }, (_, index) => ({ layer: first + index, width: 1, left: 0 }));
}

/** What should be close together, in neighbouring layers. */
function linksOf({ edge, dummies }: Route, boxes: readonly Placement[], routes: readonly Route[]): Link[] {
  const [from, to] = [boxes[edge.from.id], boxes[edge.to.id]];
  const chain = (places: readonly Placement[]): Link[] =>
    places.slice(1).map((place, index) => [places[index], place, 2]);
  if (!edge.back) return chain([from, ...dummies, to]);
  const entering = routes.find((route) => route.edge.to === edge.to && !route.edge.back);
  const above = entering && (entering.dummies.at(-1) ?? boxes[entering.edge.from.id]);
  const links = chain(above ? [above, ...dummies] : dummies);
  return dummies.length > 2 ? [...links, [to, dummies[1], 1], [dummies[dummies.length - 2], from, 1]] : links;
}

/** Most steps leave the graph as it was, so the latest answers are kept. */
const cache = new Map<string, number[]>();
const MAX_CACHED = 16;

function dagreLefts(places: readonly Placement[], links: readonly Link[]): number[] {
  const name = (place: Placement): string => `p${places.indexOf(place)}`;
  const named = links.map(([upper, lower, weight]) => [name(upper), name(lower), weight] as const);
  const key = JSON.stringify([places.map((place) => place.width), named]);
  const known = cache.get(key);
  if (known) return known;

  const graph = new Graph().setGraph({ nodesep: GAP, edgesep: 1, ranker: "tight-tree" });
  for (const place of places) graph.setNode(name(place), { width: place.width, height: 1 });
  for (const [upper, lower, weight] of named) graph.setEdge(upper, lower, { weight });
  layout(graph);
  const lefts = places.map((place) => Math.floor(graph.node(name(place)).x - place.width / 2));
  if (cache.size >= MAX_CACHED) cache.clear();
  cache.set(key, lefts);
  return lefts;
}

/** Pushes each layer in from both sides until it is within `room`, keeping its order and its gaps. */
function squeeze(places: readonly Placement[], room: number): void {
  const leftmost = Math.min(...places.map((place) => place.left));
  const excess = Math.max(...places.map((place) => place.left + place.width)) - leftmost - room;
  const ordered = places.toSorted((a, b) => a.left - b.left);
  const floors: number[] = [];
  for (const place of ordered) {
    place.left = Math.max(place.left - leftmost - Math.max(excess >> 1, 0), floors[place.layer] ?? 0);
    floors[place.layer] = place.left + place.width + GAP;
  }
  const ceilings: number[] = [];
  for (const place of ordered.toReversed()) {
    place.left = Math.min(place.left, (ceilings[place.layer] ?? room) - place.width);
    ceilings[place.layer] = place.left - GAP;
  }
}

/** Puts an edge's dummy nodes in one column if it can, as near to its source as their neighbours allow. */
function alignDummies(
  dummies: readonly Placement[],
  source: Placement,
  places: readonly Placement[],
  room: number,
): void {
  let [least, most] = [0, room - 1];
  for (const dummy of dummies) {
    for (const { layer, left, width } of places) {
      if (layer === dummy.layer && left < dummy.left) least = Math.max(least, left + width + GAP);
      if (layer === dummy.layer && left > dummy.left) most = Math.min(most, left - GAP - 1);
    }
  }
  if (least > most) return;
  for (const dummy of dummies) dummy.left = Math.min(Math.max(source.left + (source.width >> 1), least), most);
}
