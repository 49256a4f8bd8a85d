// A loopback server that gives out the built files and nothing else.
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import { createServer as createSecureServer } from "node:https";
import type { AddressInfo } from "node:net";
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

function staticFiles(root: string): RequestListener {
  // `dev` looks each file up afresh and has browsers revalidate, so a rebuild shows without a restart.
  const files = sirv(root, { dev: true, etag: true });
  return (request, response) => {
    response.setHeader("X-Content-Type-Options", "nosniff");
    // Excel on the web fetches the metadata from its own origin.
    const shared = request.url?.split("?")[0] === "/functions.json";
    if (shared) response.setHeader("Access-Control-Allow-Origin", "*");

    if (request.method === "GET" || request.method === "HEAD") files(request, response);
    else if (shared && request.method === "OPTIONS")
      response.writeHead(204, { "Access-Control-Allow-Headers": "*" }).end();
    else response.writeHead(405, { Allow: "GET, HEAD" }).end();
  };
}

export async function serve({ root, port = 0, tls }: ServeOptions): Promise<Server> {
  if (!Number.isInteger(port) || port < 0 || port > MAX_PORT) {
    throw new Error(`port: must be a whole number from 0 to ${MAX_PORT}, but is ${port}.`);
  }
  const server = tls ? createSecureServer(tls, staticFiles(root)) : createServer(staticFiles(root));
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "EADDRINUSE") throw cause;
    throw new Error(`port: ${port} is in use. Stop the program that holds it, or choose another.`, { cause });
  }
  return {
    url: `${tls ? "https://localhost" : `http://${LOOPBACK}`}:${(server.address() as AddressInfo).port}/`,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
