import assert from "node:assert/strict";
import { fittedContent } from "../../lib/viewer/window/work_area.ts";
import { fc } from "../support/fast_check.ts";

/** A 1080p screen at 150%, less a taskbar of 72 pixels, and the frame of a window on it. */
const LAPTOP = { x: 0, y: 0, width: 1920, height: 1008 };
const BORDER = [11, 45, 11, 11];

Deno.test("a window that fills a 1080p screen shrinks to its work area, and keeps its shape", () => {
  const content = { x: 49, y: 83, width: 1920, height: 1080 };
  // 1008 - 45 - 11 = 952, and 952 * 16 / 9 = 1692.4.
  assert.deepEqual(fittedContent(content, BORDER, [LAPTOP]), { x: 49, y: 45, width: 1692, height: 952 });
});

Deno.test("a window that fits on its own monitor stays, as does one with no known monitor", () => {
  const large = { x: -3840, y: 0, width: 3840, height: 2088 };
  const content = { x: -3000, y: 200, width: 1920, height: 1080 };
  for (const areas of [[LAPTOP, large], [], [{ x: 0, y: 0, width: 0, height: 0 }]]) {
    assert.deepEqual(fittedContent(content, BORDER, areas), content);
  }
});

Deno.test("any window ends up inside the work area, frame and all", () => {
  const position = fc.integer({ min: -5000, max: 5000 });
  const side = fc.integer({ min: 1, max: 8000 });
  fc.assert(fc.property(fc.record({ x: position, y: position, width: side, height: side }), (content) => {
    const { x, y, width, height } = fittedContent(content, BORDER, [LAPTOP]);
    assert.ok(x >= 11 && y >= 45 && x + width <= 1909 && y + height <= 997);
    assert.ok(width <= content.width && height <= content.height);
  }));
});
