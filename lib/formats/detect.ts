import { ArcstackError } from "../base/errors.ts";
import type { InputFile } from "../io/input.ts";
import { decodePiece, decodeText } from "../io/text.ts";
import type { Model } from "../model/model.ts";
import type { Format } from "./registry.ts";

/** What a clone holds in place of a large file that was not fetched. */
const LFS_POINTER = /^version https:\/\/git-lfs\./;

/** A file's format, from its extension and then from its content. `actor` is the model that a motion would attach to. */
export async function detectFormat(file: InputFile, formats: Format[], actor?: Model): Promise<Format> {
  const readable = formats.filter(({ model, motion, suits }) =>
    (model || motion) && (!suits || (actor && suits(actor)))
  );
  const byExtension = readable.filter(({ extensions }) => extensions.includes(file.extension));
  const head = await file.head(), place = { file: file.name };
  if (LFS_POINTER.test(decodePiece(head.subarray(0, 32)))) {
    throw new ArcstackError('this is a Git LFS pointer, not the file itself. Fetch that with "git lfs pull".', place);
  }
  if (byExtension.length === 1) return byExtension[0];
  if (byExtension.length === 0) {
    const size = file.sizeOnDisk() ?? (await file.bytes()).length;
    const sized = readable.find((it) => it.size?.(new DataView(head.buffer, head.byteOffset, head.length)) === size);
    if (sized) return sized;
  }

  const text = decodeText(head, file.name);
  if (text.trim() === "" && (await file.head(head.length + 1)).length === head.length) {
    throw new ArcstackError("the file is empty.", place);
  }
  const format = (byExtension.length > 0 ? byExtension : readable).find(({ content }) => content?.test(text)) ??
    byExtension[0];
  if (format) return format;
  throw new ArcstackError(
    "cannot tell what kind of file this is. " +
      "Give it its format's extension, such as .lua, .csv, .asc, .rt, .obj, .amo, .glb, .bvh, .fbx or .urdf.",
    place,
  );
}
