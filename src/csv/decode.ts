// Bytes to text, in the encodings that spreadsheets and Windows save.
import { PricingError } from "../errors.js";

/** Bytes 0x80 to 0x9f of Windows-1252, which Node 20's TextDecoder reads as Latin-1. */
const WINDOWS_1252 = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";

function startsWith(bytes: Uint8Array, ...prefix: number[]): boolean {
  return prefix.every((byte, i) => bytes[i] === byte);
}

/** Without a byte-order mark, UTF-16 shows in the zero byte that goes with each digit. */
function utf16Order(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return "utf-16le";
  if (startsWith(bytes, 0xfe, 0xff)) return "utf-16be";
  const head = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= head.length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeEightBit(bytes: Uint8Array, onGuess?: () => void): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    onGuess?.();
    const text = new TextDecoder("windows-1252").decode(bytes.subarray(startsWith(bytes, 0xef, 0xbb, 0xbf) ? 3 : 0));
    return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
  }
}

/**
 * UTF-8 or UTF-16, with or without a byte-order mark; failing those, Windows-1252.
 * @param onGuess called in the last case, since nothing tells that code page from the others
 */
export function decodeText(name: string, bytes: Uint8Array, onGuess?: () => void): string {
  if (startsWith(bytes, 0x50, 0x4b, 3, 4) || startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    throw new PricingError(name, "the file is a workbook or an archive, but must be text. Save it as CSV.");
  }
  const order = utf16Order(bytes);
  const text = order ? new TextDecoder(order).decode(bytes) : decodeEightBit(bytes, onGuess);
  if (text.includes("\0")) throw new PricingError(name, "the file is not text in UTF-8, UTF-16 or Windows-1252.");
  return text;
}
