import assert from "node:assert/strict";
import { Matrix4 } from "../../../lib/deps/three.ts";
import { assertClose } from "../../support/assert.ts";
import { read, worldAt } from "../../support/imported.ts";
import { Fbx } from "../../support/samples.ts";

const [ADDITIVE, OVERRIDE, PASSTHROUGH] = [0, 1, 2];
const about = (axis, degrees) => new Matrix4()[`makeRotation${axis}`](degrees * Math.PI / 180);
const held = (parts) => Object.fromEntries(Object.entries(parts).map(([axis, value]) => [axis, [value, value]]));

/** The matrix of a node that has one value in the base layer, and another in each layer above it. */
async function layered(property, base, ...layers) {
  const fbx = new Fbx();
  const node = fbx.node("a", { "Lcl Translation": [100, 0, 0] });
  fbx.take("take");
  if (base) fbx.animate(node, property, [0, 1], held(base));
  for (const [settings, parts] of layers) {
    fbx.addLayer(settings);
    fbx.animate(node, property, [0, 1], held(parts));
  }
  const model = await read("a.fbx", fbx.text());
  assert.deepEqual(model.warnings, []);
  return worldAt(model, "a", 0.5);
}

Deno.test("FBX: a layer adds to, replaces or blends with those below it", async () => {
  const x = async (...rest) => (await layered("Lcl Translation", ...rest))[12];
  assertClose(await x({ X: 2 }, [{ BlendMode: ADDITIVE, Weight: 25 }, { X: 10 }]), 4.5);
  assertClose(await x({ X: 2 }, [{ BlendMode: OVERRIDE, Weight: 25 }, { X: 10 }]), 10);
  assertClose(await x({ X: 2 }, [{ BlendMode: PASSTHROUGH, Weight: 25 }, { X: 10 }]), 4);
  assertClose(await x({ X: 2 }, [{}, { X: 10 }], [{ BlendMode: PASSTHROUGH, Weight: 50 }, { X: 0 }]), 6);
  assertClose(await x(undefined, [{}, { X: 10 }]), 110);
  assertClose(await x({ X: 2 }, [{}, { Y: 10 }]), 2);
});

Deno.test("FBX: a muted layer does not play, nor one that another's solo silences", async () => {
  const x = async (...layers) => (await layered("Lcl Translation", { X: 1 }, ...layers))[12];
  assertClose(await x([{ Mute: 1 }, { X: 10 }], [{}, { X: 20 }]), 21);
  assertClose(await x([{ Solo: 1 }, { X: 10 }], [{}, { X: 20 }]), 11);
});

Deno.test("FBX: layers combine rotations and scales as wholes, or number by number", async () => {
  const turned = async (settings, parts) => (await layered("Lcl Rotation", { X: 90 }, [settings, parts])).slice(0, 12);
  for (
    const [settings, parts, expected] of [
      [{ Weight: 50 }, { Z: 60 }, about("X", 90).multiply(about("Z", 30))],
      [{ Weight: 50, RotationAccumulationMode: 1 }, { Z: 60 }, about("Z", 30).multiply(about("X", 90))],
      [{ Weight: 50, BlendMode: PASSTHROUGH }, { X: 350 }, about("X", 40)],
      [{ Weight: 50, BlendMode: PASSTHROUGH, RotationAccumulationMode: 1 }, { X: 350 }, about("X", 220)],
    ]
  ) assertClose(await turned(settings, parts), expected.elements.slice(0, 12));

  const factor = async (settings) =>
    (await layered("Lcl Scaling", { X: 4 }, [{ Weight: 50, ...settings }, { X: 9 }]))[0];
  assertClose(await factor({}), 12);
  assertClose(await factor({ ScaleAccumulationMode: 1 }), 8.5);
  assertClose(await factor({ BlendMode: PASSTHROUGH }), 6);
  assertClose(await factor({ BlendMode: PASSTHROUGH, ScaleAccumulationMode: 1 }), 6.5);
});

Deno.test("FBX: a layer's weight may be animated", async () => {
  const fbx = new Fbx();
  const node = fbx.node("a");
  fbx.take("take");
  const layer = fbx.addLayer({ Weight: 0 });
  fbx.animate(node, "Lcl Translation", [0, 1], { X: [0, 1] });
  fbx.animate(layer, "Weight", [0, 1], { Weight: [0, 100] });
  const model = await read("a.fbx", fbx.text());
  assertClose([0.3, 0.5, 1].map((time) => worldAt(model, "a", time)[12]), [0.09, 0.25, 1], 1e-4);
  assert.deepEqual(model.warnings, []);
});
