// A plug-in's `console.log` goes to standard error: standard output is for the program, for JSON and for the screen.
import { Console } from "node:console";
import { Writable } from "node:stream";

const MAX_HELD = 1000;

/** What was logged under the full screen; null when there is none. */
let held: Buffer[] | null = null;

export function divertConsole(): void {
  function write(chunk: Buffer, _: string, done: () => void): void {
    if (held === null) process.stderr.write(chunk);
    else if (held.push(chunk) > MAX_HELD) held.shift();
    done();
  }
  Object.assign(console, new Console(new Writable({ write })));
}

/** Keeps the log off the terminal until `work` is done with it. */
export async function holdingConsole<R>(work: () => Promise<R>): Promise<R> {
  if (!process.stderr.isTTY) return work();
  const chunks: Buffer[] = [];
  held = chunks;
  try {
    return await work();
  } finally {
    held = null;
    process.stderr.write(Buffer.concat(chunks));
  }
}
