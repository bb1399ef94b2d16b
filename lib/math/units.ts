/** One degree, in radians. */
export const DEGREE: number = Math.PI / 180;
