// A terminal of the test's own: a tmux server that runs one command.
import { tempFolder } from "../../support/folder.ts";
import { run } from "../../support/run.ts";
import { until } from "../../support/screen.ts";

export async function terminal(command, { cwd, env }) {
  const home = tempFolder();
  const tmux = async (...args) =>
    (await run("tmux", ["-u", "-f", "/dev/null", "-S", home.path("socket"), ...args], {
      env: { ...env, DENO_REPL_HISTORY: home.path("history") },
    })).stdout;
  const shell = ["sh", "-c", '"$@"; echo "exit code $?"; exec cat', "sh"];
  await tmux("new-session", "-d", "-x", "160", "-y", "50", "-c", cwd, ...shell, ...command);
  const text = async () => (await tmux("capture-pane", "-p", "-J", "-S", "-")).replace(/ +$/gm, "").trimEnd();
  const shows = (pattern) =>
    until(async () => `${pattern} in:\n${await text()}`, async () => pattern.exec(await text()));
  return {
    text,
    shows,
    press: (...keys) => tmux("send-keys", ...keys),
    /** Types a line at the prompt, waits for the next prompt, and returns what was printed between. */
    async enter(line) {
      const before = (await shows(/^[^]*\n>$/))[0];
      // tmux takes a last semicolon for the end of its own command.
      await tmux("send-keys", "-l", "--", line.replace(/;$/, "\\;"));
      await tmux("send-keys", "Enter");
      const answer = await until(async () => `an answer to ${line} in:\n${await text()}`, async () => {
        const added = (await text()).slice(before.length);
        return added.endsWith("\n>") && added;
      });
      return answer.split("\n").slice(1, -1).join("\n");
    },
    async [Symbol.asyncDispose]() {
      await tmux("kill-server");
      home[Symbol.dispose]();
    },
  };
}
