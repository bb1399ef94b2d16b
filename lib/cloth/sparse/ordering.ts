import { ArcstackError } from "../../base/errors.ts";
import { checkLimit, limits } from "../../base/limits.ts";
import type { Graph } from "./matrix.ts";
import { Queue } from "./queue.ts";

/** Work allowed for each number of the limit. The largest surfaces need half of it; random faces would take hours. */
const VISITS_A_NUMBER = 6;

/**
 * A fill-reducing elimination order, by approximate minimum mean fill. On cloth meshes its factor has about a tenth
 * fewer entries than with minimum degree.
 *
 * The edges that an elimination adds are never stored: the pivot becomes the name of a clique. Vertices with the same
 * neighbours and cliques merge into a group, which one of them stands for and which is eliminated whole.
 */
export function fillReducingOrder({ starts, columns }: Graph): Int32Array {
  const size = starts.length - 1;
  const order: number[] = [];
  const queue = new Queue(size);
  const neighbours = Array.from(
    { length: size },
    (_, i) => Array.from(columns.slice(starts[i], starts[i + 1]).sort()).filter((j) => j !== i),
  );
  const cliques = neighbours.map((): number[] => []);
  const members = new Array<number[] | undefined>(size);
  const groups = neighbours.map((_, i) => [i]);
  // The size of the group that a vertex stands for; 0 once it is merged or eliminated.
  const weights = new Int32Array(size).fill(1);
  const marks = new Int32Array(size);
  let stamp = 0;
  let entries = 0;
  let visits = 0;

  const mark = (list: number[], found?: number[]) => {
    let weight = 0;
    visits += list.length;
    for (let k = 0; k < list.length; k++) {
      if (weights[list[k]] === 0 || marks[list[k]] === stamp) continue;
      marks[list[k]] = stamp;
      weight += weights[list[k]];
      found?.push(list[k]);
    }
    return weight;
  };
  // The pairs among a group's neighbours, less those in its newest clique, shared out over the group.
  const meanFill = (i: number) => {
    marks[i] = ++stamp;
    const joined = mark(members[cliques[i].at(-1) ?? i] ?? []);
    let degree = joined + mark(neighbours[i]);
    for (let n = 0; n < cliques[i].length - 1; n++) degree += mark(members[cliques[i][n]]!);
    return (degree * degree - joined * joined) / Math.sqrt(weights[i] * Math.sqrt(weights[i]));
  };
  const outside = (j: number) => weights[j] > 0 && marks[j] !== stamp;

  for (let i = 0; i < size; i++) queue.set(i, meanFill(i));
  for (let pivot; (pivot = queue.pop()) >= 0;) {
    const weight = weights[pivot];
    const clique: number[] = [];
    if (weight === 0) continue;
    for (const vertex of groups[pivot]) order.push(vertex);
    weights[pivot] = 0;
    stamp++;
    let degree = mark(neighbours[pivot], clique);
    for (const old of cliques[pivot]) {
      degree += mark(members[old]!, clique);
      members[old] = undefined;
    }
    checkLimit("clothNumbers", entries += weight * degree + weight * (weight + 1) / 2);
    if (visits > VISITS_A_NUMBER * limits.clothNumbers) {
      throw new ArcstackError(
        "the faces do not form a surface: too many join far vertices. Check their indices, or raise --limit clothNumbers=N.",
      );
    }

    const standing = new Map<string, number>();
    for (const i of clique) {
      neighbours[i] = neighbours[i].filter(outside);
      cliques[i] = cliques[i].filter((old) => members[old]?.some(outside));
      const key = `${cliques[i]};${neighbours[i]}`;
      const twin = standing.get(key);
      cliques[i].push(pivot);
      if (twin === undefined) {
        standing.set(key, i);
      } else {
        for (const vertex of groups[i]) groups[twin].push(vertex);
        weights[twin] += weights[i];
        weights[i] = 0;
      }
    }
    members[pivot] = [...standing.values()];
    for (const i of standing.values()) queue.set(i, meanFill(i));
  }
  return Int32Array.from(order);
}
