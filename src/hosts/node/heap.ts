// At its heap limit Node dies, and nothing can catch that. So the compiler asks, as it goes, whether there is room.
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { UserError } from "../../../compiler/core/errors.ts";

const MIB = 2 ** 20;
/** The limit that V8 reports includes its young generation, which holds nothing for long. */
const YOUNG_BYTES = 48 * MIB;
/** Past the first share of the heap, garbage is collected; if the second is still in use, the work stops. */
const [COLLECT_AT, REFUSE_AT] = [0.9, 0.8];
const MILLISECONDS_BETWEEN_LOOKS = 2;

export const HEAP_BYTES = getHeapStatistics().heap_size_limit;

let lastLook = 0;

function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  process.getBuiltinModule("node:vm").runInNewContext("gc()");
}

export function requireRoom(bytes: number): void {
  if (performance.now() - lastLook < MILLISECONDS_BETWEEN_LOOKS) return;
  const limit = HEAP_BYTES - YOUNG_BYTES;
  const fits = (share: number): boolean => getHeapStatistics().used_heap_size + bytes < share * limit;
  if (!fits(COLLECT_AT)) {
    collectGarbage();
    const mebibytes = Math.round(limit / MIB);
    if (!fits(REFUSE_AT))
      throw new UserError(
        `this program needs more memory than Node's limit of ${mebibytes} MiB. To raise that, set NODE_OPTIONS to --max-old-space-size=${2 * mebibytes}`,
      );
  }
  lastLook = performance.now();
}
