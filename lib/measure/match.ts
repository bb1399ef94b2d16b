// Which frames, points and meshes of two models stand for each other.
import { isDeforming } from "../mesh/posed_meshes.ts";
import type { Model } from "../model/model.ts";
import { playTime } from "../model/timeline.ts";
import { WORLD } from "../model/tree.ts";
import { hiddenNodes, type Instant, instantAt, meshAt } from "../pose/instant.ts";

type Pair = [number, number];

/** A named point, or the origin of a frame: glTF holds a point as an empty node. */
export type Mark = { point: number } | { node: number };

/** `count` vertices from `starts` on. `firstVertex` numbers the first of them among its frame's. */
export interface MeshPair {
  visuals: Pair;
  starts: Pair;
  count: number;
  firstVertex: number;
}

export interface Matching {
  /** In the first model's order. */
  frames: Pair[];
  points: [Mark, Mark][];
  meshes: MeshPair[];
  unmatched: [string[], string[]];
  incomparable: string[];
}

/** Formats and programs replace the characters that they cannot hold, most often with `_`. */
function looseName(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "") || name;
}

/** Pairs off the items that have the same key, in order, among those that are still free. */
function pairOff(partners: Map<number, number>, keys: [readonly string[], readonly string[]]): void {
  const taken = new Set(partners.values());
  const free = Map.groupBy(
    [...keys[1].keys()].filter((index) => !taken.has(index)).reverse(),
    (index) => keys[1][index],
  );
  keys[0].forEach((key, index) => {
    const partner = partners.has(index) ? undefined : free.get(key)?.pop();
    if (partner !== undefined) partners.set(index, partner);
  });
}

/** By whole path where that is the same, then by name, then by name without case and punctuation. */
function matchFrames({ tree: a }: Model, { tree: b }: Model): Map<number, number> {
  const partners = new Map<number, number>();
  for (let node = 0; node < a.size; node++) {
    const parent = a.parents[node] === WORLD ? WORLD : partners.get(a.parents[node]);
    const partner = parent === undefined ? undefined : b.child(parent, a.labels[node]);
    if (partner !== undefined) partners.set(node, partner);
  }
  pairOff(partners, [a.names, b.names]);
  pairOff(partners, [a.names.map(looseName), b.names.map(looseName)]);
  return partners;
}

interface Shape {
  visual: number;
  vertices: number;
  triangles: number;
  firstVertex: number;
  deforms: boolean;
}

/** The shown visuals, by the nearest matched frame at or above them. `keyOf` gives such a frame's key. */
function shapesByOwner(instant: Instant, keyOf: (node: number) => number | undefined): Map<number, Shape[]> {
  const { model } = instant;
  const owners: number[] = [];
  const counts = new Map<number, number>();
  for (let node = 0; node < model.tree.size; node++) {
    owners.push(keyOf(node) ?? owners[model.tree.parents[node]] ?? WORLD);
  }
  // A mesh that is made anew for each pose has no vertices to follow.
  const shapes = model.visuals.flatMap(({ node, mesh }, visual) => {
    if (hiddenNodes(model)[node] || typeof mesh === "function") return [];
    const { positions, triangles } = meshAt(instant, visual);
    const firstVertex = counts.get(node) ?? 0;
    counts.set(node, firstVertex + positions.length / 3);
    return [{
      visual,
      vertices: positions.length / 3,
      triangles: triangles.length / 3,
      firstVertex,
      deforms: isDeforming(instant, visual),
    }];
  });
  return Map.groupBy(shapes, ({ visual }) => owners[model.visuals[visual].node]);
}

/**
 * The same mesh has as many triangles, and as many vertices unless a format added copies at the end for its seams. A
 * cache with no faces only has its vertices to go by.
 */
function isSame(a: Shape, b: Shape, sameCorners: () => boolean): boolean {
  if (a.vertices === b.vertices && (a.deforms || b.deforms)) return true;
  return a.triangles === b.triangles && (a.triangles > 0 ? sameCorners() : a.vertices === b.vertices);
}

