// Every file is written under a temporary name and renamed when whole, so a failure leaves the old one as it was.
import { ArcstackError, UsageError } from "../base/errors.ts";
import { realPath, removeQuietly, statOf } from "./disk.ts";
import { noteTemporary, onInterrupt, yieldToEventLoop } from "./interrupt.ts";
import { absolutePath, baseName, folderOf, pathOfUrl } from "./path.ts";
import { hiddenName, replaceFiles } from "./replace.ts";
import { systemError } from "./system_error.ts";

type Chunk = Uint8Array | string;

/** A file's content, whole or in pieces. Pieces keep memory flat for a long output. */
export type Content = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

export interface Output {
  path: string;
  content: Content;
}

/** The path to write to, from a path or a `file:` URL. `example` names a file of the kind that is expected. */
export function outputPath(location: string | URL, example: string): string {
  if (typeof location !== "string" && !(location instanceof URL)) {
    throw new UsageError(`expected the path of a file to write, such as "${example}".`);
  }
  const text = String(location);
  if (/^file:/i.test(text)) return pathOfUrl(text);
  if (location instanceof URL || /^https?:\/\//i.test(text)) {
    throw new UsageError("cannot write to this URL. Name a file on this machine.", { file: text });
  }
  return text;
}

/** Throws if `path` is one of the inputs, under any name. */
export function refuseToOverwrite(path: string, inputs: readonly string[]): void {
  const target = realPath(path);
  if (inputs.some((input) => realPath(input) === target)) {
    throw new ArcstackError("this file is an input, and inputs are never overwritten. Choose another name.", {
      file: path,
    });
  }
}

function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw systemError(error, "write", path);
  }
}

/** A device, a pipe or an open descriptor. Renaming onto one would put a plain file in its place. */
function isStream(path: string): boolean {
  if (/^\/(dev\/(stdout$|stderr$|fd\/)|proc\/)/.test(absolutePath(path))) return true;
  const info = statOf(path);
  return info !== undefined && !info.isFile && !info.isDirectory;
}

/** A set of files that take their final names together, or not at all. */
class Staging implements Disposable {
  readonly #finalNames = new Map<string, string>();
  /** Made with the first file: until then Ctrl-C need not wait for a writer's computation. */
  #guard?: Disposable;

  /** The name to write a path under: hidden, in the same folder, with the same extension. A stream keeps its own. */
  stage(path: string, inputs: readonly string[]): string {
    refuseToOverwrite(path, inputs);
    if (isStream(path)) return path;
    const target = statOf(path, Deno.lstatSync)?.isSymlink ? realPath(path) : path;
    const folder = folderOf(target);
    const temporary = hiddenName(folder + baseName(path), "part");
    if (folder) attempt(path, () => Deno.mkdirSync(folder, { recursive: true }));
    this.#guard ??= onInterrupt(() => this.#discard(), { onlyRemoves: true });
    noteTemporary(temporary);
    this.#finalNames.set(temporary, target);
    return temporary;
  }

  commit(): void {
    // Ctrl-C must wait while some files are new and others are old.
    using _wait = onInterrupt(() => {});
    replaceFiles(this.#finalNames);
    this.#finalNames.clear();
  }

  #discard(): void {
    for (const temporary of this.#finalNames.keys()) removeQuietly(temporary);
  }

  [Symbol.dispose](): void {
    this.#discard();
    this.#guard?.[Symbol.dispose]();
  }
}

/** Writes all of a chunk to an open file or standard stream. */
export function writeAll(target: { writeSync(bytes: Uint8Array): number }, chunk: Chunk): void {
  const bytes = typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk;
  for (let at = 0; at < bytes.length;) at += target.writeSync(bytes.subarray(at));
}

/** Writes files that belong together, making their folders. None takes its name until all are whole. */
export async function writeOutputs(
  outputs: Iterable<Output> | AsyncIterable<Output>,
  inputs: readonly string[] = [],
): Promise<string[]> {
  using staging = new Staging();
  const paths: string[] = [];
  for await (const { path, content } of outputs) {
    const temporary = staging.stage(path, inputs);
    const mode = temporary === path ? { append: true } : { write: true, createNew: true };
    using file = attempt(path, () => Deno.openSync(temporary, mode));
    for await (const chunk of typeof content === "string" || content instanceof Uint8Array ? [content] : content) {
      attempt(path, () => writeAll(file, chunk));
      await yieldToEventLoop();
    }
    paths.push(path);
  }
  staging.commit();
  return paths;
}

export async function writeOutput(path: string, content: Content, inputs: readonly string[] = []): Promise<void> {
  await writeOutputs([{ path, content }], inputs);
}

/** For a file that another program writes: `produce` gets the temporary name to give it. */
export async function produceOutput(
  path: string,
  produce: (temporary: string) => Promise<void>,
  inputs: readonly string[] = [],
): Promise<void> {
  using staging = new Staging();
  await produce(staging.stage(path, inputs));
  staging.commit();
}

/** Fills in the `%d` or `%04d` of a numbered series; undefined if the path has none. */
export function numberedPath(pattern: string, frame: number): string | undefined {
  const name = baseName(pattern);
  const sign = frame < 0 ? "-" : "";
  const digits = String(Math.abs(frame));
  const filled = name.replace(/%(\d{0,2})d/, (_, width) => sign + digits.padStart(+width - sign.length, "0"));
  return filled === name ? undefined : folderOf(pattern) + filled;
}
