// Xlib's answer to a call on a window that another program has destroyed is to end the process, REPL and all.

const BAD_WINDOW = 3;
const BAD_DRAWABLE = 9;
/** Offsets in a 64-bit XErrorEvent. */
const RESOURCE = 16;
const ERROR_CODE = 32;

const destroyed = new Set<bigint>();
let install: (() => void) | undefined;

function installer(): () => void {
  const { symbols } = Deno.dlopen("libX11.so.6", { XSetErrorHandler: { parameters: ["function"], result: "pointer" } });
  const handler = new Deno.UnsafeCallback({ parameters: ["pointer", "pointer"], result: "i32" }, (_, pointer) => {
    const event = new Deno.UnsafePointerView(pointer!);
    if ([BAD_WINDOW, BAD_DRAWABLE].includes(event.getUint8(ERROR_CODE))) destroyed.add(event.getBigUint64(RESOURCE));
    return 0;
  });
  return () => symbols.XSetErrorHandler(handler.pointer);
}

/** Returns a test of whether a call has found the window gone. GLFW may reset the handler with each new window. */
export function watchX11Window(window: Deno.PointerValue): () => boolean {
  if (Deno.build.os === "linux") (install ??= installer())();
  const id = Deno.UnsafePointer.value(window);
  destroyed.delete(id);
  return () => destroyed.has(id);
}
