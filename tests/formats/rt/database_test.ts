import assert from "node:assert/strict";
import { InputFile } from "../../../lib/io/input.ts";
import { boundsOf, visualBounds } from "../../../lib/mesh/bounds.ts";
import { materialsAt } from "../../../lib/pose/instant.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { tempFolder } from "../../support/folder.ts";
import { fuzz } from "../../support/fuzz.ts";
import { slowTest } from "../../support/quick.ts";
import {
  assertSolid,
  ball,
  block,
  group,
  leaf,
  open,
  region,
  ROBOT,
  shift,
  union,
  volumeOf,
} from "../../support/rt.ts";

const { PI } = Math;
const TETRAHEDRON = "V {{0 0 0} {6 0 0} {0 6 0} {0 0 6}} F {{0 1 2} {0 1 3} {1 2 3} {0 2 3}}";

/** Each primitive with its volume in closed form. */
const SOLIDS = [
  ["arb8 V1 {0 0 0} V2 {3 0 0} V3 {0 4 0} V4 {0 0 0} V5 {0 0 5} V6 {0 0 5} V7 {0 0 5} V8 {0 0 5}", 10],
  ["arb8 V1 {0 0 0} V2 {0 2 0} V3 {2 2 0} V4 {2 0 0} V5 {0 0 3} V6 {0 0 3} V7 {2 0 3} V8 {2 0 3}", 6],
  ["arbn N 4 P0 {-1 0 0 0} P1 {0 -1 0 0} P2 {0 0 -1 0} P3 {1 1 1 6}", 36],
  ["ell V {1 2 3} A {0 1 0} B {2 0 0} C {0 0 3}", 8 * PI],
  ["sph V {0 0 0} A {3 0 0} B {0 3 0} C {0 0 3}", 36 * PI],
  ["tgc V {0 0 0} H {1 0 3} A {2 0 0} B {0 2 0} C {1 0 0} D {0 1 0}", 7 * PI],
  ["tgc V {0 0 0} H {0 0 -3} A {2 0 0} B {0 1 0} C {0 0 0} D {0 0 0}", 2 * PI],
  ["tor V {0 0 0} H {0 3 4} r_a 3 r_h 1", 6 * PI * PI],
  ["tor V {0 0 0} H {0 0 1} r_a 1 r_h 1", 2 * PI * PI],
  ["eto V {0 0 0} N {0 0 2} C {1.2 0 1.6} r 5 r_d 1", 20 * PI * PI],
  ["part V {0 0 0} H {0 3 0} r_v 1 r_h 1", 3 * PI + 4 * PI / 3],
  ["part V {0 0 0} H {0 0 1} r_v 1 r_h 3", 36 * PI],
  // A cone from the circle where it touches the sphere, on the rest of that sphere.
  ["part V {0 0 0} H {0 0 2} r_v 1 r_h 0", PI * 0.75 * 1.5 / 3 + PI * 2.25 * 1.5 / 3],
  ["epa V {0 0 0} H {0 0 4} A {1 0 0} r_1 3 r_2 2", 12 * PI],
  ["ehy V {0 0 0} H {0 0 3} A {1 0 0} r_1 3 r_2 2 c 1", 6 * PI * (9 + 9) / 15],
  ["rpc V {0 0 0} H {0 0 5} B {3 0 0} r 2", 40],
  ["rhc V {0 0 0} H {0 0 1} B {2 0 0} r 4 c 3", 20 - 9 * Math.log(3)],
  ["pipe V0 {0 0 0} O0 2 I0 0 R0 3 V1 {9 0 0} O1 2 I1 0 R1 3 V2 {9 9 0} O2 2 I2 0 R2 3", PI * (12 + 1.5 * PI)],
  ["pipe V0 {0 0 0} O0 4 I0 2 R0 3 V1 {0 0 4} O1 4 I1 2 R1 3 V2 {0 0 10} O2 4 I2 2 R2 3", 30 * PI],
  ["ars NC 3 PPC 3 C0 {{0 0 0} {0 0 0} {0 0 0}} C1 {{0 0 0} {6 0 0} {0 6 0}} C2 {{0 0 6} {0 0 6} {0 0 6}}", 36],
  ["hyp V {0 0 0} H {0 0 3} A {2 0 0} b 1 bnr 0.5", 3 * PI],
  // An L, whose ends cannot be fanned from their first corner.
  [
    "nmg V {{2 0 0} {2 1 0} {1 1 0} {1 2 0} {0 2 0} {0 0 0} {2 0 5} {2 1 5} {1 1 5} {1 2 5} {0 2 5} {0 0 5}} " +
    "F {{5 4 3 2 1 0}} F {{6 7 8 9 10 11}} " +
    [0, 1, 2, 3, 4, 5].map((i) => `F {{${i} ${(i + 1) % 6} ${(i + 1) % 6 + 6} ${i + 6}}}`).join(" "),
    15,
  ],
  [`bot mode volume orient no flags {} ${TETRAHEDRON}`, 36],
];

