// Steps a simulation, keeps its frames, and makes a model of them.
import { ArcstackError } from "../base/errors.ts";
import { limits } from "../base/limits.ts";
import { yieldToEventLoop } from "../io/interrupt.ts";
import { copyModel, type Model } from "../model/model.ts";
import type { Simulation } from "./scene/assemble.ts";

/** Where the frames of a run go. */
export interface Frames {
  readonly count: number;
  /** Keeps the solver's positions as the next frame. */
  write(): void | Promise<void>;
  read(frame: number): Float32Array;
}

/** The vertices that a scene's `log` asks for, after one step. */
export interface ClothLog {
  /** The steps taken so far. */
  step: number;
  /** Seconds since the start. */
  time: number;
  /** One for each entry of `log`, with x, y, z for each of its vertices. */
  entries: { type: "position" | "velocity"; vertices: number[]; values: number[][] }[];
}

export function framesInMemory({ solver: { state }, settings }: Simulation): Frames {
  const frames: Float32Array[] = [];
  const bytes = 4 * state.positions.length * settings.parameters.frameNumber;
  if (bytes > limits.fileBytes) {
    throw new ArcstackError(
      `the frames would take ${bytes} bytes of memory, more than the limit of ${limits.fileBytes}. Write them to a ` +
        "folder too (simulate -o FOLDER, or the option `folder`), or raise --limit fileBytes=N.",
    );
  }
  return {
    get count() {
      return frames.length;
    },
    write: () => void frames.push(Float32Array.from(state.positions)),
    read: (frame) => frames[frame],
  };
}

/** ProjectiveFriction saves a frame after the first of its steps. */
function stepsToFrame({ settings }: Simulation, frame: number): number {
  return frame * settings.parameters.stepsPerFrame + 1;
}

/** The steps after the last frame are only seen in a log. */
export function totalSteps(simulation: Simulation, logging: boolean): number {
  const { frameNumber, stepsPerFrame } = simulation.settings.parameters;
  return logging && simulation.settings.log?.length
    ? frameNumber * stepsPerFrame
    : stepsToFrame(simulation, frameNumber - 1);
}

/** Runs to the end, and yields after each step. */
export async function* run(
  simulation: Simulation,
  frames: Frames,
  onLog?: (log: ClothLog) => void,
): AsyncGenerator<void> {
  const { solver, settings: { log } } = simulation;
  const { state } = solver;
  while (state.steps < totalSteps(simulation, onLog !== undefined)) {
    solver.step();
    if (onLog && log?.length) {
      const entries = log.map(({ type, vertices }) => {
        const source = type === "position" ? state.positions : state.velocities;
        return { type, vertices, values: vertices.map((vertex) => [...source.subarray(3 * vertex, 3 * vertex + 3)]) };
      });
      onLog({ step: state.steps, time: state.time, entries });
    }
    if (state.steps === stepsToFrame(simulation, frames.count)) await frames.write();
    await yieldToEventLoop();
    yield;
  }
}

/** The scene with the frames made so far as a vertex cache on each cloth. */
export function resultOf(simulation: Simulation, frames: Omit<Frames, "write">): Model {
  const { cloths, clip, settings: { parameters } } = simulation;
  const model = copyModel(simulation.model);
  const times = Float64Array.from(
    { length: frames.count },
    (_, frame) => stepsToFrame(simulation, frame) * parameters.timestep,
  );
  const caches = cloths.map(({ visual, first, start }) => ({
    visual,
    cache: { times, frame: (frame: number) => frames.read(frame).subarray(3 * first, 3 * first + start.length) },
  }));
  const duration = model.duration = times[times.length - 1];
  // First among the playing clips, so that frame numbers are the cloth's.
  model.playing.unshift(model.clips.length);
  model.clips.push({ ...clip, duration, frames: { times }, caches: [...clip.caches, ...caches] });
  return model;
}
