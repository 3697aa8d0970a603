import { describe, expect, test } from "vitest";
import { Random } from "../../../compiler/core/random.ts";
import { GRAPHS } from "../../../src/commands/export/graphs.ts";
import { drawingOf, svgFile } from "../../../tui/export/figure/figure.ts";
import { cfgDiagram, domDiagram } from "../../../tui/views/graphs/flow-diagrams.ts";
import { interferenceDiagram } from "../../../tui/views/registers/interference-diagram.ts";
import { intervalChart } from "../../../tui/views/registers/interval-chart.ts";
import { compile } from "../../support/compile.ts";
import { GCD, graphOf, NESTED, stepping, touching } from "../views/pictures.ts";

const svgOf = (figure) => svgFile(drawingOf(figure));
const textsIn = (svg) => Array.from(svg.matchAll(/>([^<>]*)<\/text>/g), ([, text]) => text);
const range = (length, make = (k) => k) => Array.from({ length }, (_, k) => make(k));
const bareCfg = (successors, subjects = touching()) => cfgDiagram(graphOf(successors), () => [], subjects);

/** Each node's outline, by its name, and whether a point lies more than a pixel inside it. */
function outlinesIn(svg) {
  const groups = svg.matchAll(/<g data-(?:block|value)="([^"]*)"><(rect|ellipse) ([^>]*)>/g);
  return Array.from(groups, ([, name, shape, text]) => {
    const at = Object.fromEntries(Array.from(text.matchAll(/(\w+)="([-\d.]+)"/g), ([, key, n]) => [key, Number(n)]));
    const [rx, ry] = shape === "rect" ? [at.width / 2, at.height / 2] : [at.rx, at.ry];
    const [x, y] = shape === "rect" ? [at.x + rx, at.y + ry] : [at.cx, at.cy];
    const norm = shape === "rect" ? Math.max : Math.hypot;
    return {
      name,
      x,
      y,
      rx,
      ry,
      holds: ([px, py]) => norm(Math.abs(px - x) / (rx - 1), Math.abs(py - y) / (ry - 1)) < 1,
    };
  });
}

