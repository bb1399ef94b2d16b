// What a script has said of the camera so far, and how rt fills in the rest.
import { transposed } from "../../math/matrix.ts";
import { add, length, scaled, subtract, type Vec3, vectorAt } from "../../math/vector.ts";
import type { Bounds } from "../../mesh/bounds.ts";
import type { ScriptCommand } from "./commands.ts";
import { orientationMatrix, rowsOf } from "./matrices.ts";
import type { RtSettings } from "./settings.ts";
import { axesFromAngles, axesToward, handedness, type View, type ViewAxes } from "./view.ts";

export class ScriptCamera {
  #size?: number;
  #eye?: Vec3;
  #axes?: ViewAxes;

  /** The box is asked for only when a view must be fitted to it. */
  constructor(readonly current: { box(): Bounds; settings(): RtSettings }) {}

  get hasSize(): boolean {
    return this.#size !== undefined;
  }

  /** A rotation with no size, at which rt stops. */
  get lacksSize(): boolean {
    return this.#axes !== undefined && !this.hasSize;
  }

  /** Takes `viewsize`, `eye_pt`, `orientation`, `viewrot` or `lookat_pt`. */
  obey(command: ScriptCommand): void {
    const values = command.numbers(1, command.words.length - 1);
    switch (command.name) {
      case "viewsize":
        if (values[0] < 0) throw command.error(`expected a size above 0, found ${values[0]}.`);
        this.#size = values[0] || undefined;
        return;
      case "eye_pt":
        this.#eye = vectorAt(values);
        return;
      case "orientation":
        if (Math.hypot(...values) === 0) throw command.error("a quaternion of four zeros is no rotation.");
        this.#axes = rowsOf(orientationMatrix(values));
        return;
      case "viewrot":
        this.#axes = rowsOf(transposed(values));
        if (!(Math.abs(handedness(this.#axes)) > 1e-6)) throw command.error("this matrix is no rotation.");
        return;
      case "lookat_pt":
        this.#axes = axesToward(this.#eye ??= [0, 0, 0], vectorAt(values), Boolean(values[3]));
        if (Math.abs(this.#axes[2][2]) === 1) command.warn("rt makes no picture when it looks straight along Z.");
    }
  }

  /** Forgets the size and the eye. */
  refit(): void {
    this.#size = this.#eye = undefined;
  }

  /** Looks at the middle of the box or, if there is a size already, at a given point. */
  turnTo([azimuth, elevation]: number[], centre?: Vec3): void {
    this.#axes = axesFromAngles(azimuth, elevation);
    this.#eye = this.#eyeFacing(centre ?? this.#fit(), this.#axes);
  }

  view(): View {
    if (this.#axes) {
      if (!this.hasSize) {
        const centre = this.#fit();
        this.#eye ??= this.#eyeFacing(centre, this.#axes);
      }
      return { eye: this.#eye ?? [0, 0, 0], size: this.#size!, axes: this.#axes };
    }
    // With no rotation and no eye, the view is centred anew in each frame.
    const { azimuth = 35, elevation = 25 } = this.current.settings();
    const axes = axesFromAngles(azimuth, elevation);
    if (!this.hasSize) this.#fit();
    return { eye: this.#eye ?? this.#eyeFacing(this.#fit(), axes), size: this.#size!, axes };
  }

  /** Sets the size from the box, if nothing has set it, and returns the box's middle. */
  #fit(): Vec3 {
    const { min, max } = this.current.box();
    const { aspect = 1 } = this.current.settings();
    this.#size ??= length(subtract(max, min)) * Math.max(1, aspect);
    return scaled(add(min, max), 0.5);
  }

  #eyeFacing(centre: Vec3, [, , back]: ViewAxes): Vec3 {
    return add(centre, scaled(back, this.#size! * Math.SQRT1_2));
  }
}
