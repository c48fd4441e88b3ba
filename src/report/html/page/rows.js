// A scrolling box of equally high rows, of which only those in view exist.

import { fill, html } from "./dom.js";

const SPARE_ROWS = 8;
/** Browsers cap the height of an element. Past this, a pixel of scrolling stands for more. */
const MAX_HEIGHT = 15_000_000;

export class Rows {
  #box;
  #spacer = html("div", {});
  #window = html("div", { class: "window" });
  #count = 0;
  #height = 1;
  /** @type {(index: number, first: number) => HTMLElement} */
  #make = () => this.#spacer;
  /** What is drawn now. Drawing it again would take the focus from a link. */
  #drawn = "";

  /** @param {HTMLElement} box */
  constructor(box) {
    this.#box = fill(box, [this.#spacer, this.#window]);
    box.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(box);
  }

  /**
   * @param {number} count
   * @param {number} height
   * @param {(index: number, first: number) => HTMLElement} make gets the first row in the window too
   */
  show(count, height, make) {
    [this.#count, this.#height, this.#make, this.#drawn] = [count, height, make, ""];
    this.#spacer.style.height = `${Math.min(count * height, MAX_HEIGHT)}px`;
    this.#window.style.top = "0";
    this.#window.replaceChildren();
    this.#draw();
  }

  /** @param {number} index */
  reveal(index) {
    const [top, view] = [index * this.#height - this.#box.scrollTop * this.#scale(), this.#box.clientHeight];
    if (top >= 0 && top + this.#height <= view) return;
    this.#box.scrollTop = (index * this.#height - view / 2) / this.#scale();
    this.#draw();
  }

  #scale() {
    const view = this.#box.clientHeight;
    return Math.max(1, (this.#count * this.#height - view) / (MAX_HEIGHT - view));
  }

  #draw() {
    const { scrollTop, clientHeight } = this.#box;
    const top = scrollTop * this.#scale();
    const first = Math.max(0, Math.floor(top / this.#height) - SPARE_ROWS);
    const end = Math.min(this.#count, Math.ceil((top + clientHeight) / this.#height) + SPARE_ROWS);
    this.#window.style.top = `${first * this.#height - top + scrollTop}px`;
    if (this.#drawn === `${first} ${end}`) return;
    this.#drawn = `${first} ${end}`;
    const rows = Array.from({ length: Math.max(0, end - first) }, (_, index) => this.#make(first + index, first));
    for (const row of rows) row.style.height = `${this.#height}px`;
    fill(this.#window, rows);
  }
}
