import { DEFAULT_FPS } from "../model/timeline.ts";

const SPEEDS = [0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 2, 4, 8, 16];
const SAME_TIME = 1e-6;

/** The window's clock. */
export class Playback {
  time = 0;
  speed = 1;
  loop = true;
  playing = false;
  pausedByUser = false;
  /** Holds the clock while the timeline is dragged. */
  held = false;
  /** While the motion is still being computed, the clock waits at its end for more. */
  growing = false;
  duration = 0;
  /** The times of the file's own frames, if it has any. */
  frames?: Float64Array;

  get running(): boolean {
    return this.playing && !this.held && this.duration > 0;
  }

  play(): void {
    if (!this.growing && this.duration > 0 && this.time >= this.duration) this.time = 0;
    this.playing = true;
    this.pausedByUser = false;
  }

  pause(): void {
    this.playing = false;
    this.pausedByUser = true;
  }

  toggle(): void {
    if (this.playing) this.pause();
    else this.play();
  }

  /** Moves the clock on by some seconds of real time. */
  advance(seconds: number): void {
    if (!this.running) return;
    const time = this.time + seconds * this.speed;
    if (time < this.duration) this.time = time;
    else if (this.growing) this.time = Math.max(this.time, this.duration);
    else if (this.loop) this.time = time % this.duration;
    else [this.time, this.playing] = [this.duration, false];
  }

  seek(time: number): void {
    this.time = Math.max(0, Math.min(this.duration, time));
  }

  /** Pauses on the next or the previous frame: the file's own, or a thirtieth of a second where it has none. */
  step(direction: 1 | -1): void {
    this.pause();
    const from = Math.min(this.time, this.duration);
    const frames = this.frames?.length !== 1 ? this.frames : undefined;
    const isBeyond = (time: number): boolean => (time - from) * direction > SAME_TIME;
    const own = direction > 0 ? frames?.find(isBeyond) : frames?.findLast(isBeyond);
    const even = (Math.floor((from * direction + SAME_TIME) * DEFAULT_FPS) + 1) * direction / DEFAULT_FPS;
    this.seek(own ?? even);
  }

  changeSpeed(direction: 1 | -1): void {
    const isBeyond = (speed: number): boolean => (speed - this.speed) * direction > 0;
    this.speed = (direction > 0 ? SPEEDS.find(isBeyond) : SPEEDS.findLast(isBeyond)) ?? this.speed;
  }
}
