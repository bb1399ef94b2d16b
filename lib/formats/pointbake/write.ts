// Vertex caches: all shown meshes as one, in the world's coordinates, with an OBJ of the first frame beside them.
import { ArcstackError } from "../../base/errors.ts";
import { escapeXml } from "../../codecs/text/escape.ts";
import { linesOf, singlesText } from "../../codecs/text/number_text.ts";
import { wavefrontText } from "../../codecs/wavefront/write.ts";
import { Progress } from "../../io/messages.ts";
import type { Output } from "../../io/output.ts";
import { shownVertices, transformedPoints } from "../../mesh/posed_meshes.ts";
import { type Model, playingClips } from "../../model/model.ts";
import { evenTimes } from "../../model/timeline.ts";
import { instantAt, meshAt } from "../../pose/instant.ts";
import { companionPath, stemOf } from "../shared/file_names.ts";
import { BEYOND_MTL, featuresIn, warnOfLosses } from "../shared/losses.ts";
import { keptVisuals, MaterialLibrary } from "../shared/obj_files.ts";
import { refuseUnevenTimes, vertexSamples } from "../shared/takes.ts";
import { turnOf, type WriteContext, type Writer } from "../shared/writing.ts";

/** What readers assume of a file that states no rate. */
const USUAL_FPS = 24;

interface Bake {
  name: string;
  vertices: number;
  times: Float64Array;
  fps: number;
  /** Each result is only valid until the next. */
  frames: Iterable<Float32Array>;
}

type Encoder = (bake: Bake) => Iterable<string | Uint8Array>;

function packed(type: "Uint32" | "Float32", values: ArrayLike<number>, littleEndian = true): Uint8Array {
  const view = new DataView(new ArrayBuffer(values.length * 4));
  const set = view[`set${type}`].bind(view);
  for (let i = 0; i < values.length; i++) set(i * 4, values[i], littleEndian);
  return new Uint8Array(view.buffer);
}

/** What a format stores of when its frames are. */
type Clock = "times" | "rate" | "nothing";

/** A motion that was not baked before is sampled at the usual rate, if the file cannot say that it has another. */
function timingOf(model: Model, context: WriteContext, clock: Clock): { times: Float64Array; fps: number } {
  const wasBaked = playingClips(model).some(({ caches }) => caches.length > 0);
  if (clock !== "nothing" || context.resample || wasBaked) return vertexSamples(model, context);
  return {
    times: evenTimes(Math.ceil(context.times.at(-1)! * USUAL_FPS - 1e-4) / USUAL_FPS, USUAL_FPS),
    fps: USUAL_FPS,
  };
}

function bakeWriter(format: string, clock: Clock, encode: Encoder): Writer {
  return function* (model, context: WriteContext): Iterable<Output> {
    if (clock !== "times") refuseUnevenTimes(context, format);
    const { path } = context;
    const { times, fps } = timingOf(model, context, clock);
    const visuals = keptVisuals(model);
    if (visuals.length === 0) {
      throw new ArcstackError("the scene shows no meshes, so there are no vertices to bake.", { file: path });
    }
    const first = instantAt(model, times[0]);
    const meshes = visuals.map((visual) => meshAt(first, visual));
    const vertices = meshes.reduce((sum, mesh) => sum + mesh.positions.length / 3, 0);
    const turn = turnOf(model, context, false);
    const name = visuals.length === 1 ? model.tree.names[model.visuals[visuals[0]].node] : stemOf(path);
    const losses = featuresIn(model, [
      "the other clips",
      "the hierarchy",
      ...BEYOND_MTL,
      "changing colours",
      "points",
      "force arrows",
      "the camera",
      !context.yUp && "which way is up",
    ]);
    if (clock !== "times" && !context.listed && times[0] > 0) {
      losses.push(`the time of the first frame, ${Number(times[0].toPrecision(6))} s (.mdd and .glb keep it)`);
    }
    if (clock === "nothing" && times.length > 1 && Math.abs(fps - USUAL_FPS) > 1e-3) {
      losses.push(`the frame rate (read it with --input-fps ${Number(fps.toPrecision(7))})`);
    }
    function* frames(): Iterable<Float32Array> {
      const instant = instantAt(model, 0);
      const frame = new Float32Array(vertices * 3);
      const remade = new Set<number>();
      using progress = new Progress("writing", times.length);
      for (const time of times) {
        instantAt(model, time, instant);
        visuals.reduce((at, visual, i) => {
          if (meshAt(instant, visual) !== meshes[i]) remade.add(visual);
          frame.set(transformedPoints(shownVertices(instant, visual, meshes[i]), turn), at);
          return at + meshes[i].positions.length;
        }, 0);
        yield frame;
        progress.advance();
      }
      if (remade.size > 0) losses.push("solids that are cut anew as they move (they keep their first shape)");
    }
    const fileTimes = context.listed ? times.map((time) => time - times[0]) : times;
    yield { path, content: encode({ name, vertices, times: fileTimes, fps, frames: frames() }) };
    const library = new MaterialLibrary(model, path);
    const parts = visuals.map((visual, i) => ({
      ...library.part(first, visual, turn),
      name: i === 0 ? name : undefined,
    }));
    yield {
      path: companionPath(model, path, `${stemOf(path)}.obj`, "mtllib "),
      content: wavefrontText(parts, { materialLibrary: library.name }),
    };
    yield* library.outputs();
    warnOfLosses(context, format, losses);
  };
}

/** As the Maya exporter writes it: EndFrame is one past the last frame. */
export const writeBakeXml: Writer = bakeWriter(
  "NCCAPointBake",
  "nothing",
  function* ({ name, vertices, times, frames }) {
    const header = {
      MeshName: escapeXml(name),
      NumVerts: vertices,
      StartFrame: 0,
      EndFrame: times.length,
      NumFrames: times.length,
      TranslateMode: "absolute",
    };
    yield '<?xml version="1.0" encoding="UTF-8" ?>\n<NCCAPointBake>\n';
    for (const [tag, value] of Object.entries(header)) yield `\t<${tag}> ${value} </${tag}>\n`;
    let number = 0;
    for (const frame of frames) {
      yield `\t<Frame number="${number++}">\n`;
      yield* linesOf(
        vertices,
        (i) => `\t\t<Vertex number="${i}" attrib="translate"> ${singlesText(frame, i * 3, 3)} </Vertex>`,
      );
      yield "\t</Frame>\n";
    }
    yield "</NCCAPointBake>\n";
  },
);

export const writeBakeBinary: Writer = bakeWriter("NCCAPointBake", "nothing", function* ({ vertices, times, frames }) {
  yield* ["ngl::binpb", packed("Uint32", [times.length, 0, vertices, 0]), Uint8Array.of(1)];
  for (const frame of frames) yield packed("Float32", frame);
});

/** PC2 counts in frames, so the step between samples carries the rate. */
export const writePc2: Writer = bakeWriter("PC2", "rate", function* ({ vertices, times, fps, frames }) {
  yield* [
    "POINTCACHE2\0",
    packed("Uint32", [1, vertices]),
    packed("Float32", [0, USUAL_FPS / fps]),
    packed("Uint32", [times.length]),
  ];
  for (const frame of frames) yield packed("Float32", frame);
});

export const writeMdd: Writer = bakeWriter("MDD", "times", function* ({ vertices, times, frames }) {
  yield* [
    packed("Uint32", [times.length, vertices], false),
    packed("Float32", times, false),
  ];
  for (const frame of frames) yield packed("Float32", frame, false);
});
