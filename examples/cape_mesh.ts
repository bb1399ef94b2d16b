// Writes cape.obj: a half ring around the walker's neck that spreads over the shoulders and flares to the knees.
const ACROSS = 41;
const DOWN = 37;

// Down the cape: the share of its rows, then the height, the radii behind and to the side, and half the opening angle.
const OUTLINE = [
  [0, 1.45, 0.07, 0.07, 1.9],
  [0.1, 1.43, 0.12, 0.19, 1.75],
  [0.2, 1.37, 0.17, 0.29, 1.55],
  [1, 0.5, 0.52, 0.55, 1.25],
];

const lines: string[] = [];
for (let row = 0; row < DOWN; row++) {
  const down = row / (DOWN - 1);
  const next = OUTLINE.findIndex(([share], i) => i > 0 && share >= down);
  const [from, to] = [OUTLINE[next - 1], OUTLINE[next]];
  const blend = (down - from[0]) / (to[0] - from[0]);
  const [, z, behind, side, opening] = from.map((value, i) => value + blend * (to[i] - value));
  for (let column = 0; column < ACROSS; column++) {
    const angle = opening * (2 * column / (ACROSS - 1) - 1);
    lines.push(`v ${[0.015 - behind * Math.cos(angle), side * Math.sin(angle), z].map((x) => x.toFixed(4)).join(" ")}`);
  }
}
for (let row = 0; row + 1 < DOWN; row++) {
  for (let column = 0; column + 1 < ACROSS; column++) {
    const a = row * ACROSS + column + 1;
    const corners = [a, a + 1, a + ACROSS + 1, a + ACROSS];
    // Starting every other quad at its next corner turns its diagonal, so that folds favour no side.
    if ((row + column) % 2) corners.push(corners.shift()!);
    lines.push(`f ${corners.join(" ")}`);
  }
}
await Deno.writeTextFile(new URL("cape.obj", import.meta.url), `${lines.join("\n")}\n`);
