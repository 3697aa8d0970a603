// Cuts what a terminal sends into keys, pastes, mouse reports and replies, after "XTerm Control Sequences". Bytes may
// be lost or come late, so no state outlasts a short silence. Node's readline names the keys.
import { EventEmitter } from "node:events";
import { emitKeypressEvents } from "node:readline";
import { ESCAPE, type Key, type MouseAction } from "../../../../tui/screen/keys.ts";
import type { Background } from "../../../../tui/theme.ts";

export interface InputListener {
  key(key: Key): void;
  paste(text: string): void;
  mouse(action: MouseAction): void;
  background(background: Background): void;
}

const [ESC, BEL, CTRL_C] = ["\u001b", "\u0007", "\u0003"];
const [PASTE_START, PASTE_END] = [`${ESC}[200~`, `${ESC}[201~`];

/** How long to wait for more: after an ESC, which may be a key by itself, and inside a sequence or a paste. */
const [ESCAPE_MILLISECONDS, SILENCE_MILLISECONDS] = [30, 500];

// Each of these is what follows an ESC. The first three forms of a sequence are an old mouse report, and function keys
// of Linux's console and of rxvt.
const SEQUENCE = new RegExp(
  String.raw`^(?:\[M[^]{3}|\[\[[A-E]|\[\d+\$|\[(?![M[])[0-?]*[ -/]*[@-~]|O\d*[A-DFHMP-Sa-d]|\]\d+;[ -~]*(?:${BEL}|${ESC}\\))`,
);
const UNFINISHED = new RegExp(String.raw`^(?:\[M[^]{0,2}|\[\[|\[[0-?]*[ -/]*|O\d*|\](?:\d+(?:;[ -~]*${ESC}?)?)?)$`);
/** What nobody types: if a burst of input completes one of these, it is the late rest of a sequence. */
const LATE = /^(?:\[(?:20[01]~|<[\d;]+[Mm]|[A-D]$)|\]11;rgba?:\w+\/\w+\/)/;

