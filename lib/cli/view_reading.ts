import type { Reading } from "../api/file_history.ts";
import type { InputFlags } from "./flags.ts";
import { applyFlags, loadOptions } from "./input.ts";

/** The flags in a form that the window and the REPL apply again at each reload. */
export function readingOf(flags: InputFlags): Reading {
  return { options: loadOptions(flags), finish: (model) => applyFlags(model, flags) };
}
