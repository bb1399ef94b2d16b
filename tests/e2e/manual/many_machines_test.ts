// Runs the lines of docs/many-machines.md as they are written.
import assert from "node:assert/strict";
import { tempFolder } from "../../support/folder.ts";
import { ROOT, run } from "../../support/run.ts";

const LINES = Deno.readTextFileSync(`${ROOT}docs/many-machines.md`).match(/^(parallel|sbatch) .*/gm);

const PROGRAMS = {
  // Small pictures, with the settings that depend on other frames.
  arcstack: `[ "$1" = render ] && set -- "$@" --size 96x64 --fps 3 --follow pelvis --ghosts 1 --trail head
    exec "${Deno.execPath()}" run -A --quiet "${ROOT}cli.ts" "$@"`,
  // Each host is a folder on this machine. As sshd does, it sets SHELL, which parallel runs its jobs with.
  ssh: `while [ "\${1#-}" != "$1" ]; do shift; done
    export SHELL=/bin/sh DENO_DIR="$REAL_DENO_DIR" HOME="$HOSTS/$1"; shift; [ "$1" = -- ] && shift
    mkdir -p "$HOME" && cd && exec sh -c "$*"`,
  sbatch: `range=\${1#--array=}; shift $(($# - 1))
    for id in $(seq "\${range%-*}" "\${range#*-}"); do SLURM_ARRAY_TASK_ID=$id sh -c "$1" || exit; done`,
};

const { denoDir } = JSON.parse((await run(Deno.execPath(), ["info", "--json"])).stdout);

/** Runs a line in a folder that holds `files`, and returns the names and bytes of what it wrote in `results`. */
async function outcome(line, files, results) {
  using tools = tempFolder();
  using folder = tempFolder(files);
  for (const [name, script] of Object.entries(PROGRAMS)) {
    Deno.chmodSync(tools.write(name, `#!/bin/sh\n${script}\n`), 0o755);
  }
  const env = {
    PATH: `${tools.root}:${Deno.env.get("PATH")}`,
    PARALLEL_HOME: tools.root,
    PARALLEL_SSH: tools.path("ssh"),
    HOSTS: tools.path("hosts"),
    REAL_DENO_DIR: denoDir,
  };
  const { code, stderr } = await run("sh", ["-c", line], { cwd: folder.root, env });
  assert.equal(code, 0, `${line}\n${stderr}`);
  return results.flatMap((name) => folder.list(name).map((file) => `${name}/${file}`))
    .filter((path) => !path.endsWith(".state")).map((path) => [path, Deno.readFileSync(folder.path(path))]);
}

Deno.test("shards under GNU parallel, over ssh and in a Slurm array give the bytes of one whole run", async () => {
  const files = Object.fromEntries(
    ["walker.lua", "walk.csv"].map((name) => [name, Deno.readFileSync(`${ROOT}examples/${name}`)]),
  );
  const whole = await outcome("arcstack render walker.lua walk.csv -o frames/%04d.png", files, ["frames"]);
  const lines = LINES.filter((line) => line.includes("arcstack render"));
  assert.deepEqual([whole.length, lines.length], [8, 4]);
  for (const line of lines) assert.deepEqual(await outcome(line, files, ["frames"]), whole, line);
});

Deno.test("a sweep of cloth scenes gives the same folders under each scheduler", async () => {
  const names = [1, 2, 3, 4].map((n) => `mu_${n}`);
  const results = names.map((name) => `runs/${name}`);
  const sceneOf = (gravity) => ({
    Parameters: {
      "Frame number": 2,
      "Steps per frame": 1,
      "Timestep": 0.01,
      "LocalGlobal": 2,
      "Gravity": [0, 0, -gravity],
      "Self-collision": false,
    },
    "Friction coefficients": [[0]],
    Meshes: [{ "Obj filename": "patch.obj", "Area Density": 1, Stretching: 1, Bending: 0, "Material Identifier": 0 }],
    Obstacles: [],
  });
  const files = {
    "patch.obj": "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3\nf 1 3 4\n",
    ...Object.fromEntries(names.map((name, i) => [`scenes/${name}.json`, JSON.stringify(sceneOf(i + 10))])),
  };
  const [local, ...others] = LINES.filter((line) => line.includes("arcstack simulate"));
  const expected = await outcome(local, files, results);
  assert.deepEqual([new Set(expected.map(([, bytes]) => String(bytes))).size, others.length], [8, 2]);
  for (const line of others) assert.deepEqual(await outcome(line, files, results), expected, line);
});