Deno.test("each primitive is a closed solid with the right volume", async () => {
  for (const [solid, volume] of SOLIDS) {
    const around = block("all", [-50, -50, -50], [50, 50, 50]);
    const { mesh, warnings } = await open(`put s ${solid}\n${around}${region("r", "{n {l s} {l all}}")}`);
    assertSolid(mesh(), solid);
    assertClose(volumeOf(mesh()) / volume, 1, 0.01, solid);
    assert.deepEqual(warnings, []);
  }
});

Deno.test("random booleans of boxes have the volume of their unit cells", async () => {
  const corner = fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 3, maxLength: 3 });
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.record({ low: corner, size: corner }),
      fc.tuple(fc.constantFrom("u", "-", "n"), tie("tree"), tie("tree")),
    ),
  }));
  await fc.assert(fc.asyncProperty(tree, async (root) => {
    let text = "";
    let cells = 0;
    const write = (node) => {
      if (Array.isArray(node)) return `{${node[0]} ${write(node[1])} ${write(node[2])}}`;
      const name = `b${text.length}`;
      text += block(name, [0, 0, 0], node.size.map((side) => side + 1));
      return leaf(name, shift(...node.low));
    };
    const holds = (node, cell) => {
      if (!Array.isArray(node)) return cell.every((at, i) => at >= node.low[i] && at <= node.low[i] + node.size[i]);
      const a = holds(node[1], cell);
      const b = holds(node[2], cell);
      return { u: a || b, "-": a && !b, n: a && b }[node[0]];
    };
    for (let i = 0; i < 343; i++) if (holds(root, [i % 7, Math.floor(i / 7) % 7, Math.floor(i / 49)])) cells++;
    const combination = region("r", write(root));
    assertClose(volumeOf((await open(text + combination)).mesh()), cells, 1e-3);
  }));
});

Deno.test("half-spaces cut under any matrix, and alone they are a floor", async () => {
  const parts = block("b", [0, 0, 0], [4, 4, 4]) + "put h half N {0 0 1} d 1\n";
  const volume = async (tree) => volumeOf((await open(parts + region("r", tree))).mesh());
  assertClose(await volume("{n {l h} {l b}}"), 16, 1e-3);
  assertClose(await volume(`{- {l b} ${leaf("h", shift(0, 0, 5).with(15, 2))}}`), 16, 1e-3);
  assertClose(await volume(`{n {l b} ${leaf("h", shift(0, 0, 2).with(10, -1))}}`), 48, 1e-3);
  assertClose(
    volumeOf((await open(parts.replace("N {0 0 1} d 1", "N {0 0 2} d 6") + region("r", "{n {l h} {l b}}"))).mesh()),
    48,
    1e-3,
  );
  const { min, max } = boundsOf((await open(parts + group("g", union(leaf("h"), leaf("b"))))).mesh().positions);
  assert.ok(min[0] < 0 && max[0] > 4 && max[2] === 1);
});

Deno.test("a tool exactly as long as its part leaves no skin", async () => {
  const rod = (name, r) =>
    `put ${name} tgc V {0.1 0.2 0.3} H {3 0 4} A {0 ${r} 0} B {${0.8 * r} 0 ${-0.6 * r}} C {0 ${r} 0} D {${0.8 * r} 0 ${
      -0.6 * r
    }}\n`;
  const { positions, triangles } = (await open(rod("a", 2) + rod("b", 1) + region("r", "{- {l a} {l b}}"))).mesh();
  // Euler's V - E + F is 0 for a tube, and 2 or 4 if an end is closed.
  assert.equal(positions.length / 3 - triangles.length / 6, 0);
});

