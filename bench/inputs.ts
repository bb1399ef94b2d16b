// Inputs that several benchmarks share.
const corpus = Deno.env.get("ARCSTACK_CORPUS");

/** A smooth value between -1 and 1 that differs from channel to channel. */
export function wave(frame: number, channel: number): number {
  return Math.sin(frame * (0.01 + channel % 7 * 0.004) + channel);
}

export function lines(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join("\n") + "\n";
}

/** A BVH of five limbs that hang from one root. */
export function generatedBvh(frames: number, jointsPerLimb = 6): string {
  const turns = "Zrotation Yrotation Xrotation";
  const limb = (index: number): string =>
    lines(jointsPerLimb, (joint) => `JOINT j${index}_${joint}\n{\nOFFSET ${index - 2} 3 0\nCHANNELS 3 ${turns}`) +
    "End Site\n{\nOFFSET 0 1 0\n}\n" + "}\n".repeat(jointsPerLimb);
  const row = (frame: number): string =>
    Array.from({ length: 6 + 15 * jointsPerLimb }, (_, channel) => (30 * wave(frame, channel)).toFixed(4)).join(" ");
  return `HIERARCHY\nROOT hips\n{\nOFFSET 0 0 0\nCHANNELS 6 Xposition Yposition Zposition ${turns}\n` +
    `${lines(5, limb)}}\nMOTION\nFrames: ${frames}\nFrame Time: 0.008333\n${lines(frames, row)}`;
}

/** CMU's capture 01_01 if ARCSTACK_CORPUS is set, else a generated one of its size. */
export function captureText(): string {
  return corpus ? Deno.readTextFileSync(`${corpus}/meshes/bvh/01_01.bvh`) : generatedBvh(2752);
}

/** A MeshUp chain of 12 ball joints below a free root, and a headerless motion for it: 40 columns. */
export function meshupMotion(rows: number): { model: string; motion: string } {
  const model =
    `local frames = { { name = "f0", parent = "ROOT", joint = { {0,0,0,1,0,0}, {0,0,0,0,1,0}, {0,0,0,0,0,1} } } }
for i = 1, 12 do
  frames[i + 1] = { name = "f" .. i, parent = "f" .. (i - 1), joint_frame = { r = { 0, 0, 0.1 } },
    joint = { {0,0,1,0,0,0}, {0,1,0,0,0,0}, {1,0,0,0,0,0} } }
end
return { frames = frames }`;
  const row = (frame: number): string =>
    Array.from({ length: 40 }, (_, column) => (column === 0 ? frame / 100 : wave(frame, column)).toFixed(6)).join(",");
  return { model, motion: lines(rows, row) };
}
