// Tells a file's format.
import { ArcstackError } from "../base/errors.ts";
import type { InputFile } from "../io/input.ts";
import { decodeText } from "../io/text.ts";
import type { Model } from "../model/model.ts";
import type { Format } from "./registry.ts";
import { certainlyUnreadMessage, probablyUnreadMessage } from "./shared/unread_formats.ts";

async function canRead({ model, motion, suits, extensions }: Format, file: InputFile, actor?: Model): Promise<boolean> {
  if (!model && !motion) return false;
  return !suits || (actor !== undefined && extensions.includes(file.extension) && await suits(actor, file));
}

/** A file's format, from its extension and then from its content. `actor` is the model that a motion would attach to. */
export async function detectFormat(file: InputFile, formats: Format[], actor?: Model): Promise<Format> {
  const place = { file: file.name };
  const head = await file.head();

  // A recording or an archive may hold the text of a format that we read, so its signature is tested first.
  const unread = certainlyUnreadMessage(head, file.extension);
  if (unread) throw new ArcstackError(unread, place);

  if (file.extension === ".ts" && /\bexport default\b|^import /m.test(decodeText(head, file.name))) {
    throw new ArcstackError(
      'this is a script, and loading never runs code. Open it with "arcstack repl", or import it.',
      place,
    );
  }

  // Mostly the extension decides.
  const readable: Format[] = [];
  for (const format of formats) {
    if (await canRead(format, file, actor)) readable.push(format);
  }
  const byExtension = readable.filter(({ extensions }) => extensions.includes(file.extension));
  if (byExtension.length === 1) return byExtension[0];

  // With an unknown extension, a format that has no mark of its own may be known by the file's size.
  if (byExtension.length === 0) {
    const size = file.sizeOnDisk() ?? (await file.bytes()).length;
    const header = new DataView(head.buffer, head.byteOffset, head.length);
    const bySize = readable.find((format) => format.size?.(header) === size);
    if (bySize) return bySize;
  }

  // Otherwise the start of the text decides.
  const text = decodeText(head, file.name);
  if (text.trim() === "") {
    const longerHead = await file.head(head.length + 1);
    if (longerHead.length === head.length) throw new ArcstackError("the file is empty.", place);
  }
  const candidates = byExtension.length > 0 ? byExtension : readable;
  const format = candidates.find(({ content }) => content?.test(text)) ?? byExtension[0];
  if (format) return format;
  throw new ArcstackError(
    probablyUnreadMessage(head, file.extension) ?? "cannot tell what kind of file this is. " +
        "Give it its format's extension, such as .lua, .csv, .asc, .rt, .obj, .amo, .glb, .bvh, .fbx or .urdf.",
    place,
  );
}
