import { expect, test } from "vitest";
import { colourAt } from "../../tui/export/colours.ts";
import { APPEARANCES } from "../../tui/theme.ts";

/** As WCAG 2 defines it. */
function luminance(colour) {
  const channels = colour.match(/\w\w/g).map((digits) => Number.parseInt(digits, 16) / 255);
  const [red, green, blue] = channels.map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(...colours) {
  const [darker, lighter] = colours.map(luminance).sort((a, b) => a - b);
  return (lighter + 0.05) / (darker + 0.05);
}

test.each([
  ["light", "#ffffff", 4.5],
  ["dark", "#000000", 4.5],
  // The light colours also serve where the background is not known.
  ["light", "#000000", 3.5],
])("the colours for a %s background have, on %s, a contrast of %d or more", (background, paper, least) => {
  const faint = Object.entries(APPEARANCES).filter(
    ([, { colour }]) => colour && contrast(colourAt(colour[background]), paper) < least,
  );
  expect(faint).toEqual([]);
});
