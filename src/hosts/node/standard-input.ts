// Piped input, within limits: a pipe tells no size, and may never end.
import { decodeText, FileError, linesOf, MAX_FILE_BYTES } from "../../files.ts";

const NAME = "standard input";

function tooLong(what: string, limit: number): FileError {
  return new FileError(NAME, `${what} is longer than the limit of ${limit / 2 ** 20} MiB`);
}

export async function readStandardInput(limit: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > limit) throw tooLong("it", limit);
  }
  return Buffer.concat(chunks);
}

/** Line by line, so that another program can hold a conversation; but UTF-16 can only be decoded whole. */
export async function* pipedLines(): AsyncGenerator<string> {
  const input = process.stdin;
  await new Promise((resolve) => input.once("readable", resolve).once("end", resolve));
  const start: Buffer | null = input.read();
  if (start === null) return;
  input.unshift(start);
  if (start.includes(0)) return yield* linesOf(decodeText(await readStandardInput(MAX_FILE_BYTES), NAME));

  let partial = "";
  let endedInReturn = false;
  for await (const chunk of input.setEncoding("utf8") as AsyncIterable<string>) {
    const pieces = (endedInReturn ? chunk.replace(/^\n/, "") : chunk).split(/\r\n?|\n/);
    endedInReturn = chunk.endsWith("\r");
    for (const [index, piece] of pieces.entries()) {
      partial += piece;
      if (partial.length > MAX_FILE_BYTES) throw tooLong("a line", MAX_FILE_BYTES);
      if (index === pieces.length - 1) break;
      yield partial.replace(/^\ufeff/, "");
      partial = "";
    }
  }
  if (partial !== "") yield partial.replace(/^\ufeff/, "");
}
