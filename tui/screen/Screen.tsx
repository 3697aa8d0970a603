// The Ink components. Each pane is one <Text> of only its visible lines, which keeps a frame quick.
import { Box, Text } from "ink";
import TextInput from "ink-text-input";
import type { ReactElement } from "react";
import { paint } from "../paint.ts";
import type { Line } from "../views/view.ts";
import type { Frame, Prompt } from "./frame.ts";

function Rows({ lines, colour }: { lines: readonly Line[]; colour: boolean }): ReactElement {
  return <Text wrap="truncate">{lines.map((line) => paint(line, colour)).join("\n")}</Text>;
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

export function Screen({ frame, colour }: { frame: Frame; colour: boolean }): ReactElement {
  return (
    <Box flexDirection="column" width={frame.size.width} height={frame.size.height}>
      <Rows lines={[frame.bar]} colour={colour} />
      <Box>
        {frame.columns.map((column) => (
          <Box key={column[0].name} flexDirection="column" flexShrink={0}>
            {column.map(({ name, width, height, lines }) => (
              <Box key={name} width={width} height={height}>
                <Rows lines={lines} colour={colour} />
              </Box>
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
