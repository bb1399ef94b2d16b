import assert from "node:assert/strict";
import { loadFiles } from "../../../lib/api/files.ts";
import { saveModel } from "../../../lib/formats/save.ts";
import { compareModels } from "../../../lib/measure/compare.ts";
import { clipNames, withClip } from "../../../lib/model/model.ts";
import { scale } from "../../../mod.ts";
import { corpus, corpusTest } from "../../support/corpus.ts";
import { tempFolder } from "../../support/folder.ts";
import { assertValid, loadWithThree, someKeys, worstError, Z_UP_TO_Y_UP } from "../../support/peers/gltf.ts";
import { run } from "../../support/run.ts";

const each = (folder, list) => list.map((files) => files.split(" ").map((file) => `${folder}/${file}`));

const MOTIONS = [
  ...each("meshup/meshup-samples", [
    "models/samplemodel.lua sampleanimation.csv",
    "models/samplemodel.lua data_from_example.csv",
    "models/knubbi.lua sampleanimation.csv ui/test.cam",
    "models/knubbi.lua walkanimation.csv",
    "models/yzxrotation.lua walkanimation.csv",
  ]),
  ...each("meshup/made-edge-cases", ["model.lua animation.csv"]),
  ...each("meshup/modelfactory-walking", ["human.lua animation.csv"]),
  ...each("meshup/muscod-pendulum", ["pendulum.lua lsqDataToTrack.csv"]),
  ...each("meshup/rbdl-bouncing-ball", ["ballPlaneContact.lua animation.csv animationForces.ff"]),
  ...each("meshup/rbdl-walking", ["gait912.lua animation.csv grf.ff"]),
  ...each("meshup/stoop-3d", ["vuaHuman3d.lua qIK_stoop1.csv"]),
  ...each("meshes/amo", ["3bones", "cube_5weights", "human", "player"].map((name) => `addon_${name}.amo`)),
  ...each("meshes/amo", ["RiggedFigure", "SimpleSkin", "base_nojoints", "cube"].map((name) => `editamo_${name}.amo`)),
  ...each("meshes/amo", ["counted_player.amo", "editamo_RiggedFigure.gltf", "editamo_SimpleSkin.gltf"]),
  ...each("meshes/bvh", ["01_01.bvh", "Boxing_Toes.bvh"]),
  ...each(
    "meshes/gltf",
    ["AnimatedMorphCube", "BoxAnimated", "CesiumMan", "Fox", "InterpolationTest", "RiggedFigure", "RiggedSimple"].map((
      name,
    ) => `${name}.glb`),
  ),
  ...each("meshes/gltf", ["SimpleSkin.gltf"]),
  ...each("meshes/morph", ["face/models.txt"]),
  ...each("meshes/pointbake", [
    "smallChicken.obj GAMEChickenWalkAnimation.xml GAMEChickenJumpAnimation.xml",
    "Triangle1.obj Tri.xml",
    "blender/RiggedSimple.obj blender/RiggedSimple.pc2",
    "blender/RiggedSimple.obj blender/RiggedSimple.mdd",
  ]),
  ...each("rt", [
    "models/moss.asc scripts/tutorial-ell.rt",
    "models/moss.asc scripts/tutorial-trans.rt",
    "models/moss.asc scripts/keyread-example.key",
    "models/moss.asc scripts/regress-moss.rt",
    "models/cornell.asc scripts/cornell.rt",
    "models/world.asc scripts/bench-world.rt",
    "models/star.asc scripts/bench-star.rt",
  ]),
  ...each(
    "cloth",
    ["sphere", "moving_mesh", "rotating_sphere", "two_layers"].map((name) => `small_${name}/scene.json`),
  ),
  ...each("urdf", ["fanuc_description/urdf/fanuc.urdf", "urdf_tutorial/urdf/06-flexible.urdf"]),
];

const quiet = { onWarning() {} };

for (const files of MOTIONS) {
  corpusTest(`a GLB of ${files.join(" ")} is valid, and other programs play it as we do`, async () => {
    using folder = tempFolder();
    const model = await loadFiles(files.map((file) => corpus(file)), quiet);
    const path = folder.path("out.glb");
    await saveModel(model, path, { ...quiet, keepUnits: true });
    await assertValid(path);
    const { root } = await loadWithThree(path);
    const turn = model.up[2] === 1 ? Z_UP_TO_Y_UP : undefined;
    const errors = root.animations.length === 0 ? [worstError(model, root, { turn })] : clipNames(model).map((name) => {
      const take = withClip(model, name);
      const clip = root.animations.find((one) => one.name === name);
      return worstError(take, root, { turn, clip, times: someKeys(take, 8) });
    });
    assert.ok(errors.length > 0, "the GLB has clips, and the model has none");
    assert.ok(Math.max(...errors) < 1e-4, `three differs by ${errors} of the size`);
    // Without --raw, assimp refuses any file that has only a skeleton.
    const { code, stdout } = await run("assimp", ["info", path, ...model.visuals.length > 0 ? [] : ["--raw"]]);
    assert.equal(code, 0, stdout.slice(-400));
    const { angle } = compareModels(model, await loadFiles([path], quiet), { times: someKeys(model) });
    assert.ok(angle.value < 1e-3, `${angle.path} is turned by ${angle.value} when read again`);

    // BRL-CAD is in millimetres, so by default three must find every place at a thousandth of ours.
    if (!files[0].endsWith(".asc")) return;
    await saveModel(model, path, quiet);
    await assertValid(path);
    const inMetres = (await loadWithThree(path)).root;
    const toMetres = scale(0.001).multiply(turn);
    const options = { turn: toMetres, clip: inMetres.animations[0], times: someKeys(model, 8), axes: false };
    assert.ok(worstError(model, inMetres, options) / 0.001 < 1e-4);
  });
}
