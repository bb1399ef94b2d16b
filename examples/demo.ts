// Renders the walking figure with its ground forces. Usage: demo.ts [OUTPUT]
import { resolve } from "node:path";
import { load } from "../mod.ts";

const output = resolve(Deno.args[0] ?? "out/walk.gif");
const walk = await load(...["walker.lua", "walk.csv", "walk.ff"].map((name) => new URL(name, import.meta.url)));
await walk.render(output, { size: [560, 350], fps: 25 });
console.log(`Wrote ${output}`);
