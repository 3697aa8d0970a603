// `:why`: what each pass did to a value or a source line.
import { columns, paragraphs } from "../text/lines.ts";
import { type Canvas, type Line, line, styled, type View } from "../view.ts";

export interface PassHistory {
  readonly pass: string;
  readonly summary?: string;
  readonly events: readonly {
    readonly step: number;
    readonly words: string | null;
    /** What the step did to the code. */
    readonly effect: string | null;
    /** The debugger has not got there yet. */
    readonly ahead: boolean;
  }[];
  /** How many more steps there are like those shown. */
  readonly omitted: number;
}

export interface Story {
  readonly title: string;
  readonly origin: { readonly line: number; readonly text: string } | null;
  readonly chapters: readonly PassHistory[];
  readonly ending: string;
  readonly code: readonly string[];
}

export function storyView({ title, origin, chapters, ending, code }: Story, canvas: Canvas): View {
  const rows = chapters.flatMap(({ pass, summary, events, omitted }) => [
    ...events.flatMap(({ step, words, effect, ahead }) => {
      const place = styled(ahead ? "dim" : "label", `${pass} ${step}`);
      const done = effect === null ? [] : [styled("accent", effect)];
      return [...(words === null ? [] : [words]), ...done].map((text, index) => [index === 0 ? place : "", text]);
    }),
    ...(omitted > 0 ? [["", styled("dim", `… and ${omitted} more in ${pass}`)]] : []),
    ...(summary ? [[events.length > 0 ? "" : styled("label", pass), styled("dim", `After ${pass}, ${summary}.`)]] : []),
  ]);
  const source = origin
    ? [[styled("label", `line ${origin.line}`), { text: origin.text, language: "xi" as const }]]
    : [];
  const example = chapters.find(({ events }) => events.length > 0);
  const lines: Line[] = [
    ...columns([...source, ...rows], canvas.ascii, canvas.width),
    line(),
    ...paragraphs(ending, canvas),
    ...code.map((text) => line({ text, language: "asm" })),
    ...(example
      ? [line(styled("dim", `To see a step, go there, as with :goto ${example.pass} ${example.events[0].step}`))]
      : []),
  ];
  return { title, lines };
}
