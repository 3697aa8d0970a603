// The Ink components. Each pane is one <Text> of only its visible lines, which keeps a frame quick.
import { Box, Text } from "ink";
import TextInput from "ink-text-input";
import type { ReactElement } from "react";
import { paint } from "../paint.ts";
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
  readonly colour: boolean;
}

function Rows({ lines, colour }: { lines: readonly Line[]; colour: boolean }): ReactElement {
  return <Text wrap="truncate">{lines.map((line) => paint(line, colour)).join("\n")}</Text>;
}

function Pane({ width, rows }: PaintedPane): ReactElement {
  return (
    <Box width={width} height={rows.length}>
      <Text wrap="truncate">{rows.join("\n")}</Text>
    </Box>
  );
}

/** Keys are decoded and applied before they get here, and the caret is the terminal's own. */
function PromptRow({ prompt, colour }: { prompt: Prompt; colour: boolean }): ReactElement {
  const placeholder = paint({ segments: [{ text: prompt.placeholder, style: "dim" }] }, colour);
  return (
    <Text wrap="truncate">
      {paint(prompt.label, colour)}
      <TextInput value={prompt.value} placeholder={placeholder} focus={false} onChange={() => {}} />
    </Text>
  );
}

export function Screen({ frame, columns, colour }: ScreenProps): ReactElement {
  return (
    <Box flexDirection="column" width={frame.size.width} height={frame.size.height}>
      <Rows lines={[frame.bar]} colour={colour} />
      <Box>
        {columns.map((column) => (
          <Box key={column[0].name} flexDirection="column" flexShrink={0}>
            {column.map((pane) => (
              <Pane key={pane.name} {...pane} />
            ))}
          </Box>
        ))}
      </Box>
      <Rows lines={frame.narration} colour={colour} />
      <PromptRow prompt={frame.prompt} colour={colour} />
      <Rows lines={[frame.keys]} colour={colour} />
    </Box>
  );
}
