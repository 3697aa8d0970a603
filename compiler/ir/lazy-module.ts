// A module whose functions are compiled when they are asked for. To whoever reads `functions` it is like any other, so
// `named` and `declaredIn` are only the way to avoid that work.
import type { DeclaredFunction, FunctionHeader, Module } from "./module.ts";

export interface FunctionSource<F> {
  readonly declared: readonly DeclaredFunction[];
  one(name: string): F | undefined;
  all(): F[];
}

class LazyModule<F> {
  readonly #source: FunctionSource<F>;

  constructor(source: FunctionSource<F>) {
    this.#source = source;
    // It is the object's own, so that a copy made by spreading has it.
    Object.defineProperty(this, "functions", { enumerable: true, get: () => source.all() });
  }

  get source(): FunctionSource<F> {
    return this.#source;
  }
}

/** `rest` is the module without its functions. */
export function lazyModule<F extends FunctionHeader, Rest extends object>(
  rest: Rest,
  source: FunctionSource<F>,
): Rest & Pick<Module<F>, "functions"> {
  return Object.assign(new LazyModule(source) as LazyModule<F> & { functions: F[] }, rest);
}

export function named<F extends FunctionHeader>(
  module: { readonly functions: readonly F[] } | null,
  name: string,
): F | undefined {
  return module instanceof LazyModule ? module.source.one(name) : module?.functions.find((fn) => fn.name === name);
}

export function declaredIn(module: { readonly functions: readonly DeclaredFunction[] }): readonly DeclaredFunction[] {
  return module instanceof LazyModule ? module.source.declared : module.functions;
}
