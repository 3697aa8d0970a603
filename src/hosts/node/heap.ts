// At its heap limit Node dies, and nothing can catch that. So the compiler asks, as it goes, whether there is room.
import { getHeapStatistics } from "node:v8";
import { UserError } from "../../../compiler/core/errors.ts";
import { collectGarbage, growHeapSlowly } from "./v8-flags.ts";

const MIB = 2 ** 20;
/** The limit that V8 reports includes its young generation, which holds nothing for long. */
const YOUNG_BYTES = 48 * MIB;
/** Past the first share of the heap, garbage is collected; if the second is still in use, the work stops. */
const [COLLECT_AT, REFUSE_AT] = [0.9, 0.8];
/** Past this much, what is in use and what is asked for, garbage is collected more often, which takes time. */
const LARGE_BYTES = 384 * MIB;
const MILLISECONDS_BETWEEN_LOOKS = 2;

export const HEAP_BYTES = getHeapStatistics().heap_size_limit;

let lastLook = 0;
let isLarge = false;

export function requireRoom(bytes: number): void {
  if (performance.now() - lastLook < MILLISECONDS_BETWEEN_LOOKS) return;
  const limit = HEAP_BYTES - YOUNG_BYTES;
  const needed = (): number => getHeapStatistics().used_heap_size + bytes;
  const fits = (share: number): boolean => needed() < share * limit;
  if (!isLarge && needed() > LARGE_BYTES) {
    isLarge = true;
    growHeapSlowly();
  }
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