Deno.test("booleans above regions act on each region of their first operand", async () => {
  const text = block("b", [0, 0, 0], [2, 2, 2]) + region("red", leaf("b")) + "attr set red rgb 255/0/0\n" +
    group("top", `{- ${union(leaf("red"), leaf("b", shift(2, 0, 0)))} ${leaf("red", shift(1.5, 0, 0))}}`);
  const { model, mesh } = await open(text);
  assertClose([0, 1].map((visual) => volumeOf(mesh(visual))), [6, 2], 1e-3);
  assert.deepEqual(model.visuals.map(({ materials }) => materials[0].color), [[1, 0, 0, 1], [1, 1, 1, 1]]);
});

Deno.test("a region is meshed once for all instances, and again only when something moves inside it", async () => {
  const text = block("b", [0, 0, 0], [2, 2, 2]) + block("tool", [1, 0, 0], [3, 2, 2]) +
    region("r", "{- {l b} {l tool}}") +
    group("one", leaf("r")) + group("top", union(leaf("one"), leaf("r", shift(1e6, 0, 0))));
  const inside = "anim one/r/tool matrix rmul xlate 0.5 0 0;";
  const outside = "anim /top matrix rmul rot 10 20 30; anim r matrix rmul scale 3;";
  const script = [
    "",
    outside,
    inside,
    inside + outside,
    "anim tool matrix rmul scale 1; anim one/r/tool matrix rarc 1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 0;",
  ]
    .map((anims, number) => `start ${number}; clean; ${anims} end;`).join("");
  const { mesh } = await open(text, script);
  const rest = mesh(0, 0);
  const moved = mesh(0, 2);
  assert.ok([mesh(1, 0), mesh(0, 1), mesh(1, 1), mesh(1, 2)].every((other) => other === rest));
  assert.equal(mesh(0, 2), mesh(0, 3));
  assertClose([rest, moved, mesh(0, 4)].map(volumeOf), [4, 6, 8], 1e-3);
});

Deno.test("nothing is meshed for matrices alone, and an open bot is drawn whole", async () => {
  const sheet = "put s bot mode surf orient no flags {} V {{0 0 0} {9 0 0} {0 9 0}} F {{0 1 2}}\n";
  const { world, mesh, warnings } = await open(sheet + ball("b") + region("r", "{- {l s} {l b}}"));
  assertClose(world("/r/s"), shift(0, 0, 0));
  assert.deepEqual(warnings, []);
  assert.equal(mesh().triangles.length, 3);
  assert.match(warnings[0], /"s" is not a closed solid/);
});

const solid = (type, name, values) =>
  `S ${type} ${name} 0 ${[...values, ...Array(24 - values.length).fill("nan")].join(" ")}`;
