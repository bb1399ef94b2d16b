export { convertIndexedToRgb, decode } from "npm:fast-png@8.0.0";
