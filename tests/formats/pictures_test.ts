import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { decodeImage } from "../../lib/codecs/image/image.ts";
import { assertRefused } from "../support/assert.ts";
import { tempFolder } from "../support/folder.ts";
import { fuzz } from "../support/fuzz.ts";
import { read } from "../support/imported.ts";
import { collada, Fbx, square } from "../support/samples.ts";
import { serveFolder } from "../support/server.ts";

/** One pixel wide, bottom row first, blue first: red below green. */
const TGA = Uint8Array.of(0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 2, 0, 24, 0, 0, 0, 255, 0, 255, 0);

/** A model of each kind that names a picture. */
const MODELS = {
  "a.fbx": (path) => {
    const fbx = new Fbx();
    const node = fbx.node("a");
    fbx.square(node);
    fbx.texture(node, path);
    return fbx.text();
  },
  "a.dae": (path) =>
    collada(
      `<node><instance_geometry url="#s"><bind_material><technique_common>
<instance_material symbol="m" target="#m"/></technique_common></bind_material></instance_geometry></node>`,
      {
        images: `<image id="i"><init_from>${path}</init_from></image>`,
        effects: '<effect id="e"><phong><diffuse><texture texture="i"/></diffuse></phong></effect>',
        materials: '<material id="m"><instance_effect url="#e"/></material>',
        geometries: square("s"),
      },
    ),
  "a.ply": (path) =>
    `ply\nformat ascii 1.0\ncomment TextureFile ${path}\nelement vertex 1\n` +
    `${[..."xyzst"].map((name) => `property float ${name}\n`).join("")}end_header\n0 0 0 0 0\n`,
  "a.ac": (path) =>
    `AC3Db\nMATERIAL "m" rgb 1 1 1 amb 0 0 0 emis 0 0 0 spec 0 0 0 shi 0 trans 0\nOBJECT poly\ntexture "${path}"\n` +
    "numvert 3\n0 0 0\n1 0 0\n0 1 0\nnumsurf 1\nSURF 0x0\nmat 0\nrefs 3\n0 0 0\n1 1 0\n2 0 1\nkids 0\n",
};

const textureOf = (model) => model.visuals[0].materials[0].texture;

Deno.test("a TGA named by another machine's path is found beside the model, and drawn top row first", async () => {
  using folder = tempFolder({ "peau é.tga": TGA });
  for (const [name, naming] of Object.entries(MODELS)) {
    const model = await read(folder.write(name, naming("C:\\art\\Peau é.TGA")));
    assert.deepEqual(model.warnings, [], name);
    assert.deepEqual([...(await decodeImage(textureOf(model))).data], [0, 255, 0, 255, 255, 0, 0, 255], name);
  }
});

Deno.test("an MTL file may name a TGA", async () => {
  using folder = tempFolder({ "skin.tga": TGA, "a.mtl": "newmtl skin\nmap_Kd skin.tga\n" });
  const text = "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl skin\nf 1/1 2/1 3/1\n";
  for (const name of ["a.obj", "a.amo"]) {
    const model = await read(folder.write(name, text));
    assert.deepEqual([...(await decodeImage(textureOf(model))).data], [0, 255, 0, 255, 255, 0, 0, 255], name);
  }
});

Deno.test("a model from a URL gets pictures from its server, and never from this machine", async () => {
  using served = tempFolder({ "shared.tga": TGA });
  using local = tempFolder({ "private.tga": TGA });
  await using server = serveFolder(served.root);
  for (const [name, naming] of Object.entries(MODELS)) {
    served.write(name, naming("shared.tga"));
    assert.ok(textureOf(await read(server.url + name)), name);
    for (const path of [local.path("private.tga"), pathToFileURL(local.path("private.tga")).href]) {
      served.write(name, naming(path));
      const model = await read(server.url + name);
      assert.deepEqual([textureOf(model), model.sources], [undefined, []], name);
      assert.match(model.warnings.join(), /is left out: there is no such file/);
    }
  }
});

Deno.test("a damaged TGA is a warning, and a huge one is refused", async () => {
  using folder = tempFolder({ "a.ply": MODELS["a.ply"]("a.tga") });
  const withPicture = (bytes) => (folder.write("a.tga", bytes), read(folder.path("a.ply")));
  assert.match((await withPicture(TGA.with(2, 77))).warnings[0], /damaged/);
  await assertRefused(() => withPicture(TGA.with(13, 0xff)), /pixels a side/);
  await fuzz(TGA, withPicture, { runs: 60 });
});
