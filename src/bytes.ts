export const LINE_FEED = 10;

const DECODER = new TextDecoder("utf-8", { ignoreBOM: true });

/** What is not UTF-8 becomes U+FFFD. */
export function utf8Text(bytes: Uint8Array): string {
  return DECODER.decode(bytes);
}

export function utf8Bytes(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, at) => byte === b[at]);
}

/** The offset at which two outputs part, and its line. */
export function firstDifference(a: Uint8Array, b: Uint8Array): { offset: number; line: number } | null {
  if (sameBytes(a, b)) return null;
  const at = a.findIndex((byte, k) => byte !== b[k]);
  const offset = at < 0 ? a.length : at;
  return { offset, line: a.subarray(0, offset).reduce((line, byte) => line + Number(byte === LINE_FEED), 1) };
}
