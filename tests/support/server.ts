/** Serves a folder on the loopback address: `await using server = serveFolder(path)`. `url` ends in a slash. */
export function serveFolder(root) {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const path = decodeURIComponent(new URL(request.url).pathname);
    const type =
      { ts: "application/typescript", wasm: "application/wasm", json: "application/json" }[path.split(".").pop()];
    return await Deno.readFile(root + path).then(
      (bytes) => new Response(bytes, { headers: { "content-type": type ?? "text/plain" } }),
      () => new Response(null, { status: 404 }),
    );
  });
  return { url: `http://127.0.0.1:${server.addr.port}/`, [Symbol.asyncDispose]: () => server.shutdown() };
}
