// Debian's assimp-testmodels, against other programs.
import { evaluateWithAssimp } from "../../support/peers/assimp.ts";
import { testAgainstPeers } from "../../support/peers/compare.ts";
import { evaluateFileWithThree } from "../../support/peers/three.ts";

testAgainstPeers({
  "FBX/huesitos.fbx": [evaluateFileWithThree, evaluateWithAssimp],
  "FBX/animation_with_skeleton.fbx": [evaluateWithAssimp],
  "FBX/box.fbx": [evaluateWithAssimp],
  "FBX/cubes_with_mirroring_and_pivot.fbx": [evaluateFileWithThree],
  "FBX/global_settings.fbx": [evaluateFileWithThree],
  "FBX/spider.fbx": [evaluateFileWithThree],
});
