/** The value to so many significant digits. As a number it prints without trailing zeros. */
export const significant = (value: number, digits: number): number => Number(value.toPrecision(digits));
