// Writes walk.csv and walk.ff for walker.lua into the working directory: a made-up gait, not a measured one.
// Each foot follows a path on the ground, and the leg's angles follow from the law of cosines.
const THIGH = 0.43;
const SHANK = 0.42;
const ANKLE = 0.07;
const TOE = 0.15;
const HEEL = 0.05;
const PERIOD = 1.2;
const STRIDE = 1.1;
const STANCE = 0.6;
const WEIGHT = 690;
const SECONDS = 2.4;
const RATE = 50;
const TURN = 2 * Math.PI;

const ease = (u: number): number => (1 - Math.cos(Math.PI * Math.min(1, Math.max(0, u)))) / 2;

/** The ankle's place and the foot's pitch, `cycles` after a heel strike at x = 0. */
function foot(cycles: number): { x: number; z: number; pitch: number } {
  const phase = cycles - Math.floor(cycles);
  const swing = Math.max(0, (phase - STANCE) / (1 - STANCE));
  const pitch = -0.2 * (1 - ease(phase / 0.1)) + 0.65 * ease((phase - 0.33) / 0.34) - 0.85 * ease((phase - 0.67) / 0.3);
  // The foot rolls over its heel, then over its toe.
  const pivot = pitch < 0 ? -HEEL : TOE;
  return {
    x: STRIDE * (Math.floor(cycles) + ease(swing)) + pivot * (1 - Math.cos(pitch)) + ANKLE * Math.sin(pitch),
    z: pivot * Math.sin(pitch) + ANKLE * Math.cos(pitch) + 0.03 * Math.sin(Math.PI * swing) ** 2,
    pitch,
  };
}

function side(cycles: number, shift: number, hip: { x: number; z: number }, y: number): Record<string, number[]> {
  const phase = (cycles + shift) % 1;
  const ankle = foot(cycles + shift);
  const x = ankle.x + STRIDE * (0.23 - shift);
  const reach = Math.min(Math.hypot(x - hip.x, hip.z - ankle.z), THIGH + SHANK - 1e-3);
  const knee = Math.acos((reach ** 2 - THIGH ** 2 - SHANK ** 2) / (2 * THIGH * SHANK));
  const thigh = -Math.atan2(x - hip.x, hip.z - ankle.z) - Math.asin(SHANK * Math.sin(knee) / reach);
  const arm = Math.cos(TURN * phase);
  const u = Math.min(1, phase / STANCE);
  const load = WEIGHT * (1.1 * Math.sin(Math.PI * u) + 0.32 * Math.sin(3 * Math.PI * u));
  const pressure = STRIDE * (Math.floor(cycles + shift) + 0.23 - shift) - HEEL + (HEEL + TOE) * u;
  return {
    angles: [thigh, knee, ankle.pitch - thigh - knee, 0.35 * arm, 0.18 * arm - 0.42],
    force: [pressure, y, 0, -0.2 * load * Math.cos(Math.PI * u), 0, load, 0, 0, 0],
  };
}

const row = (values: number[]): string => values.map((value) => Number(value.toFixed(5))).join(", ") + "\n";
let motion = "# time, then one column for each joint of walker.lua, in metres and radians\n";
let forces = "# time, then position, force and torque under each foot\n";
for (let frame = 0; frame <= SECONDS * RATE; frame++) {
  const time = frame / RATE;
  const cycles = time / PERIOD;
  const twist = 0.08 * Math.cos(TURN * cycles);
  const drop = -0.026 - 0.016 * Math.cos(2 * TURN * (cycles - 0.02));
  const hip = { x: STRIDE * cycles, z: THIGH + SHANK + ANKLE + drop };
  const right = side(cycles, 0, hip, -0.085);
  const left = side(cycles, 0.5, hip, 0.085);
  motion += row([time, hip.x, drop, -twist, 0.04, twist, ...right.angles, ...left.angles]);
  forces += row([time, ...right.force, ...left.force]);
}
Deno.writeTextFileSync("walk.csv", motion);
Deno.writeTextFileSync("walk.ff", forces);