/** Points along each edge, without the samples in the key. */
function wiresIn(svg) {
  const along = (points, t) =>
    points.length === 1
      ? points[0]
      : along(
          points.slice(1).map((next, k) => next.map((n, axis) => points[k][axis] * (1 - t) + n * t)),
          t,
        );
  return Array.from(svg.matchAll(/class="edge[^"]*" d="([^"h]*)"/g), ([, d]) => {
    const points = [];
    for (const [, command, rest] of d.matchAll(/([A-Z])([^A-Z]*)/g)) {
      const n = rest.trim().split(" ").map(Number);
      const last = points.at(-1);
      const controls = command === "V" ? [[last[0], n[0]]] : range(n.length / 2, (k) => [n[2 * k], n[2 * k + 1]]);
      points.push(...(last ? range(60, (k) => along([last, ...controls], (k + 1) / 60)) : controls));
    }
    return points;
  });
}

function overlapsIn(outlines) {
  return outlines.flatMap((a, k) =>
    outlines
      .slice(0, k)
      .filter((b) => range(24).some((t) => b.holds([a.x + a.rx * Math.cos(t), a.y + a.ry * Math.sin(t)]))),
  );
}

describe("flow graphs", () => {
  test("of any shape have the entry on top, and no edge through a box", () => {
    const random = new Random(16);
    for (let round = 0; round < 40; round++) {
      const size = random.between(1, 12);
      const successors = range(size, () => random.several(0, 3, () => random.below(size)));
      const codes = range(size, () => random.several(0, 6, () => ({ text: "x".repeat(random.between(1, 30)) })));
      const svg = svgOf(cfgDiagram(graphOf(successors), ({ id }) => codes[id], touching()));
      const [boxes, wires] = [outlinesIn(svg), wiresIn(svg)];
      const drawn = successors.flatMap((all, from) => [
        ...all.filter((to) => to !== from),
        ...new Set(all.filter((to) => to === from)),
      ]);
      expect([boxes.length, wires.length]).toEqual([size, drawn.length]);
      expect(
        boxes.slice(1).filter(({ y }) => y <= boxes[0].y),
        JSON.stringify(successors),
      ).toEqual([]);
      expect(
        boxes.filter((box) => wires.flat().some(box.holds)),
        JSON.stringify(successors),
      ).toEqual([]);
      expect(overlapsIn(boxes)).toEqual([]);
    }
  });

  test("label branches, and point a back edge at its header", () => {
    const svg = svgOf(bareCfg([[1], [2, 3], [1], []]));
    expect(textsIn(svg)).toEqual(["b0", "b1", "b2", "b3", "true", "false", "back edge"]);
    const [, y] = /class="tip back" d="M[\d.]+ ([\d.]+)/.exec(svg);
    const header = outlinesIn(svg)[1];
    expect(Number(y)).toBe(header.y + header.ry);
  });

  test("light the step's block and instruction, also deep in a long block", () => {
    const code = range(200, (id) => ({ text: `x${id} = 0`, node: { id } }));
    const drawing = drawingOf(cfgDiagram(graphOf([[]]), () => code, touching({ nodes: [{ id: 77 }] })));
    const svg = svgFile(drawing);
    expect(svg).toMatch(/class="outline lit".*x0 = 0.*… 62 more lines.*class="start name">x77 = 0<.*x199 = 0/s);
    expect(drawing.omissions).toEqual(["Long text is cut short."]);
  });

  test("that are too big show the part around the step, or are refused", () => {
    const chain = range(500, (k) => (k < 499 ? [k + 1] : []));
    const texts = textsIn(svgOf(bareCfg(chain, touching({ blocks: ["b300"] }))));
    expect(texts).toEqual(
      expect.arrayContaining(["b295", "b305", "+1 edge", "Only the 16 nodes nearest to b300 are drawn, of 500."]),
    );
    expect(texts).not.toContain("b0");
    expect(() => drawingOf(bareCfg(range(30, () => range(30))))).toThrow(
      "at most 60 nodes and 120 edges, and f has 30 and 900",
    );
  });
});

test("a dominator tree has children under their parents, with frontiers", () => {
  const svg = svgOf(domDiagram(graphOf([[1, 2], [3], [3], [], [3]]), touching()));
  const [root, ...children] = outlinesIn(svg);
  expect([root.name, ...children.map(({ y, ry }) => y - ry > root.y + root.ry)]).toEqual(["b0", true, true, true]);
  expect(textsIn(svg).join()).toMatch(/b1,DF b3.*Unreachable: b4$/);
});

describe("interference graphs", () => {
  const node = (name, more = {}) => ({ name, value: { name }, merged: [], colour: null, ...more });
  function diagramOf({ edges = [], ...graph }, subjects = touching()) {
    const adjacency = graph.nodes.map((_, k) => edges.flatMap(([a, b]) => (a === k ? b : b === k ? a : [])));
    const rest = { moves: [], stack: [], spilled: [], palette: ["0", "r1"] };
    return interferenceDiagram("g", { adjacency, ...rest, ...graph }, subjects);
  }

  test("sparse or dense, have no edge through a node that is not its own", () => {
    const random = new Random(7);
    for (const size of [2, 3, 5, 7, 8, 10, 12, 14, 20, 30, 50]) {
      for (const density of size > 20 ? [0.3] : [0.1, 0.4, 1]) {
        const edges = range(size)
          .flatMap((b) => range(b).flatMap((a) => (a === b - 1 || random.chance(density) ? [[a, b]] : [])))
          .sort(([a], [other]) => a - other);
        const nodes = range(size, (k) => node(`${"v".repeat(random.between(1, 9))}${k}`));
        const svg = svgOf(diagramOf({ nodes, edges }));
        const [outlines, wires] = [outlinesIn(svg), wiresIn(svg)];
        expect([outlines.length, wires.length]).toEqual([size, edges.length]);
        const pierced = edges.filter((ends, k) =>
          outlines.some((other, at) => !ends.includes(at) && wires[k].some(other.holds)),
        );
        expect([pierced, overlapsIn(outlines)], `${size} nodes, density ${density}`).toEqual([[], []]);
      }
    }
  });

  test("say in words what colours say, and mark moves, spills, the stack and the step", () => {
    const nodes = [node("a", { colour: "0", merged: ["z"] }), node("r1", { colour: "r1" }), node("c"), node("d")];
    const graph = { nodes, edges: [[0, 1]], moves: [[2, 3]], stack: [3], spilled: ["c"] };
    const svg = svgOf(diagramOf(graph, touching({ values: ["z"] })));
    expect(textsIn(svg).slice(0, 6)).toEqual(["a z", "0", "r1", "c", "spilled", "d"]);
    const [a, b, c, d] = svg.match(/<g data-value.*?<\/g>/g);
    expect(/fill="[^"]*"/.exec(a)[0]).not.toBe(/fill="[^"]*"/.exec(b)[0]);
    expect([a, b, c, d].map((shape) => shape.match(/outline[^"]*/g).join())).toEqual([
      "outline lit",
      "outline",
      "outline,outline",
      "outline dotted",
    ]);
    expect(svg).toMatch(/class="edge move aside"/);
  });

  test("stay still while they are coloured", () => {
    const edges = [
      [0, 1],
      [1, 2],
      [0, 2],
      [2, 3],
    ];
    const placesWith = (colour, stack) =>
      outlinesIn(svgOf(diagramOf({ nodes: range(4, (k) => node(`v${k}`, { colour })), edges, stack }))).map(
        ({ x, y }) => [x, y],
      );
    expect(placesWith("rax", [])).toEqual(placesWith(null, [1, 2]));
  });
});

describe("intervals", () => {
  function chartOf(text, at, settings, subjects = touching()) {
    const { functions, target } = compile(text, { at, settings }).machine;
    return intervalChart(functions[0], functions[0].intervals, target, subjects);
  }

  test("start at a definition, cover each use, and leave holes", () => {
    const { rows, values } = chartOf(GCD, "regalloc", {});
    const [part] = values.find(({ name }) => name === "b.2").parts;
    const codeAt = (row) => rows[Math.floor(row)].text.trim();
    expect(part.defs.map(codeAt)).toEqual([expect.stringMatching(/^b.2 = φ/)]);
    expect(part.spans[0].from).toBe(part.defs[0] + 0.5);
    expect(part.spans.length).toBeGreaterThan(1);
    const readers = rows.flatMap(({ text, position }, row) => (position !== null && text.includes("b.2") ? row : []));
    expect(values.find(({ name }) => name === "b.2").parts.flatMap(({ uses }) => uses)).toEqual(readers);
    for (const use of part.uses) expect(part.spans.some(({ from, to }) => from <= use && use + 0.5 <= to)).toBe(true);
  });

  test("name each part's register or slot", () => {
    const chart = chartOf(NESTED, "regalloc", { registers: "3" });
    const places = chart.values.flatMap(({ parts }) => parts.flatMap(({ location }) => location ?? []));
    expect(places).toContain("stack:0");
    expect(
      textsIn(svgOf(chart))
        .filter((text) => places.includes(text))
        .sort(),
    ).toEqual(places.sort());
  });

  test("of a long function are drawn around the step", () => {
    const text = `f(x: int): int {\n${"x = x * x\n".repeat(300)}return x }`;
    const drawing = drawingOf(chartOf(text, "regalloc", {}, touching({ values: ["x.200"] })));
    expect(drawing.omissions).toEqual([expect.stringMatching(/^Only 40 lines are drawn, of 30\d\.$/)]);
    expect(textsIn(svgFile(drawing)).filter((name) => ["x.2", "x.200", "this step"].includes(name))).toEqual([
      "x.200",
      "this step",
    ]);
  });
});

test("any name stays text", () => {
  const names = ['</text><g id="x">&', "__proto__", "constructor", "\u001b[2J"];
  const fn = { ...graphOf([[1, 2], [3], [3], [0]]), name: names[0] };
  for (const block of fn.blocks) block.label = names[block.id];
  const nodes = names.map((name) => ({ name, value: { name }, merged: [], colour: name }));
  const figures = [
    cfgDiagram(fn, () => [{ text: names[0] }], touching()),
    domDiagram(fn, touching()),
    interferenceDiagram(
      names[0],
      { nodes, adjacency: [[1], [0]], moves: [], stack: [0], spilled: names, palette: names },
      touching(),
    ),
  ];
  for (const svg of figures.map(svgOf)) {
    for (const raw of ["<g id", "\u001b", "NaN"]) expect(svg).not.toContain(raw);
    expect(textsIn(svg).join()).toMatch(/&lt;\/text&gt;.*__proto__/);
  }
});

test.each([
  ["rotate", ["cfg", "dom"], {}],
  ["isel", ["cfg"], {}],
  ["regalloc", ["intervals"], { regalloc: "linear", registers: "3" }],
  ["regalloc", ["intervals", "interference"], { regalloc: "irc", registers: "3" }],
])("each step of %s has its %s", (stage, names, settings) => {
  let lit = 0;
  for (const { unit, subjects } of stepping(GCD, stage, { level: 1, settings })) {
    for (const { figure } of GRAPHS.filter(({ name }) => names.includes(name))) {
      const svg = svgOf(figure(unit, "gcd", subjects));
      expect(svg).not.toMatch(/NaN|Infinity|undefined/);
      lit += Number(svg.includes("this step"));
    }
  }
  expect(lit).toBeGreaterThan(0);
});
