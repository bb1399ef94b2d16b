import assert from "node:assert/strict";
import { load } from "../../mod.ts";
import { CART_FILES } from "../support/cart.ts";
import { tempFolder } from "../support/folder.ts";
import { isGreen, readPng } from "../support/screen.ts";

Deno.test("Jupyter is given a picture of a scene", async () => {
  using folder = tempFolder(CART_FILES);
  const bundle = await (await load(folder.path("cart.lua")))[Symbol.for("Jupyter.display")]();
  const picture = await readPng(folder.write("shown.png", Uint8Array.fromBase64(bundle["image/png"])));
  assert.ok(picture.find(isGreen).count > 1000);
  assert.match(bundle["text/plain"], /^Scene: 3 frames/);
});
