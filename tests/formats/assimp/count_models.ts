// Prints how many of assimp-testmodels load in each folder, and why the others do not, for docs/formats/imported.md.
import { ArcstackError } from "../../../lib/base/errors.ts";
import { MODELS, pointsAt, read } from "../../support/imported.ts";

/** Files that were made to break parsers. */
const HOSTILE = /^(invalid|ParsingFiles|OV_)|fuzz|crash/i;
/** Pictures, notes, sources, and the parts of models that are spread over several files. */
const NOT_MODELS =
  /\.(png|jpe?g|tga|bmp|gif|dds|pcx|tif|psd|txt|md|rtf|mtl|material|bin|glsl|vert|frag|max)$|(0\d|manT)\.mdl$|README|LICENSE/i;

function* filesIn(folder) {
  for (const { name, isDirectory } of [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1)) {
    if (HOSTILE.test(name) || NOT_MODELS.test(name)) continue;
    if (isDirectory) yield* filesIn(`${folder}${name}/`);
    else yield folder + name;
  }
}

for (const [folder, paths] of Map.groupBy(filesIn(MODELS), (path) => path.slice(MODELS.length).split("/")[0])) {
  const refusals = [];
  for (const path of paths) {
    try {
      const model = await read(path);
      model.visuals.forEach((_, visual) => pointsAt(model, 0.1, visual));
    } catch (error) {
      if (!(error instanceof ArcstackError)) throw error;
      refusals.push(`\n  ${error.message.replace(MODELS, "")}`);
    }
  }
  console.log(`${folder}: ${paths.length - refusals.length} of ${paths.length}${refusals.join("")}`);
}
