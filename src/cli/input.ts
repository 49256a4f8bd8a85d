// The text of a file, or of standard input.
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { getSystemErrorMap } from "node:util";
import { decodeText } from "../csv/decode.js";
import { checkFileSize } from "../csv/size.js";
import { PricingError } from "../errors.js";

/** What the system says of a failed read or write, without its code and call. */
export function systemMessage({ errno, message }: NodeJS.ErrnoException): string {
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

async function readBytes(path: string, limit: number): Promise<Uint8Array> {
  try {
    if (path !== "-") {
      const found = await stat(path);
      if (found.isDirectory()) throw new PricingError("file", `"${path}" is a folder, but must be a file.`);
      checkFileSize("file", found.size, limit);
    }
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of (path === "-" ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > limit) throw new PricingError("file", `the input is over the limit of ${limit / 1e6} MB.`);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (error instanceof PricingError) throw error;
    throw new PricingError("file", `cannot read "${path}": ${systemMessage(error as NodeJS.ErrnoException)}.`);
  }
}

/** @param path `-` for standard input */
export async function readInput(path: string, limit: number): Promise<string> {
  const note = "The file is not UTF-8, and was read as Windows-1252. If names look wrong, save it as CSV UTF-8.";
  return decodeText("file", await readBytes(path, limit), () => console.error(note));
}
