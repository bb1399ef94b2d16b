export { decode } from "npm:jpeg-js@0.4.4";
