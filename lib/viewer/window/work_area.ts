// Keeps a new window inside its monitor's work area: the screen without the taskbar, the dock or the menu bar.
// All numbers are in GLFW's screen coordinates, which are pixels on Windows and X11, and points on macOS.
import type { Glfw } from "./glfw.ts";

interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Calls a function of GLFW that gives its results through pointers to integers. */
function integers(count: number, get: (results: Int32Array<ArrayBuffer>[]) => void): number[] {
  const results = Array.from({ length: count }, () => new Int32Array(1));
  get(results);
  return results.map(([value]) => value);
}

function workAreas(glfw: Glfw): Rectangle[] {
  const count = new Int32Array(1);
  const list = glfw.glfwGetMonitors(count);
  if (!list) return [];
  const monitors = new Deno.UnsafePointerView(list);
  return Array.from({ length: count[0] }, (_, index) => {
    const monitor = monitors.getPointer(index * 8);
    const [x, y, width, height] = integers(4, ([a, b, c, d]) => glfw.glfwGetMonitorWorkarea(monitor, a, b, c, d));
    return { x, y, width, height };
  });
}

function sharedArea(a: Rectangle, b: Rectangle): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, width) * Math.max(0, height);
}

/** Where a window's content goes so that it fits. `border` is its frame's left, top, right and bottom widths. */
export function fittedContent(content: Rectangle, border: number[], areas: Rectangle[]): Rectangle {
  // Take the monitor that shows most of the window, less the room for the frame.
  const [area] = areas.toSorted((a, b) => sharedArea(b, content) - sharedArea(a, content));
  if (!area) return content;
  const [left, top, right, bottom] = border;
  const roomWidth = area.width - left - right;
  const roomHeight = area.height - top - bottom;
  if (roomWidth <= 0 || roomHeight <= 0) return content;

  // Shrink it, keeping its shape.
  const scale = Math.min(1, roomWidth / content.width, roomHeight / content.height);
  const width = Math.max(1, Math.round(content.width * scale));
  const height = Math.max(1, Math.round(content.height * scale));

  // Move it no further than is needed.
  const x = Math.max(area.x + left, Math.min(content.x, area.x + left + roomWidth - width));
  const y = Math.max(area.y + top, Math.min(content.y, area.y + top + roomHeight - height));
  return { x, y, width, height };
}

/** On Wayland a window has no position: GLFW answers 0, and ignores a move. */
export function fitToWorkArea(glfw: Glfw, window: Deno.PointerValue): void {
  const [x, y] = integers(2, ([a, b]) => glfw.glfwGetWindowPos(window, a, b));
  const [width, height] = integers(2, ([a, b]) => glfw.glfwGetWindowSize(window, a, b));
  const border = integers(4, ([a, b, c, d]) => glfw.glfwGetWindowFrameSize(window, a, b, c, d));
  const fitted = fittedContent({ x, y, width, height }, border, workAreas(glfw));
  if (fitted.width !== width || fitted.height !== height) glfw.glfwSetWindowSize(window, fitted.width, fitted.height);
  if (fitted.x !== x || fitted.y !== y) glfw.glfwSetWindowPos(window, fitted.x, fitted.y);
}
