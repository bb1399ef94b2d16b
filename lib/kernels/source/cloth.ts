// asc: --initialMemory 1
// The inner loop of the cloth solver, in 64-bit numbers and without fused multiply-add, so every machine gets the
// same bits. Declaring a page of memory spares V8 half of its bounds checks.
export { addCurvatures, addEdgeDirections, addEdges, advance, consume } from "./cloth/forces";
export { addObstacleImpulses, findObstacleImpulses, overrule, pushApart } from "./cloth/friction";
export { solve } from "./cloth/solve";
