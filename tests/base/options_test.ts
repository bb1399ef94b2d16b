import assert from "node:assert/strict";
import { BOOLEAN, oneOf, POSITIVE, textList } from "../../lib/base/option_rules.ts";
import { checkOptions, optionTable, withDefaults } from "../../lib/base/options.ts";
import { optionsFromFlags } from "../../lib/cli/input.ts";
import { addFlags } from "../../lib/cli/option_flags.ts";
import { Command } from "../../lib/deps/commander.ts";
import * as arcstack from "../../mod.ts";
import { assertRefused } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { tempFolder } from "../support/folder.ts";

const LIGHT = optionTable({
  options: { glow: { rule: BOOLEAN, default: true, help: "The glow.", flag: "--no-glow" } },
});
const LAMP = optionTable({
  includes: [LIGHT],
  options: {
    beamWidth: { rule: POSITIVE, default: 2, help: "How wide the beam is.", flag: "--beam-width <size>" },
    tint: { rule: oneOf("warm", "cold"), help: "Its tint.", flag: "--tone <which>" },
    rooms: { rule: textList("a list of rooms"), help: "Where it shines.", flag: "--room <name>" },
  },
});

function lampCommand() {
  return addFlags(new Command().exitOverride().configureOutput({ writeErr() {} }), LAMP);
}

function optionsOfLine(args) {
  return optionsFromFlags(LAMP, lampCommand().parse(args, { from: "user" }).opts());
}

Deno.test("one entry gives an option's check, its default, its flag and its help", async () => {
  assert.deepEqual(checkOptions("lamp", LAMP, { beamWidth: 3, tint: undefined, glow: null }), { beamWidth: 3 });
  await assertRefused(
    () => checkOptions("lamp", LAMP, { beamWidth: 0 }),
    /^beamWidth must be a number above 0; found 0/,
  );
  await assertRefused(() => checkOptions("lamp", LAMP, { beamwidth: 1 }), /no option "beamwidth".*"beamWidth"/);
  await assertRefused(() => checkOptions("lamp", LAMP, { constructor: 1 }), /no option "constructor"/);
  assert.deepEqual(withDefaults(LAMP, { glow: false }), { glow: false, beamWidth: 2 });
  assert.match(lampCommand().helpInformation(), /--beam-width <size> +how wide the beam is \(default: 2\)/);
  assert.match(lampCommand().helpInformation(), /--no-glow +turn off the glow\n/);
  for (const line of ["--beam-width 0", "--beam-width 0x10", "--tone hot"]) {
    assert.throws(() => optionsOfLine(line.split(" ")), /is invalid/, line);
  }
});

Deno.test("flags give back the options that they were written from", () => {
  const options = fc.record({
    glow: fc.boolean(),
    beamWidth: fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
    tint: fc.constantFrom("warm", "cold"),
    rooms: fc.array(fc.string(), { minLength: 1 }),
  });
  fc.assert(fc.property(options, ({ glow, beamWidth, tint, rooms }) => {
    const args = [`--beam-width=${beamWidth}`, `--tone=${tint}`, ...rooms.map((room) => `--room=${room}`)];
    assert.deepEqual(optionsOfLine(glow ? args : [...args, "--no-glow"]), { glow, beamWidth, tint, rooms });
  }));
});

Deno.test("every call that takes options refuses one that it does not know, and writes nothing", async () => {
  using folder = tempFolder({ "a.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n" });
  const { box, capsule, cylinder, diff, interpolateKeys, load, mergeScripts, mesh, Scene, sphere } = arcstack;
  const scene = new Scene().frame("/a", { visual: sphere(1) });
  const walker = await load(new URL("../../examples/walker.lua", import.meta.url));
  const stray = { stray: 1 };
  const calls = {
    "load": () => load(folder.path("a.obj"), stray),
    "Scene": () => new Scene(stray),
    "Scene.fromThree": () => Scene.fromThree(scene.toThree(), stray),
    "scene.frame": () => scene.frame("/b", stray),
    "scene.add": () => scene.add(new Scene(), stray),
    "scene.animate": () => scene.animate("a", { times: [0], angle: [0], ...stray }),
    "scene.reparent": () => scene.reparent("a", "/", stray),
    "scene.point": () => scene.point("a", "tip", [0, 0, 0], stray),
    "scene.line": () => scene.line("a", [[0, 0, 0], [0, 0, 1]], stray),
    "scene.label": () => scene.label("a", "text", stray),
    "scene.reach": () => scene.reach("a", [0, 0, 0], stray),
    "scene.keys": () => walker.keys({ times: [0], values: { "head.rz": [0] }, ...stray }),
    "a joint": () => scene.frame("a", { joint: stray }),
    "pose.centerOfMass": () => scene.clone().frame("a", { mass: 1 }).at(0).centerOfMass(stray),
    "coordinatetrace.toSvg": () => walker.trace({ coordinates: "*" }).toSvg(stray),
    "coordinatetrace.save": () => walker.trace({ coordinates: "*" }).save(folder.path("a.csv"), stray),
    "scene.trace": () => scene.trace("a", stray),
    "scene.simulate": () => scene.simulate(folder.path("a.json"), stray),
    "scene.render": () => scene.render(folder.path("a.png"), stray),
    "scene.save": () => scene.save(folder.path("a.glb"), stray),
    "scene.view": () => scene.view(stray),
    "trace.toSvg": () => scene.trace("a").toSvg(stray),
    "trace.save": () => scene.trace("a").save(folder.path("a.csv"), stray),
    "pose.world": () => scene.at(0).world("a", stray),
    "pose.position": () => scene.at(0).position("a", stray),
    "pose.point": () => walker.at(0).point("heel_r", stray),
    "diff": () => diff(scene, scene, stray),
    "box": () => box([1, 1, 1], stray),
    "sphere": () => sphere(1, stray),
    "cylinder": () => cylinder(1, 1, stray),
    "capsule": () => capsule(1, 2, stray),
    "mesh": () => mesh([], [], stray),
    "interpolateKeys": () => interpolateKeys([[0, 0]], stray),
    "mergeScripts": () => mergeScripts([], stray),
  };
  for (const call of Object.values(calls)) await assertRefused(call, /has no option "stray"/);
  assert.deepEqual(folder.list(), ["a.obj"]);

  // The list is complete, by the help's own. `viewer.show` needs a window, and is tried with the window's tests.
  const topics = JSON.parse(Deno.readTextFileSync(new URL("../../lib/api/help_topics.json", import.meta.url)));
  const takingOptions = topics.filter(({ usage }) => /\(.*options/.test(usage)).map(({ name }) => name);
  assert.deepEqual(takingOptions.filter((name) => !(name in calls)), ["viewer.show"]);
});
