// The program's figures after each pass, with the change that the pass made.
import { type Column, changeOf, firstFitting, showNumber, tableOf, tightened } from "../text/figures.ts";
import { paragraphs } from "../text/lines.ts";
import { type Canvas, type Segment, styled, type View } from "../view.ts";

export interface PassFigures {
  readonly pass: string;
  readonly form: "bril" | "tree" | "ir" | "machine";
  readonly size: number;
  /** These three count what a run executed. Null where there was no finished run. */
  readonly instructions: number | null;
  readonly loads: number | null;
  readonly stores: number | null;
  /** The program behaves differently from the first stage. */
  readonly differs: boolean;
}

const HEADINGS = { size: "size", instructions: "executed", loads: "loads", stores: "stores" } as const;
const FORMS = { bril: "Bril", tree: "tree", ir: "IR", machine: "asm" } as const;

export function statsView(
  passes: readonly PassFigures[],
  current: string,
  notes: readonly string[],
  canvas: Canvas,
): View {
  const figures = (Object.keys(HEADINGS) as (keyof typeof HEADINGS)[]).filter((figure) =>
    passes.some((row) => row[figure] !== null),
  );
  const before = passes.map(({ form }, k) => (passes[k - 1]?.form === form ? passes[k - 1] : null));
  type CellOf = (row: PassFigures, k: number) => Segment;
  function column(heading: string, align: Column["align"], gap: number, cell: CellOf): Column {
    return { cells: [styled("label", heading), ...passes.map(cell)], align, gap };
  }
  const forms = column("", "left", 1, ({ form }, k) => styled("dim", before[k] ? "" : FORMS[form]));
  const columns = [
    column("", "left", 0, ({ pass, differs }) =>
      differs ? styled("bad", "✗") : styled("accent", pass === current ? "▸" : ""),
    ),
    column("after", "left", 0, (row, k) =>
      styled(figures.some((figure) => row[figure] !== before[k]?.[figure]) ? "strong" : "dim", row.pass),
    ),
    forms,
    ...figures.flatMap((figure) => [
      column(HEADINGS[figure], "right", 2, (row, k) => ({
        text: showNumber(row[figure]),
        style: row[figure] === before[k]?.[figure] ? "dim" : undefined,
      })),
      column("", "left", 1, (row, k) => changeOf(before[k]?.[figure], row[figure])),
    ]),
  ];
  const table = firstFitting([columns], canvas.width) ?? tableOf(tightened(columns.filter((each) => each !== forms)));
  const above = notes.flatMap((note) => paragraphs(note, canvas));
  return { title: "stats", lines: [...above, ...table], headerLines: above.length + 1 };
}
