import { compile } from "../../support/compile.ts";

export const emit = (text, options = {}) => compile(text, { at: "emit", roots: null, ...options });
export const c = (text) => ({ text, extension: ".c" });
