// What runs inside Deno's REPL before its first prompt.
import type { Scene } from "../../api/scene.ts";
import { InputFile } from "../../io/input.ts";
import { warnOfUnusedFlags } from "../input.ts";
import { HISTORY } from "../../api/internal.ts";
import { ArcstackError, messageOf, UsageError } from "../../base/errors.ts";
import { brief, columns } from "../../base/format_text.ts";
import { type Limits, limits } from "../../base/limits.ts";
import { messages, printError } from "../../io/messages.ts";
import { writeAll } from "../../io/output.ts";
import type { InputFlags } from "../flags.ts";
import { markConsoleOutput } from "./script.ts";

export interface ReplSetup {
  files: string[];
  flags: InputFlags;
  interactive: boolean;
}

/** Code for `deno repl --eval`. It names this module by its URL, so it works wherever that came from. */
export function startUpCode(setup: ReplSetup): string {
  const [url, ...args] = [import.meta.url, setup, limits].map((value) => JSON.stringify(value));
  return `await (await import(${url})).enter(${args.join(", ")})`;
}

/** The prompt prints an error's stack. Keep the frames in the user's own files and, for a fault of ours, in ours. */
function shortenStacks(): void {
  const library = import.meta.url.replace(/cli\/repl\/[^/]*$/, "");
  Object.assign(Error, {
    prepareStackTrace(error: Error, sites: { getFileName(): string | null }[]): string {
      const kept = sites.filter((site) => {
        const file = site.getFileName() ?? "";
        return /^(file|https?):/.test(file) && !(error instanceof ArcstackError && file.startsWith(library));
      });
      return [String(error), ...kept].join("\n    at ");
    },
  });
}

/** Where a call that lacks its `await` fails, the prompt would only say "Uncaught undefined". */
function explainRejections(): void {
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    const { reason } = event;
    writeAll(Deno.stdout, `Uncaught ${reason instanceof Error ? reason.stack : Deno.inspect(reason)}\n`);
  });
}

/** three's matrices print as a column of sixteen numbers, in column order. Show their rows. */
async function showMatricesAsRows(): Promise<void> {
  const { Matrix4 } = await import("../../deps/three.ts");
  Object.assign(Matrix4.prototype, {
    [Symbol.for("Deno.customInspect")](this: { elements: number[] }): string {
      const rows = [0, 1, 2, 3].map((row) => ["", ...[0, 4, 8, 12].map((at) => brief(this.elements[at + row]))]);
      return ["Matrix4", ...columns(rows)].join("\n");
    },
  });
}

/** The scene of a script that `save` wrote. The REPL runs the user's code anyway, so it is the one command that takes one. */
async function sceneOfScript(file: string, flags: InputFlags): Promise<Scene> {
  const ignored = Object.keys(flags).filter((name) => !["quiet", "limit"].includes(name)) as (keyof InputFlags)[];
  warnOfUnusedFlags(flags, ignored, "the script says how its scene is made");
  if (!await new InputFile(file).exists()) throw new ArcstackError("there is no such file.", { file });
  const { pathToFileURL } = await import("node:url");
  const { default: scene } = await import(pathToFileURL(file).href);
  if (typeof scene?.at === "function" && Array.isArray(scene.paths)) return scene;
  throw new ArcstackError("the script gives no scene. End it with `export default scene;`.", { file });
}

async function fillScope({ files, flags, interactive }: ReplSetup): Promise<void> {
  const [api, { Matrix4, Quaternion, Vector3 }, { historyOfFiles }, { readingOf }] = await Promise.all([
    import("../../../mod.ts"),
    import("../../deps/three.ts"),
    import("../../api/file_history.ts"),
    import("../view_reading.ts"),
  ]);
  const isScript = files.length === 1 && /\.ts$/i.test(files[0]);
  const scene = isScript ? await sceneOfScript(files[0], flags) : new api.Scene();
  if (files.length > 0 && !isScript) scene[HISTORY] = await historyOfFiles(files, readingOf(flags));
  // Properties, unlike declarations, leave the user free to declare the same names.
  Object.assign(globalThis, api, { Matrix4, Quaternion, Vector3, scene });
  if (!interactive) return;
  const loaded = files.length > 0 ? Deno.inspect(scene).split("\n")[0].replace(/^Scene/, "scene") : "scene is empty";
  console.log(`arcstack on Deno ${Deno.version.deno}; ${loaded}`);
  console.log("help() lists the API, await scene.view() opens a window, Ctrl-D leaves.");
}

export async function enter(setup: ReplSetup, chosenLimits: Limits): Promise<void> {
  Object.assign(limits, chosenLimits);
  messages.quiet = setup.flags.quiet ?? false;
  try {
    await fillScope(setup);
  } catch (error) {
    printError(messageOf(error));
    Deno.exit(error instanceof UsageError ? 2 : 1);
  }
  shortenStacks();
  explainRejections();
  await showMatricesAsRows();
  if (!setup.interactive) markConsoleOutput();
}
