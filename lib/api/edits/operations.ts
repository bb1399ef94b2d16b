// The edits that add and drop the five operations.
import { quote } from "../../base/errors.ts";
import type { Operator } from "../../model/operation.ts";
import { findNodes } from "../../model/paths.ts";
import { type MatrixArgument, toOperand } from "../matrix_argument.ts";
import type { Change } from "./history.ts";

export function operationEdit(operator: Operator, path: string, argument: MatrixArgument): Change {
  const matrix = toOperand(argument, `${operator}(${quote(String(path))})`);
  return (model) => {
    model.operations.push({ operator, nodes: findNodes(model, path), matrix });
  };
}

export function cleanEdit(): Change {
  return (model) => {
    model.operations = model.operations.filter(({ placesFrame }) => placesFrame);
  };
}
