// Exact rationals on BigInt, so that a profile which lies on a tie is settled by the tie rule.

const SHOWN_DIGITS = 4;
const LONGEST_FRACTION = 7;

export class Fraction {
  constructor(top, bottom = 1n) {
    let [a, b] = [top < 0n ? -top : top, bottom];
    while (b) [a, b] = [b, a % b];
    this.top = top / a;
    this.bottom = bottom / a;
  }

  /** Reads "7/72", "0.25" or "1e-3". Anything else, a negative number too, gives null. */
  static parse(text) {
    const parts = text.split("/").map(parseDecimal);
    if (parts.length > 2 || parts.includes(null) || parts[1]?.top === 0n) return null;
    return parts.length === 2 ? parts[0].over(parts[1]) : parts[0];
  }

  plus(other) {
    const top = this.top * other.bottom + other.top * this.bottom;
    return new Fraction(top, this.bottom * other.bottom);
  }

  minus(other) {
    return this.plus(new Fraction(-other.top, other.bottom));
  }

  times(other) {
    return new Fraction(this.top * other.top, this.bottom * other.bottom);
  }

  /** Divides by a positive number. */
  over(other) {
    return new Fraction(this.top * other.bottom, this.bottom * other.top);
  }

  /** The sign of this number less the other. */
  compare(other) {
    const difference = this.top * other.bottom - other.top * this.bottom;
    if (difference === 0n) return 0;
    return difference > 0n ? 1 : -1;
  }

  /** A double near a number in [0, 1], for drawing only. */
  toDouble() {
    return Number((this.top << 60n) / this.bottom) / 2 ** 60;
  }

  /** A number that is not negative, to this many significant digits: the nearest, or else `up`. */
  decimal(digits = SHOWN_DIGITS, up = false) {
    if (this.top === 0n) return "0";
    let exponent = String(this.top).length - String(this.bottom).length;
    if (this.compare(powerOfTen(exponent)) < 0) exponent -= 1;
    const scaled = this.times(powerOfTen(digits - 1 - exponent));
    const nudge = up ? 2n * scaled.bottom - 1n : scaled.bottom;
    const whole = (2n * scaled.top + nudge) / (2n * scaled.bottom);
    if (exponent < -5 || exponent > 14) return `${Number(`${whole}e${1 - digits}`)}e${exponent}`;
    return String(Number(`${whole}e${exponent + 1 - digits}`));
  }

  toString() {
    return this.bottom === 1n ? `${this.top}` : `${this.top}/${this.bottom}`;
  }
}

export const ZERO = new Fraction(0n);
export const ONE = new Fraction(1n);

export const sum = (numbers) => numbers.reduce((total, x) => total.plus(x), ZERO);
export const largest = (numbers) => numbers.reduce((a, b) => (a.compare(b) < 0 ? b : a), ZERO);

/** The number in full: as a decimal if that is exact and no longer, and else as a fraction. */
export function exactText(x) {
  const [decimal, fraction] = [x.decimal(12), String(x)];
  return decimal.length <= fraction.length && isExact(decimal, x) ? decimal : fraction;
}

/** The exact number if it is short, and otherwise a decimal that is marked as approximate. */
export const shortText = (x) => rounded(x, false);

/** An epsilon or a gain. It is rounded up, so that the number shown is enough when it is typed. */
export const gainText = (x) => rounded(x, true);

function rounded(x, up) {
  const [exact, decimal] = [exactText(x), x.decimal(SHOWN_DIGITS, up)];
  if (exact.length <= LONGEST_FRACTION) return exact;
  return isExact(decimal, x) ? decimal : `≈${decimal}`;
}

/** As `gainText`, with a decimal beside a fraction. */
export function longText(x) {
  const [text, decimal] = [gainText(x), x.decimal(SHOWN_DIGITS, true)];
  return text.includes("/") ? `${text} ${isExact(decimal, x) ? "=" : "≈"} ${decimal}` : text;
}

/** "ε = 7/72", or "α ≈ (0.1493, 1)" if any number is rounded. It stays on one line. */
export function equation(symbol, ...numbers) {
  const text = numbers.map(symbol === "ε" ? gainText : shortText).join(",\u00a0");
  const body = text.replaceAll("≈", "");
  const parts = [symbol, text === body ? "=" : "≈", numbers.length > 1 ? `(${body})` : body];
  return parts.join("\u00a0");
}

const isExact = (decimal, x) => Fraction.parse(decimal)?.compare(x) === 0;

function powerOfTen(exponent) {
  const power = 10n ** BigInt(Math.abs(exponent));
  return exponent < 0 ? new Fraction(1n, power) : new Fraction(power);
}

function parseDecimal(text) {
  const match = /^≈?(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,4}))?$/i.exec(text.trim());
  if (match === null) return null;
  const [, whole, decimals, exponent = 0] = match;
  return new Fraction(BigInt(whole + decimals)).times(powerOfTen(exponent - decimals.length));
}
