import { cached } from "../../base/cached.ts";
import { quote, type Warn } from "../../base/errors.ts";
import * as three from "../../deps/three.ts";
import { toSrgb } from "../../math/srgb.ts";
import { type Clip, createClip, type Motion } from "../../model/clip.ts";
import { constantKeys, type Keys, sample } from "../../model/keys.ts";
import { evenTimes } from "../../model/timeline.ts";
import { checkKeys, unitRotations } from "../shared/checks.ts";

/** Keys a second for a curve that our keys cannot express. */
const RESAMPLING = 120;

interface Converted {
  root: three.Object3D;
  nodes: Map<three.Object3D, number>;
  visuals: Map<three.Object3D, number[]>;
  warn: Warn;
}

/** Keys for a property, or for one of its numbers. */
interface Channel {
  keys: Keys;
  index?: number;
}

/** The object and property that a track drives, as three's mixer finds them. */
export function trackTarget(root: three.Object3D, { name }: three.KeyframeTrack) {
  try {
    const { nodeName, objectName, objectIndex, propertyName, propertyIndex } = three.PropertyBinding.parseTrackName(
      name,
    );
    let object = three.PropertyBinding.findNode(root, nodeName) as three.Object3D | undefined;
    if (objectName === "bones") object = (object as three.SkinnedMesh).skeleton.getBoneByName(objectIndex);
    const property = objectName && objectName !== "bones" ? `${objectName}.${propertyName}` : propertyName;
    return object ? { object, property, index: propertyIndex as string | undefined } : undefined;
  } catch {
    return undefined;
  }
}

function resampled(times: Float64Array, valueAt: (time: number) => ArrayLike<number>): Keys {
  const dense = Float64Array.from(new Set([...times, ...evenTimes(Math.max(0, times.at(-1)!), RESAMPLING)])).sort();
  const width = valueAt(0).length;
  const values = new Float64Array(dense.length * width);
  dense.forEach((time, key) => values.set(valueAt(time), key * width));
  return { times: dense, values, interpolation: "linear" };
}

const widened = cached((times: Float32Array) => Float64Array.from(times));

function keysOf(track: three.KeyframeTrack): Keys {
  const times = widened(track.times);
  const values = Float64Array.from(track.values);
  const mode = track.getInterpolation();
  const { createInterpolant } = track as unknown as { createInterpolant: () => three.Interpolant };
  if ("isInterpolantFactoryMethodGLTFCubicSpline" in createInterpolant) {
    return { times, values, interpolation: "cubic" };
  }
  if (mode === three.InterpolateLinear) return { times, values, interpolation: "linear" };
  if (mode === three.InterpolateDiscrete) return { times, values, interpolation: "step" };
  const curve = createInterpolant.call(track);
  // As the mixer does for a clip that plays once.
  if (mode === three.InterpolateSmooth) {
    Object.assign(curve, { settings: { endingStart: three.ZeroSlopeEnding, endingEnd: three.ZeroSlopeEnding } });
  }
  return resampled(times, (time) => curve.evaluate(time));
}

/** Keys for a whole property from tracks that may each drive one of its numbers. */
function merged(channels: Channel[], rest: number[]): Keys {
  if (channels.length === 0) return constantKeys(rest);
  if (channels.at(-1)!.index === undefined) return channels.at(-1)!.keys;
  const times = Float64Array.from(new Set(channels.flatMap(({ keys }) => [...keys.times]))).sort();
  const valueAt = (time: number): Float64Array => {
    const value = Float64Array.from(rest);
    for (const { keys, index } of channels) value.set(sample(keys, time), index);
    return value;
  };
  const [interpolation, ...others] = new Set(channels.map(({ keys }) => keys.interpolation));
  if (others.length > 0 || interpolation === "cubic") return resampled(times, valueAt);
  return { times, values: Float64Array.from([...times].flatMap((time) => [...valueAt(time)])), interpolation };
}

function rotationOf(object: three.Object3D, channels: (property: string) => Channel[]): Keys {
  if (channels("rotation").length === 0) {
    return unitRotations(merged(channels("quaternion"), object.quaternion.toArray()));
  }
  const { x, y, z, order } = object.rotation;
  const angles = merged(channels("rotation"), [x, y, z]);
  return resampled(angles.times, (time) => {
    const [x, y, z] = sample(angles, time);
    return new three.Quaternion().setFromEuler(new three.Euler(x, y, z, order)).toArray();
  });
}

