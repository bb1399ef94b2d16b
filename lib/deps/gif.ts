import gifenc from "npm:gifenc@1.0.3";

interface FrameOptions {
  palette?: number[][];
  /** Milliseconds. */
  delay: number;
  transparent: boolean;
  transparentIndex: number;
  dispose: number;
  first: boolean;
}

interface Gifenc {
  GIFEncoder(options: { auto: boolean }): {
    writeHeader(): void;
    writeFrame(indices: Uint8Array, width: number, height: number, options: FrameOptions): void;
    finish(): void;
    bytes(): Uint8Array;
    reset(): void;
  };
  quantize(rgba: Uint8Array, colors: number): number[][];
}

export const { GIFEncoder, quantize } = gifenc as unknown as Gifenc;
