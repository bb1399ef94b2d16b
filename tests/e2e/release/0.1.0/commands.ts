// Command lines that were written against this release. They run in order, in `sh`, beside a copy of inputs/.

const ARM = "arm.urdf swing.csv --package kit=parts";
const POST = "post.lua slide.csv push.ff";

/** The flags of every command that loads files, but for --time and --frame, which exclude each other. */
const INPUT = `--clip swing --anim "hand matrix rmul xlate 0 0 1" --up z --arrange overlay --limit nodes=99 --quiet ` +
  "--input-fps 10 --object a.r --bind-pose identity --json";

/** The flags for pictures, in three sets that do not exclude each other, each with the options that it means. */
export const LOOKS = [
  {
    flags: "--size 64x48 --view 20,30 --fov 50 --zoom 1.5 --follow post --background teal --no-grid --no-points " +
      "--axes --skeleton --trail top --trail post",
    options: {
      size: [64, 48],
      view: [20 * Math.PI / 180, 30 * Math.PI / 180],
      fov: 50 * Math.PI / 180,
      zoom: 1.5,
      follow: "post",
      background: "teal",
      grid: false,
      points: false,
      axes: true,
      skeleton: true,
      trails: ["top", "post"],
    },
  },
  {
    flags: "--size 48x64 --eye 4,3,2 --target 1,0,0 --transparent --no-shadow --no-forces --ghosts 2 --ghost-step 0.2",
    options: {
      size: [48, 64],
      eye: [4, 3, 2],
      target: [1, 0, 0],
      transparent: true,
      shadow: false,
      forces: false,
      ghosts: 2,
      ghostStep: 0.2,
    },
  },
  {
    flags: "--size 64x64 --view left --ortho --fit pose --no-antialias --no-skeleton --wireframe",
    options: {
      size: [64, 64],
      view: "left",
      orthographic: true,
      fit: "pose",
      antialias: false,
      skeleton: false,
      wireframe: true,
    },
  },
];

const [LOOK_1, LOOK_2, LOOK_3] = LOOKS.map(({ flags }) => flags.replace(/\b(post|top)\b/g, "hand"));
const SERIES = "--fps 4 --duration 2 --frames 2:7 --shard 1/2 --force";

