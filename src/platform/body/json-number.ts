/** A double keeps any 15 decimal digits. */
const ALWAYS_EXACT_LENGTH = 15;

/** The number, or the literal itself if the number would be written back as another value. */
export function numberOrLiteral(literal: string): number | string {
  const number = Number(literal);
  if (literal.length <= ALWAYS_EXACT_LENGTH && (literal === '0' || hasFullPrecision(number))) return number;
  return Number.isFinite(number) && magnitude(literal) === magnitude(String(number)) ? number : literal;
}

function hasFullPrecision(number: number): boolean {
  return Number.isFinite(number) && Math.abs(number) > 1e-300;
}

/** One spelling for each absolute value: its significant digits and their exponent. */
function magnitude(literal: string): string {
  const [mantissa = '', exponent = '0'] = literal.toLowerCase().split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  const digits = whole + fraction;
  const start = digits.search(/[1-9]/);
  if (start < 0) return '0';
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return `${digits.slice(start, end)}e${Number(exponent) + whole.length - end}`;
}
