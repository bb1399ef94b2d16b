// The installed `assimp` program's reading of a file, posed with three's maths.
import assert from "node:assert/strict";
import { GLTFLoader } from "npm:three@0.187.0/addons/loaders/GLTFLoader.js";
import { Matrix4, Quaternion, Vector3 } from "../../../lib/deps/three.ts";
import { tempFolder } from "../folder.ts";
import { run } from "../run.ts";
import { evaluatorOf } from "./three.ts";

const matrixOf = (rows) => new Matrix4().set(...rows);
const vectorOf = (value) => new Vector3(...value);
const quaternionOf = ([w, x, y, z]) => new Quaternion(x, y, z, w).normalize();

function sample(keys, tick, make, blend) {
  const after = keys.findIndex(([time]) => time > tick);
  if (after <= 0) return make(keys.at(after)[1]);
  const [[from, first], [to, last]] = keys.slice(after - 1);
  return make(first)[blend](make(last), (tick - from) / (to - from));
}

function verticesOf({ vertices, faces, bones = [] }, world, worldByName) {
  const at = (i) => vectorOf(vertices.slice(i * 3, i * 3 + 3));
  const blends = new Map();
  for (const { name, offsetmatrix, weights } of bones) {
    const matrix = worldByName.get(name).clone().multiply(matrixOf(offsetmatrix));
    for (const [i, weight] of weights.filter(([, weight]) => weight > 0)) {
      const [sum, total] = blends.get(i) ?? [new Vector3(), 0];
      blends.set(i, [sum.addScaledVector(at(i).applyMatrix4(matrix), weight), total + weight]);
    }
  }
  return [...new Set(faces.filter(({ length }) => length > 2).flat())].map((i) =>
    (blends.has(i) ? blends.get(i)[0].divideScalar(blends.get(i)[1]) : at(i).applyMatrix4(world)).toArray()
  );
}

async function exported(path, format) {
  using folder = tempFolder();
  assert.equal((await run("assimp", ["export", path, folder.path("result"), `-f${format}`])).code, 0);
  return Deno.readFileSync(folder.path("result"));
}

/** For Collada, through GLB and three's mixer. That has more digits than the dump, but only four weights a vertex. */
export async function evaluateWithAssimpGlb(path) {
  const { scene, animations } = await new GLTFLoader().parseAsync((await exported(path, "glb2")).buffer, "");
  scene.children[0].rotation.set(0, 0, 0);
  scene.children[0].scale.set(1, 1, 1);
  return evaluatorOf(Object.assign(scene, { animations }));
}

/** Gives the world matrices and vertices at a time of a clip. */
export async function evaluateWithAssimp(path) {
  const { rootnode, meshes, animations = [] } = JSON.parse(new TextDecoder().decode(await exported(path, "assjson")));
  // There Assimp converts the unit and the up axis.
  if (/\.(dae|zae|fbx)$/i.test(path)) rootnode.transformation = new Matrix4().elements;
  const evaluate = (clip, time) => {
    const { channels = [], tickspersecond } = animations[clip] ?? {};
    const tick = time * (tickspersecond || 30);
    const placed = [];
    const withoutGeometric = new Map();
    const place = (node, stack) => {
      // FBX's geometric transform moves only the mesh. Assimp makes it into helper nodes above the mesh's own node.
      const owner = /^(.*)_\$AssimpFbx\$_Geometric(Translation|Rotation|Scaling)$/.exec(node.name)?.[1];
      if (owner !== undefined && !withoutGeometric.has(owner)) withoutGeometric.set(owner, stack);
      const channel = channels.find(({ name }) => name === node.name);
      const arc = channel
        ? new Matrix4().compose(
          sample(channel.positionkeys, tick, vectorOf, "lerp"),
          sample(channel.rotationkeys, tick, quaternionOf, "slerp"),
          sample(channel.scalingkeys ?? [[0, [1, 1, 1]]], tick, vectorOf, "lerp"),
        )
        : matrixOf(node.transformation);
      placed.push([node, arc.premultiply(stack)]);
      for (const child of node.children ?? []) place(child, arc);
    };
    place(rootnode, new Matrix4());
    const worldByName = new Map(placed.map(([{ name }, world]) => [name, world]));
    return {
      frames: placed.map(([{ name }, matrix]) => ({ name, matrix: withoutGeometric.get(name) ?? matrix })),
      vertices: placed.flatMap(([node, world]) =>
        (node.meshes ?? []).flatMap((i) => verticesOf(meshes[i], world, worldByName))
      ),
    };
  };
  return Object.assign(evaluate, { isAnimated: animations.length > 0 });
}
