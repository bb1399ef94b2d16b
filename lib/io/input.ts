import { ArcstackError, quote } from "../base/errors.ts";
import { checkLimit } from "../base/limits.ts";
import { downloadError, NotOnServerError, requestFile } from "./download.ts";
import { absolutePath, baseName, folderOf, isAbsolute, pathOfUrl } from "./path.ts";
import { HEAD_BYTES, placeholderError, type Provenance, refusePlaceholder } from "./placeholder.ts";
import { isDenial, systemError, UnavailableError } from "./system_error.ts";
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

/** All of a stream, up to the limit on a file's size. */
async function readToEnd(stream: AsyncIterable<Uint8Array> | Uint8Array[], file: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkLimit("fileBytes", size, { file });
    chunks.push(chunk);
  }
  const bytes = new Uint8Array(size);
  let filled = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

function extensionOf(name: string): string {
  return /.(\.[^.]*)$/.exec(name)?.[1].toLowerCase() ?? "";
}

/** A file to read: a path, a URL, standard input (`-`), or bytes in memory. */
export class InputFile {
  /** As the user would write it, for messages. */
  readonly name: string;
  /** The absolute path of a local file. */
  readonly path?: string;
  /** The addresses at which a remote file is asked for, in turn. The first is the one that names it. */
  #addresses: URL[] = [];
  /** Of a downloaded file: the address that was asked, the one that it led to, and the type that the server gave. */
  #download?: { asked: URL; url: URL; contentType?: string };
  /** Only what cannot be read twice is kept: downloads and pipes. */
  #content?: Promise<Uint8Array>;

  /** `sources` collects the path of this file, and of all that are reached from it, as they are read. */
  constructor(location: string | URL, readonly sources: Set<string> = new Set()) {
    const text = String(location);
    this.name = text === "-" ? STANDARD_INPUT : /^file:/i.test(text) ? pathOfUrl(text) : text;
    if (/^https?:\/\//i.test(text)) {
      if (!URL.canParse(text)) throw new ArcstackError("this is not a valid URL.", { file: text });
      this.#addresses = [new URL(text)];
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

  /** The address of a remote file. Once it is downloaded, this is the address after any redirect. */
  get url(): URL | undefined {
    return this.#download?.url ?? this.#addresses.at(0);
  }

  get baseName(): string {
    return baseName(this.url ? pathOfUrl(this.#addresses[0].href) : this.name);
  }

  /** In lower case, with its dot; empty if there is none. A short link takes that of the address that it leads to. */
  get extension(): string {
    return extensionOf(this.baseName) || extensionOf(baseName(this.url?.pathname ?? ""));
  }

  get stem(): string {
    return this.baseName.slice(0, this.baseName.length - extensionOf(this.baseName).length);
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

    // After a redirect the new address comes first. But that may be a download service that holds this file alone, so
    // the address that was asked comes second.
    const escaped = isUrl ? reference : reference.replace(/[%#?:]/g, encodeURIComponent);
    const bases = [this.url, this.#download?.asked ?? this.url];
    const addresses = bases.flatMap((base) => {
      const url = URL.parse(escaped, base);
      return url?.origin === base.origin ? [url] : [];
    });
    if (addresses.length === 0) {
      const message = `a file loaded from a URL can only name files on its own server, not ${quote(reference)}.`;
      throw new ArcstackError(message, { file: this.name });
    }
    const file = new InputFile(addresses[0], this.sources);
    if (addresses.at(-1)!.href !== addresses[0].href) file.#addresses = addresses;
    return file;
  }

  /** A file that this one names relative to the working directory. For a remote file, the same as `beside`. */
  fromWorkingDirectory(reference: string): InputFile {
    return this.url ? this.beside(reference) : new InputFile("./here", this.sources).beside(reference);
  }

  /** False for a folder. Throws if there is no telling: a permission is missing, or the server fails. */
  async exists(): Promise<boolean> {
    try {
      if (this.path !== undefined && !this.#content) return !Deno.statSync(this.path).isDirectory;
    } catch (error) {
      if (isDenial(error)) throw systemError(error, "read", this.name);
      return false;
    }
    try {
      await this.#kept();
      return true;
    } catch (error) {
      if (error instanceof NotOnServerError) return false;
      throw error;
    }
  }

  /** Whether a server has sent a web page or a Git LFS pointer for this file. */
  async isRemotePlaceholder(): Promise<boolean> {
    return this.url !== undefined && placeholderError(await this.#kept(), this.#provenance) !== undefined;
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

  /** The whole file. Like every way of reading, it refuses a web page and a Git LFS pointer. */
  async bytes(): Promise<Uint8Array> {
    try {
      const size = this.sizeOnDisk();
      if (size === undefined) return refusePlaceholder(await this.#kept(), this.#provenance);
      checkLimit("fileBytes", size, { file: this.name });
      const bytes = size === 0 ? Deno.readFileSync(this.path!) : readStart(this.path!, size);
      return refusePlaceholder(bytes, this.#provenance);
    } catch (error) {
      throw systemError(error, "read", this.name);
    }
  }

  /** The first bytes, to tell the file's kind by. */
  async head(count = HEAD_BYTES): Promise<Uint8Array> {
    if (this.sizeOnDisk() === undefined) return (await this.bytes()).subarray(0, count);
    try {
      const bytes = readStart(this.path!, Math.max(count, HEAD_BYTES));
      return refusePlaceholder(bytes, this.#provenance).subarray(0, count);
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

  get #provenance(): Provenance {
    return { name: this.name, url: this.url, contentType: this.#download?.contentType };
  }

  #kept(): Promise<Uint8Array> {
    this.#content ??= this.url ? this.#fetch(this.#addresses) : this.#readPipe();
    return this.#content;
  }

  async #readPipe(): Promise<Uint8Array> {
    const pipe = this.path === undefined ? Deno.stdin : await Deno.open(this.path);
    return readToEnd(pipe.readable, this.name);
  }

  /** Downloads from the first address that has the file. */
  async #fetch([asked, ...others]: URL[]): Promise<Uint8Array> {
    try {
      const response = await requestFile(asked, this.name);
      const bytes = await readToEnd(response.body ?? [], this.name);
      const contentType = response.headers.get("content-type") ?? undefined;
      this.#download = { asked, url: URL.parse(response.url) ?? asked, contentType };
      return bytes;
    } catch (error) {
      if (error instanceof NotOnServerError && others.length > 0) return this.#fetch(others);
      throw downloadError(error, this.name);
    }
  }
}

/** The first of several candidates that exists. Throws if we may look at none of them, or if a server fails. */
export async function firstExisting(candidates: InputFile[]): Promise<InputFile | undefined> {
  const denials: UnavailableError[] = [];
  let placeholder: InputFile | undefined;
  for (const candidate of candidates) {
    try {
      if (!await candidate.exists()) continue;
    } catch (error) {
      if (!(error instanceof UnavailableError)) throw error;
      denials.push(error);
      continue;
    }
    // Some servers send a page for every name that they lack, so a later candidate may be the real file.
    if (!await candidate.isRemotePlaceholder()) return candidate;
    placeholder ??= candidate;
  }
  if (denials.length > 0 && denials.length === candidates.length) throw denials[0];
  return placeholder;
}
