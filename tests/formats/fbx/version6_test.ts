import assert from "node:assert/strict";
import { parseRecords } from "../../../lib/formats/fbx/records.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fuzz } from "../../support/fuzz.ts";
import { exercise, pointsAt, read, resaved, worldAt } from "../../support/imported.ts";
import { armAt, array, Fbx, moved, properties, record, TICKS } from "../../support/samples.ts";

/** The arm of `fbxArm`, as FBX 6.1 has it. */
const ARM = `; FBX 6.1.0 project file
FBXHeaderExtension: {
  FBXVersion: 6100
}
Objects: {
  Model: "Model::shoulder", "Limb" {
  }
  Model: "Model::elbow", "Limb" {
    Properties60: {
      Property: "Lcl Translation", "Lcl Translation", "A+",1,0,0
    }
  }
  Model: "Model::skin", "Mesh" {
    Properties60: {
      Property: "lift", "Number", "A+N",50
    }
    Shading: Y
    Vertices: 0,0,0,1,0,0
      ,1,1,0,0,1,0
    PolygonVertexIndex: 0,1,2,-4
    Shape: "lift" {
      Indexes: 2
      Vertices: 0,1,0
    }
    NodeAttributeName: "Geometry::square"
  }
  Deformer: "Deformer::skin", "Skin" {
  }
  Deformer: "SubDeformer::shoulder", "Cluster" {
    Indexes: 0,3
    Weights: 1,1
    Transform: ${moved(0, 0, 0)}
  }
  Deformer: "SubDeformer::elbow", "Cluster" {
    Indexes: 1,2
    Weights: 1,1
    Transform: ${moved(-1, 0, 0)}
  }
  Deformer: "SubDeformer::unused", "Cluster" {
    Indexes:
    Weights:
  }
  GlobalSettings: {
    Properties60: {
      Property: "UnitScaleFactor", "double", "",2.54
    }
  }
}
Connections: {
  Connect: "OO", "Model::shoulder", "Model::Scene"
  Connect: "OO", "Model::elbow", "Model::shoulder"
  Connect: "OO", "Model::skin", "Model::Scene"
  Connect: "OO", "Deformer::skin", "Model::skin"
  Connect: "OO", "SubDeformer::shoulder", "Deformer::skin"
  Connect: "OO", "SubDeformer::elbow", "Deformer::skin"
  Connect: "OO", "SubDeformer::unused", "Deformer::skin"
  Connect: "OO", "Model::shoulder", "SubDeformer::shoulder"
  Connect: "OO", "Model::elbow", "SubDeformer::elbow"
  Connect: "OO", "Model::elbow", "SubDeformer::unused"
}
Takes: {
  Take: "bend" {
    LocalTime: ${TICKS},${3 * TICKS}
    Model: "Model::elbow" {
      Channel: "Transform" {
        Channel: "R" {
          Channel: "X" {
            Default: 0
          }
          Channel: "Z" {
            KeyVer: 4005
            KeyCount: 2
            Key:
              ${TICKS},0,L,
              ${3 * TICKS},90,L
          }
        }
      }
    }
    Model: "Model::skin" {
      Channel: "lift" {
        KeyCount: 2
        Key: ${TICKS},0,U,s,50,50,n,${3 * TICKS},100,C,s
      }
    }
  }
}
`;

/** The same records in a binary file, where a letter among the keys is its code. */
function asBinary(text) {
  const code = (value) => typeof value === "string" ? value.charCodeAt(0) : value;
  const convert = (
    { name, values, children },
  ) => [name, name === "Key" ? values.map(code) : values, children.map(convert)];
  const records = parseRecords(new TextEncoder().encode(text), "a.fbx").root.children.map(convert);
  return Fbx.prototype.binary.call({ records }, 6100);
}

const withConnections = (objects, connections) =>
  ARM.replace("  GlobalSettings:", `${objects}\n$&`).replace("Connections: {", `$&\n${connections}`);

