import { dirname } from "node:path";

/** A temporary folder holding the given files: `using folder = tempFolder({ "a.lua": "..." })`. */
export function tempFolder(files = {}) {
  const root = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "arcstack-" }));
  const path = (name) => `${root}/${name}`;
  const write = (name, content) => {
    Deno.mkdirSync(dirname(path(name)), { recursive: true });
    Deno.writeFileSync(path(name), typeof content === "string" ? new TextEncoder().encode(content) : content);
    return path(name);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const list = (name = "") => [...Deno.readDirSync(path(name))].map((entry) => entry.name).sort();
  return { root, path, write, list, [Symbol.dispose]: () => Deno.removeSync(root, { recursive: true }) };
}
