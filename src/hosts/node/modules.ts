// The program is built as one script, so that V8 can cache its code, and such a script cannot import a module.
// So this file stays outside it: see scripts/build.mjs.

export function importUrl(url: string): Promise<{ default?: unknown }> {
  return import(url);
}

/** Ink awaits at its top level, which only a module may do. */
export function importRenderer(): Promise<typeof import("../../../tui/screen/renderer.tsx")> {
  return import("../../../tui/screen/renderer.tsx");
}