const member = (sign, name, matrix = shift(0, 0, 0)) => `M ${sign} ${name} ${matrix.join(" ")} 0`;
const V4 = [
  "I 1 v4",
  "M is for model",
  solid(20, "box", [1, 1, 1, 4, 0, 0, 4, 4, 0, 0, 4, 0, 0, 0, 4, 4, 0, 4, 4, 4, 4, 0, 4, 4]),
  solid(24, "low", [0, 0, 1, 2]),
  solid(16, "ring", [0, 0, 0, 0, 0, 1, 3, 0, 0]),
  "C Y cut.r 7 0 9 0 0 0 0 0 0 0 1 1 0",
  "glass",
  "tr=0.4",
  member("+", "box"),
  member("-", "low"),
  member("u", "box", shift(9, 0, 0)),
  member("+", "low"),
  "C Y air.r 8 1 1 0 0 0 0 0 0 0",
  member("u", "box"),
  "C R lamp.r 7 0 1 0 0 0 1 0 255 0 1 1",
  "light",
  "invisible=1",
  member("u", "box"),
  "t tet 2 2 0 4 4",
  ...["0: 0 0 0", "1: 6 0 0", "2: 0 6 0", "3: 0 0 6", "0: 0 2 1", "1: 0 1 3", "2: 1 2 3", "3: 0 3 2"].map((line) =>
    `\t${line}`
  ),
  "w rod",
  "0 2 1 0 0 0",
  "0 2 1 0 0 5",
  "END_PIPE rod",
  "p drop 0 0 0 0 0 0 3 3",
  "n wedge 4",
  ...["-1 0 0 0", "0 -1 0 0", "0 0 -1 0", "1 1 1 3"].map((plane) => `n ${plane}`),
  "A 21 peak 3 3 1 3",
  "B 22 1 1 1 1 1 0 0 0 0 0 0",
  "B 22 2 1 0 0 0 6 0 0 0 6 0",
  "B 22 3 1 0 0 2 0 0 2 0 0 2",
  "P facets",
  ...["0 0 0 0 3 0 3 0 0", "0 0 0 3 0 0 0 0 2", "3 0 0 0 3 0 0 0 2", "0 0 0 0 0 2 0 3 0"].map((face) => `Q 3 ${face}`),
  "m -1 5 9 255 0 0",
  "C N all -1 0 0 0 0 0 0 9 9 9",
  ..."cut.r air.r lamp.r ring tet rod drop wedge peak facets".split(" ").map((name) => member("u", name)),
  "",
].join("\n");

Deno.test("version 4: records, precedence, shaders and the colour table", async () => {
  for (const text of [V4, V4.replaceAll("\n", " \r\n\r\n").replaceAll(" ", "\t"), `\ufeff${V4.trimEnd()}`]) {
    const { model, mesh, at, warnings } = await open(text);
    const expected = [48 + 16, 6 * PI * PI, 36, 5 * PI, 36 * PI, 4.5, 12, 3];
    assertClose(
      model.visuals.map((_, visual) => volumeOf(mesh(visual)) / expected[visual]),
      expected.map(() => 1),
      0.01,
    );
    assertClose(materialsAt(at(), 0)[0].color, [1, 0, 0, 0.6]);
    assertClose(visualBounds(at())[0].max, [14, 5, 5]);
    assert.deepEqual(warnings, []);
  }
});

Deno.test("version 4: a blank title hides no record, and no title is taken for one", async () => {
  const tops = async (text) => (await open(`I 1 v4\n${text}\np last 0 0 0 0 0 0 3 3\n`)).model.tree.paths;
  const records = [
    "p a 0 0 0 0 0 0 3 3",
    "w a\n0 2 1 0 0 0\nEND_PIPE",
    "n a 1\nn 0 0 1 1",
    "P a\nQ 3 0 0 0 1 0 0 0 1 0",
  ];
  for (const record of records) assert.deepEqual(await tops(`\n${record}`), ["/a", "/last"]);
  for (const title of ["A 1 ton truck", "S 60 tank", "P 38", "n gauge 2"]) {
    assert.deepEqual(await tops(title), ["/last"]);
  }
  const sketch = "title\nd a 0 0 0 1 0 0 0 1 0 2 2\n 0 0 1 0\n  L 0 0 1\n  A 0 1 0 5.0e-01 1 0";
  assert.deepEqual(await tops(sketch), ["/a", "/last"]);
});

Deno.test("a terrain is read from the file beside the database", async () => {
  const stom = shift(0, 0, 0).with(0, 10).with(5, 10);
  using folder = tempFolder({
    "v4.asc": `I 1 v4\nhill\ns dsp hill file="hill.dsp" sm=1 w=3 n=2 stom=${stom}\n`,
    "v5.asc": `put hill dsp src f name hill.dsp w 3 n 2 stom {${stom.join(" ")}}\n${ball("b")}${
      region("r", "{u {l hill} {l b}}")
    }`,
    "hill.dsp": new Uint8Array([1, 0, 1, 10, 1, 0, 1, 0, 1, 10, 1, 0]),
  });
  const volume = async (name) => volumeOf((await open(new InputFile(folder.path(name)))).mesh());
  assertClose(await volume("v4.asc"), 200 * 261, 0.01);
  assertClose(await volume("v5.asc"), 200 * 261 + 7 / 6 * PI, 0.1);
  folder.write("hill.dsp", "short");
  await assertRefused(() => volume("v4.asc"), /expected 12 bytes/);
});

