// Moves the explorers that tools/book/sliders.py lays out, by choosing among their frames.

import picture, { distance } from "../../../pentagonal_nb/ui/explorers/js/picture.js";
import { Frames, least } from "./frames.js";
import { PageModel } from "./model.js";

/** @typedef {import("./frames.js").Frame} Frame */

const FAILED = "The pictures could not be loaded. Move a slider to try again.";

/**
 * Typeset pieces of LaTeX into an element, once MathJax is ready.
 * @param {Element} element
 * @param {string[]} pieces
 */
function typeset(element, pieces) {
  const { MathJax } = /** @type {any} */ (window);
  if (!MathJax?.startup?.promise) return;
  MathJax.startup.promise = MathJax.startup.promise.then(() => {
    MathJax.typesetClear([element]);
    element.textContent = pieces.map((piece) => `\\(${piece}\\)`).join(" ");
    return MathJax.typesetPromise([element]);
  });
}

class Explorer {
  /** @param {HTMLElement} root */
  constructor(root) {
    const { index, folder, stops, first } = JSON.parse(root.dataset.explorer ?? "");
    /** @param {string} selector */
    const part = (selector) => /** @type {HTMLElement} */ (root.querySelector(selector));
    this.frames = new Frames(index, folder, stops);
    /** @type {Frame} */
    this.frame = first;
    /** @type {{name: string, line: Promise<Frame[]>} | undefined} the control last moved */
    this.moving = undefined;
    this.sliders = [...root.querySelectorAll("input")];
    this.readout = part("[role=status]");
    this.maths = root.querySelector(".explorer-maths > div");
    this.canvas = part(".explorer-picture");
    this.model = new PageModel({ value: "", grips: [], dark: false }, (at) => this.drag(at));
    this.show(first);
    picture.render({ model: this.model, el: this.canvas });

    for (const slider of this.sliders) {
      slider.addEventListener("input", () => {
        const place = slider.valueAsNumber;
        this.move(slider.name, (line) => line[place]);
      });
      for (const touch of ["pointerenter", "focus"]) {
        slider.addEventListener(touch, () => this.prepare(slider.name));
      }
    }
    part("button").addEventListener("click", () => {
      this.moving = undefined;
      this.show(first);
    });
  }

  /**
   * Fetch what a control will need first. If that fails, moving it will say so.
   * @param {string} name
   */
  prepare(name) {
    this.frames.along(name, this.frame).then(
      (line) => this.frames.prefetch(line, this.frames.place(this.frame, name)),
      () => {},
    );
  }

  /**
   * Show one of the frames along a control. The line of frames stays the same until another
   * control moves, so that sliding there and back returns to the same picture.
   * @param {string} name
   * @param {(line: Frame[]) => Frame} choose
   */
  async move(name, choose) {
    if (this.moving?.name !== name) {
      this.moving = { name, line: this.frames.along(name, this.frame) };
    }
    const moving = this.moving;
    const line = await moving.line.catch(() => undefined);
    if (moving !== this.moving) return;
    if (line) {
      this.show(choose(line));
      this.frames.prefetch(line, this.frames.place(this.frame, name));
    } else {
      this.moving = undefined;
      this.show(this.frame);
      this.readout.textContent = FAILED;
    }
  }

  /**
   * Show the frame whose grip is nearest to the pointer.
   * @param {{drag: string, x: number, y: number}} pointer
   */
  async drag({ drag: name, x, y }) {
    const shape = this.canvas.clientHeight / this.canvas.clientWidth;
    /** @param {number[]} point */
    const scaled = ([across, down]) => [across, down * shape];
    /** @param {Frame} frame */
    const gap = ({ grips }) =>
      Math.min(
        ...grips
          .filter((grip) => grip.control === name)
          .map((grip) => distance(scaled([x, y]), grip.path.map(scaled))),
      );
    await this.move(name, (line) => least([this.frame, ...line], gap));
    this.model.emit("msg:custom"); // ready for the next
  }

  /** @param {Frame} frame */
  show(frame) {
    this.frame = frame;
    for (const slider of this.sliders) {
      const text = String(Number(frame.values[slider.name].toPrecision(7)));
      slider.valueAsNumber = this.frames.place(frame, slider.name);
      slider.setAttribute("aria-valuetext", text);
      slider.nextElementSibling?.replaceChildren(text);
    }
    this.readout.textContent = frame.text;
    this.model.set("grips", frame.grips);
    this.model.set("value", this.frames.address(frame));
    if (this.maths) typeset(this.maths, frame.pieces);
  }
}

// Each explorer of a page asks for this script, so it may run more than once.
for (const root of document.querySelectorAll(".explorer:not(.explorer-live)")) {
  root.classList.add("explorer-live");
  new Explorer(/** @type {HTMLElement} */ (root));
}
