import { quote } from "../../base/errors.ts";
import type { XmlElement } from "../../codecs/xml/parse.ts";
import { type Clip, createClip } from "../../model/clip.ts";
import { checkKeys } from "../shared/checks.ts";
import { type Curve, curveOf, keysOfCurves } from "../shared/curves.ts";
import type { ControlledMesh } from "./controllers.ts";
import { childrenOf, type Collada, descendants, inputOf } from "./document.ts";
import { type Curves, motionsOf } from "./transforms.ts";

const MEMBERS = new Map([["X", 0], ["Y", 1], ["Z", 2], ["ANGLE", 3]]);

export interface ColladaTargets {
  /** The element of each node, in order. */
  nodes: XmlElement[];
  morphs: { visual: number; morph: NonNullable<ControlledMesh["morph"]> }[];
}

/** A curve for each number of a sampler's output, with `start` as time 0. */
function readSampler(collada: Collada, sampler: XmlElement, start: number): Curve[] {
  const numbers = (semantic: string): Float64Array => collada.source(collada.input(sampler, semantic)).values;
  const times = numbers("INPUT");
  const values = numbers("OUTPUT");
  const width = Math.floor(values.length / times.length);
  if (times.length === 0) return [];
  checkKeys(
    { times, values, interpolation: "linear" },
    Math.max(1, width),
    `the sampler on line ${sampler.line}`,
    collada.file,
  );
  const modes = inputOf(sampler, "INTERPOLATION") ? collada.words(collada.input(sampler, "INTERPOLATION")) : [];
  const [ins, outs] = ["IN_TANGENT", "OUT_TANGENT"].map((name) =>
    inputOf(sampler, name) ? numbers(name) : new Float64Array()
  );
  const isCurved = ins.length === outs.length && [1, 2].includes(ins.length / values.length) &&
    [...ins, ...outs].every(Number.isFinite);
  const unknown = modes.find((mode) => !["LINEAR", "STEP", "BEZIER"].includes(mode));
  if (unknown) collada.warn(`${collada.file}:${sampler.line}: ${quote(unknown)} keys play as linear. Bake them.`);
  if (modes.includes("BEZIER") && !isCurved) {
    collada.warn(`${collada.file}: "BEZIER" keys that have no tangents play as linear. Bake them.`);
  }
  const shifted = times.map((time) => time - start);
  return Array.from({ length: width }, (_, part) => {
    const own = times.map((_, key) => values[key * width + part]);
    return curveOf(shifted, own, (key) => {
      if (modes[key] === "STEP") return "held";
      if (modes[key] !== "BEZIER" || !isCurved) return "straight";
      const from = shifted[key];
      const to = shifted[key + 1];
      const a = key * width + part;
      const b = a + width;
      // A handle is a time and a value or, in older files, a value a third of the way along.
      return ins.length > values.length
        ? { leaving: [outs[a * 2] - start, outs[a * 2 + 1]], arriving: [ins[b * 2] - start, ins[b * 2 + 1]] }
        : { leaving: [(2 * from + to) / 3, outs[a]], arriving: [(from + 2 * to) / 3, ins[b]] };
    });
  });
}

/** The element that a channel such as `arm/rotateX.ANGLE` or `weights(2)` aims at, and the first number in it. */
function targetOf(collada: Collada, target: string): { element: XmlElement; first: number } | undefined {
  const [, path, member, index, row] = /^(.*?)(?:\.(X|Y|Z|ANGLE)|\((\d{1,4})\)(?:\((\d)\))?)?$/s.exec(target)!;
  const slash = path.lastIndexOf("/");
  const first = MEMBERS.get(member) ?? Number(index ?? 0) + 4 * Number(row ?? 0);
  const element = collada.find(path, "source") ??
    collada.find(path.slice(0, slash), "node")?.children.find(({ attributes }) =>
      attributes.sid === path.slice(slash + 1)
    );
  return element && { element, first };
}

function readClip(collada: Collada, name: string, animations: XmlElement[], placed: ColladaTargets, start = 0): Clip {
  const curves: Curves = new Map();
  const skipped: string[] = [];
  const channels = animations.flatMap((top) => [...descendants(top)]).filter(({ name }) => name === "channel");
  for (const channel of new Set(channels)) {
    const { target = "" } = channel.attributes;
    const found = targetOf(collada, target);
    if (!found) {
      skipped.push(target);
      continue;
    }
    if (!curves.has(found.element)) curves.set(found.element, []);
    readSampler(collada, collada.follow(channel, "sampler"), start).forEach((curve, i) =>
      curves.get(found.element)![found.first + i] = curve
    );
  }
  if (skipped.length > 0) {
    collada.warn(`${collada.file}: ${skipped.length} channels move no frame or morph, such as ${quote(skipped[0])}.`);
  }
  return createClip(name, {
    motions: placed.nodes.flatMap((element, node) => motionsOf(collada, element, node, curves)),
    weights: placed.morphs.filter(({ morph }) => curves.has(morph.source))
      .map(({ visual, morph }) => ({
        visual,
        keys: keysOfCurves(curves.get(morph.source)!, morph.weights, collada.file),
      })),
  });
}

/** The file's clips or, if it has none, one of all its animations. */
export function readClips(collada: Collada, placed: ColladaTargets, name: string): Clip[] {
  const listed = childrenOf(collada.root, "library_animation_clips").flatMap((library) =>
    childrenOf(library, "animation_clip")
  );
  const clips = listed.length === 0
    ? [readClip(collada, name, childrenOf(collada.root, "library_animations"), placed)]
    : listed.map((element) => {
      const { attributes } = element;
      const [start, end] = [attributes.start, attributes.end].map((text) => parseFloat(text?.replace(",", ".") ?? ""));
      const animations = childrenOf(element, "instance_animation").map((instance) =>
        collada.follow(instance, "animation")
      );
      const from = Number.isFinite(start) ? start : 0;
      const clip = readClip(collada, attributes.name ?? attributes.id ?? name, animations, placed, from);
      return end > from && end < Infinity ? { ...clip, duration: end - from } : clip;
    });
  return clips.filter(({ motions, weights }) => motions.length + weights.length > 0);
}
