const crcTables = new Map<number, Uint16Array>();

/** The remainder of each byte. */
function crcTable(polynomial: number, width: number): Uint16Array {
  const table =
    crcTables.get(polynomial) ??
    Uint16Array.from({ length: 256 }, (_, byte) => {
      let crc = byte << (width - 8);
      for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ ((crc >> (width - 1)) & 1 ? polynomial : 0);
      return crc;
    });
  crcTables.set(polynomial, table);
  return table;
}

/** Packs numbers of any width into bytes, most significant bit first. */
export class BitWriter {
  readonly bytes: number[] = [];
  #free = 0;

  /** Negative values are written as two's complement. At most 32 bits at a time. */
  write(value: number, width: number): this {
    let left = width;
    while (left > 0) {
      if (this.#free === 0) {
        this.bytes.push(0);
        this.#free = 8;
      }
      const count = Math.min(left, this.#free);
      left -= count;
      this.#free -= count;
      const last = this.bytes.length - 1;
      this.bytes[last] = (this.bytes[last] ?? 0) | (((value >> left) & ((1 << count) - 1)) << this.#free);
    }
    return this;
  }

  /** Pads to a whole byte, then appends the CRC of everything written so far. */
  checksum(polynomial: number, width: number): this {
    this.#free = 0;
    let crc = 0;
    const table = crcTable(polynomial, width);
    for (const byte of this.bytes) crc = (crc << 8) ^ (table[((crc >> (width - 8)) ^ byte) & 0xff] ?? 0);
    return this.write(crc, width);
  }
}
