import { checkInteger } from "./checks";

/** A source of random numbers. Everything random in mort takes one, or a seed to make one. */
export interface Random {
  /** A draw from the open interval (0, 1), with 52 random bits. */
  uniform(): number;
  /** A draw from the standard normal distribution. */
  normal(): number;
}

/** The seed used wherever none is given. */
export const defaultSeed = 1;

/** A bijection on 32 bits in which each input bit flips about half of the output. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** xoshiro128** (Blackman and Vigna, 2021): 128 bits of state in 32-bit arithmetic. */
class Xoshiro implements Random {
  // Fields and not a typed array, which would cost more to allocate than a short stream does to draw.
  private s0 = 0x243f6a88;
  private s1 = 0x13198a2e;
  private s2 = 0x299f31d0;
  private s3 = 0x452821e6;
  private spareNormal = 0;
  private hasSpare = false;

  /** Mixes one word into the whole state. */
  absorb(word: number): void {
    const first = scramble((this.s0 ^ word) + 0x9e3779b9);
    const second = scramble((this.s1 ^ first) + 0x9e3779b9);
    const third = scramble((this.s2 ^ second) + 0x9e3779b9);
    const fourth = scramble((this.s3 ^ third) + 0x9e3779b9);
    this.s0 = first ^ this.s1;
    this.s1 = second ^ this.s2;
    this.s2 = third ^ this.s3;
    this.s3 = fourth ^ this.s0;
  }

  private next(): number {
    const { s0, s1 } = this;
    const s2 = this.s2 ^ s0;
    const s3 = this.s3 ^ s1;
    this.s0 = s0 ^ s3;
    this.s1 = s1 ^ s2;
    this.s2 = s2 ^ (s1 << 9);
    this.s3 = rotate(s3, 11);
    return Math.imul(rotate(Math.imul(s1, 5), 7), 9);
  }

  uniform(): number {
    return ((this.next() >>> 6) * 2 ** 26 + (this.next() >>> 6) + 0.5) * 2 ** -52;
  }

  // Marsaglia's polar method, which gives two draws at a time.
  normal(): number {
    this.hasSpare = !this.hasSpare;
    if (!this.hasSpare) return this.spareNormal;
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radius = x * x + y * y;
      if (radius < 1) {
        const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
        this.spareNormal = y * scale;
        return x * scale;
      }
    }
  }
}

/**
 * The random stream for a seed and any keys. Different keys give independent streams, so
 * `randomStream(seed, "bootstrap", index)` is the same whichever thread asks, and whenever.
 */
export function randomStream(seed: number, ...keys: readonly (number | string)[]): Random {
  const stream = new Xoshiro();
  for (const key of [checkInteger("seed", seed), ...keys]) {
    if (typeof key === "string") {
      for (let i = 0; i < key.length; i++) stream.absorb(key.charCodeAt(i));
      stream.absorb(key.length);
    } else {
      stream.absorb(checkInteger("A stream's key", key) | 0);
      stream.absorb(Math.floor(key / 2 ** 32));
    }
  }
  return stream;
}
