import { execute } from "../../src/commands/execute.ts";
import { DEFAULT_CONFIG, withSetting } from "../../src/config.ts";
import { NODE_HOST } from "../../src/hosts/node/host.ts";
import { Session } from "../../src/session/session.ts";
import { positionOf, transcriptOf, transcriptText } from "../../src/session/transcript.ts";

/** A session in this process. `type` enters lines, and gives the last one's answer as `--json` would. */
export async function openSession(text = null, settings = {}, path = "test.xi") {
  const config = Object.entries(settings).reduce((all, [key, value]) => withSetting(all, key, value), DEFAULT_CONFIG);
  const session = new Session(NODE_HOST, config);
  if (text !== null) await session.open({ path, text }, {});
  async function type(...lines) {
    let result = null;
    for (const line of lines) result = await execute(session, line);
    const transcript = transcriptOf(session, result);
    const { command, ok, status } = result;
    return {
      command,
      ok,
      status,
      position: positionOf(session),
      text: transcriptText(transcript),
      data: transcript.data(),
    };
  }
  return { session, type };
}
