// `:export`: the file's ending says what goes in it.
import { extname, join, resolve } from "node:path";
import { UserError } from "../../../compiler/core/errors.ts";
import { present } from "../../../compiler/core/invariant.ts";
import { BRIL_FORMATS } from "../../../compiler/pipeline/bril-output.ts";
import type { Figure } from "../../../tui/export/figure/figure.ts";
import type { Size } from "../../../tui/screen/layout.ts";
import { diagramDot } from "../../../tui/views/graphs/dot.ts";
import { type Line, plainText } from "../../../tui/views/view.ts";
import { utf8Bytes } from "../../bytes.ts";
import { readSource } from "../../files.ts";
import { MAIN_PANES } from "../../session/pane-source.ts";
import { type Reply, say } from "../../session/reply.ts";
import { sceneOf } from "../../session/scene.ts";
import type { Session } from "../../session/session.ts";
import { type Invocation, runInterruptibly } from "../../session/work.ts";
import { brilInView } from "../bril.ts";
import type { Command } from "../command.ts";
import { pathIn, pathsNear } from "../paths.ts";
import { FIGURES } from "./figures.ts";
import { GRAPHS, graphInFocus } from "./graphs.ts";
import { pipelinePage } from "./pipeline.ts";

interface Exported {
  readonly what: string;
  readonly text: string;
  /** Sentences on what a picture leaves out. */
  readonly omissions?: readonly string[];
}

/** `option` is the word before the path, or "". */
type Exporter = (session: Session, option: string, work: Invocation) => Exported | Promise<Exported>;

const GRAPH_NAMES = [...GRAPHS.map(({ name }) => name), ...Object.keys(FIGURES)];
const ARGUMENTS = new RegExp(`^(?:(${GRAPH_NAMES.join("|")}|\\d+x\\d+)(?:\\s+|$))?(.*)$`, "s");
const USUAL_SIZE = "120x32";
const [SMALLEST, LARGEST]: readonly Size[] = [
  { width: 40, height: 12 },
  { width: 400, height: 200 },
];

function sizeIn(text: string): Size {
  const [width, height] = text.split("x").map(Number);
  if (width >= SMALLEST.width && width <= LARGEST.width && height >= SMALLEST.height && height <= LARGEST.height)
    return { width, height };
  throw new UserError(
    `a screen's size is from ${SMALLEST.width}x${SMALLEST.height} to ${LARGEST.width}x${LARGEST.height}, not ${text}`,
  );
}

// The drawing code is loaded on demand: it brings the syntax highlighter, which batch mode does not otherwise need.
async function screenOf(session: Session, size: string, work: Invocation): Promise<readonly Line[]> {
  if (size === "" && work.screen) return work.screen();
  const { renderOffscreen } = await import("../../../tui/screen/frame.ts");
  return renderOffscreen(sceneOf(session), sizeIn(size || USUAL_SIZE), session.canvas.ascii);
}

function figureNamed(session: Session, name: string, work: Invocation): Promise<{ what: string; figure: Figure }> {
  const ofCode = GRAPHS.find((graph) => graph.name === name);
  return ofCode ? graphInFocus(session, ofCode, work) : FIGURES[name](session, work);
}

