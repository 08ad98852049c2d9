import assert from 'node:assert/strict';
import { droppedFrames } from '../../../hdl-model/packets/counts.js';

const copiesOf = ({ destinations }) => destinations.toString(2).replaceAll('0', '').length;
const total = (frames, count) => frames.reduce((sum, frame) => sum + count(frame), 0);

/** Holds what comes out of a switch to what went in, knowing nothing of how it works. */
export class Ledger {
  sent = [];
  lastTags = new Map();

  constructor({ maxFrameBytes }) {
    this.maxFrameBytes = maxFrameBytes;
  }

  /** Returns the frames with their tags. */
  send(frames) {
    return frames.map((frame) => {
      const tagged = { ...frame, tag: this.sent.length };
      this.sent.push({ ...tagged, delivered: 0 });
      return tagged;
    });
  }

  receive(frames) {
    for (const { port, input, bytes, tag } of frames) {
      const sent = this.sent[tag];
      const pair = `${input} to ${port}`;
      assert.equal(input, sent.port, `frame ${tag} names the wrong input`);
      assert((sent.destinations >> port) & 1, `frame ${tag} was not for output ${port}`);
      assert(Buffer.compare(bytes, sent.bytes) === 0, `frame ${tag} is corrupt`);
      assert(tag > (this.lastTags.get(pair) ?? -1), `frame ${tag} is out of order from ${pair}`);
      this.lastTags.set(pair, tag);
      sent.delivered++;
    }
  }

  /** Once the switch has drained. */
  balance(counts) {
    const fitting = this.sent.filter(({ bytes }) => bytes.length <= this.maxFrameBytes);
    const addressed = fitting.filter(({ destinations }) => destinations !== 0);
    assert.equal(counts.in, this.sent.length);
    assert.equal(
      counts.out,
      total(addressed, ({ delivered }) => delivered),
    );
    assert.equal(counts.tooLong, this.sent.length - fitting.length);
    assert.equal(counts.noDestination, fitting.length - addressed.length);
    assert.equal(counts.in + counts.copies, counts.out + droppedFrames(counts));

    // A frame of which no copy came was lost whole, or copy by copy.
    const seen = addressed.filter(({ delivered }) => delivered > 0);
    assert(counts.copies >= total(seen, copiesOf) - seen.length);
    assert(counts.copies <= total(addressed, copiesOf) - addressed.length);
  }
}
