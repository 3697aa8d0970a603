// Why a frame is not laid out as a student expects.
import { frameGuide, nameOfFramePart } from "../../compiler/back/frame/frame.explain.ts";
import { writtenRegisters } from "../../compiler/back/frame/frame.ts";
import { counted, listOf } from "../../compiler/core/words.ts";
import { WORD_BYTES } from "../../compiler/ir/module.ts";
import { machineCodeOf } from "../questions/registers/value-sites.ts";
import { objectionsOf } from "./objection.ts";

function brokenWord(bytes: number): string | null {
  return bytes % WORD_BYTES === 0 && bytes >= 0
    ? null
    : `Each thing in a frame takes ${WORD_BYTES} bytes, and no number of them makes ${bytes}.`;
}

export const FRAME_OBJECTIONS = objectionsOf([frameGuide], {
  save(_, { target }, { about, given, compiler }) {
    const register = target.registerNames.indexOf(given);
    const { calleeSaved, framePointer } = target.convention;
    if (about !== "register" || !target.allocatable.includes(register)) return null;
    if ([target.linkRegister, framePointer].includes(register)) return null;
    if (!calleeSaved.includes(register))
      return `${given} is caller-saved: whoever calls ${compiler.fn} does not expect to find it unchanged.`;
    return writtenRegisters(machineCodeOf(compiler.unit, compiler.fn).fn).has(register)
      ? `${given} is saved too, but in a step of its own.`
      : `${given} is callee-saved, but ${compiler.fn} never writes it, so it stays as it was.`;
  },
  area({ area, bytes }, { target }, { about, given }) {
    if (about !== "bytes") return null;
    const words = Number(given) / WORD_BYTES;
    if (brokenWord(Number(given)) || area !== "outgoing") return brokenWord(Number(given));
    const { length } = target.convention.argumentRegisters;
    return Number(given) > bytes
      ? `${given} bytes would hold ${counted(words, "argument")}. The first ${length} of a call travel in registers, and take no room.`
      : `With ${length} registers and ${given} bytes, a call can pass ${length + words} arguments. One here has more.`;
  },
  frame({ size }, { target, parts }, { about, given }) {
    if (about !== "size") return null;
    const bytes = Number(given);
    const contents = parts.filter(({ what }) => what !== "padding").toReversed();
    const needed = contents.reduce((sum, part) => sum + part.bytes, 0);
    const list = listOf(contents.map((part) => nameOfFramePart(part, target)));
    const alignment = target.convention.stackAlignment;
    if (brokenWord(bytes)) return brokenWord(bytes);
    if (bytes < needed) return `${given} bytes are too few for all that it holds: ${list}.`;
    if (bytes < size)
      return `${given} bytes hold it all, but that is no multiple of ${alignment}, so padding is added.`;
    return `${given} bytes leave more unused than they must. All that it holds is: ${list}.`;
  },
});
