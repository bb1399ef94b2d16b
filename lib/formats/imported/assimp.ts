import { ArcstackError } from "../../core/errors.ts";
import { InputFile } from "../../io/input.ts";
import type { ModelReader } from "../../io/reading.ts";
import { findReferenced } from "../../io/references.ts";
import type { Job, Outcome } from "./assimp_worker.ts";

const MEGABYTE = 2 ** 20;
/** A companion file may name others in turn. */
const ROUNDS = 4;

function convert(worker: Worker, job: Job, seconds: number, file: string): Promise<Outcome> {
  const { promise, resolve, reject } = Promise.withResolvers<Outcome>();
  const fail = (message: string): void => reject(new ArcstackError(message, { file }));
  const timer = setTimeout(
    fail,
    seconds * 1000,
    `Assimp did not finish in ${Math.round(seconds)} seconds. Is the file damaged?`,
  );
  worker.onmessage = ({ data }) => resolve(data);
  worker.onerror = (event) => {
    event.preventDefault();
    fail(`Assimp could not run: ${event.message}`);
  };
  worker.postMessage(job);
  return promise.finally(() => clearTimeout(timer));
}

/** Assimp cannot wait for a download, so it runs again once the files that it asked for are at hand. */
async function convertToGlb(file: InputFile): Promise<Outcome> {
  const files: Job["files"] = new Map([[file.baseName, await file.bytes()]]);
  const worker = new Worker(new URL("./assimp_worker.ts", import.meta.url), { type: "module" });
  try {
    for (let round = 1;; round++) {
      const size = [...files.values()].reduce((sum, bytes) => sum + (bytes?.length ?? 0), 0);
      const job = { name: file.baseName, files, memoryBytes: 512 * MEGABYTE + 40 * size };
      const outcome = await convert(worker, job, 20 + 3 * size / MEGABYTE, file.name),
        wanted = outcome.wanted.slice(0, 256);
      for (const name of wanted) files.set(name, await (await findReferenced(file, name))?.bytes());
      if (round === ROUNDS || !wanted.some((name) => files.get(name))) return outcome;
    }
  } finally {
    worker.terminate();
  }
}

export const readWithAssimp: ModelReader = async (file, context) => {
  const { glb, isOutOfMemory } = await convertToGlb(file);
  if (!glb) {
    const cause = isOutOfMemory
      ? "it asks for far more memory than its size explains"
      : "it is damaged, empty, or of a kind or version that Assimp lacks";
    throw new ArcstackError(`Assimp cannot read this file: ${cause}. Export it as glTF, FBX or OBJ.`, {
      file: file.name,
    });
  }
  const converted = InputFile.of(`${file.url?.href.replace(/[?#].*/s, "") ?? file.name} (converted).glb`, glb);
  const model = await context.readModel(converted);
  for (const source of converted.sources) file.sources.add(source);
  return model;
};
