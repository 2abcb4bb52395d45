// Puts a program together again. Package wasmpack takes it apart, and gives the format.

/** Reads one part of a packed program. */
class PackedPart {
  at = 0;
  /** For a stream: how it holds its numbers, and the last that it gave. */
  coding = 0;
  last = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  more() {
    return this.at < this.bytes.length;
  }

  byte() {
    return this.bytes[this.at++];
  }

  number() {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const digit = this.byte();
      value |= (digit & 0x7f) << shift;
      if (!(digit & 0x80)) return value;
    }
  }

  /** Reads a number whose lowest bit is its sign. */
  change() {
    const value = this.number();
    return (value >>> 1) ^ -(value & 1);
  }

  /** Reads a part that stands after its length. */
  part() {
    const length = this.number();
    this.at += length;
    return new PackedPart(this.bytes.subarray(this.at - length, this.at));
  }
}

/** Writes a module. */
class Unpacker {
  at = 0;
  /** The number of blocks that are open. */
  depth = 0;

  /**
   * @param {number} length
   * @param {PackedPart[]} streams
   */
  constructor(length, streams) {
    this.module = new Uint8Array(length);
    this.streams = streams;
    for (const stream of streams) stream.coding = stream.byte();
  }

  /** @param {Uint8Array} bytes */
  copy(bytes) {
    this.module.set(bytes, this.at);
    this.at += bytes.length;
  }

  /** @param {Uint16Array} steps */
  phrase(steps) {
    const enterBlock = 256, leaveBlock = 257, firstGap = 258;
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i];
      if (step < enterBlock) this.module[this.at++] = step;
      else if (step === enterBlock) this.depth++;
      else if (step === leaveBlock) this.depth--;
      else this.gap(this.streams[step - firstGap]);
    }
  }

  /** @param {PackedPart} stream */
  gap(stream) {
    const verbatim = 0, singleBytes = 1, signedChange = 3, fromOutside = 4;
    if (stream.coding === verbatim) {
      do this.module[this.at] = stream.byte();
      while (this.module[this.at++] & 0x80);
    } else if (stream.coding === singleBytes) {
      this.module[this.at++] = stream.byte();
    } else if (stream.coding === fromOutside) {
      this.number(this.depth - stream.change(), 0x80);
    } else {
      stream.last += stream.change();
      this.number(stream.last, stream.coding === signedChange ? 0x40 : 0x80);
    }
  }

  /**
   * @param {number} value is not negative
   * @param {number} limit is above the last digit, which must leave room for a sign if there is one
   */
  number(value, limit) {
    for (; value >= limit; value >>= 7) this.module[this.at++] = value | 0x80;
    this.module[this.at++] = value;
  }
}

/**
 * Returns a WebAssembly module.
 * @param {ArrayBuffer} packed
 */
function unpackProgram(packed) {
  const file = new PackedPart(new Uint8Array(packed)), parts = [];
  while (file.more()) parts.push(file.part());
  const [, length, before, after, definitions, text, ...streams] = parts;
  const phrases = [];
  while (definitions.more()) phrases.push(new Uint16Array(definitions.number()).map(() => definitions.number()));

  const out = new Unpacker(length.number(), streams);
  out.copy(before.bytes);
  let rank = 0;
  for (let i = 0; i < text.bytes.length; i++) {
    rank += text.bytes[i];
    if (text.bytes[i] === 255) continue;
    out.phrase(phrases[rank]);
    rank = 0;
  }
  out.copy(after.bytes);
  return out.module.buffer;
}
