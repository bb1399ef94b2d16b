// asc: --initialMemory 1 --enable relaxed-simd
// The inner loop of the cloth solver, in 64-bit numbers. Declaring a page of memory spares V8 half of its bounds checks.
// Of relaxed SIMD it uses only multiply-add, which gives the same bits on every processor that can fuse it.
export { addCurvatures, addEdgeDirections, addEdges, advance, consume } from "./cloth/forces";
export { addObstacleImpulses, addPairImpulses, findObstacleImpulses, overrule, pushApart } from "./cloth/friction";
export { solve } from "./cloth/solve";
