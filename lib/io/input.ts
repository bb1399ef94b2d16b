import { ArcstackError, messageOf, quote } from "../base/errors.ts";
import { checkLimit } from "../base/limits.ts";
import { absolutePath, baseName, folderOf, isAbsolute, pathOfUrl } from "./path.ts";
import { systemError } from "./system_error.ts";
import { decodeText, plainBytes } from "./text.ts";

const STANDARD_INPUT = "standard input";

/** Up to `count` bytes. For a whole file this is over twice as fast as `Deno.readFileSync`, which makes a copy. */
function readStart(path: string, count: number): Uint8Array {
  using file = Deno.openSync(path);
  const bytes = new Uint8Array(count);
  let filled = 0;
  while (filled < count) {
    const read = file.readSync(bytes.subarray(filled));
    if (read === null) break;
    filled += read;
  }
  return bytes.subarray(0, filled);
}

/** A file to read: a path, a URL, standard input (`-`), or bytes in memory. */
export class InputFile {
  /** As the user would write it, for messages. */
  readonly name: string;
  /** The absolute path of a local file. */
  readonly path?: string;
  /** The address of a remote file. */
  readonly url?: URL;
  /** Only what cannot be read twice is kept: downloads and pipes. */
  #content?: Promise<Uint8Array>;

  /** `sources` collects the path of this file, and of all that are reached from it, as they are read. */
  constructor(location: string | URL, readonly sources: Set<string> = new Set()) {
    const text = String(location);
    this.name = text === "-" ? STANDARD_INPUT : /^file:/i.test(text) ? pathOfUrl(text) : text;
    if (/^https?:\/\//i.test(text)) {
      if (!URL.canParse(text)) throw new ArcstackError("this is not a valid URL.", { file: text });
      this.url = new URL(text);
    } else if (text !== "-") {
      this.path = absolutePath(this.name);
    }
  }

  /** A file whose content is already at hand. Others that it names are looked for beside `name`. */
  static of(name: string, content: Uint8Array | string): InputFile {
    const file = new InputFile(name);
    file.#content = Promise.resolve(typeof content === "string" ? new TextEncoder().encode(content) : content);
    return file;
  }

  get baseName(): string {
    return baseName(this.url ? pathOfUrl(this.url.href) : this.name);
  }

  /** In lower case, with its dot; empty if there is none. */
  get extension(): string {
    return /.(\.[^.]*)$/.exec(this.baseName)?.[1].toLowerCase() ?? "";
  }

  get stem(): string {
    return this.baseName.slice(0, this.baseName.length - this.extension.length);
  }

  /**
   * A file that this one names, relative to its folder; `\` counts as `/`. A remote file only ever reaches other files
   * on its own server.
   */
  beside(reference: string): InputFile {
    reference = reference.replaceAll("\\", "/");
    const isUrl = /^(https?|file):/i.test(reference);
    if (!this.url) {
      if (isUrl && !/^file:/i.test(reference)) {
        throw new ArcstackError(`names the remote file ${quote(reference)}. Download it, and name the copy.`, {
          file: this.name,
        });
      }
      const folder = isUrl || isAbsolute(reference) ? "" : folderOf(this.name);
      return new InputFile(folder + (reference === "-" ? "./-" : reference), this.sources);
    }
    const url = URL.parse(isUrl ? reference : reference.replace(/[%#?:]/g, encodeURIComponent), this.url);
    if (url?.origin !== this.url.origin) {
      throw new ArcstackError(
        `a file loaded from a URL can only name files on its own server, not ${quote(reference)}.`,
        {
          file: this.name,
        },
      );
    }
    return new InputFile(url, this.sources);
  }

  /** A file that this one names relative to the working directory. For a remote file, the same as `beside`. */
  fromWorkingDirectory(reference: string): InputFile {
    return this.url ? this.beside(reference) : new InputFile("./here", this.sources).beside(reference);
  }

  /** False for a folder, and for a file that we may not look at. */
  async exists(): Promise<boolean> {
    try {
      if (this.path === undefined || this.#content) await this.bytes();
      else return !Deno.statSync(this.path).isDirectory;
      return true;
    } catch {
      return false;
    }
  }

  /** The size of a file that can be opened at `path` and read in any order; else undefined. */
  sizeOnDisk(): number | undefined {
    if (this.path === undefined || this.#content) return undefined;
    try {
      const { isFile, size } = Deno.statSync(this.path);
      this.sources.add(this.path);
      return isFile ? size : undefined;
    } catch (error) {
      throw systemError(error, "read", this.name);
    }
  }

  async bytes(): Promise<Uint8Array> {
    try {
      const size = this.sizeOnDisk();
      if (size === undefined) return await (this.#content ??= this.#drain());
      checkLimit("fileBytes", size, { file: this.name });
      return size === 0 ? Deno.readFileSync(this.path!) : readStart(this.path!, size);
    } catch (error) {
      throw systemError(error, "read", this.name);
    }
  }

  /** The first bytes, to tell the file's kind by. */
  async head(count = 4096): Promise<Uint8Array> {
    if (this.sizeOnDisk() === undefined) return (await this.bytes()).subarray(0, count);
    try {
      return readStart(this.path!, count);
    } catch (error) {
      throw systemError(error, "read", this.name);
    }
  }

  async text(): Promise<string> {
    return decodeText(await this.bytes(), this.name);
  }

  /** The text as bytes for a `Scanner`. */
  async plainBytes(): Promise<Uint8Array> {
    return plainBytes(await this.bytes(), this.name);
  }

  async #drain(): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of await this.#stream()) {
      checkLimit("fileBytes", size += chunk.length, { file: this.name });
      chunks.push(chunk);
    }
    const bytes = new Uint8Array(size);
    chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
    return bytes;
  }

  async #stream(): Promise<AsyncIterable<Uint8Array> | Uint8Array[]> {
    if (!this.url) return (this.path === undefined ? Deno.stdin : await Deno.open(this.path)).readable;
    const response = await fetch(this.url).catch((error) => {
      throw new ArcstackError(`cannot download: ${messageOf(error.cause ?? error)}`, { file: this.name });
    });
    if (response.ok) return response.body ?? [];
    await response.body?.cancel();
    throw new ArcstackError(`cannot download: the server answered ${response.status}. Check the URL.`, {
      file: this.name,
    });
  }
}

/** The first of several candidates that exists. */
export async function firstExisting(candidates: InputFile[]): Promise<InputFile | undefined> {
  for (const candidate of candidates) if (await candidate.exists()) return candidate;
  return undefined;
}
