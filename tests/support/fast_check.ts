import * as fastCheck from "npm:fast-check@5.0.1";
import { runsToTry } from "./quick.ts";

fastCheck.configureGlobal({ seed: 1987 });

function assert(property, { numRuns = 50, ...parameters } = {}) {
  return fastCheck.assert(property, { ...parameters, numRuns: runsToTry(numRuns) });
}

/** fast-check with a fixed seed, and with fewer inputs in a quick run. */
export const fc = { ...fastCheck, assert };
