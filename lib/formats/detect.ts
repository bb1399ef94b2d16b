import { ArcstackError } from "../core/errors.ts";
import type { Model } from "../core/model.ts";
import type { InputFile } from "../io/input.ts";
import { decodeText } from "../io/text.ts";
import type { Format } from "./table.ts";

/** A file's format, from its extension and then from its content. `actor` is the model that a motion would attach to. */
export async function detectFormat(file: InputFile, formats: Format[], actor?: Model): Promise<Format> {
  const readable = formats.filter(({ model, motion, suits }) =>
    (model || motion) && (!suits || (actor && suits(actor)))
  );
  const byExtension = readable.filter(({ extensions }) => extensions.includes(file.extension));
  if (byExtension.length === 1) return byExtension[0];
  const head = decodeText(await file.head(), file.name);
  const format = (byExtension.length > 0 ? byExtension : readable).find(({ content }) => content?.test(head)) ??
    byExtension[0];
  if (format) return format;
  throw new ArcstackError(
    `${head === "" ? "the file is empty" : "cannot tell what kind of file this is"}. ` +
      "Give it its format's extension, such as .lua, .csv, .asc, .rt, .obj, .amo, .glb, .bvh, .fbx or .urdf.",
    { file: file.name },
  );
}