export class InputDecoder {
  private pending = "";
  private pasted: string[] | null = null;
  /** The start of a sequence whose rest did not come in time. It may come yet. */
  private abandoned = "";
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly listener: InputListener) {}

  feed(text: string): void {
    this.stop();
    const resumed = this.abandoned + text;
    this.pending += this.abandoned !== "" && text.length > 1 && LATE.test(resumed.slice(1)) ? resumed : text;
    this.abandoned = "";
    while (this.pending !== "" && (this.pasted ? this.takePasted(this.pasted) : this.takeOne()));
    if (this.pending === "" && !this.pasted) return;
    const wait = [ESC, ESC + ESC].includes(this.pending) && !this.pasted ? ESCAPE_MILLISECONDS : SILENCE_MILLISECONDS;
    // After long work the timer may be due while the rest is waiting to be read. Reading comes before an immediate.
    const timer = setTimeout(() => setImmediate(() => this.timer === timer && this.giveUp()), wait);
    this.timer = timer;
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** These return whether to go on, without more input. */
  private takePasted(pasted: string[]): boolean {
    const { pending } = this;
    const end = pending.indexOf(PASTE_END);
    if (end >= 0 || pending.endsWith(CTRL_C)) {
      const length = end >= 0 ? end : pending.length - CTRL_C.length;
      pasted.push(pending.slice(0, length));
      this.pending = pending.slice(length);
      this.endPaste();
      return true;
    }
    const last = pending.lastIndexOf(ESC);
    const kept = last >= 0 && PASTE_END.startsWith(pending.slice(last)) ? last : pending.length;
    pasted.push(pending.slice(0, kept));
    this.pending = pending.slice(kept);
    return false;
  }

  private takeOne(): boolean {
    const [first, second] = this.pending.slice(0, 4);
    const rest = this.pending.slice(first.length);
    const sequence = first === ESC ? SEQUENCE.exec(rest)?.[0] : undefined;
    if (first !== ESC) {
      this.pending = rest;
      this.listener.key(keyFor(first));
    } else if (sequence !== undefined) {
      this.pending = rest.slice(sequence.length);
      this.report(ESC + sequence);
    } else if (rest === "" || UNFINISHED.test(rest) || rest === ESC || rest === `${ESC}[`) {
      return false;
    } else if (second !== ESC) {
      this.pending = rest.slice(second.length);
      this.listener.key({ ...keyFor(second), meta: true });
    } else if (/^.\[[CD]/.test(rest)) {
      // Some terminals send Alt and an arrow as ESC and that arrow.
      this.pending = rest.slice(3);
      this.listener.key({ ...keyFor(rest.slice(0, 3)), meta: true });
    } else {
      this.pending = rest;
      this.listener.key(ESCAPE);
    }
    return true;
  }

  private report(sequence: string): void {
    const body = sequence.slice(1);
    if (sequence === PASTE_START) {
      this.pasted = [];
    } else if (/^\[(<|M.)/s.test(body)) {
      const action = mouseActionIn(body);
      if (action) this.listener.mouse(action);
    } else if (body.startsWith("]")) {
      const background = backgroundIn(body);
      if (background) this.listener.background(background);
    } else if (sequence !== PASTE_END) {
      const key = keyFor(sequence);
      // That is readline's name for a sequence that it does not know.
      if (key.name !== "undefined") this.listener.key(key);
    }
  }

  private endPaste(): void {
    const text = this.pasted?.join("") ?? "";
    this.pasted = null;
    this.listener.paste(text);
  }

  /** The rest is not coming. Half of a sequence is dropped; an ESC with at most one character was typed. */
  private giveUp(): void {
    const { pending, pasted } = this;
    this.pending = "";
    if (pasted) this.endPaste();
    else if (pending.length <= 2)
      for (const typed of pending) this.listener.key(typed === ESC ? ESCAPE : keyFor(typed));
    this.abandoned = pending;
  }
}

/** For one character, or one whole sequence. */
function keyFor(sequence: string): Key {
  const stream = new EventEmitter();
  let named: Partial<Key> = {};
  emitKeypressEvents(stream as NodeJS.ReadableStream);
  stream.once("keypress", (_, key) => {
    named = key;
  });
  stream.emit("data", sequence);
  const { name = "", ctrl = false, meta = false, shift = false } = named;
  return { name, ctrl, meta, shift, text: /\p{Cc}/u.test(sequence) ? "" : sequence };
}

const [SHIFT_BIT, MODIFIER_BITS, FIRST_WHEEL_BUTTON] = [4, 4 | 8 | 16, 64];
const WHEEL_KINDS = ["up", "down", "left", "right"] as const;

/** A release, which ends in `m`, and the other buttons mean nothing here. */
function mouseActionIn(body: string): MouseAction | null {
  if (body.startsWith("[<") && !body.endsWith("M")) return null;
  const numbers = body.startsWith("[<")
    ? body.slice(2, -1).split(";").map(Number)
    : Array.from(body.slice(2), (character) => character.charCodeAt(0) - 32);
  const [code, x, y] = numbers;
  const button = code & ~MODIFIER_BITS;
  const wheel = button - FIRST_WHEEL_BUTTON;
  const kind = button === 0 ? "click" : WHEEL_KINDS[code & SHIFT_BIT && wheel < 2 ? wheel + 2 : wheel];
  return kind && x > 0 && y > 0 ? { kind, row: y - 1, column: x - 1 } : null;
}

/** From the terminal's reply, such as `11;rgb:ffff/ffff/dddd`. */
function backgroundIn(body: string): Background | null {
  const channels = /^\]11;rgba?:(\w+)\/(\w+)\/(\w+)/.exec(body)?.slice(1);
  if (!channels) return null;
  const [red, green, blue] = channels.map((digits) => Number.parseInt(digits, 16) / (16 ** digits.length - 1));
  return 0.299 * red + 0.587 * green + 0.114 * blue < 0.5 ? "dark" : "light";
}
