import { ArcstackError } from "../../base/errors.ts";
import type { InputFile } from "../../io/input.ts";
import { findReferenced } from "../../io/references.ts";
import { decodeText, isWideText } from "../../io/text.ts";
import type { AssimpRequest, Outcome } from "./worker.ts";

const MEGABYTE = 2 ** 20;
/** A companion file may name others in turn. */
const ROUNDS = 4;
const FILES_A_ROUND = 256;

export function refusal({ name }: InputFile, cause: string): ArcstackError {
  return new ArcstackError(`Assimp cannot read this file: ${cause}. Export it as glTF, FBX or OBJ.`, { file: name });
}

function respelled(text: string, extension: string): string {
  // Assimp runs MD5's lines together unless they end in CR LF, and so loses the frame rate.
  if (extension.startsWith(".md5")) return text.replaceAll("\n", "\r\n");
  // It takes the 1,5 in a list of X for one and a half.
  return extension === ".x" && /^xof ....txt/.test(text) ? text.replace(/(?<=\d),(?=\d)/g, ", ") : text;
}

/** Text goes in as UTF-8, since Assimp takes UTF-16 for an empty scene. */
async function contentOf(file: InputFile): Promise<Uint8Array> {
  const bytes = await file.bytes();
  if (bytes.includes(0) && !isWideText(bytes)) return bytes;
  const text = decodeText(bytes, file.name);
  if (text.includes("<!ENTITY")) {
    throw new ArcstackError("XML entities are not expanded. Write their values out, and remove the DOCTYPE.", {
      file: file.name,
    });
  }
  return new TextEncoder().encode(respelled(`${text.trimStart().replaceAll("\u00a0", " ")}\n`, file.extension));
}

/** Assimp at work on one file, in a worker that is stopped if it takes too long or too much memory. */
export class Conversion implements Disposable {
  readonly #worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
  readonly #files: AssimpRequest["files"] = new Map();

  constructor(readonly file: InputFile) {}

  /** Assimp cannot wait for a download, so it runs again once the files that it asked for are at hand. */
  async to(format: AssimpRequest["format"]): Promise<Uint8Array> {
    const files = this.#files;
    const { file } = this;
    if (files.size === 0) files.set(file.baseName, await contentOf(file));
    for (let round = 1;; round++) {
      const { content, wanted, isOutOfMemory } = await this.#run(format);
      for (const name of wanted.slice(0, FILES_A_ROUND)) {
        const other = await findReferenced(file, name);
        files.set(name, other && await contentOf(other));
      }
      if (round < ROUNDS && wanted.some((name) => files.get(name))) continue;
      if (content) return content;
      throw refusal(
        file,
        isOutOfMemory
          ? "it asks for far more memory than its size explains"
          : "it is damaged, empty, or of a kind or version that Assimp lacks",
      );
    }
  }

  [Symbol.dispose](): void {
    this.#worker.terminate();
  }

  #run(format: AssimpRequest["format"]): Promise<Outcome> {
    const { promise, resolve, reject } = Promise.withResolvers<Outcome>();
    const files = this.#files;
    const size = [...files.values()].reduce((sum, bytes) => sum + (bytes?.length ?? 0), 0);
    const seconds = Math.round(20 + 5 * size / MEGABYTE);
    const timer = setTimeout(
      () => reject(refusal(this.file, `it did not finish in ${seconds} seconds`)),
      seconds * 1000,
    );
    this.#worker.onmessage = ({ data }) => resolve(data);
    this.#worker.onerror = (event) => {
      event.preventDefault();
      reject(new ArcstackError(`Assimp could not run: ${event.message}`, { file: this.file.name }));
    };
    const job: AssimpRequest = { name: this.file.baseName, format, files, memoryBytes: 512 * MEGABYTE + 40 * size };
    this.#worker.postMessage(job);
    return promise.finally(() => clearTimeout(timer));
  }
}
