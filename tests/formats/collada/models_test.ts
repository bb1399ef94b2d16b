// Debian's assimp-testmodels, against other programs.
import { evaluateWithAssimp, evaluateWithAssimpGlb } from "../../support/peers/assimp.ts";
import { testAgainstPeers } from "../../support/peers/compare.ts";
import { evaluateFileWithThree, evaluateWithThree } from "../../support/peers/three.ts";

/** The same file as three can read it: it needs ids on clips, ignores their starts, and takes one of the <polygons>. */
function threeRespelled(path) {
  const text = Deno.readTextFileSync(path);
  const starts = [...text.matchAll(/ start="(.*?)"/g)].map(([, time]) => +time);
  const respelled = text.replace(/<animation_clip name=(".*?")/g, "$& id=$1").replace(/ start=".*?"/g, ' start="0"')
    .replace(/<\/p>\s*<p>/g, " ").replace("<p>", `<vcount>${"4 ".repeat(26)}</vcount><p>`).replaceAll(
      "polygons",
      "polylist",
    );
  const evaluate = evaluateWithThree(path, new TextEncoder().encode(respelled));
  return Object.assign((clip, time) => evaluate(clip, time + starts[clip]), { isAnimated: evaluate.isAnimated });
}

testAgainstPeers({
  "Collada/box_nested_animation.dae": [evaluateFileWithThree, evaluateWithAssimp],
  "Collada/library_animation_clips.dae": [threeRespelled],
  "Collada/anims_with_full_rotations_between_keys.DAE": [evaluateWithAssimpGlb],
  "Collada/cube_emptyTags.dae": [evaluateWithAssimp],
  "Collada/cube_tristrips.dae": [evaluateWithAssimp],
  "Collada/duck.dae": [evaluateFileWithThree],
  "Collada/teapot_instancenodes.DAE": [evaluateWithAssimp],
  "Collada/teapots.DAE": [evaluateWithAssimp],
});
