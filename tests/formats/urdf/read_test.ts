import assert from "node:assert/strict";
import { DOMParser } from "npm:linkedom@0.18.15";
import URDFLoader from "npm:urdf-loader@0.13.1";
import { Euler, Matrix4 } from "../../../lib/deps/three.ts";
import { loadModel } from "../../../lib/formats/load.ts";
import { InputFile } from "../../../lib/io/input.ts";
import { visualBounds } from "../../../lib/mesh/bounds.ts";
import { instantAt } from "../../../lib/pose/instant.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { corpus, corpusTest } from "../../support/corpus.ts";
import { fc } from "../../support/fast_check.ts";
import { tempFolder } from "../../support/folder.ts";
import { fuzz, seededRandom } from "../../support/fuzz.ts";
import { ROOT } from "../../support/run.ts";
import { GRIPPER, joint, links, read, robot } from "../../support/urdf.ts";

const TABLE = Deno.readTextFileSync(`${ROOT}examples/gripper.csv`);

const visual = (name, geometry, rest = "") =>
  `<link name="${name}"><visual><geometry>${geometry}</geometry>${rest}</visual></link>`;

/** urdf-loader expects a browser's DOM. */
function peerRobot(text) {
  const document = new DOMParser().parseFromString(text, "text/xml");
  Object.assign(globalThis, { DOMParser, Document: document.constructor, Element: class {} });
  return Object.assign(new URDFLoader(), { parseVisual: false }).parse(document);
}

/** Drives both with the same random values, within the limits, and returns the largest difference of any matrix entry. */
async function differenceFromPeer(text, load, random) {
  const peer = peerRobot(text);
  const free = Object.values(peer.joints).filter((one) => one.jointType !== "fixed" && !one.mimicJoint);
  const rows = Array.from(
    { length: 5 },
    () =>
      free.map(({ jointType, limit: { lower, upper } }) =>
        jointType === "continuous" ? 14 * random() - 7 : lower + (upper - lower) * random()
      ),
  );
  const model = await load(
    [["time", ...free.map(({ name }) => name)], ...rows.map((row, i) => [i, ...row])].join("\n") + "\n",
  );
  assert.deepEqual([...model.tree.names].sort(), Object.keys(peer.links).sort());
  let worst = 0;
  for (const one of Object.values(peer.joints)) one.ignoreLimits = true;
  rows.forEach((row, time) => {
    free.forEach((one, i) => one.setJointValue(row[i]));
    peer.updateMatrixWorld(true);
    const { matrices } = instantAt(model, time);
    model.tree.names.forEach((name, node) =>
      peer.links[name].matrixWorld.elements.forEach((value, i) =>
        worst = Math.max(worst, Math.abs(value - matrices[node * 16 + i]))
      )
    );
  });
  return worst;
}

Deno.test("random robots pose as urdf-loader poses them", async () => {
  await fc.assert(fc.asyncProperty(fc.nat(), fc.integer({ min: 1, max: 9 }), async (seed, count) => {
    const random = seededRandom(seed);
    const pick = (n) => Math.floor(random() * n);
    const triple = () => [0, 0, 0].map(() => 4 * random() - 2).join(" ");
    const joints = Array.from({ length: count }, (_, i) => {
      const type = ["revolute", "continuous", "prismatic", "fixed"][pick(i === 0 ? 3 : 4)];
      const mimic = i > 0 && type !== "fixed" && pick(3) === 0
        ? `<mimic joint="j0" multiplier="${random() - 0.5}" offset="${random()}"/>`
        : "";
      const inner =
        `<origin xyz="${triple()}" rpy="${triple()}"/><axis xyz="${triple()}"/><limit lower="-2" upper="2"/>`;
      return joint(`j${i}`, type, `l${pick(i + 1)}`, `l${i + 1}`, inner + mimic);
    });
    const text = robot(...joints.reverse(), links(...Array.from({ length: count + 1 }, (_, i) => `l${count - i}`)));
    assert.ok(await differenceFromPeer(text, async (table) => (await read(text, table)).model, random) < 1e-12);
  }));
});

for (const [file, visuals] of [["fanuc_description/urdf/fanuc.urdf", 7], ["urdf_tutorial/urdf/06-flexible.urdf", 16]]) {
  corpusTest(`${file} poses as urdf-loader poses it, and finds its meshes`, async () => {
    const path = corpus(`urdf/${file}`);
    const load = async (table) => {
      const model = await loadModel([path, InputFile.of("q.csv", table)], {
        meshAxes: "viewer",
        onWarning: assert.fail,
      });
      assert.equal(new Set(model.visuals.map(({ node }) => node)).size, visuals);
      return model;
    };
    assert.ok(await differenceFromPeer(Deno.readTextFileSync(path), load, seededRandom(1)) < 1e-12);
  });
}

