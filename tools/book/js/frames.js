// The frames that tools/book/frames.py drew for an explorer: finding and loading them.

const AHEAD = 6; // frames fetched on each side of the one shown

/**
 * @typedef {object} Frame
 * @property {Record<string, number>} values
 * @property {string} text the read-out
 * @property {string} image a file's name, or "" if the explorer refused these values
 * @property {string[]} pieces of LaTeX
 * @property {GripPath[]} grips
 */

/**
 * The first of the items that have the least cost.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} cost
 */
export function least(items, cost) {
  const costs = items.map(cost);
  return items[costs.indexOf(Math.min(...costs))];
}

export class Frames {
  /**
   * @param {string} script the address of the list of frames
   * @param {string} folder the address of their pictures
   * @param {Record<string, number[]>} stops the values of each control, in order
   */
  constructor(script, folder, stops) {
    this.script = script;
    this.folder = folder;
    this.stops = stops;
    /** @type {Promise<Frame[]> | undefined} */
    this.index = undefined;
    /** @type {Map<string, HTMLImageElement>} */
    this.fetched = new Map();
  }

  /** Every frame. The list is loaded on first use, and again after a failure. */
  all() {
    this.index ??= new Promise((resolve, reject) => {
      const script = document.createElement("script");
      script.addEventListener("frames", (event) => {
        resolve(/** @type {CustomEvent} */ (event).detail);
      });
      script.addEventListener("error", () => {
        this.index = undefined;
        reject(new Error(`${script.src} did not load`));
      });
      script.src = this.script;
      document.head.append(script);
    });
    return this.index;
  }

  /** @param {Frame} frame */
  address({ image }) {
    return image && this.folder + image;
  }

  /**
   * Which of a control's stops a frame is at.
   * @param {Frame} frame
   * @param {string} name
   */
  place(frame, name) {
    return this.stops[name].indexOf(frame.values[name]);
  }

  /**
   * For each stop of a control, the frame there that is nearest to `start` in the others.
   * @param {string} name
   * @param {Frame} start
   */
  async along(name, start) {
    const frames = await this.all();
    /** @param {Frame} frame */
    const gap = (frame) =>
      Object.entries(this.stops).reduce((sum, [other, { length }]) => {
        const share = Math.abs(this.place(frame, other) - this.place(start, other)) / length;
        return sum + Math.sqrt(share); // the root favours moving few sliders
      }, 0);
    return this.stops[name].map((value) =>
      least(
        frames.filter((frame) => frame.values[name] === value),
        gap,
      ),
    );
  }

  /**
   * Fetch the pictures on each side of a place in a line of frames.
   * @param {Frame[]} line
   * @param {number} place
   */
  prefetch(line, place) {
    for (const frame of line.slice(Math.max(0, place - AHEAD), place + AHEAD + 1)) {
      const src = this.address(frame);
      if (src && !this.fetched.has(src)) {
        this.fetched.set(src, Object.assign(new Image(), { src }));
      }
    }
  }
}
