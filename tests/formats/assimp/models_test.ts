// Debian's assimp-testmodels, against other programs.
import { evaluateWithAssimp } from "../../support/peers/assimp.ts";
import { testAgainstPeers } from "../../support/peers/compare.ts";

testAgainstPeers({
  "X/BCN_Epileptic.X": [evaluateWithAssimp],
  "X/Testwuson.X": [evaluateWithAssimp],
  "3DS/CameraRollAnimWithChildObject.3ds": [evaluateWithAssimp],
  "MD5/SimpleCube.md5mesh": [evaluateWithAssimp],
});