const EXPORTERS: Readonly<Record<string, Exporter>> = {
  ...Object.fromEntries(
    BRIL_FORMATS.map(({ extension, print }): [string, Exporter] => [
      extension,
      (session) => {
        const { program, after } = brilInView(session);
        return { what: `the program, as ${after} leaves it,`, text: print(program) };
      },
    ]),
  ),
  async ".dot"(session, option, work) {
    const { problem } = session.loaded;
    const name = option || (problem ? MAIN_PANES[problem.kind] : GRAPHS[0].name);
    const { what, figure } = await figureNamed(session, name, work);
    return { what, text: diagramDot(present("nodes" in figure ? figure : null, "graph")) };
  },
  async ".html"(session, _, work) {
    const { timeline } = session.loaded.problem ? session.loaded : session.program;
    await timeline.reach(timeline.lastStage, work);
    const page = await runInterruptibly(pipelinePage(session), work);
    const { files, sha256 } = session.host;
    const asset = (name: string): string => readSource(files, join(files.packageRoot, "tui/export/assets", name)).text;
    const script = asset("page.js");
    const assets = { style: asset("page.css"), script, scriptDigest: sha256(script, "base64") };
    const { pipelineHtml } = await import("../../../tui/export/page.ts");
    return { what: "the whole pipeline", text: await runInterruptibly(pipelineHtml(page, assets), work) };
  },
  async ".svg"(session, option, work) {
    if (GRAPH_NAMES.includes(option)) {
      const { what, figure } = await figureNamed(session, option, work);
      const { drawingOf, svgFile } = await import("../../../tui/export/figure/figure.ts");
      const drawing = drawingOf(figure);
      return { what, text: svgFile(drawing), omissions: drawing.omissions };
    }
    const screen = await screenOf(session, option, work);
    const { screenSvg } = await import("../../../tui/export/svg.ts");
    return { what: "the screen", text: screenSvg(screen, `xi-repl: ${sceneOf(session).title}`) };
  },
  async ".txt"(session, size, work) {
    const screen = await screenOf(session, size, work);
    return { what: "the screen", text: screen.map((row) => `${plainText(row).trimEnd()}\n`).join("") };
  },
};

async function exportTo(session: Session, argument: string, work: Invocation): Promise<Reply> {
  const [, option = "", rest] = ARGUMENTS.exec(argument) ?? [];
  const path = pathIn(session, rest);
  const ending = extname(path).toLowerCase();
  if (!Object.hasOwn(EXPORTERS, ending)) {
    const fault = path === "" ? ":export needs a path" : `cannot tell what to write to "${path}"`;
    throw new UserError(
      `${fault}: end it in .dot (a graph), .html (the whole pipeline), .svg or .txt (the screen), or .bril or .json (Bril)`,
    );
  }
  if (path.includes("\0")) throw new UserError("a path cannot hold a null character");
  const suitable =
    option === "intervals" ? [".svg"] : GRAPH_NAMES.includes(option) ? [".dot", ".svg"] : [".svg", ".txt"];
  if (option !== "" && !suitable.includes(ending))
    throw new UserError(`:export ${option} writes ${suitable.join(" or ")}, not ${ending}`);
  if (session.path !== null && resolve(path) === resolve(session.path))
    throw new UserError(`that would overwrite the source ${path}`);
  const { what, text, omissions = [] } = await EXPORTERS[ending](session, option, work);
  await session.host.files.write(path, text, work.signal);
  return {
    ...say([`Wrote ${what} to ${path}.`, ...omissions].join(" ")),
    data: { path, format: ending.slice(1), bytes: utf8Bytes(text).length },
  };
}

function complete(session: Session, words: readonly string[], partial: string): string[] {
  const endings = Object.keys(EXPORTERS);
  const existing = pathsNear(session, partial).filter((path) => path.endsWith("/") || endings.includes(extname(path)));
  const [, stem] = /^(.*[^./])\.\w*$/.exec(partial) ?? [];
  return [
    ...(words.length === 0 ? GRAPH_NAMES : []),
    ...existing,
    ...(stem ? endings.map((ending) => stem + ending) : []),
  ];
}

export const EXPORT: Command = {
  name: "export",
  group: "Share",
  usage: "[GRAPH | WxH] PATH",
  summary:
    "write a figure (.svg), a graph (.dot), the screen (.svg, .txt), the whole pipeline (.html) or Bril (.bril, .json)",
  details: `:export cfg PATH.svg draws the control-flow graph of the function in focus as it stands, with the present step lit. So do dom, interference, intervals, automaton and tree for what their panes show. Of a big function, a picture has the part around the step, and says so. All but intervals can be a .dot file instead, which is always whole; PATH.dot alone is the control-flow graph. A .html page shows the functions after every pass, with these figures, and needs no other file. It stays under 2 MB, and says what it left out for that; the function in focus gets most room. :export 140x40 PATH.svg lays the screen out at that size; without a screen, the size is ${USUAL_SIZE}. A file that is already there is replaced.`,
  complete,
  run: exportTo,
};
