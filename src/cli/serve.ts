// A loopback server that gives out the built files and nothing else.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type RequestListener } from "node:http";
import { createServer as createSecureServer } from "node:https";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import type { SecureContextOptions } from "node:tls";
import sirv from "sirv";

export interface ServeOptions {
  /** The folder of built files. */
  readonly root: string;
  /** Any free port if absent or 0. */
  readonly port?: number;
  /** A certificate for localhost. Excel loads add-ins over https only. */
  readonly tls?: SecureContextOptions;
}

export interface Server {
  /** Ends in a slash. */
  readonly url: string;
  close(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";
const MAX_PORT = 65535;

/** The files that hold the address given to the build, and their types. */
const ADDRESSED = new Map([
  ["/functions.json", "application/json"],
  ["/manifest.xml", "text/xml"],
]);

/** A file's text, with the address that it was built for, which its links to help show, replaced by `url`. */
function movedTo(url: string, text: string): string {
  const [, built] = /"(https:[^"]*\/)help\/\w+\.html[#"]/.exec(text) ?? [];
  return built ? text.replaceAll(built, url) : text;
}

function staticFiles(root: string, url: string): RequestListener {
  // `dev` looks each file up afresh and has browsers revalidate, so a rebuild shows without a restart.
  const files = sirv(root, { dev: true, etag: true });
  return (request, response) => {
    const [path] = (request.url ?? "").split("?");
    response.setHeader("X-Content-Type-Options", "nosniff");
    // Excel on the web fetches the metadata from its own origin.
    const shared = path === "/functions.json";
    if (shared) response.setHeader("Access-Control-Allow-Origin", "*");

    const isRead = request.method === "GET" || request.method === "HEAD";
    const type = ADDRESSED.get(path);
    if (isRead && type) {
      readFile(join(root, path), "utf8").then(
        (text) =>
          response.writeHead(200, { "Content-Type": type, "Cache-Control": "no-cache" }).end(movedTo(url, text)),
        () => response.writeHead(404).end(),
      );
    } else if (isRead) files(request, response);
    else if (shared && request.method === "OPTIONS")
      response.writeHead(204, { "Access-Control-Allow-Headers": "*" }).end();
    else response.writeHead(405, { Allow: "GET, HEAD" }).end();
  };
}

export async function serve({ root, port = 0, tls }: ServeOptions): Promise<Server> {
  if (!Number.isInteger(port) || port < 0 || port > MAX_PORT) {
    throw new Error(`port: must be a whole number from 0 to ${MAX_PORT}, but is ${port}.`);
  }
  const server = tls ? createSecureServer(tls) : createServer();
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "EADDRINUSE") throw cause;
    throw new Error(`port: ${port} is in use. Stop the program that holds it, or choose another.`, { cause });
  }
  const url = `${tls ? "https://localhost" : `http://${LOOPBACK}`}:${(server.address() as AddressInfo).port}/`;
  server.on("request", staticFiles(root, url));
  return {
    url,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
