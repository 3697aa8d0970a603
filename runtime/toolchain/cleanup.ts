// No child process or temporary file outlives this process, whether it exits or is signalled.
import { rmSync } from "node:fs";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const pending = new Set<() => void>();

function stopListening(): void {
  process.off("exit", cleanUp);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

/** Newest first, so that a child dies before its folder goes. */
function cleanUp(): void {
  for (const action of [...pending].reverse()) action();
  pending.clear();
  stopListening();
}

/** Listening took the place of the signal's default action. Restore it, unless someone else handles the signal. */
function onSignal(signal: NodeJS.Signals): void {
  cleanUp();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

/** Runs `action` if the process exits or is signalled before the returned function is called. */
export function onTermination(action: () => void): () => void {
  if (pending.size === 0) {
    process.on("exit", cleanUp);
    // First in line, so that later listeners that count their rivals find this one gone.
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }
  pending.add(action);
  return () => {
    pending.delete(action);
    if (pending.size === 0) stopListening();
  };
}

/** Removes whatever is at `path` once `use` is done. */
export async function withTemporaryPath<T>(path: string, use: () => Promise<T>): Promise<T> {
  const remove = (): void => rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  const forget = onTermination(remove);
  try {
    return await use();
  } finally {
    forget();
    remove();
  }
}