Deno.test("a terrain's heights may lie in the database, and a large grid is thinned", async () => {
  // A ramp whose height is 1000 + x.
  const row = Array.from({ length: 601 }, (_, x) => (1000 + x).toString(16).padStart(4, "0")).join("");
  const text = `put {h} binunif T 5 D {\n${row}\n${row}}\nput {ramp} dsp file {h} name {h} src {o} w {601} n {2}\n`;
  const { mesh, warnings } = await open(text);
  assertClose(volumeOf(mesh()), 600 * 1300, 0.01);
  assert.ok(new Set(mesh().positions.filter((_, i) => i % 3 === 0)).size < 300);
  assert.deepEqual(warnings, []);
  await assertRefused(() => open(text.replace("03e8", "03eg")), /hexadecimal/);
  assert.match((await open(text.replace("{h}", "{other}"))).warnings[0], /without its heights "h"/);
});

Deno.test("objects: the tops by default, any object or path on request", async () => {
  const tops = async (objects) =>
    (await open(ROBOT + ball("spare"), undefined, { objects })).model.tree.paths.filter((path) =>
      path.endsWith("hand")
    );
  assert.deepEqual(await tops(), ["/body/left/arm/hand", "/body/right/arm/hand"]);
  assert.deepEqual(await tops(["arm", "body/right"]), ["/arm/hand", "/body/right/arm/hand"]);
  assert.match(
    (await open(ROBOT + ball("spare"))).warnings[0],
    /loading "body", but not the unused primitives "spare"/,
  );
  await assertRefused(() => tops(["bod"]), /no object "bod". Did you mean "body"/);
});

Deno.test("names with blanks, and commands over several lines", async () => {
  const text = `# made by hand\ntitle {a "quote {and} more}\n${
    ball("é  1")
  }PUT "my part" COMB REGION YES \\\n TREE {\n l {é  1}\n}`;
  assert.deepEqual((await open(text)).model.tree.paths, ["/my part", "/my part/é  1"]);
});

Deno.test("an unknown primitive or member is a warning that names it", async () => {
  const { warnings, mesh } = await open(
    `put odd metaball 1 2 3\n${block("b", [0, 0, 0], [1, 1, 1])}${region("r", "{- {u {l b} {l odd}} {l lost}}")}`,
  );
  assert.match(warnings.join("\n"), /:1: "odd" is left out: this metaball[^]*:3: the member "lost" is never defined/);
  assertClose(volumeOf(mesh()), 1);
  assert.match(
    (await open(`${V4}N 1 mesh 2\n1 2 3\nc0ffee\nC N g 0 0 1 0 0 0 0\n${member("u", "mesh")}`)).warnings.join(),
    /"mesh" is left out: this version 4 nmg/,
  );
});

