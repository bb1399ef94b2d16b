/**
 * The arcstack REPL: `deno run -A repl.ts [FILE...]`, the same as `cli.ts repl`.
 *
 * @module
 */
import { main } from "./lib/cli/main.ts";

if (import.meta.main) await main(["repl", ...Deno.args]);
