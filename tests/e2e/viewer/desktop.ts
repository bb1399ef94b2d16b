// Plays the parts of a window manager and a file manager, which a bare Xvfb lacks, through Xlib.
import { pathToFileURL } from "node:url";
import { until } from "../../support/screen.ts";

const call = (result, ...parameters) => ({ parameters, result });
const SYMBOLS = {
  XOpenDisplay: call("pointer", "buffer"),
  XCloseDisplay: call("i32", "pointer"),
  XDefaultRootWindow: call("u64", "pointer"),
  XInternAtom: call("u64", "pointer", "buffer", "i32"),
  XChangeProperty: call("i32", "pointer", "u64", "u64", "u64", "i32", "i32", "buffer", "i32"),
  XCreateSimpleWindow: call("u64", "pointer", "u64", "i32", "i32", "u32", "u32", "u32", "u64", "u64"),
  XSetSelectionOwner: call("i32", "pointer", "u64", "u64", "u64"),
  XSendEvent: call("i32", "pointer", "u64", "i32", "i64", "buffer"),
  XCheckTypedEvent: call("i32", "pointer", "i32", "buffer"),
  XSync: call("i32", "pointer", "i32"),
};
const SELECTION_REQUEST = 30;
const SELECTION_NOTIFY = 31;
const CLIENT_MESSAGE = 33;
const bytes = (text) => new TextEncoder().encode(text);

export function desktop(screen) {
  const library = Deno.dlopen("libX11.so.6", SYMBOLS);
  const x = library.symbols;
  const display = x.XOpenDisplay(bytes(`${screen.env.DISPLAY}\0`));
  const root = x.XDefaultRootWindow(display);
  const atom = (name) => x.XInternAtom(display, bytes(`${name}\0`), 0);
  const longs = (values) => BigUint64Array.from(values, (value) => /^\d+$/.test(value) ? BigInt(value) : atom(value));
  const setProperty = (window, property, type, data) => {
    x.XChangeProperty(
      display,
      BigInt(window),
      property,
      type,
      data.BYTES_PER_ELEMENT > 1 ? 32 : 8,
      0,
      data,
      data.length,
    );
    x.XSync(display, 0);
  };
  /** An XEvent is 24 longs: type, serial, sent, display, then fields by type. */
  const send = (window, type, fields) => {
    const event = new BigUint64Array(24);
    event.set(longs([type, 0, 0, 0, window, ...fields]));
    x.XSendEvent(display, BigInt(window), 0, 0n, event);
    x.XSync(display, 0);
  };
  const message = (window, name, ...data) => send(window, CLIENT_MESSAGE, [name, 32, ...data]);

  return {
    setDpi: (dpi) => setProperty(root, atom("RESOURCE_MANAGER"), atom("STRING"), bytes(`Xft.dpi:\t${dpi}\n`)),
    pressCloseButton: ({ id }) => message(id, "WM_PROTOCOLS", "WM_DELETE_WINDOW"),
    async setMinimised({ id }, minimised) {
      setProperty(id, atom("WM_STATE"), atom("WM_STATE"), longs([minimised ? 3 : 1, 0]));
      await screen.xdotool(minimised ? "windowunmap" : "windowmap", "--sync", id);
    },
    /** The source's side of the XDND protocol, version 5. */
    async drop({ id }, ...paths) {
      const source = x.XCreateSimpleWindow(display, root, 0, 0, 1, 1, 0, 0n, 0n);
      const request = new BigUint64Array(24);
      x.XSetSelectionOwner(display, atom("XdndSelection"), source, 0n);
      message(id, "XdndEnter", source, 5 << 24, "text/uri-list");
      message(id, "XdndPosition", source, 0, 50 << 16 | 50, 0, "XdndActionCopy");
      message(id, "XdndDrop", source);
      await until("the window to ask for the files", () => x.XCheckTypedEvent(display, SELECTION_REQUEST, request));
      const [requestor, selection, target, property, time] = request.subarray(5);
      setProperty(requestor, property, target, bytes(paths.map((path) => `${pathToFileURL(path)}\r\n`).join("")));
      send(requestor, SELECTION_NOTIFY, [selection, target, property, time]);
    },
    [Symbol.dispose]() {
      x.XCloseDisplay(display);
      library.close();
    },
  };
}
