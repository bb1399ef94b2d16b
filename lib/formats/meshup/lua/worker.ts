// Runs a model's script. A worker can be stopped whatever the script is doing, even inside a pattern match.
import type { Place } from "../../../base/errors.ts";
import type { Limits } from "../../../base/limits.ts";
import { compile, currentPlace, lua, type LuaState, luaStringAt, newState, toBytes } from "./engine.ts";
import { extractModel } from "./extract.ts";
import { pushHost } from "./host.ts";
import library from "./library.lua" with { type: "text" };
import type { Reply, Request } from "./protocol.ts";

const STEPS_PER_CHECK = 10_000;
const BYTES_PER_CHECK = 4 << 20;
const MOST_OUTPUT = 100_000;

const port = self as unknown as { postMessage(reply: Reply): void; onmessage(event: MessageEvent<Request>): void };

let onAllocation = (_bytes: number): void => {};

// Every Lua string is a Uint8Array, so this sees a runaway one before it is made.
globalThis.Uint8Array = new Proxy(Uint8Array, {
  construct(target, args): Uint8Array {
    if (typeof args[0] === "number") onAllocation(args[0]);
    return Reflect.construct(target, args);
  },
});

function memoryInUse(): number {
  const { heapUsed, external } = Deno.memoryUsage();
  return heapUsed + external;
}

/** Lua puts a shortened file name and the line before a message. This takes them off, and finds the full name. */
function splitPlace(text: string, files: string[], place?: Place): { message: string; place?: Place } {
  const [, short, line, message] = /^(?:\.\.\.)?(.*?):(\d+): ([^]*)$/.exec(text) ?? [];
  if (message === undefined) return { message: text, place };
  const file = files.find((name) => name.endsWith(short));
  if (!file && short !== "(library)") return { message: text, place };
  return splitPlace(message, files, file ? { file, line: Number(line) } : place);
}

class Run {
  readonly #L = newState();
  readonly #memoryAtStart = memoryInUse();
  #output = "";
  #steps = 0;
  #uncheckedBytes = 0;
  #ended = false;

  constructor(readonly request: Request) {}

  start(): void {
    const L = this.#L;
    const { main, files } = this.request;
    let place: Place | undefined;
    onAllocation = (bytes) => (this.#uncheckedBytes += bytes) > BYTES_PER_CHECK && this.#checkMemory(L, bytes);
    lua.lua_sethook(L, (thread: LuaState) => this.#onSteps(thread), lua.LUA_MASKCOUNT, STEPS_PER_CHECK);
    lua.lua_atnativeerror(L, (L: LuaState) => (lua.lua_pushstring(L, toBytes(String(lua.lua_touserdata(L, 1)))), 1));
    lua.lua_pushcfunction(L, (L: LuaState) => (place = currentPlace(L), 1));
    lua.lua_pushcfunction(L, () => this.#execute());
    if (lua.lua_pcall(L, 0, 0, 1) === lua.LUA_OK) return;
    const names = [main, ...files.values()].flatMap((file) => "name" in file ? [file.name] : []);
    const text = lua.lua_isstring(L, -1) ? luaStringAt(L, -1) : "the script raised an error that is not a message";
    this.#end({ kind: "failed", ...splitPlace(text, names, place), output: this.#output });
  }

  #execute(): number {
    const L = this.#L;
    const { main, files } = this.request;
    if (compile(L, library, "=(library)") !== lua.LUA_OK) lua.lua_error(L);
    pushHost(L, {
      write: (text) => this.#output += text.slice(0, MOST_OUTPUT - this.#output.length),
      read: (name) => files.get(name) ?? this.#abort({ kind: "needs", name }),
    });
    lua.lua_call(L, 1, 0);
    if (compile(L, main.text, `@${main.name}`) !== lua.LUA_OK) lua.lua_error(L);
    lua.lua_call(L, 0, 1);
    if (lua.lua_isnil(L, -1)) lua.lua_pushglobaltable(L);
    this.#end({ kind: "done", model: extractModel(L), output: this.#output });
    return 0;
  }

  #onSteps(thread: LuaState): void {
    if (this.#ended || (this.#steps += STEPS_PER_CHECK) > this.request.limits.luaSteps) {
      this.#refuse(thread, "luaSteps");
    }
    this.#checkMemory(thread, 0);
  }

  #checkMemory(thread: LuaState, wanted: number): void {
    this.#uncheckedBytes = 0;
    if (memoryInUse() - this.#memoryAtStart + wanted > this.request.limits.luaBytes) this.#refuse(thread, "luaBytes");
  }

  #refuse(thread: LuaState, limit: keyof Limits): never {
    this.#abort({ kind: "limit", limit, place: currentPlace(thread), output: this.#output });
  }

  /** The script may catch what is thrown here, but the reply has already gone, and no other follows it. */
  #abort(reply: Reply): never {
    this.#end(reply);
    throw new Error("stopped");
  }

  #end(reply: Reply): void {
    if (!this.#ended) port.postMessage(reply);
    this.#ended = true;
  }
}

port.onmessage = ({ data }) => new Run(data).start();
port.postMessage({ kind: "ready" });
