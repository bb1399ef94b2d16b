// Prints joint values for gripper.urdf, 100 JSON lines a second, until nobody reads them.
const start = performance.now();
setInterval(() => {
  const time = (performance.now() - start) / 1000;
  const values = { turn: time, shoulder: 0.5 * Math.sin(2 * time), elbow: 1 + Math.sin(3 * time) };
  Deno.stdout.write(new TextEncoder().encode(`${JSON.stringify(values)}\n`)).catch(() => Deno.exit());
}, 10);
