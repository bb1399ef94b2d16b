// Line charts against time, stacked, as SVG.
import { escapeXml } from "../codecs/text/escape.ts";

export interface Series {
  label: string;
  /** Indices into the lists of colours and dashes. */
  color: number;
  dash: number;
  values: number[];
}

export interface Panel {
  label: string;
  unit: string;
  series: Series[];
}

/** First Okabe and Ito's colours, which stay apart for colour-blind readers and begin with three that suit x, y and z. */
const COLORS = [
  ...["#d55e00", "#009e73", "#0072b2", "#333333", "#cc79a7", "#e69f00", "#56b4e9"],
  ...["#882255", "#999933", "#332288", "#999999", "#8c510a", "#e7298a", "#7fdd4c"],
];
const DASHES = ["none", "7 3", "2 3"];
const LEFT = 92;
const WIDTH = 640;
const HEIGHT = 150;
const TOP = 44;
const GAP = 34;
const LINE = 16;
const LETTER = 7.2;

interface Scale {
  ticks: { at: number; label: string }[];
  place(value: number): number;
}

/** Maps values onto pixels, with ticks at round numbers. `widen` moves the ends out to ticks. */
function scaleOf(lists: number[][], [from, to]: [number, number], widen: boolean): Scale {
  let low = Infinity;
  let high = -Infinity;
  for (const list of lists) for (const value of list) [low, high] = [Math.min(low, value), Math.max(high, value)];
  // A constant must look flat, not be magnified until its rounding shows.
  if (high - low <= 1e-6 * Math.max(Math.abs(low), Math.abs(high), 1e-1)) {
    const margin = Math.abs(low) > 1e-6 ? Math.abs(low) / 10 : 1;
    [low, high] = [low - margin, high + margin];
  }
  const rough = (high - low) / (Math.abs(to - from) > 300 ? 10 : 5);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999)!;
  if (widen) [low, high] = [Math.floor(low / step + 1e-4) * step, Math.ceil(high / step - 1e-4) * step];
  const place = (value: number): number => Math.round((from + (value - low) / (high - low) * (to - from)) * 100) / 100;
  const ticks = [];
  for (let i = Math.ceil(low / step - 1e-6); i <= high / step + 1e-6; i++) {
    ticks.push({ at: place(i * step), label: String(Number((i * step).toPrecision(10))) });
  }
  return { ticks, place };
}

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${x}" y="${y}"${attributes && ` ${attributes}`}>${escapeXml(content)}</text>`;
}

/** Of the samples in each column of pixels, the first, lowest, highest and last: they draw the same line as all. */
function visibleSamples(xs: number[], values: number[]): number[] {
  const kept: number[] = [];
  for (let first = 0, next = 0; first < xs.length; first = next) {
    let lowest = first;
    let highest = first;
    for (; next < xs.length && Math.floor(xs[next]) === Math.floor(xs[first]); next++) {
      if (values[next] < values[lowest]) lowest = next;
      if (values[next] > values[highest]) highest = next;
    }
    kept.push(...new Set([first, lowest, highest, next - 1].sort((a, b) => a - b)));
  }
  return kept;
}

/** A panel is as tall as its legend. */
function heightOf(series: Series[]): number {
  return Math.max(HEIGHT, series.length * LINE);
}

function panelSvg({ label, unit, series }: Panel, top: number, x: Scale, xs: number[]): string[] {
  const bottom = top + heightOf(series);
  const right = LEFT + WIDTH;
  const y = scaleOf(series.map(({ values }) => values), [bottom, top], true);
  const grid = [
    ...x.ticks.map(({ at }) => `M${at} ${top}V${bottom}`),
    ...y.ticks.map(({ at }) => `M${LEFT} ${at}H${right}`),
  ];
  const turned = (left: number): string =>
    `text-anchor="middle" transform="translate(${left} ${(top + bottom) / 2}) rotate(-90)"`;
  return [
    `<path d="${grid.join("")}" stroke="#e4e4e4" fill="none"/>`,
    `<rect x="${LEFT}" y="${top}" width="${WIDTH}" height="${bottom - top}" stroke="#777" fill="none"/>`,
    ...x.ticks.map(({ at, label }) => text(at, bottom + 15, label, 'text-anchor="middle"')),
    ...y.ticks.map(({ at, label }) => text(LEFT - 6, at + 4, label, 'text-anchor="end"')),
    text(0, 0, label, turned(18)),
    text(0, 0, `(${unit})`, turned(33)),
    ...series.flatMap(({ label, color, dash, values }, row) => {
      const ink = COLORS[color % COLORS.length];
      const level = top + 8 + row * LINE;
      const pen = `fill="none" stroke="${ink}" stroke-width="1.6" stroke-dasharray="${DASHES[dash]}"`;
      const points = visibleSamples(xs, values).map((i) => `${xs[i]},${y.place(values[i])}`);
      return [
        values.length === 1
          ? `<circle cx="${xs[0]}" cy="${y.place(values[0])}" r="3" fill="${ink}"/>`
          : `<polyline points="${points.join(" ")}" stroke-linejoin="round" ${pen}/>`,
        `<path d="M${right + 12} ${level}h24" ${pen}/>`,
        text(right + 42, level + 4, label),
      ];
    }),
  ];
}

export function plotSvg(panels: Panel[], { title, times }: { title: string; times: number[] }): string {
  const x = scaleOf([times], [LEFT, LEFT + WIDTH], false);
  const xs = times.map(x.place);
  let top = TOP;
  let longest = 0;
  const body = panels.flatMap((panel) => {
    const lines = panelSvg(panel, top, x, xs);
    top += heightOf(panel.series) + GAP;
    for (const { label } of panel.series) longest = Math.max(longest, label.length);
    return lines;
  });
  const width = Math.ceil(LEFT + Math.max(WIDTH + 56 + longest * LETTER, title.length * LETTER * 1.25));
  const height = top + 16;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ` +
    'font-family="sans-serif" font-size="12" fill="#222">',
    `<title>${escapeXml(title)}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    text(LEFT, 26, title, 'font-size="15"'),
    ...body,
    text(LEFT + WIDTH / 2, top + 2, "time (s)", 'text-anchor="middle"'),
    "</svg>\n",
  ].join("\n");
}
