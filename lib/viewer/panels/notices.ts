// The window's messages. A note fades; an error stays until its cause is gone, and is also printed, once.
import { messageOf } from "../../base/errors.ts";
import { printError } from "../../io/messages.ts";
import type { Hud } from "./hud.ts";

const NOTE_MS = 2500;
const PASSING_ERROR_MS = 10_000;

type Topic = "files" | "scene" | "action" | "note";

export class Notices {
  readonly #shown = new Map<Topic, { text: string; until: number }>();

  note(text: string): void {
    this.#shown.set("note", { text, until: performance.now() + NOTE_MS });
  }

  error(topic: Exclude<Topic, "note">, error: unknown, consequence = ""): void {
    const text = `${messageOf(error).replace(/([^.?!])$/, "$1.")} ${consequence}`.trimEnd();
    if (text !== this.#shown.get(topic)?.text) printError(text);
    this.#shown.set(topic, { text, until: topic === "action" ? performance.now() + PASSING_ERROR_MS : Infinity });
  }

  has(topic: Topic): boolean {
    return this.#shown.has(topic);
  }

  clear(topic: Topic): void {
    this.#shown.delete(topic);
  }

  get current(): Hud["messages"] {
    for (const [topic, { until }] of this.#shown) if (until < performance.now()) this.#shown.delete(topic);
    return [...this.#shown].map(([topic, { text }]) => ({ text, kind: topic === "note" ? "note" : "error" }));
  }
}
