// An explorer's picture. It shows the image in `value`, lets the paths in `grips` be dragged,
// and keeps `dark` true to the page's theme.
//
// A drag sends {drag: control, x, y, first}, with x and y as shares of the picture from its top
// left. Any message in return means that the next may be sent.

const REACH = 14; // how near to a grip the pointer must be, in pixels
const THEME_POLL = 400; // milliseconds; a page gives no sign that its colours have changed

/**
 * The distance from a point to a path.
 * @param {number[]} point
 * @param {number[][]} path
 */
export function distance([x, y], path) {
  const gaps = path.slice(1).map(([x1, y1], i) => {
    const [x0, y0] = path[i];
    const [dx, dy] = [x1 - x0, y1 - y0];
    const along = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1);
    const share = Math.min(1, Math.max(0, along));
    return Math.hypot(x0 + share * dx - x, y0 + share * dy - y);
  });
  return Math.min(...gaps);
}

/** @param {Widget} widget */
function followTheme({ model, el }) {
  const timer = setInterval(() => {
    const [red, green, blue] = getComputedStyle(el).color.match(/[\d.]+/g) ?? [];
    const dark = Number(red) + Number(green) + Number(blue) > 384; // the text is light
    if (el.isConnected && dark !== model.get("dark")) {
      model.set("dark", dark);
      model.save_changes();
    }
  }, THEME_POLL);
  return () => clearInterval(timer);
}

/**
 * @param {Model} model
 * @param {HTMLImageElement} image
 */
function followDrags(model, image) {
  /** @type {GripPath | undefined} */
  let held;
  /** @type {object | undefined} */
  let waiting;
  let busy = false;

  /** @param {{clientX: number, clientY: number}} pointer */
  function gripAt({ clientX, clientY }) {
    const { left, top, width, height } = image.getBoundingClientRect();
    /** @param {GripPath} grip */
    const gap = ({ path }) =>
      distance(
        [clientX - left, clientY - top],
        path.map(([x, y]) => [x * width, y * height]),
      );
    /** @type {GripPath[]} */
    const grips = model.get("grips");
    return grips.filter((grip) => gap(grip) < REACH).sort((a, b) => gap(a) - gap(b))[0];
  }

  function sendNext() {
    const message = waiting;
    [busy, waiting] = [Boolean(message), undefined];
    if (message) model.send(message);
  }

  let first = true;
  image.addEventListener("pointerdown", (event) => {
    [held, first] = [event.button ? undefined : gripAt(event), true];
    if (held) image.setPointerCapture(event.pointerId);
  });
  image.addEventListener("pointermove", (event) => {
    image.style.cursor = (held ?? gripAt(event))?.cursor ?? "";
    if (!held) return;
    const { left, top, width, height } = image.getBoundingClientRect();
    const [x, y] = [(event.clientX - left) / width, (event.clientY - top) / height];
    waiting = { drag: held.control, x, y, first };
    if (!busy) {
      first = false;
      sendNext();
    }
  });
  image.addEventListener("lostpointercapture", () => {
    held = undefined;
  });
  // A finger on a grip drags it. Anywhere else, it scrolls the page.
  image.addEventListener(
    "touchstart",
    (event) => gripAt(event.touches[0]) && event.preventDefault(),
    { passive: false },
  );
  model.on("msg:custom", sendNext);
  return () => model.off("msg:custom", sendNext);
}

/** @param {Widget} widget */
function render({ model, el }) {
  const image = el.appendChild(document.createElement("img"));
  Object.assign(image, { className: "widget-image", alt: "The explorer's picture" });
  Object.assign(image.style, { maxWidth: "100%", height: "auto", userSelect: "none" });
  image.draggable = false;

  function show() {
    /** @type {DataView<ArrayBuffer> | string} */
    const value = model.get("value"); // a PNG, or in the book the address of a frame
    const given = typeof value === "string" ? value.length : value.byteLength;
    image.style.visibility = given ? "visible" : "hidden"; // hidden, it keeps its room
    if (!given) return;
    const old = image.src;
    image.src =
      typeof value === "string"
        ? value
        : URL.createObjectURL(new Blob([value], { type: "image/png" }));
    image.decode().then(
      () => URL.revokeObjectURL(old),
      () => {}, // a newer picture has taken its place
    );
  }

  show();
  model.on("change:value", show);
  const stops = [followDrags(model, image), followTheme({ model, el })];
  return () => {
    model.off("change:value", show);
    for (const stop of stops) stop();
  };
}

export default { render };
