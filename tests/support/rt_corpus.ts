import { InputFile } from "../../lib/io/input.ts";
import { corpus } from "./corpus.ts";

export const model = (name) => new InputFile(corpus(`rt/models/${name}.asc`));
