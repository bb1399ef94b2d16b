export { MeshoptDecoder } from "npm:meshoptimizer@1.3.0/decoder";
