/** The first chunks of a stream, and the whole stream with those chunks put back. */
interface Peeked<Chunk> {
  head: Chunk[];
  all: AsyncIterable<Chunk>;
}

/** Reads ahead by at least `length` bytes or characters, so that a pipe can be recognised and then read. */
export async function peek<Chunk extends { length: number }>(
  stream: AsyncIterable<Chunk>,
  length: number,
): Promise<Peeked<Chunk>> {
  const iterator = stream[Symbol.asyncIterator]();
  const head: Chunk[] = [];
  for (let seen = 0; seen < length; ) {
    const { value, done } = await iterator.next();
    if (done) break;
    head.push(value);
    seen += value.length;
  }
  async function* all(): AsyncGenerator<Chunk> {
    yield* head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head, all: all() };
}
