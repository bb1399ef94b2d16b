// A goal for inverse kinematics, as data. lib/pose/ik solves for it.

/** Three numbers for a position, or a matrix for a whole pose. */
export type Goal = Float64Array;

/** How far a goal was missed. */
export interface Miss {
  /** Seconds. */
  time: number;
  /** In the model's unit of length. */
  distance: number;
  /** Radians. 0 for a goal that is only a position. */
  angle: number;
}

export interface Reach {
  /** The node that goes to the goal, or that carries the point. */
  node: number;
  /** An index into the model's points. */
  point?: number;
  /** The highest node that may move, if the user named one. */
  from?: number;
  /** Coordinates that this reach does not move. */
  locks: number[];
  /** Nodes with no joints that it does not turn. */
  lockedNodes: number[];
  /** A function may return the same array each time. */
  goal: Goal | ((time: number) => Goal);
  /** The node whose coordinates the goal is given in: `WORLD`, or the frame that its model was added under. */
  space: number;
  onMiss(miss: Miss): void;
}
