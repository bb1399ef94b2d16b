// A .zae file: a Collada document and its pictures in a ZIP archive.
import { ArcstackError, messageOf } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { unzipSync } from "../../deps/fflate.ts";
import { decodeUri } from "../../io/references.ts";
import { decodeText } from "../../io/text.ts";

function unpack(bytes: Uint8Array, file: string): [name: string, bytes: Uint8Array][] {
  let total = 0;
  try {
    const filter = ({ originalSize }: { originalSize: number }): boolean => {
      checkLimit("fileBytes", total += originalSize + 1024, { file });
      return true;
    };
    return Object.entries(unzipSync(bytes, { filter }));
  } catch (error) {
    if (error instanceof ArcstackError) throw error;
    throw new ArcstackError(`the archive is damaged or cut short (${messageOf(error)}).`, { file });
  }
}

/** The document, and a way to find the other files by their last names. */
export function openArchive(
  archive: Uint8Array,
  file: string,
): { bytes: Uint8Array; entry(path: string): Uint8Array | undefined } {
  const entries = unpack(archive, file);
  const lastName = (path: string) => decodeUri(path).split(/[\\/]/).at(-1)!.toLowerCase();
  const entry = (path = ""): Uint8Array | undefined =>
    entries.find(([name]) => path && lastName(name) === lastName(path))?.[1];
  const manifest = decodeText(entry("manifest.xml") ?? new Uint8Array(), file);
  const bytes = entry(/<dae_root>\s*([^<#]*?)\s*[<#]/.exec(manifest)?.[1]) ??
    entries.find(([name]) => /\.dae$/i.test(name))?.[1];
  if (!bytes) throw new ArcstackError("the archive holds no .dae file.", { file });
  return { bytes, entry };
}
