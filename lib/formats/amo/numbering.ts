// From the numbers that a file writes to places in its lists.
import { type AmoFile, type AmoObject, JOINTS, WEIGHTS } from "./records.ts";

/**
 * What to add to an object's indices, counted from 0. As in OBJ they run through the whole file, but files that were
 * joined end to end start again in each object. That shows when all fit the object's own rows, and some fit only so.
 */
export function restart(indices: Iterable<number>, { start, end }: { start: number; end: number }): number {
  let low = Infinity;
  let high = -1;
  for (const index of indices) {
    if (index < low) low = index;
    if (index > high) high = index;
  }
  return low < start && high < end - start ? start : 0;
}

/** The number of the first joint, wherever joints are named. */
export interface Firsts {
  inVertex: number;
  asParent: number;
  inKey: number;
}

export function firstJointNumbers(amo: AmoFile): Firsts {
  if (amo.dialect === "counted") return { inVertex: 0, asParent: 0, inKey: 0 };
  if (amo.dialect === "add-on") return { inVertex: 0, asParent: 1, inKey: 1 };
  if (amo.dialect === "editamo") return { inVertex: 1, asParent: 0, inKey: 1 };
  const joints = amo.rows[JOINTS];
  const weights = amo.rows[WEIGHTS];
  const startsAtZero = amo.clips.some(({ keys }) => keys.some(({ joint }) => joint === 0)) ||
    joints.some(([first]) => first === 0) && weights.every(([first]) => first !== 0);
  const parentsAtZero = amo.joints.some(({ parent }) => parent === 0) && amo.joints.some(({ parent }) => parent === -1);
  if (startsAtZero || parentsAtZero) {
    amo.warn(
      `${amo.file}: ${startsAtZero ? "joints" : "parents"} are taken as counted from 0, since one is numbered 0.`,
    );
  }
  if (startsAtZero) return { inVertex: 0, asParent: 0, inKey: 0 };
  return { inVertex: 1, asParent: parentsAtZero ? 0 : 1, inKey: 1 };
}

/** For each object, what to add to the joints that it names. */
export function jointRestarts(
  amo: AmoFile,
  firsts: Firsts,
  boundJoints: (object: AmoObject) => number[],
): Map<AmoObject, number> {
  const joints = Map.groupBy(amo.joints, ({ owner }) => owner);
  const clips = Map.groupBy(amo.clips, ({ owner }) => owner);
  let end = 0;
  return new Map(amo.objects.map((object) => {
    const own = joints.get(object) ?? [];
    const start = end;
    const named = [
      ...own.map(({ parent }) => parent - firsts.asParent).filter((parent) => parent >= 0),
      ...(clips.get(object) ?? []).flatMap(({ keys }) => keys.map(({ joint }) => joint - firsts.inKey)),
      ...boundJoints(object),
    ];
    end += own.length;
    return [object, restart(named, { start, end })];
  }));
}
