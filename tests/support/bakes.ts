export const FRAMES = [[0, 0, 0, 1.5, 0, 0, 0, 1, 0], [0, 0, -2.25, 3.5, 0, 0, 0, 1, 8]];

export function xml(frames, { start = 5, end = start + frames.length, count = frames.length, mode = "absolute" } = {}) {
  const vertex = (frame, i) =>
    `\t\t<Vertex number="${i}" attrib="translate"> ${frame.slice(i * 3, i * 3 + 3).join(" ")} </Vertex>\n`;
  const body = frames.map((frame, i) => {
    const vertices = Array.from({ length: frame.length / 3 }, (_, i) => vertex(frame, i));
    return `\t<Frame number="${start + i}">\n${vertices.join("")}\t</Frame>\n`;
  });
  const header = { MeshName: "poulé:a&b", NumVerts: frames[0].length / 3, StartFrame: start, EndFrame: end };
  const lines = Object.entries({ ...header, NumFrames: count, TranslateMode: mode })
    .map(([name, value]) => `\t<${name}> ${value} </${name}>\n`);
  return `<?xml version="1.0" encoding="UTF-8" ?>\n<NCCAPointBake>\n${lines.join("")}${
    body.join("")
  }</NCCAPointBake>\n`;
}
