// Errors that nobody caught. Each ends the process, unless it is a plug-in's.

type Kind = NodeJS.UncaughtExceptionOrigin;
type Handler = (error: unknown, kind: Kind) => boolean;

let intercepts: Handler = () => false;

/** `handler` returns whether it has dealt with the error. */
export function interceptUncaught(handler: Handler): void {
  intercepts = handler;
}

export function onUncaught(end: (error: unknown) => void): void {
  for (const kind of ["uncaughtException", "unhandledRejection"] as const)
    process.on(kind as "uncaughtException", (error: unknown) => intercepts(error, kind) || end(error));
}
