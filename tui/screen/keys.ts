export interface Key {
  /** "return", "up", "a", … as Node's readline names them. */
  readonly name: string;
  readonly ctrl: boolean;
  readonly meta: boolean;
  readonly shift: boolean;
  /** What the key types, if anything. */
  readonly text: string;
}

/** Each entry names its keys with spaces between: a typed character, or a key's name after C- or M- if it has one. */
type Bindings = Readonly<Record<string, () => void>>;

export function actionFor({ name, ctrl, meta, text }: Key, bindings: Bindings): (() => void) | undefined {
  const chord = text || `${ctrl ? "C-" : meta ? "M-" : ""}${name}`;
  return Object.entries(bindings).find(([keys]) => keys.split(" ").includes(chord))?.[1];
}

export function isEnter({ name }: Key): boolean {
  return name === "return" || name === "enter";
}
