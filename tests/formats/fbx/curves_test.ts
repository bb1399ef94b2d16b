import assert from "node:assert/strict";
import { Euler, Matrix4 } from "../../../lib/deps/three.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { fuzz } from "../../support/fuzz.ts";
import { exercise, read, worldAt } from "../../support/imported.ts";
import { Fbx, KEY, record, TICKS } from "../../support/samples.ts";

const AUTO = 0x108;
const TCB = 0x208;
const [CLAMPED, TIME_INDEPENDENT, PROGRESSIVE] = [0x1000, 0x2000, 0x4000];
const WEIGHTED = 0x3000000;
const RADIAN = 180 / Math.PI;

/** A unit square that moves along x. */
function moving(times, values, { take = {}, ...options } = {}) {
  const fbx = new Fbx();
  const node = fbx.node("a");
  fbx.square(node);
  fbx.take("take", take);
  fbx.animate(node, "Lcl Translation", times, { X: values }, options);
  return fbx;
}

async function xOverTime(...curve) {
  const model = await read("a.fbx", moving(...curve).text());
  return (time) => worldAt(model, "a", time)[12];
}

/** A cubic from one key to the next, with a slope at each. */
function hermite([start, from, leaving], [end, to, arriving], time) {
  const span = end - start;
  const u = (time - start) / span;
  return from + (to - from) * u * u * (3 - 2 * u) + span * u * (1 - u) * (leaving * (1 - u) - arriving * u);
}

const bitsOf = (floats) => new Int32Array(Float32Array.from(floats).buffer);
const beyond = (side, type, count = -1) =>
  record(`${side}-Extrapolation`, [], [record("Type", [type]), record("Repetition", [count])]);

Deno.test("FBX: held and cubic keys are not played as linear", async () => {
  assertClose([0.5, 1, 1.5].map(await xOverTime([0, 1, 2], [1, 2, 3], { flags: KEY.held })), [1, 2, 2]);
  assertClose([0, 0.5, 1.5].map(await xOverTime([0, 1, 2], [1, 2, 3], { flags: KEY.next })), [1, 2, 3]);
  const times = [0.11, 0.5, 1.3, 1.9];
  const floats = [0, 12, 9.419963346924634e-30, 0];
  for (const data of [floats, bitsOf(floats)]) {
    const cube = await xOverTime([0, 2], [0, 8], { flags: KEY.cubic, data });
    assertClose(times.map(cube), times.map((time) => time ** 3), 2e-4);
  }
});

Deno.test("FBX: a cubic is followed as closely whether its keys are a frame or a day apart", () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(1 / 120, 1 / 12, 1, 86400),
      fc.array(fc.integer({ min: -100, max: 100 }), { minLength: 3, maxLength: 3 }),
      fc.integer({ min: 1, max: 999 }),
      async (span, [to, ...rises], part) => {
        const slopes = rises.map((rise) => Math.fround(rise / span));
        const x = await xOverTime([0, span], [0, to], { flags: KEY.cubic, data: bitsOf([...slopes, 0, 0]) });
        const time = span * part / 1000;
        assertClose(x(time), hermite([0, 0, slopes[0]], [span, to, slopes[1]], time), 2e-4);
      },
    ),
    { numRuns: 40 },
  ));

Deno.test("FBX: weighted tangents are the handles of a Bézier curve", async () => {
  // The weights are 8/9 and 1/9, and the slopes 1 and 0.
  const data = [...bitsOf([1, 0]), 1111 << 16 | 8888, 0];
  const x = await xOverTime([0, 9], [0, 2], { flags: KEY.cubic | WEIGHTED, data });
  for (const u of [0.1, 0.5, 0.8]) {
    const along = (b, c, d) => 3 * u * (1 - u) * ((1 - u) * b + u * c) + u ** 3 * d;
    assertClose(x(along(8, 8, 9)), along(8, 2, 2), 2e-4);
  }
});

Deno.test("FBX: automatic and TCB tangents come from the neighbouring keys", async () => {
  // Unless a row has its own values, the chords have the slopes 4 and 1.
  for (
    const [what, flags, data, slopes, values = [0, 4, 7]] of [
      ["the mean of the chords", AUTO, [0, 0, 0], [4, 2.5, 2.5, 1]],
      ["the line between the neighbours", AUTO | TIME_INDEPENDENT, [0, 0, 0], [4, 1.75, 1.75, 1]],
      ["a bias of 50%", AUTO, [50, -50, 0], [4, 1.75, 1.75, 1]],
      ["a bias on each side", AUTO, [100, 100, 0], [4, 4, 1, 1]],
      ["a bias of 600%", AUTO, [600, -600, 0], [44, -46.5, -46.5, 41]],
      ["clamped", AUTO | CLAMPED, [0, 0, 0], [4, 0, 0, 0], [0, 4, 4]],
      ["no overshoot", AUTO | TIME_INDEPENDENT | PROGRESSIVE, [0, 0, 0], [0, 1, 1, 0], [0, 9, 10]],
      ["flat at a peak", KEY.automatic, [0, 0, 0], [0, 0, 0, 0], [0, 4, 1]],
      ["tension", TCB, [0.5, 0, 0], [2, 1.25, 1.25, 0.5]],
      ["continuity", TCB, [0, -1, 0], [8, 4, 1, 2]],
      ["bias", TCB, [0, 0, 1], [0, 4, 4, 2]],
    ]
  ) {
    const x = await xOverTime([0, 1, 4], values, { flags, data: bitsOf([...data, 0]) });
    for (const time of [0.3, 0.7]) {
      assertClose(x(time), hermite([0, values[0], slopes[0]], [1, values[1], slopes[1]], time), 2e-4, what);
    }
    for (const time of [1.6, 3.5]) {
      assertClose(x(time), hermite([1, values[1], slopes[2]], [4, values[2], slopes[3]], time), 2e-4, what);
    }
  }
});

