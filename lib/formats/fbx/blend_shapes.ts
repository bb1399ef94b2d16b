// Blend shapes as morph targets. A channel has one weight, and one or more shapes that it passes through.
import { quote } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import type { Mesh, MorphStop, MorphTarget } from "../../model/geometry.ts";
import { checkFinite } from "../shared/checks.ts";
import type { FbxDocument, FbxObject } from "./objects.ts";
import { numbersIn } from "./records.ts";
import { forEachListed } from "./vertex_lists.ts";

/** A channel's weight where no take sets it. Blender writes it as a record, and not as a property. */
export function restPercentOf(channel: FbxObject): number {
  const [recorded = 0] = numbersIn(channel.record, "DeformPercent");
  return channel.number("DeformPercent", recorded);
}

/** One shape of a channel. */
interface ChannelShape {
  /** The channel's weight in per cent at which the mesh has just this shape. */
  percent: number;
  positions: Float32Array;
}

/** By rising weight. FullWeights has the weight of each shape or, in Blender's files, that of each listed vertex. */
function shapesOf(channel: FbxObject, count: number, document: FbxDocument): ChannelShape[] {
  const percents = checkFinite(numbersIn(channel.record, "FullWeights"), quote(channel.name), channel.file);
  const areForVertices = /^Blender/i.test(document.creator);
  const shapes = channel.linked("Shape").map((object, shape) => {
    const values = numbersIn(object.record, "Vertices");
    const isMasked = areForVertices && percents.length * 3 === values.length;
    const positions = new Float32Array(count * 3);
    forEachListed({ object, values, width: 3 }, count, document, (vertex, index) => {
      const mask = isMasked ? percents[index] / 100 : 1;
      for (let axis = 0; axis < 3; axis++) positions[vertex * 3 + axis] += mask * values[index * 3 + axis];
    });
    return { percent: areForVertices ? 100 : percents[shape] ?? 100, positions };
  });
  return shapes.sort((a, b) => a.percent - b.percent);
}

/** Gives a mesh a morph target for each channel, and after those one for each in-between. Returns the channels. */
export function addBlendShapes(mesh: Mesh, geometry: FbxObject, document: FbxDocument): FbxObject[] {
  const channels = [...new Set(geometry.linked("BlendShape").flatMap((it) => it.linked("BlendShapeChannel")))];
  if (channels.length === 0) return channels;
  const total = channels.reduce((sum, channel) => sum + Math.max(1, channel.linked("Shape").length), 0);
  checkLimit("fileBytes", total * mesh.positions.byteLength, geometry);

  const inBetweens: MorphTarget[] = [];
  const targets = channels.map((channel, target): MorphTarget => {
    const { name } = channel;
    const shapes = shapesOf(channel, mesh.positions.length / 3, document);
    const last = shapes.pop() ?? { percent: 100, positions: new Float32Array(mesh.positions.length) };
    if (shapes.length === 0 && last.percent === 100) return { name, positions: last.positions };

    const stops: MorphStop[] = shapes.map(({ percent, positions }) => {
      inBetweens.push({ name: `${name} at ${Number(percent.toPrecision(6))}%`, positions });
      return { weight: percent / 100, target: channels.length + inBetweens.length - 1 };
    });
    stops.push({ weight: last.percent / 100, target });
    if (stops.every(({ weight }) => weight !== 0)) stops.push({ weight: 0 });
    return { name, positions: last.positions, stops: stops.sort((a, b) => a.weight - b.weight) };
  });
  mesh.morphs = [...targets, ...inBetweens];
  return channels;
}
