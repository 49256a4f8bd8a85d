// The text of a file, or of standard input.
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { getSystemErrorMap } from "node:util";
import { decodeText } from "../csv/decode.js";
import { checkFileSize } from "../csv/size.js";
import { PricingError } from "../errors.js";
import { messageOf } from "../workers/errors.js";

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

/** JSON is told by its first character, unless the file's name says CSV. */
export function isJson(path: string, text: string): boolean {
  return /\.json$/i.test(path) || (/^\s*[[{]/.test(text) && !/\.[ct]sv$/i.test(path));
}

/** @param name what the file holds, for a message */
export function parseJson(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? "" : ` at line ${text.slice(0, Number(position)).split("\n").length}`;
    throw new PricingError(name, `is not valid JSON${line}: ${messageOf(error)}`);
  }
}
