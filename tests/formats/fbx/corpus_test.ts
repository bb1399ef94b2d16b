// Real exports, against the vertices that ufbx computes for them.
import assert from "node:assert/strict";
import { Euler, Matrix4 } from "../../../lib/deps/three.ts";
import { documentOf } from "../../../lib/formats/fbx/objects.ts";
import { numbersIn, parseRecords } from "../../../lib/formats/fbx/records.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { corpus, corpusTest } from "../../support/corpus.ts";
import { pointsAt, read, worldAt } from "../../support/imported.ts";
import { TICKS } from "../../support/samples.ts";

const references = () => JSON.parse(Deno.readTextFileSync(corpus("characters/fbx/expected.json")));
const versionOf = (file) => Number(/_(\d{4})_/.exec(file)[1]);

/** The largest distance of a vertex from its place in a pose, divided by the diagonal of that pose. */
function errorIn(model, { time, bounds, meshes }) {
  const size = Math.hypot(...[0, 1, 2].map((axis) => bounds[axis + 3] - bounds[axis]));
  const names = model.visuals.map(({ node }) => model.tree.names[node]);
  assert.deepEqual(names.toSorted(), meshes.map(({ node }) => node).sort());
  let most = 0;
  for (const { node, vertices } of meshes) {
    const actual = pointsAt(model, time, names.indexOf(node));
    assert.equal(actual.length, vertices.length);
    for (let at = 0; at < vertices.length; at += 3) {
      most = Math.max(most, Math.hypot(...[0, 1, 2].map((axis) => actual[at + axis] - vertices[at + axis])));
    }
  }
  return most / size;
}

corpusTest("FBX: every real export from version 6100 on is within 0.001 of its size, vertex by vertex", async () => {
  const errors = [];
  for (const { file, poses } of references().filter(({ file }) => versionOf(file) >= 6100)) {
    const model = await read(corpus(`characters/fbx/${file}`));
    errors.push([file, Math.max(...poses.map((pose) => errorIn(model, pose)))]);
  }
  assert.ok(errors.length >= 26);
  assert.deepEqual(errors.filter(([, error]) => !(error < 1e-3)), []);
});

corpusTest("FBX: older versions are refused by name", async () => {
  const files = references().map(({ file }) => file).filter((file) => versionOf(file) < 6000);
  assert.ok(files.length > 0);
  for (const file of files) {
    await assertRefused(() => read(corpus(`characters/fbx/${file}`)), new RegExp(`FBX ${versionOf(file) / 1000},`));
  }
});

/** A curve whose keys all have plain automatic tangents, which are the mean of the chords on either side. */
function automaticValue({ record }, ticks) {
  assert.ok(numbersIn(record, "KeyAttrFlags").every((flags) => flags === 0x108));
  const times = numbersIn(record, "KeyTime");
  const values = numbersIn(record, "KeyValueFloat");
  const key = times.findLastIndex((time) => time <= ticks);
  if (key < 0 || key === times.length - 1) return values[Math.max(0, key)];
  const chord = (from) => (values[from + 1] - values[from]) / (times[from + 1] - times[from]);
  const slope = (at) => (chord(Math.max(0, at - 1)) + chord(Math.min(times.length - 2, at))) / 2;
  const span = times[key + 1] - times[key];
  const u = (ticks - times[key]) / span;
  return values[key] + (values[key + 1] - values[key]) * u * u * (3 - 2 * u) +
    span * u * (1 - u) * (slope(key) * (1 - u) - slope(key + 1) * u);
}

corpusTest("FBX: a foot in a run cycle is where its cubic keys put it, also between them", async () => {
  const path = corpus("characters/retarget/run.fbx");
  const model = await read(path);
  const { objects } = documentOf(parseRecords(Deno.readFileSync(path), path), { name: path }, () => {});
  const start = objects.find(({ kind }) => kind === "AnimationStack").number("LocalStart");
  const turn = (degrees) =>
    new Matrix4().makeRotationFromEuler(new Euler(...degrees.map((angle) => angle * Math.PI / 180), "ZYX"));
  const worldOf = (node, ticks) => {
    if (!node) return new Matrix4();
    const [position, angles] = ["Lcl Translation", "Lcl Rotation"].map((property) => {
      const [curves] = node.linked("AnimationCurveNode", property);
      return node.vector(property).map((rest, axis) => {
        const [curve] = curves?.linked("AnimationCurve", `d|${"XYZ"[axis]}`) ?? [];
        return curve ? automaticValue(curve, ticks) : rest;
      });
    });
    const parent = objects.find((other) => other.kind === "Model" && other.linked("Model").includes(node));
    return worldOf(parent, ticks).multiply(turn(node.vector("PreRotation")).setPosition(...position)).multiply(
      turn(angles),
    );
  };
  const foot = objects.find(({ kind, name }) => kind === "Model" && name === "RightFoot");
  for (let time = 0; time < model.clips[0].duration; time += 1 / 80) {
    const expected = worldOf(foot, start + time * TICKS).elements.slice(12, 15);
    assertClose(worldAt(model, "RightFoot", time).subarray(12, 15), expected, 0.05, `at ${time} s`);
  }
});
