import * as fc from "npm:fast-check@5.0.1";

fc.configureGlobal({ seed: 1987, numRuns: 50 });

export { fc };
