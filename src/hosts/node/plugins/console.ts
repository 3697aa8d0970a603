// A plug-in's `console.log` goes to standard error: standard output is for the program, for JSON and for the screen.
import { Console } from "node:console";
import { Writable } from "node:stream";
import { printable } from "../../../../tui/views/text/printable.ts";

const MAX_HELD = 1000;

/** While the full screen is up: what was logged, and where a warning goes. */
let screen: { readonly held: Buffer[]; readonly notify: (warning: string) => void } | null = null;
const warned = new Set<string>();

export function divertConsole(): void {
  function write(chunk: Buffer, _: string, done: () => void): void {
    if (screen === null) process.stderr.write(chunk);
    else if (screen.held.push(chunk) > MAX_HELD) screen.held.shift();
    done();
  }
  Object.assign(console, new Console(new Writable({ write })));
}

/** Each is told once, since going back runs a pass again. */
export function warn(warning: string): void {
  if (warned.has(warning)) return;
  warned.add(warning);
  if (screen) screen.notify(warning);
  else console.error(`warning: ${printable(warning)}`);
}

/** Keeps the log off the terminal until `work` is done with it. Warnings go to `notify` meanwhile. */
export async function holdingConsole<R>(notify: (warning: string) => void, work: () => Promise<R>): Promise<R> {
  if (!process.stderr.isTTY) return work();
  const held: Buffer[] = [];
  screen = { held, notify };
  try {
    return await work();
  } finally {
    screen = null;
    process.stderr.write(Buffer.concat(held));
  }
}
