// three's types as they stand in our interface. The tag keeps `deno doc --lint` out of three's own declarations.
import type * as three from "../deps/three.ts";

/** @internal */
export type Matrix4 = three.Matrix4;

/** @internal */
export type Vector3 = three.Vector3;

/** @internal */
export type Object3D = three.Object3D;

/** @internal */
export type AnimationClip = three.AnimationClip;