Deno.test("FBX: a curve goes on before and after its keys as it says", async () => {
  // The keys rise from 1 to 2 between the seconds 3 and 4.
  const times = [0.25, 1.25, 2.25, 4.25, 5.25, 6.25];
  for (
    const [type, count, expected] of [
      ["C", -1, [1, 1, 1, 2, 2, 2]],
      ["K", -1, [-1.75, -0.75, 0.25, 2.25, 3.25, 4.25]],
      ["R", -1, [1.25, 1.25, 1.25, 1.25, 1.25, 1.25]],
      ["M", -1, [1.75, 1.25, 1.75, 1.75, 1.25, 1.75]],
      ["A", -1, [-1.75, -0.75, 0.25, 2.25, 3.25, 4.25]],
      ["R", 1, [1, 1, 1.25, 1.25, 2, 2]],
      ["M", 1, [2, 2, 1.75, 1.75, 1, 1]],
      ["A", 2, [-1, -0.75, 0.25, 2.25, 3.25, 4]],
      ["R", 0, [1, 1, 1, 2, 2, 2]],
    ]
  ) {
    for (const letter of [type, type.charCodeAt(0)]) {
      const records = [beyond("Pre", letter, count), beyond("Post", letter, count)];
      const x = await xOverTime([3, 4], [1, 2], { records, take: { LocalStop: 7 * TICKS } });
      assertClose(times.map(x), expected, 1e-6, `${type} ${count}`);
    }
  }
});

Deno.test("FBX: repeated steps and jumps fall on the right side of each cycle", async () => {
  const take = { LocalStop: 9 * TICKS };
  const ramp = await xOverTime([3, 4], [1, 2], { take, records: [beyond("Pre", "R"), beyond("Post", "R")] });
  assertClose([0.999, 1.001, 2.999, 3, 4, 4.001, 5.999, 6, 8.999].map(ramp), [2, 1, 2, 1, 2, 1, 2, 1, 2], 2e-3);
  const stairs = await xOverTime([0, 1, 2], [0, 5, 6], { take, flags: KEY.held, records: [beyond("Post", "A")] });
  assertClose([2, 2.99, 3, 3.99, 4, 9].map(stairs), [6, 6, 11, 11, 12, 29], 1e-6);
  const endless = moving([0, 1e-6], [0, 1], { take: { LocalStop: 1e4 * TICKS }, records: [beyond("Post", "R")] });
  await assertRefused(() => read("a.fbx", endless.text()), /limit/);
});

Deno.test("FBX: angles are interpolated one by one, however close their keys and however far they turn", () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(1 / 24, 1 / 12, 2),
      fc.array(fc.constantFrom(0, 0, 3, 180, -270, 360, 1080), { minLength: 3, maxLength: 3 }),
      fc.integer({ min: 1, max: 99 }),
      async (span, [x, y, z], percent) => {
        const fbx = new Fbx();
        fbx.animate(fbx.node("a"), "Lcl Rotation", [0, span], { X: [0, x], Y: [0, y], Z: [0, z] });
        const angles = [x, y, z].map((angle) => angle * percent / 100 / RADIAN);
        const expected = new Matrix4().makeRotationFromEuler(new Euler(...angles, "ZYX"));
        assertClose(worldAt(await read("a.fbx", fbx.text()), "a", span * percent / 100), expected.elements, 1e-4);
      },
    ),
    { numRuns: 40 },
  ));

Deno.test("FBX: an angle that may only wrap round is played as written, with a warning", async () => {
  const warningsFor = async (span) => {
    const fbx = new Fbx();
    fbx.animate(fbx.node("a"), "Lcl Rotation", [0, span], { Z: [179, -179] });
    const model = await read("a.fbx", fbx.text());
    assertClose(worldAt(model, "a", span / 2), new Matrix4().elements, 1e-6);
    return model.warnings.join();
  };
  assert.match(await warningsFor(1 / 24), /over 180 degrees in one frame.*"a".*Euler filter/);
  assert.equal(await warningsFor(1 / 12), "");
});

Deno.test("FBX: a take of days keeps its single frames, and ticks beyond 2^53", async () => {
  const take = { LocalStart: -2e5 * TICKS, LocalStop: 2e5 * TICKS };
  const x = await xOverTime([-2e5, 199999, 199999.04, 2e5], [-50, 20, 21, 50], { take, flags: KEY.held });
  assertClose([1, 399998.99, 399999.02, 399999.05].map(x), [-50, -50, 20, 21]);
});

Deno.test("FBX: a header may choose the tick of FBX 8", async () => {
  for (const [definition, duration] of [[127, 1], [0, TICKS / 141_120_000]]) {
    const fbx = moving([0, 1], [0, 1]);
    fbx.header = [record("FBXHeaderVersion", [1004]), record("OtherFlags", [], [record("TCDefinition", [definition])])];
    assertClose((await read("a.fbx", fbx.text())).clips[0].duration, duration);
  }
});

Deno.test("FBX: fuzzed curves give only our own errors", async () => {
  const options = {
    take: { LocalStop: 9 * TICKS },
    flags: [AUTO | WEIGHTED, TCB, KEY.next],
    data: bitsOf([10, 20, 1e-30, 0, 0.5, 0.5, 0.5, 0, 0, 0, 0, 0]),
    records: [beyond("Pre", "K"), beyond("Post", "M", 3)],
  };
  await fuzz(moving([1, 2, 3], [0, 1, 5], options).text(), exercise("a.fbx"), { runs: 300 });
});
