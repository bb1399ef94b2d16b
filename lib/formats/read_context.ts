// What a reader is given besides its file: the user's options, and a way to read the files that it refers to.
import { ArcstackError } from "../base/errors.ts";
import type { InputFile } from "../io/input.ts";
import { printWarning } from "../io/messages.ts";
import type { Model } from "../model/model.ts";
import { detectFormat } from "./detect.ts";
import type { LoadOptions } from "./option_types.ts";
import { type Format, FORMATS } from "./registry.ts";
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
  const readModel = async (file: InputFile, format?: Format): Promise<Model> => {
    refuseCycle(file, referrers);
    format ??= await detectFormat(file, formats);
    if (!format.model) throw new ArcstackError(`expected a model, found a ${format.name}.`, { file: file.name });
    const read = await format.model();
    return read(file, readContext(settings, [...referrers, file]));
  };
  return { ...settings, formats, warn: settings.onWarning ?? printWarning, readModel };
}
