// Finding and making elements.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} Strings stay text. */
export function make(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** @type {(id: string, action: () => void) => void} */
export const onClick = (id, action) => element(id, HTMLElement).addEventListener("click", () => action());

/** @type {(target: HTMLElement, text: string) => void} Spares the browser a layout if the text is the same. */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/** @type {(canvas: HTMLCanvasElement) => CanvasRenderingContext2D} */
export const penOf = (canvas) => /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

/** @type {(pen: CanvasRenderingContext2D, width: number, height: number) => void} Blank, in CSS pixels. */
export function wipe(pen, width, height) {
  const [across, down] = [width, height].map((length) => Math.round(length * devicePixelRatio));
  if (pen.canvas.width !== across || pen.canvas.height !== down) [pen.canvas.width, pen.canvas.height] = [across, down];
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
}
