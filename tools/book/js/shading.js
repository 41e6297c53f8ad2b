// Colours for a grid of values, as `portrait_colours` gives them in Python, which also supplies
// every constant. A test compares the two, pixel by pixel.

/**
 * @typedef {object} Shading
 * @property {number[][]} wheel
 * @property {number[]} mean the colour of stripes too fine to see
 * @property {number[]} bands their contrast, and how fast it falls with steepness
 * @property {number[]} fade the steepness at which fading starts and ends
 * @property {number[]} right where the pale portrait starts and is full, and its strength
 *
 * @typedef {object} Grid Values (real + i imag) exp(scale), row by row. nan where unknown.
 * @property {Float64Array} real
 * @property {Float64Array} imag
 * @property {Float64Array} scale
 */

/** @type {(x: number, ends: number[]) => number} */
const ramp = (x, [low, high]) => Math.min(1, Math.max(0, (x - low) / (high - low)));

/**
 * Mix the portrait of `shift` plus the values into `pixels`, by the `shares` of the columns.
 * @type {(pixels: Float32Array, grid: Grid, shift: number, shares: number[], s: Shading) => void}
 */
function paint(pixels, { real, imag, scale }, shift, shares, { wheel, mean, bands, fade }) {
  const [across, rows] = [shares.length, real.length / shares.length];
  const first = Math.max(0, shares.findIndex(Boolean) - 1);
  const height = new Float64Array(real.length);
  for (let y = 0; y < rows; y++) {
    for (let x = first, i = y * across + x; x < across; x++, i++) {
      height[i] = Math.log((real[i] + shift) ** 2 + imag[i] ** 2) / 2 + scale[i];
    }
  }
  /** @type {(i: number, back: number, on: number, step: number) => number} */
  const slope = (i, back, on, step) =>
    (height[i + on * step] - height[i - back * step]) / (back + on) || 0;
  for (let y = 0; y < rows; y++) {
    for (let x = first, i = y * across + x; x < across; x++, i++) {
      if (!shares[x] || !Number.isFinite(height[i])) continue;
      const sideways = slope(i, Number(x > 0), Number(x < across - 1), 1);
      const upwards = slope(i, Number(y > 0), Number(y < rows - 1), across);
      const steepness = Math.sqrt(sideways ** 2 + upwards ** 2);
      const contrast = Math.max(0, bands[0] - bands[1] * steepness);
      const shade = 1 - contrast * (Math.round(height[i]) - height[i] + 0.5);
      const turn = Math.floor(Math.atan2(imag[i], real[i] + shift) * (127.5 / Math.PI) + 128);
      const faded = ramp(steepness, fade);
      for (let c = 0; c < 3; c++) {
        const colour = wheel[turn][c] * shade * (1 - faded) + mean[c] * faded;
        pixels[4 * i + c] += shares[x] * (colour - pixels[4 * i + c]);
      }
      pixels[4 * i + 3] = 255;
    }
  }
}

/** @type {(grid: Grid, sigmas: number[], shading: Shading) => ImageData} */
export function portrait(grid, sigmas, shading) {
  const pixels = new Float32Array(4 * grid.real.length);
  const pale = sigmas.map((sigma) => ramp(sigma, shading.right) * shading.right[2]);
  paint(pixels, grid, 0, Array(sigmas.length).fill(1), shading);
  if (pale.some(Boolean)) paint(pixels, grid, 1, pale, shading);
  return new ImageData(new Uint8ClampedArray(pixels), sigmas.length);
}
