export { readWithAssimp } from "./assimp.ts";
export { readCollada } from "./collada/read.ts";
export { readFbx } from "./fbx/read.ts";
