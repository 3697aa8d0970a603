// Box-drawing characters as strokes. A font's own glyphs leave gaps between rows, unless the line height is its own.

export const CELL = { width: 8, height: 18 };

type Stroke = "thin" | "thick" | "dashed" | "solid";

interface Drawing {
  readonly stroke: Stroke;
  /** SVG path data, from the middle of the cell. */
  readonly path: string;
}

const [X, Y] = [CELL.width / 2, CELL.height / 2];
const [UP, DOWN, LEFT, RIGHT] = [`v-${Y}`, `v${Y}`, `h-${X}`, `h${X}`];
const [ACROSS, UPRIGHT] = [`m-${X} 0h${CELL.width}`, `m0-${Y}v${CELL.height}`];

/** `x` and `y` are the signs of the directions in which the line leaves the cell. */
function corner(x: number, y: number, radius: number): string {
  return `m${x * X} 0h${-x * (X - radius)}q${-x * radius} 0 ${-x * radius} ${y * radius}v${y * (Y - radius)}`;
}

function corners(characters: string, radius: number): Record<string, string> {
  const paths = [corner(1, 1, radius), corner(-1, 1, radius), corner(1, -1, radius), corner(-1, -1, radius)];
  return Object.fromEntries(paths.map((path, k) => [characters[k], path]));
}

const PATHS: Readonly<Record<Stroke, Readonly<Record<string, string>>>> = {
  thin: {
    ...corners("╭╮╰╯", X),
    ...corners("┌┐└┘", 0),
    "─": ACROSS,
    "│": UPRIGHT,
    "├": `${UPRIGHT}m0-${Y}${RIGHT}`,
    "┤": `${UPRIGHT}m0-${Y}${LEFT}`,
    "┬": `${ACROSS}m-${X} 0${DOWN}`,
    "┴": `${ACROSS}m-${X} 0${UP}`,
    "┼": `${ACROSS}m-${X} 0${UPRIGHT}`,
  },
  thick: { ...corners("╔╗╚╝", 0), ...corners("┏┓┗┛", 0), "═": ACROSS, "║": UPRIGHT, "━": ACROSS, "┃": UPRIGHT },
  dashed: { "┄": ACROSS, "╌": ACROSS, "┆": UPRIGHT, "┊": UPRIGHT, "╎": UPRIGHT },
  solid: { "█": UPRIGHT },
};

export const STROKE_RULES = `path{fill:none;stroke:currentColor}
.thick{stroke-width:2.5}.dashed{stroke-dasharray:2 2}.solid{stroke-width:${CELL.width}}`;

export const DRAWINGS: ReadonlyMap<string, Drawing> = new Map(
  Object.entries(PATHS).flatMap(([stroke, paths]) =>
    Object.entries(paths).map(([character, path]) => [character, { stroke: stroke as Stroke, path }] as const),
  ),
);
