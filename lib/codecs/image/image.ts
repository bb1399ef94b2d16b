import { Buffer } from "node:buffer";
import { crc32, deflateSync, inflateSync } from "node:zlib";
import { ArcstackError, messageOf } from "../../base/errors.ts";
import { checkLimit, limits } from "../../base/limits.ts";
import type { Texture } from "../../model/material.ts";
import { pictureType, PNG_SIGNATURE } from "./picture_type.ts";

/** Red, green, blue and straight alpha, a byte each, top row first. */
export interface Image {
  width: number;
  height: number;
  data: Uint8Array;
}

const FILTER_UP = 2;

interface Chunk {
  type: string;
  body: Uint8Array;
  /** As found in a file. */
  checksum?: number;
}

function checksumOf({ type, body }: Chunk): number {
  return body.length > 0 ? crc32(body, crc32(type)) : crc32(type);
}

/** A PNG's chunks, as far as they are whole. */
function chunksOf(file: Uint8Array): Chunk[] {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const chunks: Chunk[] = [];
  for (let at = PNG_SIGNATURE.length; at + 12 <= file.length && chunks.at(-1)?.type !== "IEND";) {
    const end = at + 8 + view.getUint32(at);
    const type = String.fromCharCode(...file.subarray(at + 4, at + 8));
    if (end + 4 > file.length) break;
    chunks.push({ type, body: file.subarray(at + 8, end), checksum: view.getUint32(end) });
    at = end + 4;
  }
  return chunks;
}

/** A file of these chunks and the closing one. */
function pngOf(chunks: Chunk[]): Uint8Array<ArrayBuffer> {
  const all = [...chunks, { type: "IEND", body: new Uint8Array() }];
  const file = new Uint8Array(all.reduce((sum, { body }) => sum + body.length + 12, PNG_SIGNATURE.length));
  const view = new DataView(file.buffer);
  file.set(PNG_SIGNATURE);
  let at = PNG_SIGNATURE.length;
  for (const chunk of all) {
    view.setUint32(at, chunk.body.length);
    file.set(new TextEncoder().encode(chunk.type), at + 4);
    file.set(chunk.body, at + 8);
    view.setUint32(at += 8 + chunk.body.length, checksumOf(chunk));
    at += 4;
  }
  return file;
}

/** Each row as its difference from the one above, which turns a drawing's flat areas into zeros. */
function filteredRows({ width, height, data }: Image): Uint8Array {
  const stride = width * 4;
  const rows = new Uint8Array((stride + 1) * height);
  rows.set(data.subarray(0, stride), 1);
  for (let y = 1; y < height; y++) {
    let to = y * (stride + 1);
    rows[to++] = FILTER_UP;
    for (let from = y * stride, end = from + stride; from < end; from++) rows[to++] = data[from] - data[from - stride];
  }
  return rows;
}

/** On the runtime's own zlib, several times faster than an encoder in JavaScript. `comment` is ASCII. */
export function encodePng(image: Image, comment?: string): Uint8Array<ArrayBuffer> {
  const header = new Uint8Array([0, 0, 0, 0, 0, 0, 0, 0, 8, 6, 0, 0, 0]);
  const view = new DataView(header.buffer);
  view.setUint32(0, image.width);
  view.setUint32(4, image.height);
  return pngOf([
    { type: "IHDR", body: header },
    ...comment ? [{ type: "tEXt", body: new TextEncoder().encode(`Comment\0${comment}`) }] : [],
    { type: "IDAT", body: deflateSync(filteredRows(image), { level: 4 }) },
  ]);
}

/** The comment that `encodePng` was given, if the file is whole and every checksum in it is right. */
export function pngComment(file: Uint8Array): string | undefined {
  const chunks = chunksOf(file);
  const text = chunks.find(({ type }) => type === "tEXt");
  if (!text || chunks.at(-1)!.type !== "IEND" || chunks.some((chunk) => chunk.checksum !== checksumOf(chunk))) return;
  return new TextDecoder().decode(text.body).split("\0")[1];
}

