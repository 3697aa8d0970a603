// The run-time library. It gives the same results as the native one in `runtime/c`.
import {
  ALLOCATE,
  ALLOCATE_2019,
  ALLOCATE_2023,
  ALLOCATE_CELLS,
  ALLOCATE_FLAT,
  COPY,
  COPY_WIN64,
  DIVISION_BY_ZERO,
  FAIL,
  FREE_CELLS,
  isCharacter,
  LIBRARY,
  NULL_DEREFERENCE,
  OUT_OF_BOUNDS,
  OUT_OF_BOUNDS_2019,
  OUT_OF_BOUNDS_2023,
  PRINT_LINE,
  PRINT_VALUE,
  TO_CHARACTER,
} from "../../compiler/ir/library.ts";
import { MAX_INT, MIN_INT } from "../../compiler/ir/operators.ts";
import { TRAPS, trap } from "./end.ts";
import { heapAddress, type Memory } from "./memory.ts";
import {
  codePointOf,
  codePointsOf,
  decodeCells,
  type Input,
  type Output,
  type ProgramClock,
  printedValue,
} from "./streams.ts";

export interface LibraryContext {
  readonly memory: Memory;
  readonly input: Input;
  readonly output: Output;
  readonly clock: ProgramClock;
}

type Implementation = (context: LibraryContext, args: readonly bigint[]) => readonly bigint[];

export interface LibraryRoutine {
  readonly paramCount: number;
  readonly resultCount: number;
  readonly run: Implementation;
}

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const MINUS = 45n;
const ZERO = 48n;
const TIMESTAMP_CELLS = 2;
const LONGEST_FAILURE = 1 << 16;
/** Beyond this, the host could not hold the line while it is read. */
const LONGEST_LINE = 1 << 26;

function print({ memory, output }: LibraryContext, [text]: readonly bigint[]): bigint[] {
  for (const cell of memory.cellsOf(text)) output.write(codePointOf(cell));
  return [];
}

function println(context: LibraryContext, args: readonly bigint[]): bigint[] {
  print(context, args);
  context.output.write(LINE_FEED);
  return [];
}

function readln({ memory, input }: LibraryContext): bigint[] {
  const line: number[] = [];
  let code = input.read();
  for (; code !== -1 && code !== LINE_FEED; code = input.read()) {
    if (line.push(code) > LONGEST_LINE) trap(TRAPS.memory);
  }
  if (code === LINE_FEED && line.at(-1) === CARRIAGE_RETURN) line.pop();
  return [memory.arrayOf(line)];
}

function parseInteger({ memory }: LibraryContext, [text]: readonly bigint[]): bigint[] {
  const cells = memory.cellsOf(text);
  const negative = cells[0] === MINUS;
  const digits = cells.subarray(negative ? 1 : 0);
  let magnitude = 0n;
  for (const cell of digits) {
    magnitude = 10n * magnitude + (cell - ZERO);
    if (cell < ZERO || cell > ZERO + 9n || magnitude > (negative ? -MIN_INT : MAX_INT)) return [0n, 0n];
  }
  return digits.length === 0 ? [0n, 0n] : [negative ? -magnitude : magnitude, 1n];
}

function getTimestamp({ memory, clock }: LibraryContext): bigint[] {
  const now = BigInt(clock.microseconds());
  const first = memory.newArray(TIMESTAMP_CELLS, false);
  memory.heap.words.wide.set([now / 1_000_000n, now % 1_000_000n], first);
  return [heapAddress(first)];
}

function timestampDifference({ memory }: LibraryContext, stamps: readonly bigint[]): bigint[] {
  const [later, earlier] = stamps.map((stamp) => {
    const cells = memory.cellsOf(stamp);
    if (cells.length < TIMESTAMP_CELLS) trap(TRAPS.bounds);
    return cells[0] * 1_000_000n + cells[1];
  });
  return [BigInt.asIntN(64, later - earlier) / 1000n];
}

function allocator(traced: boolean): Implementation {
  return ({ memory }, [bytes]) => [memory.allocate(bytes, traced)];
}

function copy({ memory }: LibraryContext, [to, from, bytes]: readonly bigint[]): bigint[] {
  memory.copy(to, from, bytes);
  return [];
}

function printer(kind: string): Implementation {
  return ({ output }, [word, after]) => {
    output.writeText(printedValue(kind, word));
    output.write(codePointOf(after));
    return [];
  };
}

/** By link name. */
const IMPLEMENTATIONS: Readonly<Record<string, Implementation>> = {
  _Iprint_pai: print,
  _Iprintln_pai: println,
  _Ireadln_ai: readln,
  _Igetchar_i: ({ input }) => [BigInt(input.read())],
  _Ieof_b: ({ input }) => [BigInt(input.sawEof)],
  _IparseInt_t2ibai: parseInteger,
  _IunparseInt_aii: ({ memory }, [number]) => [memory.arrayOf(codePointsOf(String(number)))],
  _Iassert_pb: (_, [condition]) => (condition === 0n ? trap(TRAPS.assertion) : []),
  _IgetTimestamp_ai: getTimestamp,
  _ItimestampDifference_iaiai: timestampDifference,
  [ALLOCATE.linkName]: allocator(true),
  [ALLOCATE_FLAT.linkName]: allocator(false),
  [ALLOCATE_2019]: allocator(true),
  [ALLOCATE_2023]: allocator(true),
  [OUT_OF_BOUNDS]: () => trap(TRAPS.bounds),
  [OUT_OF_BOUNDS_2019]: () => trap(TRAPS.bounds),
  [OUT_OF_BOUNDS_2023]: () => trap(TRAPS.bounds),
  [NULL_DEREFERENCE]: () => trap(TRAPS.null),
  [DIVISION_BY_ZERO]: () => trap(TRAPS.division),
  [FAIL.linkName]: ({ memory }, [message]) => trap(decodeCells(memory.cellsOf(message).subarray(0, LONGEST_FAILURE))),
  [COPY.linkName]: copy,
  ...Object.fromEntries(Object.entries(PRINT_VALUE).map(([kind, { linkName }]) => [linkName, printer(kind)])),
  [PRINT_LINE.linkName]({ output }) {
    output.write(LINE_FEED);
    return [];
  },
  [ALLOCATE_CELLS.linkName]: ({ memory }, [count]) => (count > 0n ? [memory.allocatePinned(count)] : trap(TRAPS.size)),
  [FREE_CELLS.linkName]({ memory }, [address]) {
    memory.unpin(address);
    return [];
  },
  [TO_CHARACTER.linkName]: (_, [code]) => (isCharacter(code) ? [code] : trap(TRAPS.character)),
};

export function libraryRoutine(linkName: string): LibraryRoutine | null {
  const name = linkName === COPY_WIN64 ? COPY.linkName : linkName;
  const facts = LIBRARY.get(name);
  if (!facts || !Object.hasOwn(IMPLEMENTATIONS, name)) return null;
  return { paramCount: facts.paramCount, resultCount: facts.resultCount, run: IMPLEMENTATIONS[name] };
}
