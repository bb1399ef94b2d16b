// The files of a numbered series. Each carries a fingerprint, so that a second run can tell which of them to keep.
import { encodePix, encodePng, type Image, pngComment } from "../../codecs/image/image.ts";
import type { Output } from "../../io/output.ts";
import { baseName, folderOf } from "../../io/path.ts";
import { digest } from "./fingerprint.ts";

export interface SeriesFormat {
  /** The files that hold an image and the fingerprint of its drawing. */
  outputs(path: string, image: Image, fingerprint: string): Output[];
  /** Whether the file is whole and has this fingerprint. Throws if it cannot be read. */
  matches(path: string, fingerprint: string): boolean;
}

/** A .pix has no room for a fingerprint. It goes in a hidden folder, a file for each picture, as shards run at once. */
function sidecarPath(path: string): string {
  return `${folderOf(path)}.digests/${baseName(path)}.txt`;
}

function sidecarText(bytes: Uint8Array, fingerprint: string): string {
  return `${fingerprint} ${digest(bytes)}\n`;
}

export const SERIES_FORMATS: Record<"png" | "pix", SeriesFormat> = {
  png: {
    outputs: (path, image, fingerprint) => [{ path, content: encodePng(image, fingerprint) }],
    matches: (path, fingerprint) => pngComment(Deno.readFileSync(path)) === fingerprint,
  },
  pix: {
    outputs(path, image, fingerprint) {
      const content = encodePix(image);
      return [{ path, content }, { path: sidecarPath(path), content: sidecarText(content, fingerprint) }];
    },
    matches(path, fingerprint) {
      const stored = Deno.readTextFileSync(sidecarPath(path));
      return stored === sidecarText(Deno.readFileSync(path), fingerprint);
    },
  },
};

/** False also for a file that is missing or cannot be read. */
export function isUpToDate(format: SeriesFormat, path: string, fingerprint: string): boolean {
  try {
    return format.matches(path, fingerprint);
  } catch {
    return false;
  }
}
