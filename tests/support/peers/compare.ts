import assert from "node:assert/strict";
import { Matrix4, PropertyBinding, Vector3 } from "../../../lib/deps/three.ts";
import { sceneBounds } from "../../../lib/mesh/bounds.ts";
import { verticesAt } from "../../../lib/mesh/vertices.ts";
import { withClip } from "../../../lib/model/model.ts";
import { instantAt, meshAt, worldOf } from "../../../lib/pose/instant.ts";
import { MODELS, modelsTest, read } from "../imported.ts";

/** Parts of a clip's length, most of which fall between keys. */
const FRACTIONS = [0, 0.137, 0.31, 0.5, 0.677, 0.903, 1];

/** The world position of every vertex that a triangle uses. */
function surfacePoints(instant) {
  return instant.model.visuals.flatMap((_, visual) => {
    const vertices = verticesAt(instant, visual);
    return Array.from(new Set(meshAt(instant, visual).triangles), (i) => [...vertices.subarray(i * 3, i * 3 + 3)]);
  });
}

/** How far a point of either list can be from the nearest of the other. Loaders order vertices as they like. */
function distanceBetween(ours, theirs) {
  const oneWay = (from, to) => {
    const sorted = to.toSorted((a, b) => a[0] - b[0]);
    let worst = 0;
    let start = 0;
    for (const [x, y, z] of from.toSorted((a, b) => a[0] - b[0])) {
      while (start < sorted.length - 1 && sorted[start][0] < x) start++;
      let nearest = Infinity;
      for (const step of [1, -1]) {
        for (let i = start; sorted[i] && nearest > worst && step * (sorted[i][0] - x) < nearest; i += step) {
          nearest = Math.min(nearest, Math.hypot(sorted[i][0] - x, sorted[i][1] - y, sorted[i][2] - z));
        }
      }
      worst = Math.max(worst, nearest);
    }
    return worst;
  };
  return Math.max(oneWay(ours, theirs), oneWay(theirs, ours));
}

/** How far a frame's origin, and the ends of axes of length `reach`, are from those of another frame. */
function frameError(frame, other, reach) {
  const axis = reach / frame.getMaxScaleOnAxis();
  const marks = [[0, 0, 0], [axis, 0, 0], [0, axis, 0], [0, 0, axis]];
  const place = (mark, matrix) => new Vector3(...mark).applyMatrix4(matrix);
  return Math.max(...marks.map((mark) => place(mark, frame).distanceTo(place(mark, other))));
}

/** three drops some characters of a name, and turns blanks into underscores. */
const plainName = (name) => PropertyBinding.sanitizeNodeName(name);

/** We call a Collada node by its name, and the peers may call it by its id or sid. This leads from those to the name. */
function aliasesIn(path) {
  const aliases = new Map();
  if (!/\.dae$/i.test(path)) return aliases;
  for (const [tag] of Deno.readTextFileSync(path).matchAll(/<node [^>]*>/g)) {
    const name = / name="(.*?)"/.exec(tag)?.[1];
    for (const [, alias] of tag.matchAll(/ s?id="(.*?)"/g)) aliases.set(plainName(alias), name);
  }
  return aliases;
}

/**
 * For each of our frames, the index of the peer's frame with the same name. Frames that share a name are paired in the
 * order of the tree. The poses play no part, so a wrong pose cannot find itself a partner.
 */
function partnersOf(tree, frames, aliases) {
  const names = frames.map(({ name }) => plainName(aliases.get(plainName(name)) ?? name));
  const theirs = Map.groupBy(names.keys(), (index) => names[index]);
  return tree.names.map((name) => theirs.get(plainName(name))?.shift());
}

/**
 * The largest differences from a peer's `evaluate(clip, time)` in all clips, over the model's size. Every frame that the
 * peer has too is compared, whether we move it or not, and the peer must have each one that we move. With `fps`,
 * only whole video frames are compared.
 */
export function errorsAgainst(model, evaluate, aliases = new Map(), fps = undefined) {
  const onFrame = (time) => fps ? Math.round(time * fps) / fps : time;
  const errors = { joints: 0, vertices: 0 };
  for (let clip = 0; clip < Math.max(1, model.clips.length); clip++) {
    const { duration = 0, motions = [] } = model.clips[clip] ?? {};
    const playing = model.clips[clip] ? withClip(model, clip) : model;
    for (const time of new Set(FRACTIONS.map((fraction) => onFrame(fraction * duration)))) {
      const instant = instantAt(playing, time);
      const { frames, vertices } = evaluate(clip, time);
      const { min, max } = sceneBounds(instant);
      const size = Math.hypot(...max.map((value, i) => value - min[i]));
      assert.ok(vertices.length > 0, "the peer has no vertices");
      errors.vertices = Math.max(errors.vertices, distanceBetween(surfacePoints(instant), vertices) / size);

      const partners = partnersOf(model.tree, frames, aliases);
      for (const { node } of motions) assert.ok(partners[node] >= 0, `the peer has no ${model.tree.paths[node]}`);
      for (const [node, partner] of partners.entries()) {
        if (partner === undefined) continue;
        const ours = new Matrix4().fromArray(worldOf(instant, node));
        errors.joints = Math.max(errors.joints, frameError(ours, frames[partner].matrix, size / 10) / size);
      }
    }
  }
  return errors;
}

/**
 * Makes a test of each of these files of assimp-testmodels. Where a peer is not listed it is wrong or fails;
 * docs/formats/imported.md says how.
 */
export function testAgainstPeers(peersOfFiles, { fps } = {}) {
  for (const [name, peers] of Object.entries(peersOfFiles)) {
    modelsTest(`${name} agrees with its peers within 1e-4 of its size`, async () => {
      const model = await read(MODELS + name);
      for (const peer of peers) {
        const evaluate = await peer(MODELS + name);
        assert.equal(model.clips.length > 0, evaluate.isAnimated, `${peer.name}: only one of us finds a motion`);
        const { joints, vertices } = errorsAgainst(model, evaluate, aliasesIn(MODELS + name), fps);
        assert.ok(joints < 1e-4 && vertices < 1e-4, `${peer.name}: joints ${joints}, vertices ${vertices}`);
      }
    });
  }
}
