import assert from "node:assert/strict";
import { load } from "../../mod.ts";
import { tempFolder } from "../support/folder.ts";
import { collada, Fbx } from "../support/samples.ts";

function fbxWith(varieties) {
  const fbx = new Fbx();
  fbx.square(fbx.node("floor"));
  for (const variety of varieties) fbx.add("Model", variety.toLowerCase(), variety, [], 0);
  return fbx.text();
}

function colladaWith(varieties) {
  const names = varieties.map((variety) => variety.toLowerCase());
  const nodes = names.map((name) => `<node id="${name}"><instance_${name} url="#${name}-data"/></node>`);
  return collada(`<node id="floor"/>${nodes.join("")}`);
}

for (const [name, fileWith] of [["a.fbx", fbxWith], ["a.dae", colladaWith]]) {
  Deno.test(`${name}: saving as glTF names the cameras and lights that are left out`, async () => {
    const cases = [[[], undefined], [["Camera"], "cameras"], [["Light", "Camera"], "cameras; lights"]];
    for (const [varieties, expected] of cases) {
      using folder = tempFolder({ [name]: fileWith(varieties) });
      const warnings = [];
      const onWarning = (warning) => warnings.push(warning);
      const scene = await load(folder.path(name), { onWarning });
      await scene.save(folder.path("out.glb"), { onWarning });
      assert.equal(/does not keep it from its input: (.*)\./.exec(warnings.join("\n"))?.[1], expected);
    }
  });
}
