import { assertClose } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { open } from "../support/open.ts";

const read = (text) => open({ "a.obj": text });

Deno.test("a polygon's triangles cover it exactly, concave or not", async () => {
  const radii = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 90, size: "max" });
  await fc.assert(fc.asyncProperty(radii, async (radii) => {
    const step = 2 * Math.PI / radii.length;
    const rows = radii.map((radius, i) => `v ${radius * Math.cos(i * step)} 0 ${radius * Math.sin(i * step)}\n`);
    const { mesh: { positions: p, triangles } } = await read(
      `${rows.join("")}f ${radii.map((_, i) => i + 1).join(" ")}\n`,
    );
    let area = 0;
    for (let i = 0; i < triangles.length; i += 3) {
      const [a, b, c] = triangles.subarray(i, i + 3).map((vertex) => vertex * 3);
      area += Math.abs((p[b] - p[a]) * (p[c + 2] - p[a + 2]) - (p[c] - p[a]) * (p[b + 2] - p[a + 2])) / 2;
    }
    assertClose(area, radii.reduce((sum, r, i) => sum + r * radii.at(i - 1) * Math.sin(step) / 2, 0), 1e-3);
  }));
});

Deno.test("a concave polygon of many corners is covered exactly", async () => {
  const count = 9000;
  const step = 2 * Math.PI / count;
  const numbers = Array.from({ length: count }, (_, i) => i + 1);
  const star = numbers.map((i) => [Math.cos(i * step), Math.sin(i * step)].map((value) => value * (1 + i % 2)));
  const text = `${star.map(([x, y]) => `v ${x} ${y} 0\n`).join("")}f ${numbers.join(" ")}\n`;
  const { triangles } = (await open({ "star.obj": text })).mesh;
  let area = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [[ax, ay], [bx, by], [cx, cy]] = [0, 1, 2].map((corner) => star[triangles[at + corner]]);
    area += Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
  }
  assertClose(area, count * Math.sin(step), 1e-4);
});
