// The options of a measurement that have no effect together with others.
import { type IdleOption, warnOfIdle } from "../base/idle_options.ts";
import type { SamplingOptions } from "../formats/option_types.ts";
import { SAMPLING_OPTIONS } from "../formats/options.ts";
import { printWarning } from "../io/messages.ts";
import type { PlotOptions, TraceOptions } from "./option_types.ts";
import { PLOT_OPTIONS, TRACE_OPTIONS } from "./options.ts";

export function warnOfIdleRate(options: SamplingOptions): void {
  warnOfIdle(SAMPLING_OPTIONS, options, [["fps", options.times && "the times are listed"]], printWarning);
}

/** `path` is the file that a trace goes to, if there is one. */
export function warnOfIdlePlot(options: PlotOptions, path = ""): void {
  const reason = !/\.svg$/i.test(path) && "only an .svg file holds a plot";
  warnOfIdle(PLOT_OPTIONS, options, [["plot", reason], ["unit", reason]], printWarning);
}

/** For a trace of no frame: of coordinates, or of the centre of mass. */
export function warnOfIdlePlaces(options: TraceOptions, hasCenterOfMass: boolean): void {
  const reason = "no frame is traced";
  const idle: IdleOption[] = [["offset", reason], ["vertex", reason], ["relativeTo", !hasCenterOfMass && reason]];
  warnOfIdle(TRACE_OPTIONS, options, idle, printWarning);
}
