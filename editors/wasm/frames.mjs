// Splits a stream of bytes into the protocol's messages. After a bad header, it goes on at the next.

/** As in the native server, in bytes. */
const MAX_MESSAGE_SIZE = 64 << 20;
const MAX_HEADER_LENGTH = 4096;

const HEADER = /content-length:[ \t]*(\d+)[ \t]*\r?\n(?:(?!content-length:)[^\r\n]+\r?\n)*\r?\n/i;

export class Frames {
  /** @type {Buffer[]} */
  #chunks = [];
  #buffered = 0;
  /** @type {number | undefined} The length of the message whose header has been read. */
  #expected;

  /**
   * @param {Buffer} chunk
   * @returns {string[]} the messages that it completes. One that is too large is empty, and so gets an error reply
   */
  add(chunk) {
    this.#chunks.push(chunk);
    this.#buffered += chunk.length;
    if (this.#buffered < (this.#expected ?? 0)) {
      return [];
    }
    const messages = [];
    let rest = Buffer.concat(this.#chunks);
    for (;;) {
      if (this.#expected === undefined) {
        const header = HEADER.exec(rest.toString("latin1", 0, 2 * MAX_HEADER_LENGTH));
        if (!header && rest.length < 2 * MAX_HEADER_LENGTH) {
          break;
        }
        rest = rest.subarray(header ? header.index + header[0].length : MAX_HEADER_LENGTH);
        this.#expected = header ? Number(header[1]) : undefined;
      } else if (this.#expected > MAX_MESSAGE_SIZE || this.#expected <= rest.length) {
        const length = this.#expected > MAX_MESSAGE_SIZE ? 0 : this.#expected;
        messages.push(rest.toString("utf8", 0, length));
        [rest, this.#expected] = [rest.subarray(length), undefined];
      } else {
        break;
      }
    }
    [this.#chunks, this.#buffered] = [[rest], rest.length];
    return messages;
  }
}
