import { ArcstackError, type Place } from "../base/errors.ts";
import type { InputFile } from "./input.ts";
import { systemError } from "./system_error.ts";
import { isWideText } from "./text.ts";

const LF = 10;
const CR = 13;
const PIECE = 2 ** 20;

/** A file that is read a piece at a time, so that it may be larger than memory. */
export interface ByteSource {
  name: string;
  size: number;
  /** Fills `into` from an offset; the file must have that many bytes. */
  read(offset: number, into: Uint8Array): Uint8Array;
}

function memorySource(name: string, bytes: Uint8Array): ByteSource {
  const read = (offset: number, into: Uint8Array): Uint8Array => {
    into.set(bytes.subarray(offset, offset + into.length));
    return into;
  };
  return { name, size: bytes.length, read };
}

/** A file on disk is opened for each read, so a scene holds nothing that must be closed. */
export async function sourceOf(file: InputFile): Promise<ByteSource> {
  const size = file.sizeOnDisk();
  const { name, path } = file;
  if (size === undefined) return memorySource(name, await file.bytes());
  // Reading the start refuses a web page or a Git LFS pointer.
  await file.head();
  const read = (offset: number, into: Uint8Array): Uint8Array => {
    try {
      using handle = Deno.openSync(path!);
      handle.seekSync(offset, Deno.SeekMode.Start);
      for (let done = 0; done < into.length;) {
        const count = handle.readSync(into.subarray(done));
        if (!count) throw new ArcstackError("the file has shrunk since it was loaded. Load it again.", { file: name });
        done += count;
      }
      return into;
    } catch (error) {
      throw systemError(error, "read", name);
    }
  };
  return { name, size, read };
}

/** A source whose text is ASCII-compatible. Only UTF-16 has to be read whole for that. */
export async function textSourceOf(file: InputFile): Promise<ByteSource> {
  return isWideText(await file.head()) ? memorySource(file.name, await file.plainBytes()) : sourceOf(file);
}

/** The file and line of an offset. Counts the lines only now, by reading the file again. */
export function placeIn(source: ByteSource, offset: number): Place {
  const piece = new Uint8Array(Math.min(PIECE, offset));
  const ends = [0, 0];
  for (let at = 0; at < offset; at += PIECE) {
    const bytes = source.read(at, piece.subarray(0, Math.min(PIECE, offset - at)));
    [LF, CR].forEach((end, i) => {
      for (let next = bytes.indexOf(end); next >= 0; next = bytes.indexOf(end, next + 1)) ends[i]++;
    });
  }
  return { file: source.name, line: 1 + (ends[0] || ends[1]) };
}
