// Notices files that change. It polls, because that also sees a file replaced by renaming, one deleted and written
// again, and one on a network disk, none of which the system's notifications report alike.
import { statOf } from "./disk.ts";

/** A long series of files is looked over in turns, to keep an idle window cheap. */
const FILES_PER_LOOK = 64;

function stampOf(path: string): string {
  const info = statOf(path);
  if (!info) return "missing";
  const { mtime, ctime, size, ino, isFile } = info;
  // A pipe's times move as it is read, and it cannot be read twice.
  return isFile ? `${mtime?.getTime()} ${ctime?.getTime()} ${size} ${ino}` : "not a file";
}

export class FileWatcher {
  #files: { path: string; stamp: string }[] = [];
  #turn = 0;
  #unsettled = false;

  /** Sets the files to watch. Those already watched keep their stamps, so a change made meanwhile is not lost. */
  watch(paths: readonly string[]): void {
    const known = new Map(this.#files.map((file) => [file.path, file]));
    this.#files = paths.map((path) => known.get(path) ?? { path, stamp: stampOf(path) });
  }

  /** True once for each burst of changes: at the first look that finds the files at rest again. */
  look(): boolean {
    this.#turn = this.#turn + FILES_PER_LOOK < this.#files.length ? this.#turn + FILES_PER_LOOK : 0;
    const wasUnsettled = this.#unsettled;
    this.#unsettled = false;
    for (const file of wasUnsettled ? this.#files : this.#files.slice(this.#turn, this.#turn + FILES_PER_LOOK)) {
      const stamp = stampOf(file.path);
      this.#unsettled ||= stamp !== file.stamp;
      file.stamp = stamp;
    }
    return wasUnsettled && !this.#unsettled;
  }
}