Deno.test("floating, planar and spherical joints, and the top link, take several columns", async () => {
  const text = robot(
    links("base", "a", "b", "c"),
    joint("f", "floating", "base", "a", '<origin xyz="1 0 0"/>'),
    joint("p", "planar", "base", "b", '<axis xyz="1 0 0"/>'),
    joint("s", "spherical", "base", "c"),
  );
  const { world, warnings } = await read(
    text,
    "time,base.z,f.y,f.roll,f_pitch,f:yaw,p.y,p.z,p.theta,s.qw,s.qx,s.qy,s.qz\n0,5,2,.1,.2,.3,3,4,.5,.8,0,.6,0\n",
  );
  assertClose(
    world("a"),
    new Matrix4().makeRotationFromEuler(new Euler(0.1, 0.2, 0.3, "ZYX")).setPosition(1, 2, 5).elements,
  );
  assertClose(world("b"), new Matrix4().makeRotationX(0.5).setPosition(0, 3, 9).elements);
  assertClose(world("c"), new Matrix4().makeRotationY(2 * Math.asin(0.6)).setPosition(0, 0, 5).elements);
  assert.deepEqual(warnings, []);
  await assertRefused(() => read(text, "time,s.qw,s.qx\n0,1,0\n"), /all of qx/);
  await assertRefused(() => read(text, "time,s.qw,s.qx,s.qy,s.qz\n0,0,0,0,0\n"), /q.csv:2: the quaternion/);
});

Deno.test("primitives have their sizes and axes, and materials are found by name", async () => {
  const { model, warnings } = await read(robot(
    visual("box", '<box size="1 2 3"/>', '<origin xyz="5 0 0" rpy="0 0 1.5707963267948966"/><material name="late"/>'),
    visual(
      "cylinder",
      '<cylinder radius="1" length="6"/>',
      '<material name="late"><color rgba="1 0 0 0.5"/></material>',
    ),
    visual("sphere", '<sphere radius="2"/>'),
    visual("capsule", '<capsule radius="1" length="2"/>'),
    ...["box", "cylinder", "sphere", "capsule"].map((name) => joint(name, "FIXED", "world", name)),
  ));
  assertClose(
    visualBounds(instantAt(model, 0)).flatMap(({ max }) => max),
    [6, 0.5, 1.5, 1, 1, 3, 2, 2, 2, 1, 1, 2],
    1e-6,
  );
  assert.deepEqual(model.visuals[0].materials[0].color, [1, 0, 0, 0.5]);
  assert.deepEqual(warnings, []);
});

Deno.test("meshes are found by package, by folder and by option, and a missing one is a warning", async () => {
  const mesh = "v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n";
  using folder = tempFolder({ "ws/other/m/a.obj": mesh, "ws/renamed/m/b é.obj": mesh, "far/m/c.obj": mesh });
  const load = async (filename, packages) => {
    const warnings = [];
    const path = folder.write(
      "ws/renamed/urdf/r.urdf",
      robot(visual("l", `<mesh filename="${filename}" scale="2 3 -4"/>`)),
    );
    return { model: await loadModel([path], { packages, onWarning: (message) => warnings.push(message) }), warnings };
  };
  const references = [
    "package://other/m/a.obj",
    "package://mine/m/b é.obj",
    "$(find other)/m/a.obj",
    "..\\m\\b é.obj",
    "m/b é.obj",
    `file://${folder.path("far/m/c.obj")}`,
  ];
  for (const reference of [...references, "package://far_away/m/c.obj"]) {
    const { model } = await load(reference, { far_away: folder.path("far") });
    assert.deepEqual(visualBounds(instantAt(model, 0))[0].max.map(Math.abs), [2, 3, 0], reference);
    assert.equal(model.sources.length, 2);
  }
  assert.match(
    (await load("package://far_away/m/c.obj")).warnings[0],
    /r.urdf:2: cannot find .*--package far_away=FOLDER/,
  );
  await assertRefused(() => load("r.urdf"), /cycle/);
});

Deno.test("a URDF from a URL finds its server's meshes, and cannot name local files", async () => {
  using folder = tempFolder({ "local.obj": "v 0 0 0\n" });
  const files = {
    "/p/urdf/good.urdf": robot(visual("l", '<mesh filename="package://p/m.obj"/>')),
    "/p/urdf/bad.urdf": robot(visual("l", `<mesh filename="file://${folder.path("local.obj")}"/>`)),
    "/p/m.obj": "v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n",
  };
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const content = files[new URL(request.url).pathname];
    return new Response(content, { status: content ? 200 : 404 });
  });
  const address = `http://127.0.0.1:${server.addr.port}/p/urdf`;
  assert.equal((await loadModel([`${address}/good.urdf`])).visuals.length, 1);
  await assertRefused(() => loadModel([`${address}/bad.urdf`]), /own server/);
});

