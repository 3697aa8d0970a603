/** The language has no types, so these are found at run time. Every stage traps with the same words. */
export const FAULTS = {
  not_function: "cannot apply a value that is not a function",
  not_tuple: "cannot project from a value that is not a tuple",
  past_end: "cannot project past the end of a tuple",
  not_integer: "cannot compute with a value that is not an integer",
  not_condition: "cannot branch on a value that is not an integer",
} as const;

export type Fault = keyof typeof FAULTS;

/** How a function is printed. */
export const FUNCTION_TEXT = "<function>";
