import { ArcstackError } from "../../base/errors.ts";
import { type Document, type JSONDocument, VertexLayout, WebIO } from "../../deps/gltf_transform.ts";
import type { Output } from "../../io/output.ts";
import { baseName } from "../../io/path.ts";
import type { JsonObject } from "../../model/material.ts";
import type { Model } from "../../model/model.ts";
import { companionPath, stemOf } from "../shared/file_names.ts";
import { featuresIn, warnOfLosses, warnOfUnread } from "../shared/losses.ts";
import { buildTrsScene } from "../shared/trs_scene/build.ts";
import { turnOf, type WriteContext } from "../shared/writing.ts";
import { generatorFor } from "./generator.ts";
import { DocumentBuilder } from "./write_document.ts";
import type { MaterialTable } from "./write_materials.ts";

/** The library leaves out a translation within 1e-5 of zero, which would flatten a model that is small in its units. */
class ExactIO extends WebIO {
  constructor(readonly materials: MaterialTable, readonly generator: string) {
    super();
  }

  override async writeJSON(document: Document, options?: Parameters<WebIO["writeJSON"]>[1]): Promise<JSONDocument> {
    const written = await super.writeJSON(document, options);
    written.json.asset.generator = this.generator;
    this.materials.writeInto(written.json as unknown as JsonObject);
    document.getRoot().listNodes().forEach((node, index) => {
      const record = written.json.nodes![index];
      if (node.getTranslation().some((value) => value !== 0)) record.translation = node.getTranslation();
      if (node.getRotation().some((value, i) => i < 3 && Math.abs(value) > 1e-12)) record.rotation = node.getRotation();
      if (node.getScale().some((value) => Math.abs(value - 1) > 1e-12)) record.scale = node.getScale();
    });
    return written;
  }
}

export async function writeGltf(model: Model, context: WriteContext): Promise<Output[]> {
  const { path } = context;
  if (model.tree.size === 0) {
    throw new ArcstackError("the scene has no frames, so there is nothing to write.", { file: path });
  }
  const scene = buildTrsScene(model, { turn: turnOf(model, context, true), cubic: true, context });
  const { document, materials } = new DocumentBuilder(scene);
  const io = new ExactIO(materials, generatorFor(model)).setVertexLayout(VertexLayout.SEPARATE);
  warnOfLosses(context, "glTF", [
    ...featuresIn(model, ["changing colours", "dual-quaternion skinning", "force arrows"]),
    ...scene.losses,
  ]);
  warnOfUnread(model, context, model.unread);
  if (/\.glb$/i.test(path)) return [{ path, content: await io.writeBinary(document) }];

  const { json, resources } = await io.writeJSON(document, { basename: "data" });
  const companions = [...json.buffers ?? [], ...json.images ?? []].map((record, index): Output => {
    const content = resources[record.uri!];
    const extension = /\.\w+$/.exec(record.uri!)![0];
    const file = companionPath(model, path, `${stemOf(path)}${index > 0 ? `_${index}` : ""}${extension}`);
    record.uri = encodeURIComponent(baseName(file));
    return { path: file, content };
  });
  return [{ path, content: `${JSON.stringify(json, null, 1)}\n` }, ...companions];
}
