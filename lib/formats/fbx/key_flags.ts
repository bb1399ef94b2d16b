// The bits of KeyAttrFlags, which say how a curve leaves a key.

export const KEY_FLAGS = {
  constant: 0x2,
  linear: 0x4,
  cubic: 0x8,
  /** A constant key takes the value of the next one. */
  takesNext: 0x100,
  /** A cubic key with neither of these two has automatic tangents. */
  tcb: 0x200,
  user: 0x400,
  /** An automatic tangent is flat if a neighbour has the same value. */
  clamped: 0x1000,
  /** An automatic tangent ignores where the key lies between its neighbours, and has no bias. */
  timeIndependent: 0x2000,
  /** An automatic tangent never overshoots a neighbour, and is flat at the ends. */
  progressive: 0x4000,
  weightedRight: 0x1000000,
  weightedNextLeft: 0x2000000,
};

/** A tangent's weight is stored as this many parts of 1, in 16 bits. */
export const WEIGHT_PARTS = 9999;
