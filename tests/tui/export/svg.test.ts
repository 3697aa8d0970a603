import { describe, expect, it } from "vitest";
import { screenSvg } from "../../../tui/export/svg.ts";
import { line, styled } from "../../../tui/views/view.ts";

describe("the screen as SVG", () => {
  it("puts each character in the middle of its own cells", () => {
    const svg = screenSvg([line(" a 漢b😀c ")], "");
    expect(svg).toContain('<text x="24 32 44 56 80" y="25.5">a\u00a0漢bc</text>');
    expect(svg).toContain('<text x="68" y="25.5">😀</text>');
  });

  it("draws box lines from edge to edge of their cells", () => {
    expect(screenSvg([line("│"), line("│")], "").match(/(?<= d=")[^"]+/g)).toEqual(["M16 21m0-9v18", "M16 39m0-9v18"]);
  });

  it("takes its colours from the theme, and reverses what is lit", () => {
    const svg = screenSvg([line({ ...styled("accent", "x"), lit: true }, styled("dim", "y"))], "");
    expect(svg).toContain(".accent{color:#af5f00;font-weight:bold;}\n.dim{color:#767676;}");
    expect(svg).toContain("@media(prefers-color-scheme:dark){.accent{color:#d75f00}.dim{color:#808080}}");
    expect(svg).toMatch(/<g class="accent"><rect x="12" y="12" width="8"[^>]*><\/rect><text [^>]*class="lit">x</);
  });
});
