// Prints joint values for gripper.urdf, 100 JSON lines a second, as a robot's driver might. Ctrl-C ends it.
const start = performance.now();
setInterval(() => {
  const time = (performance.now() - start) / 1000;
  const values = { turn: time, shoulder: 0.5 * Math.sin(2 * time), elbow: 1 + Math.sin(3 * time) };
  console.log(JSON.stringify(values));
}, 10);
