import assert from "node:assert/strict";
import { boundsOf } from "../../../lib/mesh/bounds.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fuzz } from "../../support/fuzz.ts";
import { block, open, region, volumeOf } from "../../support/rt.ts";

const { PI } = Math;
const SQUARE = "{line S 0 E 1} {line S 3 E 2} {line S 3 E 0} {line S 1 E 2}";
const UPRIGHT = "V {0 0 0} H {0 0 1} A {1 0 0} B {0 1 0}";

/** An extrusion inside a boolean, which only a closed solid survives. The sketch comes after its use. */
const extruded = (segments, place = UPRIGHT) =>
  `put e extrude ${place} S k\n${block("all", [-50, -50, -50], [50, 50, 50])}${region("r", "{n {l e} {l all}}")}` +
  `put k sketch V {7 8 9} A {0 1 0} B {0 0 1} VL {{0 0} {4 0} {4 4} {0 4} {2 2} {2 3} {2 6} {4 0}} SL {${segments}}\n`;

/** A chord from (4, 0) to (0, 4) and an arc of radius 4 back: centred on the origin if left, else on (4, 4). */
const bow = (left, clockwise) => `{carc S 1 E 3 R 4 L ${left} O ${clockwise}} {line S 3 E 1}`;

Deno.test("an extrusion has its sketch's area, in any order and direction of segments", async () => {
  const areas = [
    [SQUARE, 16],
    [SQUARE.replace("S 1 E 2", "S 7 E 2"), 16],
    [`${SQUARE} {carc S 5 E 4 R -1 L 0 O 0}`, 16 - PI],
    [bow(1, 0), 4 * PI - 8],
    [bow(1, 1), 12 * PI + 8],
    [bow(0, 1), 4 * PI - 8],
    [bow(0, 0), 12 * PI + 8],
    // A parabola covers two thirds of its control triangle.
    ["{bezier D 2 P {0 6 1}} {line S 0 E 1}", 8],
  ];
  for (const [segments, area] of areas) {
    const { mesh, warnings } = await open(extruded(segments));
    assertClose(volumeOf(mesh()) / area, 1, 0.006, segments);
    assert.deepEqual(warnings, []);
  }
});

Deno.test("an arc bulges to the right side, and only the extrusion places the sketch", async () => {
  const box = async (...parts) => Object.values(boundsOf((await open(extruded(...parts))).mesh().positions)).flat();
  assertClose(await box(bow(1, 1)), [-4, -4, 0, 4, 4, 1], 0.01);
  assertClose(await box(bow(0, 0)), [0, 0, 0, 8, 8, 1], 0.01);
  const slanted = "V {1 2 3} H {-3 1 0} A {0 2 0} B {0 0 2}";
  assertClose(await box(SQUARE, slanted), [-2, 2, 3, 1, 11, 11], 1e-5);
  assertClose(volumeOf((await open(extruded(SQUARE, slanted))).mesh()), 192, 1e-3);
});

Deno.test("a sketch that is open, missing or wrong is never passed over in silence", async () => {
  const gap = await open(extruded(SQUARE.replace("{line S 3 E 0}", "")));
  assertClose(volumeOf(gap.mesh()), 16, 1e-4);
  assert.match(gap.warnings.join(), /:4: sketch "k": an outline does not close/);
  for (const text of [extruded(SQUARE).replace("S k", "S lost"), extruded("{nurb O 3}")]) {
    assert.match((await open(text)).warnings.join(), /"e" is left out: this extrude without a sketch/);
  }
  await assertRefused(() => open(extruded("{line S 0 E 8}")), /:4: sketch "k": it names vertex 8, but there are 8/);
  await assertRefused(() => open(extruded("{line S 0}")), /has no E/);
});

Deno.test("a sketch that is a tangle is refused before it is filled", async () => {
  // A star of 2001 points, in which each side crosses nearly all the others.
  const turns = Array.from({ length: 2001 }, (_, i) => 2 * PI * i * 1000 / 2001);
  const corners = turns.map((turn) => `{${Math.cos(turn)} ${Math.sin(turn)}}`);
  const sides = turns.map((_, i) => `{line S ${i} E ${(i + 1) % 2001}}`);
  const { mesh } = await open(
    `put k sketch VL {${corners.join(" ")}} SL {${sides.join(" ")}}\nput e extrude ${UPRIGHT} S k`,
  );
  await assertRefused(() => mesh(), /:1: more than the limit/);
});

Deno.test("an nmg's face may have a hole", async () => {
  const corners = [0, 1].flatMap((z) =>
    [3, 1].flatMap((r) => [[-r, -r], [r, -r], [r, r], [-r, r]].map((xy) => `{${xy.join(" ")} ${z}}`))
  );
  const walls = [0, 1, 2, 3].flatMap((i) => [[i, (i + 1) % 4], [4 + (i + 1) % 4, 4 + i]])
    .map(([a, b]) => `F {{${a} ${b} ${b + 8} ${a + 8}}}`);
  const caps = "F {{4 5 6 7} {3 2 1 0}} F {{8 9 10 11} {15 14 13 12}}";
  const { mesh } = await open(`put frame nmg V {${corners.join(" ")}} ${caps} ${walls.join(" ")}`);
  assertClose(volumeOf(mesh()), 32, 1e-5);
});

Deno.test("fuzzed sketches raise only our own error, and give finite meshes", async () => {
  await fuzz(extruded(`${SQUARE} ${bow(1, 1)} {carc S 5 E 4 R -1} {bezier D 2 P {0 6 1}}`), async (bytes) => {
    const { model, mesh } = await open(bytes);
    model.visuals.forEach((_, visual) => assert.ok(mesh(visual).positions.every(Number.isFinite)));
  });
});
