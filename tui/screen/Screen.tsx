// The Ink components. Each pane is one <Text> of only its visible lines, which keeps a frame quick.
import { Box, Text } from "ink";
import TextInput from "ink-text-input";
import type { ReactElement } from "react";
import { type Palette, paint } from "../paint.ts";
import type { Line } from "../views/view.ts";
import type { Frame, Prompt } from "./frame.ts";

/** A pane's rows, ready for the terminal. */
export interface PaintedPane {
  readonly name: string;
  readonly width: number;
  readonly rows: readonly string[];
}

interface ScreenProps {
  readonly frame: Frame;
  readonly columns: readonly (readonly PaintedPane[])[];
  readonly palette: Palette;
}

function Rows({ lines, palette }: { lines: readonly Line[]; palette: Palette }): ReactElement {
  return <Text wrap="truncate">{lines.map((line) => paint(line, palette)).join("\n")}</Text>;
}

function Pane({ width, rows }: PaintedPane): ReactElement {
  return (
    <Box width={width} height={rows.length}>
      <Text wrap="truncate">{rows.join("\n")}</Text>
    </Box>
  );
}

/** Keys are decoded and applied before they get here, and the caret is the terminal's own. */
function PromptRow({ prompt, palette }: { prompt: Prompt; palette: Palette }): ReactElement {
  const placeholder = paint({ segments: [{ text: prompt.placeholder, style: "dim" }] }, palette);
  return (
    <Text wrap="truncate">
      {paint(prompt.label, palette)}
      <TextInput value={prompt.value} placeholder={placeholder} focus={false} onChange={() => {}} />
    </Text>
  );
}

export function Screen({ frame, columns, palette }: ScreenProps): ReactElement {
  return (
    <Box flexDirection="column" width={frame.size.width} height={frame.size.height}>
      <Rows lines={[frame.bar]} palette={palette} />
      <Box>
        {columns.map((column) => (
          <Box key={column[0].name} flexDirection="column" flexShrink={0}>
            {column.map((pane) => (
              <Pane key={pane.name} {...pane} />
            ))}
          </Box>
        ))}
      </Box>
      <Rows lines={frame.narration} palette={palette} />
      <PromptRow prompt={frame.prompt} palette={palette} />
      <Rows lines={[frame.keys]} palette={palette} />
    </Box>
  );
}