function matchMeshes(a: Model, b: Model, frames: Map<number, number>): Pick<Matching, "meshes" | "incomparable"> {
  const instants = [instantAt(a, 0), instantAt(b, 0)];
  const back = new Map([...frames].map(([first, second]) => [second, first]));
  const sides = [
    shapesByOwner(instants[0], (node) => frames.has(node) ? node : undefined),
    shapesByOwner(instants[1], (node) => back.get(node)),
  ];
  const meshes: MeshPair[] = [];
  const left: Shape[][] = [[], []];
  const sameCorners = (one: Shape, other: Shape): boolean => {
    const [mine, theirs] = [one, other].map(({ visual }, side) => meshAt(instants[side], visual).triangles);
    const common = Math.min(one.vertices, other.vertices);
    const sum = (list: Uint32Array, at: number) => list[at] + list[at + 1] + list[at + 2];
    // A mirrored copy has its corners in another order.
    return mine.every((_, at) =>
      at % 3 > 0 || sum(mine, at) === sum(theirs, at) ||
      [0, 1, 2].some((i) => Math.max(mine[at + i], theirs[at + i]) >= common)
    );
  };
  const pairUp = (mine: Shape[], theirs: Shape[]): Shape[][] => {
    const free = [...theirs];
    const alone = mine.filter((one) => {
      const index = free.findIndex((other) => isSame(one, other, () => sameCorners(one, other)));
      if (index < 0) return true;
      const [other] = free.splice(index, 1);
      const count = Math.min(one.vertices, other.vertices);
      meshes.push({ visuals: [one.visual, other.visual], starts: [0, 0], count, firstVertex: one.firstVertex });
      return false;
    });
    return [alone, free];
  };
  for (const owner of new Set([...sides[0].keys(), ...sides[1].keys()])) {
    pairUp(sides[0].get(owner) ?? [], sides[1].get(owner) ?? []).forEach((shapes, side) =>
      shapes.forEach((shape) => left[side].push(shape))
    );
  }
  // A bake or an Animated OBJ holds all of a scene's meshes as one, in their order.
  for (const [whole, parts] of [[0, 1], [1, 0]]) {
    const total = left[parts].reduce((sum, { vertices }) => sum + vertices, 0);
    if (left[whole].length !== 1 || left[whole][0].vertices !== total || !left[whole][0].deforms) continue;
    left[parts].sort((one, other) => one.visual - other.visual).reduce((start, part) => {
      const [{ visual, firstVertex }] = left[whole];
      const count = part.vertices;
      meshes.push(
        whole === 0
          ? { visuals: [visual, part.visual], starts: [start, 0], count, firstVertex: firstVertex + start }
          : { visuals: [part.visual, visual], starts: [0, start], count, firstVertex: part.firstVertex },
      );
      return start + count;
    }, 0);
    return { meshes, incomparable: [] };
  }
  // What is left hangs on frames of other names. That says nothing of a deforming mesh, or of a scene that is still.
  const isStill = playTime(a) === 0 && playTime(b) === 0;
  const [mine, theirs] = left.map((shapes) => shapes.filter(({ deforms }) => deforms || isStill));
  const alone = sides.every((side) => side.size > 0) ? pairUp(mine, theirs) : [];
  const paths = alone.flatMap((shapes, side) => {
    const { tree, visuals } = instants[side].model;
    return shapes.map(({ visual }) => tree.paths[visuals[visual].node]);
  });
  return { meshes, incomparable: [...new Set(paths)] };
}

/** Points by name, with each other and then with the frames that have no counterpart. */
function matchPoints(models: Model[], freeFrames: number[][]): [Mark, Mark][] {
  const marks = models.map(({ points }, side): Mark[] => [
    ...points.map((_, point) => ({ point })),
    ...freeFrames[side].map((node) => ({ node })),
  ]);
  const [mine, theirs] = models.map(({ points, tree }, side) =>
    marks[side].map((mark) => looseName("point" in mark ? points[mark.point].name : tree.names[mark.node]))
  );
  const partners = new Map<number, number>();
  pairOff(partners, [mine, theirs]);
  return [...partners].map(([first, second]) => [marks[0][first], marks[1][second]]);
}

export function matchModels(a: Model, b: Model): Matching {
  const models = [a, b];
  const frames = matchFrames(a, b);
  const { meshes, incomparable } = matchMeshes(a, b, frames);
  const freeFrames = [new Set(frames.keys()), new Set(frames.values())].map((matched, side) =>
    [...models[side].tree.names.keys()].filter((node) => !matched.has(node))
  );
  const points = matchPoints(models, freeFrames);
  const [onlyFirst, onlySecond] = models.map(({ tree, visuals }, side) => {
    const carriers = meshes.map((pair) => visuals[pair.visuals[side]].node);
    const marked = points.map((pair) => pair[side]).flatMap((mark) => "node" in mark ? [mark.node] : []);
    const compared = new Set([...carriers, ...marked]);
    return freeFrames[side].filter((node) => !compared.has(node)).map((node) => tree.paths[node]);
  });
  const inOrder = [...frames].sort((one, other) => one[0] - other[0]);
  return { frames: inOrder, points, meshes, incomparable, unmatched: [onlyFirst, onlySecond] };
}
