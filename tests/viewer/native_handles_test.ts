import assert from "node:assert/strict";
import { nativeHandles } from "../../lib/viewer/window/native_handles.ts";
import { assertRefused } from "../support/assert.ts";

/** A GLFW that is built for both X11 and Wayland, and answers null for the one that is not in use. */
function glfwOn(system) {
  return {
    glfwGetX11Display: () => system === "x11" ? "x11 display" : null,
    glfwGetX11Window: (window) => `x11 ${window}`,
    glfwGetWaylandDisplay: () => system === "wayland" ? "wayland display" : null,
    glfwGetWaylandWindow: (window) => `wayland ${window}`,
  };
}

Deno.test("a window's handles are those of the system that GLFW is using", async () => {
  for (const system of ["x11", "wayland"]) {
    const expected = { system, windowHandle: `${system} window`, displayHandle: `${system} display` };
    assert.deepEqual(nativeHandles(glfwOn(system), "window"), expected);
  }
  await assertRefused(() => nativeHandles({}, "window"), /built for none of/);
});
