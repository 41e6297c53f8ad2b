// The part of the plane that the book holds: rules and zeros, loaded as they are needed.

import { rowsOf } from "./rules.js";

const SLICE = 25; // milliseconds of work before the page gets a turn

/** @type {(text: string) => Float64Array} */
const doubles = (text) =>
  new Float64Array(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);

/** @type {(values: number[], low: number, high: number) => number[]} */
const positions = (values, low, high) =>
  values.flatMap((x, i) => (low <= x && x < high ? [i] : []));

export class Atlas {
  /**
   * @param {string} folder
   * @param {{name: string, box: number[]}[]} files each with the box that its contents lie in
   */
  constructor(folder, files) {
    this.folder = folder;
    this.files = files;
    /** @type {Record<string, Promise<any>>} */
    this.loaded = {};
  }

  /**
   * A page on file:// may not fetch. So each file is a script, which leaves its data on itself.
   * @param {string} name
   */
  load(name) {
    this.loaded[name] ??= new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { contents: undefined });
      script.src = this.folder + name;
      script.onload = () => resolve(script.contents);
      script.onerror = () => {
        delete this.loaded[name];
        reject(new Error(`${name} did not load`));
      };
      document.head.append(script);
    });
    return this.loaded[name];
  }

  /** The files that a grid touches. @type {(sigmas: number[], ts: number[]) => Promise<any[]>} */
  covering(sigmas, ts) {
    const heights = ts.map(Math.abs);
    const touched = this.files.filter(
      ({ box: [left, right, bottom, top] }) =>
        positions(sigmas, left, right).length && positions(heights, bottom, top).length,
    );
    return Promise.all(touched.map(({ name }) => this.load(name)));
  }

  /** The zeros in a grid's files, each with its mirror image, as [sigma, t, text].
   * @type {(sigmas: number[], ts: number[]) => Promise<[number, number, string][]>} */
  async zeros(sigmas, ts) {
    return (await this.covering(sigmas, ts)).flatMap((file) => file.zeros);
  }

  /**
   * The values at every sigma + it, or nothing if they cease to be `wanted`.
   * The lower half-plane is the mirror image of the upper.
   * @param {number[]} sigmas
   * @param {number[]} ts
   * @returns {Promise<import("./shading.js").Grid | undefined>}
   */
  async grid(sigmas, ts, wanted = () => true) {
    const blank = () => new Float64Array(sigmas.length * ts.length).fill(Number.NaN);
    const [real, imag, scale, heights] = [blank(), blank(), blank(), ts.map(Math.abs)];
    let pause = performance.now() + SLICE;
    for (const rule of (await this.covering(sigmas, ts)).flatMap((file) => file.rules)) {
      const [left, right, bottom, top] = rule.box;
      const [columns, rows] = [positions(sigmas, left, right), positions(heights, bottom, top)];
      if (!columns.length || !rows.length) continue;
      const rowAt = rowsOf(
        { ...rule, rates: doubles(rule.rates), weights: doubles(rule.weights) },
        columns.map((x) => sigmas[x]),
      );
      for (const y of rows) {
        const row = rowAt(heights[y]);
        columns.forEach((x, j) => {
          real[y * sigmas.length + x] = row[2 * j];
          imag[y * sigmas.length + x] = row[2 * j + 1] * Math.sign(ts[y]);
          scale[y * sigmas.length + x] = rule.exponent * Math.LN2;
        });
        if (performance.now() < pause) continue;
        await new Promise((resolve) => setTimeout(resolve));
        if (!wanted()) return;
        pause = performance.now() + SLICE;
      }
    }
    return { real, imag, scale };
  }
}
