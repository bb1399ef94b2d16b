// Live values and inverse kinematics: what a tick costs early and late in a long stream, and what a reach costs.
import assert from "node:assert/strict";
import { load, rotateZ, type Scene } from "../mod.ts";
import { reachRandomPoses, sevenJointArm } from "../tests/support/jointed.ts";

/** A late tick may cost this many times an early one. */
const MOST_GROWTH = 1.5;
const TICKS_PER_ROUND = 1000;
const ROUNDS = 15;
const REACHES = 1000;
const MOST_REACH_MILLISECONDS = 1;

type Tick = (scene: Scene, count: number) => void;

const JOINTS = [1, 2, 3, 4, 5, 6];

const setSix: Tick = (scene, count) => {
  scene.set(Object.fromEntries(JOINTS.map((joint) => [`j${joint}`, Math.sin(count / 100 + joint)])));
};

const replaceSix: Tick = (scene, count) => {
  for (const joint of JOINTS) scene.rarc(`link${joint}`, rotateZ(count / 100 + joint));
};

/** A scene that is fed ticks, and posed after each. */
class Stream {
  readonly scene = sevenJointArm();
  readonly pose = this.scene.at(0);
  #count = 0;

  constructor(readonly tick: Tick) {}

  /** Returns the microseconds of one tick. */
  feed(ticks: number): number {
    const start = performance.now();
    for (let i = 0; i < ticks; i++) {
      this.tick(this.scene, this.#count++);
      this.scene.at(0, this.pose);
    }
    return (performance.now() - start) * 1000 / ticks;
  }
}

/** Megabytes in use, once the garbage is gone. It needs --expose-gc. */
function heapInUse(): number {
  (globalThis as unknown as { gc(): void }).gc();
  return Deno.memoryUsage().heapUsed / 1e6;
}

/** An old stream takes turns with new ones, which are at their thousandth tick. Each keeps its best round. */
function reportStream(name: string, tick: Tick, age: number): void {
  const old = new Stream(tick);
  old.feed(TICKS_PER_ROUND);
  const heapBefore = heapInUse();
  old.feed(age - TICKS_PER_ROUND);
  const growth = heapInUse() - heapBefore;

  let early = Infinity;
  let late = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const young = new Stream(tick);
    young.feed(TICKS_PER_ROUND / 2);
    early = Math.min(early, young.feed(TICKS_PER_ROUND));
    late = Math.min(late, old.feed(TICKS_PER_ROUND));
  }

  // The long stream must give the pose that its last tick alone gives.
  const fresh = sevenJointArm();
  tick(fresh, age + ROUNDS * TICKS_PER_ROUND - 1);
  assert.deepEqual(old.pose.matrices, fresh.at(0).matrices);

  const ratio = `${(late / early).toFixed(2)}x${late / early > MOST_GROWTH ? " OVER" : ""}`;
  const cells = [name, age.toLocaleString("en"), early.toFixed(1), late.toFixed(1), ratio, growth.toFixed(1)];
  console.log(`| ${cells.join(" | ")} |`);
}

function reportReach(name: string, scene: Scene, hand: string): void {
  const { reached, milliseconds } = reachRandomPoses(scene, hand, REACHES);
  const verdict = milliseconds > MOST_REACH_MILLISECONDS ? " OVER" : "";
  console.log(`| ${name} | ${reached} of ${REACHES} | ${milliseconds.toFixed(2)} ms${verdict} |`);
}

console.log("| arm | poses reached | time for one |\n| --- | --- | --- |");
const corpus = Deno.env.get("ARCSTACK_CORPUS");
for (const [name, hand] of corpus ? [["panda", "panda_hand"], ["baxter", "left_gripper"]] : []) {
  reportReach(name, await load(`${corpus}/kinematics/${name}/${name}.urdf`, { onWarning() {} }), hand);
}
reportReach("seven hinges, made in code", sevenJointArm(), "hand");

console.log("\n| each tick | ticks | at tick 1,000, µs | at the last, µs | growth | more memory, MB |");
console.log(`|${" --- |".repeat(6)}`);
reportStream("`set` of six joints, and a pose", setSix, 1_000_000);
reportStream("`rarc` of six frames, and a pose", replaceSix, 60_000);
