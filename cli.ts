/**
 * The arcstack command line: `deno run -A cli.ts --help`.
 *
 * @module
 */
import { main } from "./lib/cli/main.ts";

if (import.meta.main) await main(Deno.args);
