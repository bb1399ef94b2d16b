// three's types as they stand in our interface. As aliases they keep three's own declarations out of our documentation.

/** three's 4x4 matrix, with `multiply`, `invert`, `decompose` and `elements` column by column. */
export type Matrix4 = import("../deps/three.ts").Matrix4;

/** three's vector, with `x`, `y`, `z`, `distanceTo` and `toArray`. */
export type Vector3 = import("../deps/three.ts").Vector3;

/** A node of a three.js scene. */
export type Object3D = import("../deps/three.ts").Object3D;

/** A three.js animation. */
export type AnimationClip = import("../deps/three.ts").AnimationClip;
