// Places a small CFG in layers, as Sugiyama, Tagawa and Toda do; dagre orders and spaces each layer.
// An edge has a post in each layer that it passes. A back edge has one beside both of its ends too,
// so that it can leave from the bottom of a box and enter at the top, as all others do.
import { Graph, layout } from "@dagrejs/dagre";
import { dominatorsOf } from "../../../compiler/graph/dominators.ts";
import { exitsOf, loopsOf } from "../../../compiler/graph/loops.ts";
import { edgesFrom, type Flow, type FlowEdge } from "./flow.ts";

/** A box or a post. */
export interface Placement {
  readonly layer: number;
  readonly width: number;
  left: number;
}

interface Route {
  readonly edge: FlowEdge;
  /** From the top down. */
  readonly posts: readonly Placement[];
}

export interface Layout {
  /** By node id. */
  readonly boxes: readonly Placement[];
  readonly routes: readonly Route[];
  readonly layerCount: number;
}

const GAP = 2;
/** With more, dagre takes longer than a step may, and one column of boxes reads better anyway. */
const MOST_PLACES = 64;

type Link = readonly [upper: Placement, lower: Placement, weight: number];

/** Needs every block to be reachable. Null if the graph is too big, or wider than `room`. */
export function layOut(flow: Flow, widths: readonly number[], room: number): Layout | null {
  const boxes = layersOf(flow).map((layer, id): Placement => ({ layer, width: widths[id], left: 0 }));
  const routes = flow.order.flatMap(edgesFrom).map((edge) => ({ edge, posts: postsOf(edge, boxes) }));
  const places = [...flow.order.map((node) => boxes[node.id]), ...routes.flatMap((route) => route.posts)];
  const layerWidths: number[] = [];
  for (const { layer, width } of places) layerWidths[layer] = (layerWidths[layer] ?? -GAP) + GAP + width;
  if (places.length > MOST_PLACES || Math.max(...layerWidths) > room) return null;

  const links = routes.flatMap((route) => linksOf(route, boxes, routes));
  for (const [index, left] of leftsOf(places, links).entries()) places[index].left = left;
  squeeze(places, room);
  for (const { edge, posts } of routes.toSorted((a, b) => a.posts.length - b.posts.length)) {
    alignPosts(posts, boxes[edge.from.id], places, room);
  }
  const margin = Math.min(...places.map((place) => place.left));
  for (const place of places) place.left -= margin;
  return { boxes, routes, layerCount: layerWidths.length };
}

/** By node id. A block goes under its predecessors; if code goes on from it, also under the loops that they leave. */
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

function postsOf({ from, to, back }: FlowEdge, boxes: readonly Placement[]): Placement[] {
  const [source, target] = [boxes[from.id].layer, boxes[to.id].layer];
  const [first, last] = back ? [target, source] : [source + 1, target - 1];
  return Array.from({ length: last - first + 1 }, (_, index) => ({ layer: first + index, width: 1, left: 0 }));
}

/** What should be close together, in neighbouring layers. */
function linksOf({ edge, posts }: Route, boxes: readonly Placement[], routes: readonly Route[]): Link[] {
  const [from, to] = [boxes[edge.from.id], boxes[edge.to.id]];
  const chain = (places: readonly Placement[]): Link[] =>
    places.slice(1).map((place, index) => [places[index], place, 2]);
  if (!edge.back) return chain([from, ...posts, to]);
  const entering = routes.find((route) => route.edge.to === edge.to && !route.edge.back);
  const above = entering && (entering.posts.at(-1) ?? boxes[entering.edge.from.id]);
  const links = chain(above ? [above, ...posts] : posts);
  return posts.length > 2 ? [...links, [to, posts[1], 1], [posts[posts.length - 2], from, 1]] : links;
}

/** Most steps leave the graph as it was, so the latest answers are kept. */
const remembered = new Map<string, number[]>();
const MOST_REMEMBERED = 16;

function leftsOf(places: readonly Placement[], links: readonly Link[]): number[] {
  const name = (place: Placement): string => `p${places.indexOf(place)}`;
  const named = links.map(([upper, lower, weight]) => [name(upper), name(lower), weight] as const);
  const key = JSON.stringify([places.map((place) => place.width), named]);
  const known = remembered.get(key);
  if (known) return known;

  const graph = new Graph().setGraph({ nodesep: GAP, edgesep: 1, ranker: "tight-tree" });
  for (const place of places) graph.setNode(name(place), { width: place.width, height: 1 });
  for (const [upper, lower, weight] of named) graph.setEdge(upper, lower, { weight });
  layout(graph);
  const lefts = places.map((place) => Math.floor(graph.node(name(place)).x - place.width / 2));
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  remembered.set(key, lefts);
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

/** Puts an edge's posts in one column, as near to its source as their neighbours allow, if there is such a column. */
function alignPosts(posts: readonly Placement[], source: Placement, places: readonly Placement[], room: number): void {
  let [least, most] = [0, room - 1];
  for (const post of posts) {
    for (const { layer, left, width } of places) {
      if (layer === post.layer && left < post.left) least = Math.max(least, left + width + GAP);
      if (layer === post.layer && left > post.left) most = Math.min(most, left - GAP - 1);
    }
  }
  if (least > most) return;
  for (const post of posts) post.left = Math.min(Math.max(source.left + (source.width >> 1), least), most);
}
