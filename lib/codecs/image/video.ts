// MP4 and WebM, through ffmpeg.
import { ArcstackError, messageOf } from "../../base/errors.ts";
import { onInterrupt } from "../../io/interrupt.ts";
import { absolutePath } from "../../io/path.ts";
import { systemError } from "../../io/system_error.ts";
import type { Image, Size } from "./image.ts";

export interface Video extends Size {
  /** The name that the user gave, for messages. */
  path: string;
  format: "mp4" | "webm";
  fps: number;
  transparent: boolean;
}

const NO_FFMPEG =
  "writing a video needs ffmpeg on the PATH. Install it (apt-get install ffmpeg, brew install ffmpeg, " +
  "winget install ffmpeg), or write a .gif or numbered PNGs.";

const CODECS = {
  mp4: "-c:v libx264 -preset veryfast -crf 17 -movflags +faststart",
  webm: "-c:v libvpx-vp9 -deadline good -cpu-used 5 -row-mt 1 -crf 26 -b:v 0",
};

function argumentsFor({ width, height, fps, format, transparent }: Video, file: string): string[] {
  const filters = [
    // Players need even sides.
    "pad=ceil(iw/2)*2:ceil(ih/2)*2",
    `fillborders=right=${width % 2}:bottom=${height % 2}:mode=smear`,
    "scale=out_color_matrix=bt709:flags=accurate_rnd",
    `format=${transparent ? "yuva420p" : "yuv420p"}`,
    // Players guess the colours wrongly unless they are stated. ffmpeg 7.1 and later take these tags from the frames.
    "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1",
  ];
  const input = `-f rawvideo -pix_fmt rgba -s ${width}x${height} -framerate ${fps} -i pipe:0`;
  // Older versions take the tags from these options.
  const tags = "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1";
  const words = `-v error -y ${input} -vf ${filters.join(",")} ${
    CODECS[format]
  } ${tags} -fflags +bitexact -f ${format}`;
  return [...words.split(" "), `file:${absolutePath(file)}`];
}

function start(video: Video, file: string): Deno.ChildProcess {
  try {
    const args = argumentsFor(video, file);
    return new Deno.Command("ffmpeg", { args, stdin: "piped", stdout: "null", stderr: "piped" }).spawn();
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    throw new ArcstackError(
      error instanceof Deno.errors.NotFound ? NO_FFMPEG : `cannot start ffmpeg: ${messageOf(error)}`,
    );
  }
}

function failure({ path }: Video, { code, signal }: Deno.CommandStatus, log: string): ArcstackError {
  if (/No space left|Permission denied/.test(log)) {
    return systemError(new Error(log.includes("No space left") ? "ENOSPC" : "EACCES"), "write", path);
  }
  const said = log.trim().split("\n").slice(0, 3).join("; ").slice(0, 400);
  const how = signal ? `was ended by ${signal}` : code === 0 ? "stopped reading" : `failed with exit code ${code}`;
  return new ArcstackError(`ffmpeg ${how} before the video was whole${said && ` (${said})`}. Nothing was written.`, {
    file: path,
  });
}

/** Feeds the images to ffmpeg, which encodes them into `file` while the next ones are drawn. */
export async function encodeVideo(images: AsyncIterable<Image>, video: Video, file: string): Promise<void> {
  const ffmpeg = start(video, file);
  const log = new Response(ffmpeg.stderr).text();
  const pipe = ffmpeg.stdin.getWriter();
  const kill = (): void => {
    try {
      ffmpeg.kill("SIGKILL");
    } catch { /* It has already ended. */ }
  };
  using _guard = onInterrupt(kill);
  const succeeds = (step: Promise<void>): Promise<boolean> => step.then(() => true, () => false);
  let delivered = Promise.resolve(true);
  try {
    for await (const { data } of images) {
      if (!await delivered) break;
      delivered = succeeds(pipe.write(data));
    }
  } catch (error) {
    kill();
    throw error;
  } finally {
    await delivered;
    await succeeds(pipe.close());
    await Promise.all([ffmpeg.status, log]);
  }
  const status = await ffmpeg.status;
  const said = await log;
  // Some versions exit with 0 after failing to write the end of the file.
  if (!status.success || !await delivered || /No space left|Error (writing|closing)/.test(said)) {
    throw failure(video, status, said);
  }
}
