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

  /** @param {Uint16Array} steps */
  phrase(steps) {
    const enterBlock = 256, leaveBlock = 257, firstGap = 258;
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i];
      if (step < enterBlock) this.byte(step);
      else if (step === enterBlock) this.depth++;
      else if (step === leaveBlock) this.depth--;
      else this.gap(this.streams[step - firstGap]);
    }
  }

  /**
   * The codings are in the order of their list in streams.go.
   * @param {PackedPart} stream
   */
  gap(stream) {
    switch (stream.coding) {
      case 0: return this.verbatim(stream);
      case 1: return this.byte(stream.byte());
      case 2: return this.bytes(stream.part().bytes);
      case 3: return this.number(stream.last += stream.change(), 0x80);
      case 4: return this.number(stream.last += stream.change(), 0x40);
      case 5: return this.number(this.depth - stream.change(), 0x80);
      case 6: return this.word(stream.number());
      case 7: return this.word(stream.last += stream.number());
    }
  }

  /** @param {PackedPart} stream */
  verbatim(stream) {
    do this.module[this.at] = stream.byte();
    while (this.module[this.at++] & 0x80);
  }

  /** @param {number} value is cut to its lowest eight bits */
  byte(value) {
    this.module[this.at++] = value;
  }

  /** @param {Uint8Array} bytes */
  bytes(bytes) {
    this.module.set(bytes, this.at);
    this.at += bytes.length;
  }

  /** @param {number} value */
  word(value) {
    for (let shift = 0; shift < 32; shift += 8) this.byte(value >> shift);
  }

  /**
   * @param {number} value is not negative
   * @param {number} limit is above the last digit, which must leave room for a sign if there is one
   */
  number(value, limit) {
    for (; value >= limit; value >>= 7) this.byte(value | 0x80);
    this.byte(value);
  }
}

/**
 * Returns a WebAssembly module.
 * @param {ArrayBuffer} packed
 */
function unpackProgram(packed) {
  const file = new PackedPart(new Uint8Array(packed)), parts = [];
  while (file.more()) parts.push(file.part());
  const [, length, definitions, text, ...streams] = parts;
  const phrases = [];
  while (definitions.more()) phrases.push(new Uint16Array(definitions.number()).map(() => definitions.number()));

  const out = new Unpacker(length.number(), streams);
  let rank = 0;
  for (let i = 0; i < text.bytes.length; i++) {
    rank += text.bytes[i];
    if (text.bytes[i] === 255) continue;
    out.phrase(phrases[rank]);
    rank = 0;
  }
  return out.module.buffer;
}