/** BRL-CAD's picture format: no header, red, green and blue, bottom row first. */
export function encodePix({ width, height, data }: Image): Uint8Array {
  const file = new Uint8Array(width * height * 3);
  for (let y = height - 1, to = 0; y >= 0; y--) {
    for (let from = y * width * 4, end = from + width * 4; from < end; from += 4) {
      for (let channel = 0; channel < 3; channel++) file[to++] = data[from + channel];
    }
  }
  return file;
}

/** A PNG with only the chunks that make its pixels. fast-png would inflate any chunk to whatever size it has. */
function boundedPng(file: Uint8Array): Uint8Array {
  const chunks = chunksOf(file);
  const named = (name: string) => chunks.filter(({ type }) => type === name);
  if (chunks[0]?.type !== "IHDR") throw new Error("it has no header");
  const header = Buffer.from(chunks[0].body);
  const width = header.readUInt32BE(0);
  const height = header.readUInt32BE(4);
  checkLimit("imageSide", Math.max(width, height));
  if (header[12] === 1 && header[8] < 8) {
    throw new ArcstackError("an interlaced PNG of under 8 bits a pixel cannot be read. Save it without interlacing.");
  }
  const pixels = Buffer.concat(named("IDAT").map(({ body }) => body));
  // At most four channels of the stated depth, and a filter byte for each row of each interlacing pass.
  inflateSync(pixels, { maxOutputLength: Math.ceil(width * Math.min(16, header[8]) / 2 + 7) * height + 1024 });
  return pngOf([chunks[0], ...named("PLTE"), ...named("tRNS"), { type: "IDAT", body: pixels }]);
}

async function decodePng(bytes: Uint8Array): Promise<Image> {
  const { convertIndexedToRgb, decode } = await import("../../deps/png.ts");
  const png = decode(boundedPng(bytes));
  const { width, height } = png;
  const indexed = bytes[25] === 3;
  const [samples, channels, depth] = indexed
    ? [convertIndexedToRgb(png), png.palette![0].length, 8]
    : [png.data, png.channels, png.depth];
  if (channels === 4 && depth === 8) return { width, height, data: samples as Uint8Array };
  const data = new Uint8Array(width * height * 4);
  const top = 2 ** depth - 1;
  const rowBytes = Math.ceil(width * depth / 8);
  const sample = (pixel: number, channel: number): number => {
    if (depth >= 8) return samples[pixel * channels + channel];
    const bit = pixel % width * depth;
    return samples[Math.floor(pixel / width) * rowBytes + (bit >> 3)] >> (8 - depth - bit % 8) & top;
  };
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let i = 0; i < 3; i++) data[pixel * 4 + i] = sample(pixel, channels < 3 ? 0 : i) * 255 / top + 0.5;
    data[pixel * 4 + 3] = channels % 2 ? 255 : sample(pixel, channels - 1) * 255 / top + 0.5;
  }
  return { width, height, data };
}

async function decodeJpeg(bytes: Uint8Array): Promise<Image> {
  const { decode } = await import("../../deps/jpeg.ts");
  const megapixels = limits.imageSide ** 2 / 1e6;
  const image = decode(bytes, { useTArray: true, maxResolutionInMP: megapixels, maxMemoryUsageInMB: megapixels * 24 });
  checkLimit("imageSide", Math.max(image.width, image.height));
  return image;
}

/** Decodes a PNG or a JPEG, whatever type it claims to have. */
export async function decodeImage({ bytes, mimeType }: Texture): Promise<Image> {
  const type = pictureType(bytes);
  if (!type) throw new ArcstackError(`the picture (${mimeType}) is not a PNG or a JPEG. Save it as one.`);
  try {
    const image = await (type === "png" ? decodePng(bytes) : decodeJpeg(bytes));
    if (image.width * image.height === 0) throw new Error("it has no pixels");
    return image;
  } catch (error) {
    if (error instanceof ArcstackError) throw error;
    throw new ArcstackError(`the ${type.toUpperCase()} picture is damaged (${messageOf(error)}). Save it again.`);
  }
}

export interface Size {
  width: number;
  height: number;
}
