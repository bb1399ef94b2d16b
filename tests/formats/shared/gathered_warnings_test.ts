import assert from "node:assert/strict";
import { gatherWarnings, withGatheredWarnings } from "../../../lib/formats/shared/gathered_warnings.ts";
import { withTidyPath } from "../../../lib/formats/shared/tidy_path.ts";
import { InputFile } from "../../../lib/io/input.ts";
import { fc } from "../../support/fast_check.ts";

Deno.test("warnings of one kind become one line that names the other cases", () => {
  const lines = gatherWarnings([
    'r.urdf:3: material "a" is not defined. Did you mean "x"?',
    "m/p.obj: lines are left out.",
    'r.urdf:4: material "b" is not defined.',
    'r.urdf:9: material "a" is not defined.',
    "m/q.obj: lines are left out.",
    "m/q.obj: lines are left out.",
    "m/q.obj: curves are left out.",
  ]);
  assert.deepEqual(lines, [
    'r.urdf:3: material "a" is not defined. Did you mean "x"? The same goes for 2 more: "b", line 9.',
    "m/p.obj: lines are left out. The same goes for 1 more: q.obj.",
    "m/q.obj: curves are left out.",
  ]);
});

Deno.test("warnings come out when a reader fails, and at once after it has ended", async () => {
  const given = [];
  let kept;
  const failing = (warn) => {
    kept = warn;
    warn("early");
    return Promise.reject(new Error("failed"));
  };
  await assert.rejects(withGatheredWarnings((message) => given.push(message), failing), /failed/);
  kept("late");
  assert.deepEqual(given, ["early", "late"]);
});

Deno.test("a tidy path names the same file, and goes up only at its start", () => {
  const folders = fc.array(fc.constantFrom("..", ".", "a", "b"), { minLength: 1, maxLength: 6 });
  fc.assert(fc.property(folders, (names) => {
    const file = new InputFile(`${names.join("/")}/m.obj`);
    const tidy = withTidyPath(file);
    assert.equal(tidy.path, file.path);
    assert.match(tidy.name, /^(\.\.\/)*(\w\/)*m\.obj$/);
  }));
});

Deno.test("a gathered line tells apart cases in other elements, and files of one name", () => {
  const lines = gatherWarnings([
    'r.urdf:3: "xzy" of <origin> is ignored.',
    'r.urdf:7: "scale" of <box> is ignored.',
    "arm/model.obj: lines are left out.",
    "hand/model.obj: lines are left out.",
    "foot/model.obj: lines are left out.",
  ]);
  assert.deepEqual(lines, [
    'r.urdf:3: "xzy" of <origin> is ignored. The same goes for 1 more: "scale" (line 7).',
    "arm/model.obj: lines are left out. The same goes for 2 more: hand/model.obj, foot/model.obj.",
  ]);
});
