// What a program printed, and how the stages of the compiler compare on that.
import { columns, paragraphs } from "./text.ts";
import { type Canvas, type Line, type Lines, lazyLines, line, type Segment, styled, type View } from "./view.ts";

export function outputLines(stdout: string, ending: readonly Line[]): Lines {
  const texts = stdout === "" ? [] : stdout.replace(/\n$/, "").split("\n");
  return lazyLines(texts.length + ending.length, (index) => ending[index - texts.length] ?? line(texts[index]));
}

type Verdict = "agree" | "differ" | "undecided";

export interface StageRun {
  readonly pass: string;
  readonly verdict: Verdict;
  readonly stdout: string;
  /** Completes "The program …". */
  readonly ending: string;
  readonly instructions: number | null;
}

const SIGNS: Readonly<Record<Verdict, Segment>> = {
  agree: styled("good", "✓"),
  differ: styled("bad", "✗"),
  undecided: styled("warning", "?"),
};
const OUTPUT_LINES_SHOWN = 3;

/** `standIn` says why the simulator ran instead of the binary, if it did. */
export function comparisonView(
  verdict: Verdict,
  runs: readonly StageRun[],
  standIn: string | null,
  canvas: Canvas,
): View {
  const [reference] = runs;
  const odd = runs.find((run) => run.verdict === verdict) ?? reference;
  const last = standIn === null ? "the native binary" : "the simulator";
  const headline = {
    agree: `The interpreters and ${last} agree, at all ${runs.length} stages: the program ${reference.ending}.`,
    differ: `The stages differ, first at ${odd.pass}.`,
    undecided: `Undecided: at ${odd.pass}, the program ${odd.ending}.`,
  }[verdict];
  const lines = [
    ...paragraphs(`${SIGNS[verdict].text} ${headline}`, canvas).map(({ segments }) =>
      line(...segments.map((part) => ({ ...part, style: SIGNS[verdict].style }))),
    ),
    ...(standIn === null ? [] : paragraphs(`The simulator stood in for the native binary: ${standIn}`, canvas)),
    ...columns(verdict === "differ" ? difference(reference, odd) : sample(reference), canvas.ascii, canvas.width),
    line(),
    ...columns([["", styled("dim", "executed"), styled("dim", "after")], ...groups(runs)], canvas.ascii, canvas.width),
  ];
  return { title: "compare", lines };
}

function sample({ stdout }: StageRun): Segment[][] {
  const texts = stdout === "" ? [] : stdout.replace(/\n$/, "").split("\n", OUTPUT_LINES_SHOWN + 1);
  return texts.map((text, index) => [
    styled("dim", index === 0 ? "  output" : ""),
    { text: index < OUTPUT_LINES_SHOWN ? text.slice(0, 200) : "…" },
  ]);
}

/** The first line of output in which two runs differ, and how each ended. */
function difference(a: StageRun, b: StageRun): (string | Segment)[][] {
  const [linesA, linesB] = [a.stdout.split("\n"), b.stdout.split("\n")];
  const at = linesA.findIndex((text, index) => text !== linesB[index]);
  const index = at < 0 ? linesA.length - 1 : at;
  return [a, b].map((run, k) => {
    const text = [linesA, linesB][k][index] ?? "";
    const printed =
      a.stdout === b.stdout
        ? ""
        : `line ${index + 1} of the output is ${text === "" ? "missing" : `"${text.slice(0, 200)}"`}; `;
    return [styled("label", `  ${run.pass}`), `${printed}the program ${run.ending}`];
  });
}

/** Neighbours that did the same share a row. */
function groups(runs: readonly StageRun[]): (string | Segment)[][] {
  const grouped: StageRun[][] = [];
  for (const run of runs) {
    const previous = grouped.at(-1)?.[0];
    if (previous?.verdict === run.verdict && previous.instructions === run.instructions) grouped.at(-1)?.push(run);
    else grouped.push([run]);
  }
  return grouped.map((group) => [
    SIGNS[group[0].verdict],
    String(group[0].instructions ?? "-").padStart(8),
    group.map(({ pass }) => pass).join(" "),
  ]);
}
