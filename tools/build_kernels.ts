// Compiles each lib/kernels/source/NAME.ts to lib/kernels/NAME.wasm. Subfolders hold what those files import.
// A first line "// asc: FLAGS" adds compiler flags. Names pick kernels; --check compares instead of writing.
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "npm:assemblyscript@0.28.20/asc";

const FLAGS = ["-O3", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];
const folder = fileURLToPath(new URL("../lib/kernels/", import.meta.url));

async function compile(name: string): Promise<Uint8Array> {
  const source = `source/${name}.ts`;
  const extra = /^\/\/ asc: (.*)/.exec(await Deno.readTextFile(folder + source))?.[1].split(" ") ?? [];
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await asc.main([source, "--baseDir", folder, "-o", "out.wasm", ...FLAGS, ...extra], {
    writeFile: (_name: string, contents: Uint8Array | string) => {
      if (typeof contents !== "string") binary = contents;
    },
  });
  if (error) throw new Error(`${source} does not compile:\n${stderr}`);
  return binary;
}

const chosen = Deno.args.filter((argument) => argument !== "--check");
for (const entry of Deno.readDirSync(`${folder}source`)) {
  const name = basename(entry.name, ".ts");
  if (!entry.isFile || (chosen.length > 0 && !chosen.includes(name))) continue;
  const binary = await compile(name);
  const target = `${folder}${name}.wasm`;
  if (!Deno.args.includes("--check")) {
    await Deno.writeFile(target, binary);
  } else if (String(await Deno.readFile(target)) !== String(binary)) {
    console.error(`${name}.wasm differs from its source. Run ./dev kernels and commit the result.`);
    Deno.exitCode = 1;
  }
}
