// A layer's matrix, from what matrix_picture.py sends.

import { blankCanvas, sizeOf } from "./drawing.js";
import { CURVES } from "./looks.js";

const BAND = 5; // the strip of community colours along two sides
const SHADES = 15;
const NOTHING = "?".charCodeAt(0);

/**
 * Cells above 0 take the canvas's CSS colour, and cells below 0 the colour `negative`.
 * `marked`, from 0 to 1, is the place of a row and a column to point out.
 */
export function drawMatrix(canvas, picture, { bands = [], marked = null, negative = CURVES.added.colour } = {}) {
  const { pen, width, height } = blankCanvas(canvas);
  const start = bands.length ? BAND + 2 : 0;
  const side = Math.min(width, height) - start;
  if (side <= 0) return;
  const cells = new Int8Array(new TextEncoder().encode(picture).buffer).map((code) => code - NOTHING);
  const colour = getComputedStyle(canvas).color;
  pen.imageSmoothingEnabled = false;
  pen.drawImage(inked(cells, 1, colour), start, start, side, side);
  if (cells.some((cell) => cell < 0)) pen.drawImage(inked(cells, -1, negative), start, start, side, side);
  for (const [from, to, colour] of bands) {
    const [place, length] = [start + from * side, Math.max((to - from) * side - 1, 1)];
    pen.fillStyle = colour;
    pen.fillRect(place, 0, length, BAND);
    pen.fillRect(0, place, BAND, length);
  }
  if (marked === null) return;
  pen.strokeStyle = getComputedStyle(canvas.parentElement).color;
  pen.strokeRect(start, start + marked * side - 2, side, 4);
  pen.strokeRect(start + marked * side - 2, start, 4, side);
}

/** How far down a matrix with bands the row at `share`, from 0 to 1, is drawn. */
export function placeInMatrix(canvas, share) {
  return BAND + 2 + share * (Math.min(...sizeOf(canvas)) - BAND - 2);
}

/** A pixel a cell, for the cells of one sign. */
function inked(cells, sign, colour) {
  const count = (Math.sqrt(8 * cells.length + 1) - 1) / 2;
  const [image, blank] = [new ImageData(count, count), sign > 0 ? 10 : 0];
  for (let row = 0, i = 0; row < count; row++) {
    for (let column = 0; column <= row; column++, i++) {
      const opacity = blank + (Math.max(sign * cells[i], 0) * (255 - blank)) / SHADES;
      image.data[4 * (row * count + column) + 3] = image.data[4 * (column * count + row) + 3] = opacity;
    }
  }
  const small = new OffscreenCanvas(count, count);
  const pen = small.getContext("2d");
  pen.putImageData(image, 0, 0);
  pen.globalCompositeOperation = "source-in";
  pen.fillStyle = colour;
  pen.fillRect(0, 0, count, count);
  return small;
}
