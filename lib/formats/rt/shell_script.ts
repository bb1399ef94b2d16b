// MGED's `saveview` writes a shell script that feeds rt a here-document. It is read here, and never run.

export interface Unwrapped {
  /** The here-document, still on its own lines; or the whole text if it is no shell script. */
  body: string;
  /** The value of `-p` on the command that it is fed to. */
  perspective?: number;
}

export function unwrapped(text: string): Unwrapped {
  const opening = text.startsWith("#!") ? /<<-?[ \t]*['"]?(\w+).*\n/.exec(text) : null;
  if (!opening) return { body: text };
  const head = text.slice(0, opening.index);
  const lines = text.slice(opening.index + opening[0].length).split("\n");
  const command = head.replaceAll("\\\n", " ").split("\n").at(-1)!;
  const perspective = Number(/\s-p\s*([\d.]+)/.exec(command)?.[1]);
  const end = lines.findIndex((line) => line.trim() === opening[1]);
  return {
    body: [head.replace(/.+/g, ""), ...lines.slice(0, end < 0 ? undefined : end)].join("\n"),
    perspective: perspective <= 179 ? perspective : undefined,
  };
}
