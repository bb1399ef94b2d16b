// Debian's assimp-testmodels, against other programs.
import { evaluateWithAssimp } from "../../support/peers/assimp.ts";
import { testAgainstPeers } from "../../support/peers/compare.ts";

testAgainstPeers({
  "STL/3DSMaxExport.STL": [evaluateWithAssimp],
});