/** The exit code, the names of the files written, and the output are all recorded. */
export const FOR_PROGRAMS = [
  `info ${ARM} ${INPUT} --time 0.5`,
  `info ${POST} --frame 1 --json`,
  "info blocks.asc push.rt --object b.r --object a.r --input-fps 2 --json",
  `pose ${ARM} ${INPUT} --time 0,0.5 --time 1`,
  `pose ${POST} --frame 1 --json`,
  "pose post.lua sheet.obj --arrange side-by-side --up -y --json",
  `render ${ARM} ${INPUT} ${LOOK_1} ${SERIES} --output series/%02d.png`,
  `render ${ARM} ${LOOK_2} --time 0,0.5,1 --sheet 3x1 -o sheet.png --json`,
  `render ${ARM} ${LOOK_3} --frame 2 -o one_%d.pix --json`,
  ...["gif", "mp4", "webm"].map((kind) => `render ${POST} --size 32x32 --fps 2 -o slide.${kind} --json`),
  `convert ${ARM} ${INPUT} --fps 2 --no-y-up --output z.glb`,
  `convert ${ARM} --time 0.5 --y-up -o half.obj --json`,
  `convert ${ARM} --frame 4 -o end.gltf --json`,
  "pose z.glb half.obj end.gltf --time 1 --json",
  `trace ${ARM} ${INPUT} --path hand --path upper --relative-to base --offset 1,0,0 --time 0.4,0.6`,
  `trace ${ARM} --path hand --vertex 3 --frame 2`,
  `trace ${POST} --path top --fps 2 --plot speed,position --unit m --output top.svg`,
  `trace ${POST} --path top -o top.csv`,
  `diff ${ARM} ${INPUT} --time 0,1 --tolerance 0.1 --angle-tolerance 1 --against arm.urdf swing.csv`,
  `diff ${ARM} z.glb --fps 2 --tolerance 0.1 --json`,
  `diff ${ARM} end.gltf --frame 4 --json`,
  `simulate ${ARM} sheet.json ${INPUT} --material 1 --tolerance 0.02 --part hand --frames :1 --output run`,
  `simulate ${ARM} sheet.json ${INPUT} --material 1 --tolerance 0.02 --part hand --resume -o run -o a.glb --no-y-up`,
  `simulate ${ARM} sheet.json --frame 2 --y-up -o cloth.obj ${LOOK_3} -o cloth.png --json`,
  `simulate ${ARM} sheet.json ${LOOK_1} ${SERIES} -o cloth/%d.png --json`,
  `simulate ${ARM} sheet.json ${LOOK_2} --time 0,0.1 --sheet -o cloth_sheet.png --json`,
  "rt -s32 -a60 -e20 -p40 -W -B -J0 -P2 -o blocks.png blocks.asc a.r --object b.r --limit nodes=9 --quiet",
  `rt -M -w32 -n24 -V4:3 -C9/9/9 -D1 -K2 -c "ae 10 10" --fps 5 --anim "a.r matrix rmul rot 0 0 9" -o rt.pix blocks.asc a.r < push.rt`,
  "interpolate keys.table --kind linear --from 0.5 --to 2 --fps 2 --limit frames=99 --quiet",
  "interpolate keys.table --key-times --template row.template -o keys.rt",
  "interpolate --output keys.csv < keys.table",
  "merge keys.rt look.rt --fps 5 --limit frames=99 --quiet",
  "merge -o merged.rt --output merged.rt < push.rt",
  `repl ${ARM} ${INPUT} --time 0 < script.txt`,
  `repl ${ARM} --frame 0 < script.txt`,
  "info missing.lua",
  "info post.lua --no-such-flag",
];

/** Each must open a window, and exit with 0 at Escape. */
export const FOR_WINDOWS = [
  `view ${ARM} ${INPUT} ${LOOK_1} --time 0.5 --play --speed 2 --no-loop`,
  `view ${ARM} ${LOOK_2} --frame 1`,
  `view ${ARM} ${LOOK_3}`,
].map((line) => line.replace(/--size \S+/, "--size 320x200"));

const CLOTH = `simulate ${ARM} sheet.json --material 1`;
const FRAMES = `render ${POST} --size 32x24 --fps 2 --axes --trail top --ghosts 1`;

/** A texture, a transparent face, a morph target, a skin and a vertex cache. */
const MESHES =
  "render card.obj shapes.txt stored/amo/arm.amo stored/pc2/arm.obj stored/pc2/arm.pc2 --arrange side-by-side --size 32x24 --fps 2";

/** What wrote the files in stored/. The last four lines must go on with the work that they find there. */
export const STORED = {
  written: [
    ..."glb gltf bvh amo xml bin pc2 mdd lua rt".split(" ").map((kind) =>
      `convert ${ARM} -o stored/${kind}/arm.${kind}`
    ),
    `convert ${ARM} --time 1 -o stored/obj/arm.obj`,
    `convert ${ARM} --fps 1 -o stored/obj_series/arm_%d.obj`,
    `${CLOTH} -o stored/cloth_whole`,
    `${CLOTH} -o stored/cloth_stopped --frames :2`,
    `${FRAMES} --frames 0:1 -o stored/png/post_%d.png`,
    `${FRAMES} --frames 0:1 -o stored/pix/post_%d.pix`,
    `${MESHES} --frames 0:1 -o stored/meshes/%d.png`,
  ],
  resumeCloth: `${CLOTH} -o stored/cloth_stopped --resume`,
  finishPng: `${FRAMES} -o stored/png/post_%d.png`,
  finishMeshes: `${MESHES} -o stored/meshes/%d.png`,
  finishPix: `${FRAMES} -o stored/pix/post_%d.pix`,
};
