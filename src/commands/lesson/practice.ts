// Practice that is under way.
import type { Feedback } from "../../../lessons/player.ts";
import type { Rounds } from "../../../lessons/practice/rounds.ts";
import { DIFFICULTIES } from "../../../lessons/practice/topic.ts";
import { line, styled } from "../../../tui/views/view.ts";
import type { Reply } from "../../session/reply.ts";
import type { Session } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";
import { type Ending, Sitting } from "./sitting.ts";

export class Practice extends Sitting {
  protected readonly name = "practice";
  protected readonly wayOn = "Enter goes on; :practice off stops";

  constructor(
    session: Session,
    private readonly rounds: Rounds,
  ) {
    super(session, rounds);
  }

  start(work: Work): Promise<Reply> {
    return this.startAt(0, work, this.greetingWith(":practice off stops"));
  }

  protected async goOn(work: Work): Promise<Reply> {
    const { index } = this.player;
    if (this.isFinished) this.rounds.addRound();
    if (!this.rounds.endsAt(index)) return this.turnTo(index + 1, work);
    this.isFinished = true;
    return this.present([line(styled("good", "That is the end of the round."))]);
  }

  protected override respond(feedback: Feedback): Promise<Reply> {
    const { verdict, isSlip } = feedback;
    if (verdict !== "hint" && !isSlip) this.rounds.record(this.player.index, verdict === "right");
    return super.respond(feedback);
  }

  private get scoreInWords(): string[] {
    const { right, asked, mended, returned, level } = this.rounds.score;
    return [
      `Your score is ${right} of ${asked} at the first try.`,
      ...(returned > 0 ? [`Of those that came again, you had ${mended} of ${returned} right.`] : []),
      `You are at level ${level} of ${DIFFICULTIES.length}.`,
    ];
  }

  protected get ending(): Ending {
    return {
      title: "Score",
      paragraphs: this.scoreInWords,
      placeholder: "Enter starts another round; :practice off stops",
    };
  }

  protected get farewell(): string {
    return `Practice is over. ${this.scoreInWords.join(" ")}`;
  }

  protected override get result(): unknown {
    return { score: this.rounds.score };
  }

  protected override get data(): Record<string, unknown> {
    return { ...super.data, score: this.rounds.score };
  }
}
