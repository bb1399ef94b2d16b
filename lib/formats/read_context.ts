// What a reader is given besides its file: the user's options, and a way to read the files that it refers to.
import { ArcstackError, type Warn } from "../base/errors.ts";
import type { InputFile } from "../io/input.ts";
import { printWarning } from "../io/messages.ts";
import type { Model } from "../model/model.ts";
import { detectFormat } from "./detect.ts";
import type { LoadOptions } from "./option_types.ts";
import { type Format, FORMATS } from "./registry.ts";
import { withGatheredWarnings } from "./shared/gathered_warnings.ts";
import type { ReadContext } from "./shared/reading.ts";

/** The user's options, and those that only our own callers set. */
export interface LoadSettings extends LoadOptions {
  /** The formats to choose from; by default those of the registry. */
  formats?: Format[];
  /** The options are meant for more than these files, so one that none of them takes is no fault. */
  isShared?: boolean;
}

export interface LoadContext extends ReadContext {
  formats: Format[];
  readModel(file: InputFile, format?: Format): Promise<Model>;
}

function refuseCycle(file: InputFile, referrers: InputFile[]): void {
  const identity = ({ path, name }: InputFile): string => path ?? name;
  if (!referrers.map(identity).includes(identity(file))) return;
  const names = [...referrers, file].map(({ name }) => name).join(" -> ");
  throw new ArcstackError(`files refer to each other in a cycle: ${names}. Break it.`, { file: file.name });
}

/** `referrers` are the files that are being read, each named by the one before. */
export function readContext(settings: LoadSettings, referrers: InputFile[] = []): LoadContext {
  const formats = settings.formats ?? FORMATS;
  const warn = settings.onWarning ?? printWarning;
  const readModel = async (file: InputFile, format?: Format): Promise<Model> => {
    refuseCycle(file, referrers);
    format ??= await detectFormat(file, formats);
    if (!format.model) throw new ArcstackError(`expected a model, found a ${format.name}.`, { file: file.name });
    const read = await format.model();
    const readWith = (onWarning: Warn) => read(file, readContext({ ...settings, onWarning }, [...referrers, file]));
    // The warnings of a file are gathered together with those of all the files that it refers to.
    return referrers.length > 0 || format.warnsAtOnce ? readWith(warn) : withGatheredWarnings(warn, readWith);
  };
  return { ...settings, formats, warn, readModel };
}