function motionsOf(object: three.Object3D, node: number, channels: (property: string) => Channel[]): Motion[] {
  if (["position", "quaternion", "rotation", "scale"].every((property) => channels(property).length === 0)) return [];
  const motion: Motion = {
    node,
    operator: "rarc",
    translation: merged(channels("position"), object.position.toArray()),
    rotation: rotationOf(object, channels),
    scale: merged(channels("scale"), object.scale.toArray()),
  };
  if (!object.pivot) return [motion];
  return [
    motion,
    { node, operator: "lmul", translation: constantKeys(object.pivot.toArray()) },
    { node, operator: "rmul", translation: constantKeys(object.pivot.clone().negate().toArray()) },
  ];
}

function colorsOf(object: three.Mesh, channels: (property: string) => Channel[]): Keys | undefined {
  const { color, opacity } = [object.material].flat()[0] as three.MeshBasicMaterial;
  const parts = [
    ...channels("material.color").map(({ keys, index = 0 }) => ({ keys, index })),
    ...channels("material.opacity").map(({ keys }) => ({ keys, index: 3 })),
  ];
  if (parts.length === 0) return undefined;
  const keys = merged(parts, [...color?.toArray() ?? [1, 1, 1], opacity]);
  return { ...keys, values: keys.values.map(toSrgb) };
}

/** The names of a property's numbers, in order; undefined for a property that we do not animate. */
function componentsOf(object: three.Object3D, property: string): string[] | undefined {
  const { morphTargetDictionary = {}, morphTargetInfluences } = object as three.Mesh;
  if (property === "morphTargetInfluences" && morphTargetInfluences) {
    const names = morphTargetInfluences.map((_, i) => String(i));
    for (const [name, index] of Object.entries(morphTargetDictionary)) names[index] = name;
    return names;
  }
  const vectors = ["position", "rotation", "scale"].map((name) => [name, "xyz"]);
  const all = [...vectors, ["quaternion", "xyzw"], ["material.color", "rgb"], ["material.opacity", "a"]];
  return all.find(([name]) => name === property)?.[1].split("");
}

/** A track picks one of a property's numbers by its name or by its place. */
function componentNumber(index: string, components: string[] = []): number {
  return components.includes(index) ? components.indexOf(index) : Number(index);
}

export function clipFromThree(source: three.AnimationClip, { root, nodes, visuals, warn }: Converted): Clip {
  const driven = new Map<three.Object3D, (Channel & { property: string })[]>();
  const skipped: string[] = [];
  for (const track of source.tracks.filter(({ times }) => times.length > 0)) {
    const target = trackTarget(root, track);
    const components = target && componentsOf(target.object, target.property);
    const index = target?.index === undefined ? undefined : componentNumber(target.index, components);
    if (!components || !nodes.has(target.object) || !(index === undefined || index in components)) {
      skipped.push(track.name);
      continue;
    }
    const keys = keysOf(track);
    checkKeys(keys, index === undefined ? components.length : 1, `the track ${quote(track.name)}`);
    if (!driven.has(target.object)) driven.set(target.object, []);
    driven.get(target.object)!.push({ keys, index, property: target.property });
  }
  if (skipped.length > 0) {
    const message = `${skipped.length} tracks of the clip ${quote(source.name)} drive nothing that a scene has`;
    warn(`${message}, such as ${quote(skipped[0])}.`);
  }

  const parts: Pick<Clip, "motions" | "weights" | "colors"> = { motions: [], weights: [], colors: [] };
  for (const [object, all] of driven) {
    const channels = (property: string): Channel[] => all.filter((channel) => channel.property === property);
    parts.motions.push(...motionsOf(object, nodes.get(object)!, channels));
    for (const visual of visuals.get(object) ?? []) {
      const mesh = object as three.Mesh;
      const colors = colorsOf(mesh, channels);
      const weights = channels("morphTargetInfluences");
      if (colors) parts.colors.push({ visual, keys: colors });
      if (weights.length > 0) parts.weights.push({ visual, keys: merged(weights, mesh.morphTargetInfluences!) });
    }
  }
  return createClip(source.name, {
    ...parts,
    duration: Number.isFinite(source.duration) ? Math.max(0, source.duration) : 0,
  });
}
