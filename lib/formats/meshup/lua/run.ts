import { ArcstackError, quote } from "../../../base/errors.ts";
import { limitError, limits } from "../../../base/limits.ts";
import { firstExisting, type InputFile } from "../../../io/input.ts";
import { printScriptOutput } from "../../../io/messages.ts";
import { isWithinReach } from "../confine.ts";
import type { LuaValue, Reply, Request, ScriptFile } from "./protocol.ts";
import { watchProcessorTime } from "./time_limit.ts";
// Brings the worker into the module graph, so that "deno pack" builds it too.
import type {} from "./worker.ts";

/** In the working directory, as in MeshUp, and then beside the model. */
async function fileFor(name: string, model: InputFile): Promise<ScriptFile> {
  const allowed = [model.fromWorkingDirectory(name), model.beside(name)].filter((file) => isWithinReach(file, model));
  const file = await firstExisting(allowed);
  if (file) return { name: file.name, text: await file.text() };
  const forbidden = allowed.length === 0;
  const cause = forbidden ? "a model may only read below its own folder and the working directory." : "no such file.";
  return { problem: `cannot read ${quote(name)}: ${cause}`, forbidden };
}

/**
 * Runs a model's script and returns its table, or its globals if it returns nothing. The worker reads no file itself:
 * when the script asks for a new one, that is fetched here and the script runs again.
 */
export async function runLua(file: InputFile): Promise<LuaValue> {
  const request: Request = { main: { name: file.name, text: await file.text() }, files: new Map(), limits };
  const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
  const { promise: finished, resolve, reject } = Promise.withResolvers<Extract<Reply, { output: string }>>();
  let watch: Disposable | undefined;
  const handle = async (reply: Reply): Promise<void> => {
    if ("output" in reply) return resolve(reply);
    watch ??= watchProcessorTime(limits.luaSeconds, () => reject(limitError("luaSeconds", { file: file.name })));
    if (reply.kind === "needs") request.files.set(reply.name, await fileFor(reply.name, file));
    worker.postMessage(request);
  };
  worker.onmessage = ({ data }) => handle(data).catch(reject);
  worker.onerror = (event) => {
    event.preventDefault();
    reject(new ArcstackError(`cannot run Lua: ${event.message}`, { file: file.name }));
  };
  const reply = await finished.finally(() => {
    watch?.[Symbol.dispose]();
    worker.terminate();
  });

  if (reply.output) printScriptOutput(reply.output.replace(/\n$/, ""));
  if (reply.kind === "done") return reply.model;
  const place = reply.place ?? { file: file.name };
  if (reply.kind === "limit") throw limitError(reply.limit, place);
  const advice = /near '<\\[12]\d\d>'/.test(reply.message)
    ? ". Outside strings Lua takes only ASCII: look for a curly quote, a no-break space or an accent."
    : "";
  throw new ArcstackError(`Lua error: ${reply.message}${advice}`, place);
}
