import { ArcstackError } from "../../core/errors.ts";
import type { InputFile } from "../../io/input.ts";
import { systemError } from "../../io/system_error.ts";

/** A file that is read a piece at a time, so that it may be larger than memory. */
export interface Source {
  name: string;
  size: number;
  /** Fills `into` from an offset; the file must have that many bytes. */
  read(offset: number, into: Uint8Array): Uint8Array;
}

export function memorySource(name: string, bytes: Uint8Array): Source {
  const read = (offset: number, into: Uint8Array): Uint8Array => {
    into.set(bytes.subarray(offset, offset + into.length));
    return into;
  };
  return { name, size: bytes.length, read };
}

/** A file on disk is opened for each read, so a scene holds nothing that must be closed. */
export async function sourceOf(file: InputFile): Promise<Source> {
  const size = file.sizeOnDisk(), { name, path } = file;
  if (size === undefined) return memorySource(name, await file.bytes());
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
