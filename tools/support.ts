// What the tools that generate files share.
import { existsSync } from "node:fs";

export const ROOT = new URL("../", import.meta.url);
export const LIB = new URL("lib/", ROOT);

/** Runs a Deno command in the project's root, and returns its output. */
export async function runDeno(args: string[], input = ""): Promise<string> {
  const child = new Deno.Command(Deno.execPath(), { args, cwd: ROOT, stdin: "piped", stdout: "piped" }).spawn();
  const [{ success, stdout }] = await Promise.all([child.output(), new Blob([input]).stream().pipeTo(child.stdin)]);
  if (!success) throw new Error(`deno ${args.join(" ")} failed`);
  return new TextDecoder().decode(stdout);
}

/** Writes a file of lib. With --check it writes nothing, and fails if the file differs. */
export function writeOrCheck(path: string, text: string): void {
  const file = new URL(path, LIB);
  if (!Deno.args.includes("--check")) {
    Deno.writeTextFileSync(file, text);
  } else if (!existsSync(file) || Deno.readTextFileSync(file) !== text) {
    console.error(`lib/${path} is behind its source. Run ./dev generate and commit the result.`);
    Deno.exitCode = 1;
  }
}
