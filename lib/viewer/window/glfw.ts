// Finds and starts GLFW 3.3 or later. Whatever the window lacks on this machine is reported here, with its remedy.
import { ArcstackError, messageOf } from "../../base/errors.ts";
import { environmentVariable } from "../../io/environment.ts";

const setCallback = { parameters: ["pointer", "function"], result: "pointer" } as const;
const getPair = { parameters: ["pointer", "buffer", "buffer"], result: "void" } as const;
const getFour = { parameters: ["pointer", "buffer", "buffer", "buffer", "buffer"], result: "void" } as const;
const setPair = { parameters: ["pointer", "i32", "i32"], result: "void" } as const;
const onWindow = { parameters: ["pointer"], result: "void" } as const;
const nativeOfWindow = { parameters: ["pointer"], result: "pointer", optional: true } as const;
const nativeDisplay = { parameters: [], result: "pointer", optional: true } as const;

const SYMBOLS = {
  glfwInit: { parameters: [], result: "i32" },
  glfwInitHint: { parameters: ["i32", "i32"], result: "void" },
  glfwGetError: { parameters: ["buffer"], result: "i32" },
  glfwPollEvents: { parameters: [], result: "void" },
  glfwWindowHint: { parameters: ["i32", "i32"], result: "void" },
  glfwWindowHintString: { parameters: ["i32", "buffer"], result: "void" },
  glfwCreateWindow: { parameters: ["i32", "i32", "buffer", "pointer", "pointer"], result: "pointer" },
  glfwDestroyWindow: onWindow,
  glfwWindowShouldClose: { parameters: ["pointer"], result: "i32" },
  glfwSetWindowTitle: { parameters: ["pointer", "buffer"], result: "void" },
  glfwGetWindowAttrib: { parameters: ["pointer", "i32"], result: "i32" },
  glfwGetMonitors: { parameters: ["buffer"], result: "pointer" },
  glfwGetMonitorWorkarea: getFour,
  glfwGetWindowFrameSize: getFour,
  glfwGetWindowPos: getPair,
  glfwSetWindowPos: setPair,
  glfwGetWindowSize: getPair,
  glfwSetWindowSize: setPair,
  glfwGetFramebufferSize: getPair,
  glfwGetWindowContentScale: getPair,
  glfwGetCursorPos: getPair,
  glfwSetKeyCallback: setCallback,
  glfwSetCharCallback: setCallback,
  glfwSetMouseButtonCallback: setCallback,
  glfwSetCursorPosCallback: setCallback,
  glfwSetScrollCallback: setCallback,
  glfwSetDropCallback: setCallback,
  glfwSetWindowRefreshCallback: setCallback,
  // Each build has only its own platforms' functions.
  glfwGetX11Display: nativeDisplay,
  glfwGetX11Window: nativeOfWindow,
  glfwGetWaylandDisplay: nativeDisplay,
  glfwGetWaylandWindow: nativeOfWindow,
  glfwGetWin32Window: nativeOfWindow,
  glfwGetCocoaWindow: nativeOfWindow,
} as const;

export type Glfw = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

const COCOA_CHDIR_RESOURCES = 0x51001;

const INSTALLATIONS: Record<string, { libraries: string[]; remedy: string }> = {
  darwin: {
    libraries: ["", "/opt/homebrew/lib/", "/usr/local/lib/", "/opt/local/lib/"].map((at) => `${at}libglfw.3.dylib`),
    remedy: 'Run "brew install glfw"',
  },
  windows: { libraries: ["glfw3.dll"], remedy: "Put glfw3.dll from https://www.glfw.org/download in a folder on PATH" },
  linux: {
    libraries: ["libglfw.so.3", "libglfw.so"],
    remedy: 'Run "sudo apt-get install libglfw3" (on Fedora and Arch the package is glfw)',
  },
};

export function cString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

export function stringAt(address: bigint): string {
  const pointer = Deno.UnsafePointer.create(address);
  return pointer ? Deno.UnsafePointerView.getCString(pointer) : "";
}

/** GLFW's own words for its latest failure. */
export function lastError(glfw: Glfw): string {
  const address = new BigUint64Array(1);
  glfw.glfwGetError(address);
  return stringAt(address[0]) || "no reason given";
}

function openLibrary(): Glfw {
  const { libraries, remedy } = INSTALLATIONS[Deno.build.os] ?? INSTALLATIONS.linux;
  const chosen = environmentVariable("ARCSTACK_GLFW");
  const failures: string[] = [];
  for (const library of chosen ? [chosen] : libraries) {
    try {
      return Deno.dlopen(library, SYMBOLS).symbols;
    } catch (error) {
      if (error instanceof Deno.errors.NotCapable) throw error;
      failures.push(messageOf(error).replace(/^(Could not open library: )+/, ""));
    }
  }
  throw new ArcstackError(
    `the window needs GLFW 3.3 or later, which did not load (${failures[0]}). ` +
      `${remedy}, or set ARCSTACK_GLFW to the library's path.`,
  );
}

function start(): Glfw {
  if (!hasWindowFlag()) {
    throw new ArcstackError(
      'a window needs Deno\'s --unstable-webgpu flag. Run "deno run -A --unstable-webgpu SCRIPT", ' +
        'or put "unstable": ["webgpu"] in deno.json.',
    );
  }
  try {
    const glfw = openLibrary();
    // On macOS GLFW would otherwise change the working directory.
    glfw.glfwInitHint(COCOA_CHDIR_RESOURCES, 0);
    if (glfw.glfwInit()) return glfw;
    throw new ArcstackError(
      `there is no display to open a window on (${lastError(glfw)}). Set DISPLAY, as "ssh -X" and "xvfb-run" do, ` +
        'or write pictures with "render", which needs none.',
    );
  } catch (error) {
    if (!(error instanceof Deno.errors.NotCapable)) throw error;
    throw new ArcstackError("a window needs the permission to load GLFW. Add --allow-ffi, or -A, to deno's flags.");
  }
}

export function hasWindowFlag(): boolean {
  return typeof Deno.UnsafeWindowSurface === "function";
}

let started: Glfw | undefined;

/** GLFW, started. It is never ended: Deno's surfaces point into its display connection for as long as they live. */
export function startGlfw(): Glfw {
  return started ??= start();
}
