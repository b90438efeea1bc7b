// Serves the built playground to this computer: `node serve.mjs [PORT]`. As on a course's web space,
// it works under any path.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";

const SITE = join(import.meta.dirname, "dist");

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".bin": "application/octet-stream",
  ".css": "text/css",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
};

/** @type {(message: string) => never} */
function fail(message) {
  console.error(message);
  process.exit(2);
}

const port = Number(process.argv[2] ?? 8000);
if (!Number.isInteger(port) || port < 0 || port > 65535) {
  fail("usage: node serve.mjs [PORT]");
}
if (!existsSync(join(SITE, "index.html"))) {
  fail("The playground is not built. Run: node editors/web/build.mjs");
}

const server = createServer(({ url = "", headers }, response) => {
  const name = url.split("?")[0]?.split("/").at(-1) || "index.html";
  if (!existsSync(SITE) || !readdirSync(SITE).includes(name)) {
    response.writeHead(404).end("There is no such file.");
    return;
  }
  const [type, body] = [TYPES[extname(name)], readFileSync(join(SITE, name))];
  // The module is compressed already.
  const compresses = name !== "server.bin" && headers["accept-encoding"]?.includes("gzip");
  response.writeHead(200, { "content-type": type ?? "application/octet-stream", ...(compresses && { "content-encoding": "gzip" }) });
  response.end(compresses ? gzipSync(body) : body);
});
server.on("error", (error) => fail(`Cannot serve: ${error.message}. Give another port: node serve.mjs PORT`));
server.listen(port, "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`);
});
