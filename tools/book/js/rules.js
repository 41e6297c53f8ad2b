// Sums of exponentials on a grid. Python builds the rules; this knows nothing of D.
//
// A rule is 2^exponent times the sum over k of W_k(d) exp(rates[k] d), where d = s - centre and
// each W_k is a polynomial. Complex arrays are Float64Arrays of pairs.

/**
 * @typedef {object} Rule
 * @property {number[]} box left, right, bottom and top
 * @property {number[]} centre
 * @property {number} exponent
 * @property {Float64Array} rates
 * @property {Float64Array} weights the coefficients of d^0 for each k, then those of d^1, ...
 */

/**
 * exp(rate z) for each rate, at each z = direction * offset.
 * @type {(rates: Float64Array, offsets: number[], direction: number[]) => Float64Array[]}
 */
function exponentials(rates, offsets, [x, y]) {
  return Array.from({ length: rates.length / 2 }, (_, k) => {
    const [a, b, row] = [rates[2 * k], rates[2 * k + 1], new Float64Array(2 * offsets.length)];
    offsets.forEach((offset, j) => {
      const [size, angle] = [Math.exp((a * x - b * y) * offset), (a * y + b * x) * offset];
      row[2 * j] = size * Math.cos(angle);
      row[2 * j + 1] = size * Math.sin(angle);
    });
    return row;
  });
}

/** @type {(total: Float64Array, row: Float64Array, a: number, b: number) => void} */
function addMultiple(total, row, a, b) {
  for (let j = 0; j < total.length; j += 2) {
    total[j] += a * row[j] - b * row[j + 1];
    total[j + 1] += a * row[j + 1] + b * row[j];
  }
}

/**
 * A function from a height t to the rule's values along `sigmas`, less its power of two.
 * @type {(rule: Rule, sigmas: number[]) => (t: number) => Float64Array}
 */
export function rowsOf({ centre, rates, weights }, sigmas) {
  const xs = sigmas.map((sigma) => sigma - centre[0]);
  const across = exponentials(rates, xs, [1, 0]);
  return (t) => {
    const [y, total] = [t - centre[1], new Float64Array(2 * xs.length)];
    const up = exponentials(rates, [y], [0, 1]);
    for (let start = weights.length - rates.length; start >= 0; start -= rates.length) {
      xs.forEach((x, j) => {
        const real = total[2 * j] * x - total[2 * j + 1] * y; // Horner's step: times d
        total[2 * j + 1] = total[2 * j] * y + total[2 * j + 1] * x;
        total[2 * j] = real;
      });
      up.forEach(([c, d], k) => {
        const [a, b] = [weights[start + 2 * k], weights[start + 2 * k + 1]];
        if (a || b) addMultiple(total, across[k], a * c - b * d, a * d + b * c);
      });
    }
    return total;
  };
}
