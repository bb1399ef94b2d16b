import { cached } from "../../base/cached.ts";
import { quote } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import type { XmlElement } from "../../codecs/xml/parse.ts";
import { IDENTITY, multiply, transposed } from "../../math/matrix.ts";
import { checkFinite } from "../shared/checks.ts";
import { influencesOf } from "../shared/polygons.ts";
import { childOf, type Collada, inputOf } from "./document.ts";
import { type ColladaGeometry, meshContextOf, positionsOf, readColladaGeometry } from "./geometry.ts";

/** In place of a joint: the mesh as it was bound, which moves only with its own node. */
const BIND_SHAPE = -1;

/** A geometry with the controllers above it applied. */
export interface ControlledMesh extends ColladaGeometry {
  /** The joints by name, since each instance finds its own. One more matrix than names is for the instance's node. */
  skin?: { names: string[]; inverseBinds: Float64Array };
  /** The morph weights, and the source that animations aim at. */
  morph?: { weights: number[]; source: XmlElement };
}

function required(collada: Collada, element: XmlElement, name: string): XmlElement {
  const found = childOf(element, name);
  if (found) return found;
  throw collada.error(`expected <${name}> in this <${element.name}>.`, element);
}

function morphed(collada: Collada, base: ControlledMesh, morph: XmlElement): ControlledMesh {
  const targets = required(collada, morph, "targets");
  const source = collada.input(targets, "MORPH_WEIGHT");
  const { positions } = base.mesh;
  const ids = collada.words(collada.input(targets, "MORPH_TARGET"));
  checkLimit("fileBytes", ids.length * positions.byteLength, collada);
  const morphs = ids.map((id) => {
    const geometry = collada.find(id, "geometry");
    const pose = geometry && positionsOf(collada, geometry);
    if (pose?.length !== positions.length) {
      throw collada.error(
        `the morph target ${quote(id)} is missing, or has not the ${positions.length / 3} vertices of its base.`,
        morph,
      );
    }
    const offsets = morph.attributes.method === "RELATIVE" ? pose : pose.map((value, i) => value - positions[i]);
    return { name: geometry!.attributes.name ?? id, positions: checkFinite(offsets, quote(id), collada.file) };
  });
  const given = checkFinite(collada.source(source).values, "the morph weights", collada.file);
  return { ...base, mesh: { ...base.mesh, morphs }, morph: { weights: morphs.map((_, i) => given[i] ?? 0), source } };
}

/** Each vertex's joints and weights, as the file has them. */
function weightLists(collada: Collada, skin: XmlElement, vertices: number): { joint: number; weight: number }[][] {
  const table = required(collada, skin, "vertex_weights");
  const weights = collada.source(collada.input(table, "WEIGHT")).values;
  const [jointAt, weightAt] = ["JOINT", "WEIGHT"].map((semantic) =>
    collada.count(inputOf(table, semantic), "offset", 0)
  );
  const [counts, pairs] = ["vcount", "v"].map((name) => collada.numbers(required(collada, table, name)));
  const stride = Math.max(jointAt, weightAt) + 1;
  const total = counts.reduce((sum, count) => Number.isInteger(count) && count >= 0 ? sum + count : NaN, 0);
  if (counts.length !== vertices || total * stride !== pairs.length) {
    throw collada.error(`the skin's weights for ${counts.length} vertices do not fit its mesh of ${vertices}.`, table);
  }
  let next = 0;
  const nextPair = () => {
    const at = stride * next++;
    return { joint: pairs[at + jointAt], weight: weights[pairs[at + weightAt]] };
  };
  return Array.from(counts, (length) => Array.from({ length }, nextPair));
}

function skinned(collada: Collada, base: ControlledMesh, skin: XmlElement, controller: XmlElement): ControlledMesh {
  const joints = required(collada, skin, "joints");
  const names = collada.words(collada.input(joints, "JOINT"));
  const binds = collada.source(collada.input(joints, "INV_BIND_MATRIX")).values;
  if (binds.length < names.length * 16) {
    throw collada.error(`${names.length} joints have ${binds.length / 16} bind matrices.`, joints);
  }
  const shape = childOf(skin, "bind_shape_matrix");
  const bindShape = shape ? transposed(collada.fixed(shape, 16)) : IDENTITY;
  const matrices = names.map((_, i) => multiply(transposed(binds, i * 16), bindShape));

  const lists = weightLists(collada, skin, base.mesh.positions.length / 3);
  for (const list of lists) {
    if (list.every(({ weight }) => weight === 0)) list.push({ joint: BIND_SHAPE, weight: 1 });
    for (const pair of list) {
      if (pair.joint >= names.length && pair.weight !== 0) {
        throw collada.error(`a vertex follows joint ${pair.joint}, but the skin has ${names.length}.`, skin);
      }
      if (pair.joint !== BIND_SHAPE) continue;
      pair.joint = names.length;
      matrices[names.length] = bindShape;
    }
  }
  const influences = influencesOf(lists, matrices.length, meshContextOf(collada, controller));
  const inverseBinds = Float64Array.from(matrices.flatMap((matrix) => [...matrix]));
  return {
    ...base,
    mesh: { ...base.mesh, influences },
    skin: { names, inverseBinds: checkFinite(inverseBinds, "the bind matrices", collada.file) },
  };
}

/** Gives the shape of a geometry or a controller, each read once. */
export function shapeReader(collada: Collada): (element: XmlElement) => ControlledMesh {
  const open = new Set<XmlElement>();
  const shapeOf = cached((element: XmlElement): ControlledMesh => {
    if (element.name === "geometry") return readColladaGeometry(collada, element);
    if (open.has(element) || open.size > 16) throw collada.error("the controllers form a cycle. Break it.", element);
    const deformer = childOf(element, "morph") ?? required(collada, element, "skin");
    open.add(element);
    const base = shapeOf(collada.follow(deformer, "geometry", "controller"));
    open.delete(element);
    return deformer.name === "skin" ? skinned(collada, base, deformer, element) : morphed(collada, base, deformer);
  });
  return shapeOf;
}
