export interface Key {
  /** "return", "up", "a", … as Node's readline names them. */
  readonly name: string;
  readonly ctrl: boolean;
  readonly meta: boolean;
  readonly shift: boolean;
  /** What the key types, if anything; with `meta`, what it would type without. */
  readonly text: string;
}

export const ESCAPE: Key = { name: "escape", ctrl: false, meta: false, shift: false, text: "" };

/** A cell of the screen, or of a part of it, counted from 0. */
export interface ScreenCell {
  readonly row: number;
  readonly column: number;
}

export interface MouseAction extends ScreenCell {
  /** A click of the main button, or a notch of the wheel. */
  readonly kind: "click" | "up" | "down" | "left" | "right";
}

/** Each entry names its keys with spaces between: a typed character, or a key's name after C- or M- if it has one. */
type Bindings = Readonly<Record<string, () => void>>;

export function actionFor({ name, ctrl, meta, text }: Key, bindings: Bindings): (() => void) | undefined {
  const chord = ctrl ? `C-${name}` : meta ? `M-${name}` : text || name;
  return Object.entries(bindings).find(([keys]) => keys.split(" ").includes(chord))?.[1];
}

export function isEnter({ name }: Key): boolean {
  return name === "return" || name === "enter";
}
