import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** Runs a program to its end. */
export async function run(program, args, { stdin, ...options } = {}) {
  const child = new Deno.Command(program, {
    args,
    cwd: ROOT,
    ...options,
    env: { NO_COLOR: "1", ...options.env },
    stdin: stdin === undefined ? "null" : "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const feeding = stdin !== undefined && new Blob([stdin]).stream().pipeTo(child.stdin).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  await feeding;
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

/** Runs the command line as a user would. */
export function cli(args, options) {
  return run(Deno.execPath(), ["run", "-A", "--quiet", `${ROOT}cli.ts`, ...args], options);
}
