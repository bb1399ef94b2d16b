// Frame files that say what they show, so that a second run can tell which of them to keep.
import { encodePix, encodePng, type Image, pngComment } from "../../codecs/image/image.ts";
import type { Output } from "../../io/output.ts";
import { baseName, folderOf } from "../../io/path.ts";
import { digest } from "./fingerprint.ts";

export interface FrameFormat {
  /** The files that hold an image and the fingerprint of its drawing. */
  outputs(path: string, image: Image, fingerprint: string): Output[];
  /** Whether the file is whole and has this fingerprint. Throws if it cannot be read. */
  shows(path: string, fingerprint: string): boolean;
}

/** A .pix has no room for a fingerprint. It goes in a hidden folder, a file for each frame, as shards run at once. */
function notePath(path: string): string {
  return `${folderOf(path)}.digests/${baseName(path)}.txt`;
}

function noteOn(bytes: Uint8Array, fingerprint: string): string {
  return `${fingerprint} ${digest(bytes)}\n`;
}

export const FRAME_FORMATS: Record<"png" | "pix", FrameFormat> = {
  png: {
    outputs: (path, image, fingerprint) => [{ path, content: encodePng(image, fingerprint) }],
    shows: (path, fingerprint) => pngComment(Deno.readFileSync(path)) === fingerprint,
  },
  pix: {
    outputs(path, image, fingerprint) {
      const content = encodePix(image);
      return [{ path, content }, { path: notePath(path), content: noteOn(content, fingerprint) }];
    },
    shows: (path, fingerprint) =>
      Deno.readTextFileSync(notePath(path)) === noteOn(Deno.readFileSync(path), fingerprint),
  },
};

export function isFinished(format: FrameFormat, path: string, fingerprint: string): boolean {
  try {
    return format.shows(path, fingerprint);
  } catch {
    return false;
  }
}