Deno.test("FBX 6: meshes, skins, shapes and takes are read, as text and in binary", async () => {
  for (const content of [ARM, asBinary(ARM), ...Object.values(resaved(ARM))]) {
    const model = await read("a.fbx", content);
    const [{ name, duration }] = model.clips;
    assert.deepEqual([name, duration, model.metersPerUnit, model.warnings], ["bend", 2, 0.0254, []]);
    for (const time of [0, 0.7, 2]) assertClose(pointsAt(model, time), armAt(time), 1e-4);
    assertClose(pointsAt({ ...model, playing: [] })[7], 1.5);
  }
});

Deno.test("FBX 6: each kind of key is read", async () => {
  // The elbow's angle goes from 0 to 90 degrees. Each row has it after a quarter of the time.
  for (
    const [key, degrees] of [
      ["C,s", 0],
      ["C,n", 90],
      ["U,s,0,0,n", 90 * 5 / 32],
      ["U,b,45,45,a,0.9,0.1", 22.5],
      ["U,s,45,45,r,0.5", 22.5],
      ["U,a,n", 90 * 5 / 32],
      ["U,p,0,0,n,n", 90 * 5 / 32],
    ]
  ) {
    const text = ARM.replace(",0,L,", `,0,${key},`);
    for (const content of [text, asBinary(text)]) {
      const [x, y] = worldAt(await read("a.fbx", content), "elbow", 0.5);
      assertClose(Math.atan2(y, x) * 180 / Math.PI, degrees, 0.01, key);
    }
  }
  assert.match((await read("a.fbx", ARM.replace(",0,L,", ",0,U,t,0,0,0,"))).warnings.join(), /TCB keys of .*"elbow"/);
  await assertRefused(() => read("a.fbx", ARM.replace(",0,L,", ",0,X,")), /expected U, L or C in the keys of "elbow"/);
  await assertRefused(() => read("a.fbx", ARM.replace("KeyCount: 2", "KeyCount: 3")), /expected 3 keys.*found 2/);
});

Deno.test("FBX 6: a node may share another's mesh", async () => {
  const text = withConnections('Model: "Model::twin", "Mesh" {\n}', 'Connect: "OO", "Geometry::square", "Model::twin"');
  const { visuals } = await read("a.fbx", text);
  assert.deepEqual([visuals.length, visuals[0].mesh === visuals[1].mesh], [2, true]);
});

Deno.test("FBX 6: a texture belongs to the material of the polygons that use it", async () => {
  const objects = ["plain", "paint"].map((name) => `Material: "Material::${name}", "" {\n}\n`).join("") +
    ["unused", "used"].map((name) => `Texture: "Texture::${name}", "" {\nRelativeFilename: "${name}.png"\n}\n`).join(
      "",
    );
  const connections = ["Material::plain", "Material::paint", "Texture::unused", "Texture::used"]
    .map((id) => `Connect: "OO", "${id}", "Model::skin"\n`).join("");
  const layers = "LayerElementMaterial: 0 {\nMaterials: 1\n}\nLayerElementTexture: 0 {\nTextureId: 1\n}";
  const { warnings } = await read("a.fbx", withConnections(objects, connections).replace("Shading: Y", layers));
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /the texture "used\.png"/);
});

Deno.test("FBX 7.1: a mesh holds its own shapes, whose weights are its properties", async () => {
  const fbx = new Fbx();
  const square = fbx.square(fbx.node("a"));
  const shape = record("Shape", ["lift"], [array("Indexes", [0]), array("Vertices", [0, 0, 4])]);
  fbx.objects.at(-1)[2].push(shape, properties({ lift: 25 }));
  fbx.animate(square, "lift", [0, 1], { lift: [0, 100] });
  const model = await read("a.fbx", fbx.text().replace("7400", "7100"));
  assertClose([pointsAt(model, 0.5)[2], pointsAt({ ...model, playing: [] })[2]], [2, 1]);
  assert.deepEqual(model.warnings, []);
});

Deno.test("FBX 6: fuzzed files give only our own errors", async () => {
  await fuzz(ARM, exercise("a.fbx"), { runs: 300 });
  await fuzz(asBinary(ARM), exercise("a.fbx"), { runs: 300 });
});
