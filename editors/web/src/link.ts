// The address's fragment, which a browser never sends to a server. It is a query string, in which
// `program` is UTF-8, compressed by raw DEFLATE and written in base64url.

/** The most bytes that a link's program may expand to. */
export const MAX_PROGRAM_SIZE = 1 << 20;

export function fragment(): URLSearchParams {
  return new URLSearchParams(location.hash.slice(1));
}

export function linkTo(fields: URLSearchParams): string {
  return Object.assign(new URL(location.href), { hash: fields.toString() }).href;
}

/** Changes some fields of the fragment, with no new entry in the history. `undefined` removes a field. */
export function amendFragment(changes: Record<string, string | undefined>): void {
  const fields = fragment();
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) {
      fields.delete(name);
    } else {
      fields.set(name, value);
    }
  }
  history.replaceState(null, "", linkTo(fields));
}

export async function encodeProgram(text: string): Promise<string> {
  const compressed = await new Response(new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"))).arrayBuffer();
  const binary = Array.from(new Uint8Array(compressed), (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Fails if the link is damaged, or its program is too large. */
export async function decodeProgram(encoded: string): Promise<string> {
  const bytes = Uint8Array.from(atob(encoded.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MAX_PROGRAM_SIZE) {
        throw new RangeError("the program is too large");
      }
      output.enqueue(chunk);
    },
  });
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit)).text();
}
