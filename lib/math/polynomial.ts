/** Coefficients, the constant one first. */
export type Polynomial = readonly number[];

/** By Horner's rule. */
export function polynomialAt(coefficients: Polynomial, x: number): number {
  let value = 0;
  for (let power = coefficients.length - 1; power >= 0; power--) value = value * x + coefficients[power];
  return value;
}

/** The first derivative. */
export function polynomialSlope(coefficients: Polynomial, x: number): number {
  let slope = 0;
  for (let power = coefficients.length - 1; power >= 1; power--) slope = slope * x + power * coefficients[power];
  return slope;
}

/** The same curve, after the numbers that go in and those that come out have each been multiplied by a factor. */
export function rescalePolynomial(coefficients: Polynomial, inputFactor: number, outputFactor: number): Polynomial {
  return coefficients.map((coefficient, power) => coefficient * outputFactor / inputFactor ** power);
}
