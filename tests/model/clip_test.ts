import assert from "node:assert/strict";
import { copyClip, createClip, keyTimes, layerClips, mapTracks, TRACK_KINDS } from "../../lib/model/clip.ts";

const until = (end) => Float64Array.of(0, end);
const keysUntil = (end) => ({ times: until(end), values: new Float64Array(2), interpolation: "linear" });

/** One track of each kind, each with an end of its own. */
function fullClip() {
  return createClip("all", {
    motions: [{ node: 0, operator: "rmul", translation: keysUntil(1), scale: keysUntil(2) }],
    coordinates: [{ keys: keysUntil(2.5), columns: [], blend: "plain" }],
    scripts: [{ times: until(3), operations: [[], []] }],
    weights: [{ visual: 0, keys: keysUntil(4) }],
    colors: [{ visual: 0, keys: keysUntil(5) }],
    caches: [{ visual: 0, cache: { times: until(6) } }],
    points: [{ point: 0, keys: keysUntil(7) }],
    arrows: [{ node: 0, keys: keysUntil(8) }],
    cameras: [{ node: 0, times: until(9) }],
  });
}

Deno.test("a clip's times and duration come from every kind of track", () => {
  const clip = fullClip();
  assert.deepEqual([...keyTimes(clip)].map((times) => times[1]).sort(), [1, 2, 2.5, 3, 4, 5, 6, 7, 8, 9]);
  assert.equal(clip.duration, 9);
});

Deno.test("mapTracks gives each track to the function of its kind, and leaves the clip as it was", () => {
  const clip = fullClip();
  const mappers = Object.fromEntries(TRACK_KINDS.map((kind) => [kind, (track) => ({ ...track, seenAs: kind })]));
  const mapped = mapTracks(clip, mappers);
  const kinds = Object.keys(clip).filter((key) => Array.isArray(clip[key]));
  assert.equal(kinds.length, 9);
  for (const kind of kinds) assert.deepEqual(mapped[kind], [{ ...clip[kind][0], seenAs: kind }]);
  assert.deepEqual([mapped.name, mapped.duration], ["all", 9]);
  assert.deepEqual(clip, fullClip());
});

Deno.test("a copy has lists of its own, and layers put the upper clip's tracks last", () => {
  const below = fullClip();
  const above = createClip("above", { ...copyClip(below), duration: 20 });
  above.cameras.pop();
  const layered = layerClips(below, above);
  assert.deepEqual([layered.name, layered.duration], ["all", 20]);
  assert.deepEqual(TRACK_KINDS.map((kind) => layered[kind].length), [2, 2, 2, 2, 2, 2, 2, 2, 1]);
});
