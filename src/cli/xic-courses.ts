// What `--course` changes: each year's compiler, and the one that `xic` is when no year is named.
import { DEFAULT_IR, IR_2019, IR_2022, IR_2023, type IrDialect } from "../../compiler/languages/course-ir/dialects.ts";
import type { Options } from "../../compiler/pipeline/options.ts";
import { EXIT } from "../failure.ts";

export interface Course {
  /** The endings that it takes, each with its value of the setting `dialect`. */
  readonly endings: Readonly<Record<string, string>>;
  /** What a `.typed` file calls the language, if it is one name for all dialects. */
  readonly title?: string;
  readonly ir: IrDialect;
  readonly settings: Options["settings"];
  /** The exit status for a program with an error. The harnesses read the output only after a 0. */
  readonly rejected: number;
}

const XI = { ".xi": "auto", ".ixi": "auto" };
const ETA = { ".eta": "eta", ".eti": "eta" };
const RHO = { ".rh": "rho", ".ri": "rho" };
/** Eta is this language under a new name. */
const XI_2022 = { ".xi": "eta", ".ixi": "eta" };

const ABI_2019 = { abi: "2019" };
const ABI_2023 = { abi: "2023" };

export const NO_COURSE: Course = {
  endings: { ...XI, ...ETA, ...RHO },
  ir: DEFAULT_IR,
  settings: ABI_2019,
  rejected: EXIT.failed,
};

export const COURSES: Readonly<Record<string, Course>> = {
  2019: { endings: XI, title: "Xi", ir: IR_2019, settings: ABI_2019, rejected: EXIT.fine },
  2022: { endings: { ...XI_2022, ...RHO }, title: "Xi", ir: IR_2022, settings: ABI_2019, rejected: EXIT.fine },
  2023: { endings: { ...ETA, ...RHO }, title: "Eta", ir: IR_2023, settings: ABI_2023, rejected: EXIT.fine },
};
