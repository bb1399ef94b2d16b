// The platform's own handles of a GLFW window, in the order that Deno.UnsafeWindowSurface takes them.
import { ArcstackError } from "../../base/errors.ts";
import { cString, type Glfw } from "./glfw.ts";

export interface NativeHandles {
  system: "cocoa" | "win32" | "x11" | "wayland";
  windowHandle: Deno.PointerValue;
  displayHandle: Deno.PointerValue;
}

/** GLFW gives the NSView only from 3.4 on, so ask the NSWindow for it. */
function contentView(nsWindow: Deno.PointerValue): Deno.PointerValue {
  const { symbols } = Deno.dlopen("/usr/lib/libobjc.A.dylib", {
    sel_registerName: { parameters: ["buffer"], result: "pointer" },
    objc_msgSend: { parameters: ["pointer", "pointer"], result: "pointer" },
  });
  return symbols.objc_msgSend(nsWindow, symbols.sel_registerName(cString("contentView")));
}

function moduleInstance(): Deno.PointerValue {
  return Deno.dlopen("kernel32.dll", { GetModuleHandleW: { parameters: ["pointer"], result: "pointer" } })
    .symbols.GetModuleHandleW(null);
}

export function nativeHandles(glfw: Glfw, window: Deno.PointerValue): NativeHandles {
  const nsWindow = glfw.glfwGetCocoaWindow?.(window);
  // Deno reads the view from displayHandle, and refuses a null windowHandle.
  if (nsWindow) return { system: "cocoa", windowHandle: nsWindow, displayHandle: contentView(nsWindow) };
  const hwnd = glfw.glfwGetWin32Window?.(window);
  if (hwnd) return { system: "win32", windowHandle: hwnd, displayHandle: moduleInstance() };
  // GLFW 3.4 may hold both of these, and answers null for the one that is not in use.
  const x11 = glfw.glfwGetX11Display?.();
  if (x11) return { system: "x11", windowHandle: glfw.glfwGetX11Window!(window), displayHandle: x11 };
  const wayland = glfw.glfwGetWaylandDisplay?.();
  if (wayland) return { system: "wayland", windowHandle: glfw.glfwGetWaylandWindow!(window), displayHandle: wayland };
  throw new ArcstackError("this GLFW is built for none of X11, Wayland, macOS and Windows. Install one that is.");
}
