// How the course's IR differs from year to year. Each year's simulator reads only its own.
import { ALLOCATE_2019, ALLOCATE_2023, OUT_OF_BOUNDS_2019, OUT_OF_BOUNDS_2023 } from "../../ir/library.ts";

export interface IrDialect {
  /** `(EXP (CALL f …))`, `(CALL_STMT f …)`, or `(CALL_STMT count f …)` with the count of results. */
  readonly calls: "expression" | "statement" | "counted";
  /** From 0 they are `_ARG0` and `_RET0`; from 1, `_ARG1` and `_RV1`. */
  readonly countsFrom: 0 | 1;
  readonly hasData: boolean;
  readonly hasUlt: boolean;
  readonly allocate: string;
  readonly outOfBounds: string;
}

/** For when no year is named. */
export const DEFAULT_IR: IrDialect = {
  calls: "statement",
  countsFrom: 0,
  hasData: true,
  hasUlt: true,
  allocate: ALLOCATE_2019,
  outOfBounds: OUT_OF_BOUNDS_2019,
};

export const IR_2019: IrDialect = { ...DEFAULT_IR, calls: "expression", hasData: false, hasUlt: false };
export const IR_2022: IrDialect = { ...DEFAULT_IR, calls: "counted", countsFrom: 1 };
export const IR_2023: IrDialect = { ...IR_2022, allocate: ALLOCATE_2023, outOfBounds: OUT_OF_BOUNDS_2023 };
