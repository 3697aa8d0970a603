// Errors that nobody caught. Each ends the process, unless it is a plug-in's.

type Kind = NodeJS.UncaughtExceptionOrigin;
type Excuse = (error: unknown, kind: Kind) => boolean;

let isExcused: Excuse = () => false;

/** `excuse` returns whether it has dealt with the error. */
export function excuseErrors(excuse: Excuse): void {
  isExcused = excuse;
}

export function onUncaught(end: (error: unknown) => void): void {
  for (const kind of ["uncaughtException", "unhandledRejection"] as const)
    process.on(kind as "uncaughtException", (error: unknown) => isExcused(error, kind) || end(error));
}
