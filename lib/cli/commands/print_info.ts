import { coordinateList } from "../../api/coordinate_list.ts";
import { describeScene } from "../../api/describe.ts";
import { brief, counted } from "../../base/format_text.ts";
import { printWarning } from "../../io/messages.ts";
import { sceneBounds } from "../../mesh/bounds.ts";
import { playingClips } from "../../model/model.ts";
import { durationOf } from "../../model/timeline.ts";
import { instantAt, meshAt } from "../../pose/instant.ts";
import type { InputFlags } from "../flags.ts";
import { chosenTimes, loadWithFlags } from "../input.ts";
import { print, printJson } from "../print.ts";

export async function printInfo(files: string[], flags: InputFlags): Promise<void> {
  if (flags.time && flags.time.length > 1) {
    printWarning("info shows one time, so it takes the first. pose shows several.");
  }
  const model = await loadWithFlags(files, flags);
  const instant = instantAt(model, chosenTimes(model, flags)?.[0] ?? 0);
  const meshes = model.visuals.map((_, visual) => meshAt(instant, visual));
  const bounds = sceneBounds(instant) ?? null;
  const counts = {
    frames: model.tree.size,
    visuals: meshes.length,
    vertices: meshes.reduce((sum, mesh) => sum + mesh.positions.length / 3, 0),
    triangles: meshes.reduce((sum, mesh) => sum + mesh.triangles.length / 3, 0),
    morphTargets: meshes.reduce((sum, mesh) => sum + (mesh.morphs?.length ?? 0), 0),
    points: model.points.length,
  };
  if (flags.json) {
    const playing = playingClips(model);
    const clips = model.clips.map((clip) => ({
      name: clip.name,
      duration: clip.duration,
      playing: playing.includes(clip),
    }));
    const coordinates = coordinateList(model).map((one) => ({
      ...one,
      range: one.range ?? null,
      follows: one.follows ?? null,
    }));
    const { tree: { paths }, up } = model;
    return printJson({ paths, up, duration: durationOf(model), clips, counts, bounds, coordinates });
  }
  print(describeScene(model));
  const { vertices, triangles, points } = counts;
  print(
    `Counts: ${counted(vertices, "vertex", "vertices")}, ${counted(triangles, "triangle")}, ${
      counted(points, "point")
    }`,
  );
  if (bounds) {
    print(
      `Bounds at ${brief(instant.time)} s: ${bounds.min.map(brief).join(" ")} to ${bounds.max.map(brief).join(" ")}`,
    );
  }
}
