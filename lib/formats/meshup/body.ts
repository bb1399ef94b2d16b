import type { Body } from "../../model/model.ts";
import type { LuaEntry } from "./entry.ts";

/** A frame's `body`: its mass and its centre. MeshUp ignores it, so a fault here is only a warning. */
export function readBody(body: LuaEntry): Body | undefined {
  return body.orWarn(() => {
    const mass = body.field("mass").number(0);
    if (mass < 0) throw body.field("mass").error("is negative.");
    return mass > 0 ? { mass, center: body.field("com").vector([0, 0, 0]) } : undefined;
  });
}