Deno.test("bad databases are refused with their line", async () => {
  const levels = (count, tree) =>
    ball("n0") + Array.from({ length: count }, (_, i) => group(`n${i + 1}`, tree(leaf(`n${i}`)))).join("");
  const faults = [
    [new Uint8Array([0x76, 1, 0, 0, 0, 0, 1, 0x35, 0x76, 0]), /g2asc/],
    [new Uint8Array([0x49, 1, 0x76, 0x34, 0, 0, 0, 0]), /g2asc/],
    ["", /no objects/],
    [group("a", leaf("b")) + group("b", leaf("a")) + ROBOT, /:1: .*cycle: "a" -> "b" -> "a"/],
    [levels(40, (next) => union(next, next)), /limit of 1000000 nodes/],
    [levels(5000, (next) => next), /levels of nesting/],
    [`put a comb tree ${"{".repeat(2e6)}`, /limit/],
    [`put a ell V ${"{".repeat(1e5)}${"}".repeat(1e5)}`, /levels of nesting/],
    [group("a", `${"{- {l s} ".repeat(1e5)}{l s}${"}".repeat(1e5)}`), /levels of nesting/],
    [levels(12, (next) => union(next, next)) + group("cut", "{- {l n12} {l n12}}"), /limit of 1000000 nodes/],
    [ROBOT.slice(0, -4), /:6: .*cut short/],
    ["put s ell V {0 0 0} A {1 0 0}", /ell "s": B is missing/],
    [`\n${ball("s", "NaN")}`, /:2: expected a number for A of "s", found "NaN"/],
    [ball("s") + group("g", "{l s {1 2 3}}"), /3 numbers, not 16/],
    [`put s bot ${TETRAHEDRON.replace("{1 2 3}", "{1 2 4}")}`, /vertex 4, but there are 4/],
    ["exec rm x", /expected title, units, put/],
    ["I 1 v4\nt\nt b 2 2 0 4000000000 1\n", /limit/],
    [V4.slice(0, V4.indexOf("\t2: 1 2 3")), /face 2 of "tet".*cut short/],
    [V4.slice(0, -12), /cut short/],
  ];
  for (const [text, message] of faults) await assertRefused(() => open(text), message);
  assert.equal((await open(levels(990, (next) => next))).mesh().positions.length > 0, true);
});

Deno.test("a chain of thousands of members is a list, whichever way it leans", async () => {
  const cubes = Array.from({ length: 3000 }, (_, i) => leaf("cube", shift(2 * i, 0, 0)));
  for (const tree of [union(...cubes), cubes.reduceRight((right, left) => `{u ${left} ${right}}`)]) {
    const { model, world } = await open(block("cube", [0, 0, 0], [1, 1, 1]) + group("row", tree));
    assert.deepEqual(world(model.tree.paths[2000]), shift(2 * 1999, 0, 0));
  }
  const sizes = [4, 3, 2, 1].map((size) => block(`b${size}`, [0, 0, 0], [size, 1, 1])).join("");
  const volume = async (tree) => volumeOf((await open(sizes + region("r", tree))).mesh());
  assertClose(await volume("{- {- {l b4} {l b3}} {l b1}}"), 1, 1e-4);
  assertClose(await volume("{- {l b4} {- {l b3} {l b1}}}"), 2, 1e-4);
});

slowTest("a huge region keeps its cuts, and one past the limit is refused before it is meshed", async () => {
  const doubled = (count) =>
    block("cube", [0, 0, 0], [1, 1, 1]) + ball("ball") + group("n0", leaf(count > 14 ? "ball" : "cube")) +
    Array.from(
      { length: count },
      (_, i) =>
        group(`n${i + 1}`, union(leaf(`n${i}`), leaf(`n${i}`, i < 7 ? shift(2 << i, 0, 0) : shift(0, 2 << i - 7, 0)))),
    ).join("");
  const notched = `{- ${leaf("cube", shift(0, 0, 5))} ${leaf("cube", shift(0.5, 0, 5))}}`;
  const huge = await open(doubled(14) + region("r", union(leaf("n14"), notched)));
  assertClose(volumeOf(huge.mesh()), 2 ** 14 + 0.5, 1e-3);
  await assertRefused(async () => (await open(doubled(18) + region("r", leaf("n18")))).mesh(), /limit of \d+ vertices/);
  const carved = await open(
    doubled(15) + region("r", `{- {l cube} ${leaf("n15", [...shift(0, 0, 0).slice(0, 15), 1000])}}`),
  );
  await assertRefused(() => carved.mesh(), /vertices in one boolean/);
});

Deno.test("fuzzed databases raise only our own error, and give finite meshes", async () => {
  const read = async (bytes) => {
    const { model, mesh } = await open(bytes);
    model.visuals.forEach((_, visual) => assert.ok(mesh(visual).positions.every(Number.isFinite)));
  };
  await fuzz(V4, read, { runs: 150 });
  for (const [seed, [solid]] of SOLIDS.entries()) {
    const text = `put s ${solid}\nput h half N {0 0 1} d 1\n${
      region("r", `{- {l s} ${leaf("h", shift(1, 2, 0))}}`)
    }attr set r rgb 1/2/3\n`;
    await fuzz(text, read, { runs: 15, seed });
  }
});
