// What `--course` changes: each year's compiler, and the one that `xic` is when no year is named.
import { DEFAULT_IR, IR_2019, IR_2022, IR_2023, type IrDialect } from "../../compiler/languages/course-ir/dialects.ts";
import { EXIT } from "../failure.ts";

export interface Course {
  /** The endings that it takes, each with the `dialect` setting, or null where the ending itself tells. */
  readonly endings: Readonly<Record<string, string | null>>;
  readonly ir: IrDialect;
  readonly abi: string;
  /** The exit status for a program with an error. The harnesses read the output only after a 0. */
  readonly rejected: number;
}

const XI = { ".xi": null, ".ixi": null };
const ETA = { ".eta": null, ".eti": null };
const RHO = { ".rh": null, ".ri": null };

export const NO_COURSE: Course = {
  endings: { ...XI, ...ETA, ...RHO },
  ir: DEFAULT_IR,
  abi: "2019",
  rejected: EXIT.failed,
};

export const COURSES: Readonly<Record<string, Course>> = {
  2019: { endings: XI, ir: IR_2019, abi: "2019", rejected: EXIT.fine },
  // Eta is the Xi of 2022 under a new name.
  2022: { endings: { ".xi": "eta", ".ixi": "eta", ...RHO }, ir: IR_2022, abi: "2019", rejected: EXIT.fine },
  2023: { endings: { ...ETA, ...RHO }, ir: IR_2023, abi: "2023", rejected: EXIT.fine },
};