Deno.test("a faulty URDF is refused with its line", async () => {
  const two = links("a", "b");
  const mimic = (name) => `<mimic joint="${name}"/>`;
  const cases = [
    [
      robot(two, joint("j", "fixed", "a", "b"), joint("k", "fixed", "b", "a")),
      /robot.urdf:4: links .* cycle: "a" -> "b" -> "a"/,
    ],
    [robot(two, joint("j", "fixed", "a", "b"), joint("k", "fixed", "a", "b")), /:4: link "b" is the child of both/],
    [robot(two, joint("j", "revolute", "a", "b", mimic("j"))), /mimic each other in a cycle/],
    [robot(two, joint("j", "revolut", "a", "b")), /:3: .*Did you mean "revolute"/],
    [robot(two, joint("j", "fixed", "a", "bb")), /unknown link "bb"/],
    [robot(two, joint("j", "revolute", "a", "b", '<axis xyz="0 0 0"/>')), /no direction/],
    [robot(two, joint("j", "fixed", "a", "b", '<origin xyz="0,5 0 0"/>')), /expected 3 numbers/],
    [robot(two, joint("j", "fixed", "a", "b", '<origin xyz="${w} 0 0"/>')), /xacro/],
    [robot('<xacro:include filename="a"/>'), /xacro/],
    [robot(two, two), /already a link "a", on line 2/],
    [GRIPPER.slice(0, 900), /cut short/],
    ["", /not well-formed/],
    [`<!DOCTYPE r [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>${robot(links("&b;"))}`, /entities are not expanded/],
    [`<!DOCTYPE r [<!ENTITY a SYSTEM "other.txt">]>${robot(links("&a;"))}`, /entities are not expanded/],
    [robot("<a>".repeat(5000)), /levels of nesting/],
  ];
  for (const [text, message] of cases) await assertRefused(() => read(text), message);
});

Deno.test("comments that XML forbids but ROS reads hide nothing, and keep the lines", async () => {
  const text = `<!-- licence\n-->\n<?xml version="1.0"?>\n` +
    robot(
      "<!----- arm ----->",
      links("a"),
      "<!-- a -- b --->",
      "<gazebo><![CDATA[<!--]]></gazebo>",
      links("b"),
      "<!---->",
    );
  assert.deepEqual((await read(text)).model.tree.names, ["a", "b"]);
  await assertRefused(() => read(text.replace('"b"', '"a"')), /robot.urdf:9: .* on line 6/);
  await assertRefused(() => read(robot("<!--".repeat(100_000))), /not well-formed/);
});

Deno.test("what cannot be drawn or mimicked is a warning, and the robot still poses", async () => {
  const cases = [
    [visual("b", '<mesh filename=""/>'), "", /:3: <mesh> has no filename/],
    [visual("b", ""), "", /:3: <visual> has no <geometry>/],
    [visual("b", '<sphear radius="1"/>'), "", /<sphear> is not a known shape.*"sphere"/],
    [links("b"), '<mimic joint="gone" offset="5"/>', /:4: joint "j" mimics "gone"/],
  ];
  for (const [link, inner, message] of cases) {
    const { warnings, world } = await read(
      robot(links("a"), link, joint("j", "prismatic", "a", "b", inner)),
      "t,j\n0,2",
    );
    assert.match(warnings.join(), message);
    assert.equal(world("b")[12], 2);
  }
});

Deno.test("forty robots that each show the next one twice are refused", async () => {
  using folder = tempFolder({ "40.urdf": robot(visual("a", '<box size="1 1 1"/>')) });
  for (let level = 0; level < 40; level++) {
    folder.write(
      `${level}.urdf`,
      robot(...["a", "b"].map((name) => visual(name, `<mesh filename="${level + 1}.urdf"/>`))),
    );
  }
  await assertRefused(() => loadModel([folder.path("0.urdf")]), /"40.urdf" is a robot/);
});

Deno.test("a chain of 20,000 links needs no deep recursion", async () => {
  const names = Array.from({ length: 20001 }, (_, i) => `l${i}`);
  const joints = names.slice(1).map((name, i) => joint(name, "fixed", names[i], name, '<origin xyz="1 0 0"/>'));
  assert.equal(
    (await read(robot(names.map((name) => links(name)).join(""), joints.join("")))).world("l20000")[12],
    20000,
  );
});

Deno.test("mutated URDFs and joint tables give only our own errors", async () => {
  const check = ({ model }) => assert.ok(instantAt(model, 1).matrices.every(Number.isFinite));
  await fuzz(GRIPPER, async (bytes) => check(await read(bytes)));
  await fuzz(TABLE, async (bytes) => check(await read(GRIPPER, bytes)));
});
