// Runs the tests: all of them, the quick ones, or those of some paths. `./dev help` gives the usage.
import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../", import.meta.url));

/** The flags of `deno test` whose value may be the next argument. The others take theirs after "=". */
const FLAGS_WITH_VALUE = ["--filter", "--reporter", "--junit-path", "--seed", "--ext"];

export interface TestPlan {
  /** Absolute. Examples in doc comments count as tests, so these may be sources too. */
  paths: string[];
  /** For `deno test`. */
  flags: string[];
  isQuick: boolean;
}

/** Reads the arguments of `./dev test`. Relative paths start from `folder`. */
export function planOf(args: string[], folder: string): TestPlan {
  const paths: string[] = [];
  const flags: string[] = [];
  for (const [index, argument] of args.entries()) {
    if (argument === "--quick") continue;
    if (argument.startsWith("-") || FLAGS_WITH_VALUE.includes(args[index - 1])) flags.push(argument);
    else paths.push(resolve(folder, argument));
  }

  const isQuick = args.includes("--quick");
  if (isQuick) flags.push(`--ignore=${join(ROOT, "tests/e2e")}`);
  if (paths.length === 0) {
    const defaults = isQuick ? ["tests"] : ["tests", "mod.ts", "lib"];
    paths.push(...defaults.map((path) => join(ROOT, path)));
  }
  return { paths, flags, isQuick };
}

async function runDeno(args: string[], env: Record<string, string> = {}): Promise<number> {
  const child = new Deno.Command(Deno.execPath(), { args, env, cwd: ROOT }).spawn();
  const { code } = await child.status;
  return code;
}

async function runTests({ paths, flags, isQuick }: TestPlan): Promise<number> {
  // Deno passes over a misspelt path if another one has tests.
  const missing = paths.find((path) => !existsSync(path));
  if (missing) {
    console.error(`dev: there is no ${missing}`);
    return 2;
  }

  // Dependencies load on first use. Fetch them now, so that no test waits for a download or sees its messages.
  const dependencies = readdirSync(join(ROOT, "lib/deps")).map((name) => `lib/deps/${name}`);
  const code = await runDeno(["cache", "--quiet", ...dependencies]);
  if (code !== 0) return code;

  const args = ["test", "--lock=deno.lock", "--frozen", "-A", "--unstable-webgpu", "--no-check", "--doc", "--parallel"];
  return await runDeno([...args, ...flags, ...paths], { ARCSTACK_QUICK: isQuick ? "1" : "0" });
}

if (import.meta.main) {
  // `deno task` moves to the project's root, and keeps the user's folder in INIT_CWD.
  const folder = Deno.env.get("INIT_CWD") ?? Deno.cwd();
  Deno.exit(await runTests(planOf(Deno.args, folder)));
}
