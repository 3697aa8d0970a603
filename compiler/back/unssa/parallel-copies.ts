// Orders copies that are meant to happen at once (Boissinot and others, "Revisiting Out-of-SSA Translation").
// A copy may run when nothing still needs what it overwrites. What is then left are cycles, and a spare place breaks each.
//
//   at once:   a ← b,  b ← a,  c ← a
//   in order:  c ← a                      nothing reads c, so it may be overwritten
//              t ← b,  b ← a,  a ← t      the rest is a cycle, so b waits in the spare t
//
// The paper would break this cycle through c, which holds a by then. Here a cycle always takes a spare.
import { addTo } from "../../core/maps.ts";

export interface Copy<Place, Source> {
  readonly to: Place;
  readonly from: Place | Source;
}

interface Ordered<Place, C> {
  readonly copies: C[];
  /** The copies into a spare place that broke cycles. */
  readonly cycles: { readonly copy: C; readonly spare: Place }[];
}

/**
 * `keyOf` tells places apart, and is null for a constant. No two copies may bring different things to one place.
 * `spareFor` gives a place for the source of a copy; it may give the same one each time.
 */
export function orderCopies<Place, Source, C extends Copy<Place, Source>>(
  parallel: readonly C[],
  keyOf: (place: Place | Source) => number | null,
  spareFor: (copy: C) => Place,
): Ordered<Place, C> {
  const needed = parallel.filter(({ to, from }) => keyOf(to) !== keyOf(from));
  if (needed.length < 2) return { copies: needed, cycles: [] };
  const { copies, cycles }: Ordered<Place, C> = { copies: [], cycles: [] };
  const waiting = new Map(needed.map((copy) => [keyOf(copy.to), copy]));
  const readers = new Map<number | null, C[]>();
  for (const copy of waiting.values()) addTo(readers, keyOf(copy.from), copy);

  /** Runs this copy if it may run, and then the one that it was holding up, and so on. */
  function runFrom(first: C): void {
    for (let copy: C | undefined = first; copy && !readers.get(keyOf(copy.to))?.length; ) {
      const source = keyOf(copy.from);
      copies.push(copy);
      waiting.delete(keyOf(copy.to));
      readers.get(source)?.pop();
      copy = waiting.get(source);
    }
  }

  for (const copy of waiting.values()) runFrom(copy);
  for (const copy of waiting.values()) {
    const spare = spareFor(copy);
    const source = keyOf(copy.from);
    cycles.push({ copy, spare });
    copies.push({ ...copy, to: spare });
    waiting.set(keyOf(copy.to), { ...copy, from: spare });
    readers.delete(source);
    runFrom(waiting.get(source) ?? copy);
  }
  return { copies, cycles };
}
