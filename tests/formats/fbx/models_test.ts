// Debian's assimp-testmodels, against other programs.
import { evaluateWithAssimp } from "../../support/peers/assimp.ts";
import { testAgainstPeers } from "../../support/peers/compare.ts";
import { evaluateFileWithThree } from "../../support/peers/three.ts";

// Between two keys both peers use slerp, where FBX interpolates each Euler angle. So this file, which turns about
// several axes at once, is compared at its keys.
testAgainstPeers({ "FBX/huesitos.fbx": [evaluateFileWithThree, evaluateWithAssimp] }, { fps: 25 });

testAgainstPeers({
  "FBX/animation_with_skeleton.fbx": [evaluateWithAssimp],
  "FBX/box.fbx": [evaluateWithAssimp],
  "FBX/cubes_with_mirroring_and_pivot.fbx": [evaluateFileWithThree],
  "FBX/global_settings.fbx": [evaluateFileWithThree],
  "FBX/spider.fbx": [evaluateFileWithThree],
});
