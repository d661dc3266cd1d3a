// A layer's matrix, from what matrices.py sends.

import { colourOf, sizeOf } from "./drawing.js";
import { CURVES } from "./looks.js";

const BAND = 5; // the strip of community colours along two sides
const SHADES = 15;
const NOTHING = "?".charCodeAt(0);
const small = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });

/**
 * Cells above 0 take the canvas's CSS colour, and cells below 0 are orange. `upper` is another
 * picture for the half above the diagonal. `marked`, from 0 to 1, is the place of a row and a
 * column to point out.
 */
export function drawMatrix(canvas, picture, { bands, marked = null, upper = picture }) {
  const [colour, [width, height]] = [colourOf(canvas), sizeOf(canvas)];
  const wanted = [picture, upper, colour, bands, marked, width, height, devicePixelRatio].join();
  if (canvas.drawn === wanted) return;
  canvas.drawn = wanted;
  // Setting its size clears a canvas. It is as sharp as the display, and measured in CSS pixels.
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const start = BAND + 2;
  const side = Math.min(width, height) - start;
  if (side <= 0) return;
  pen.imageSmoothingEnabled = false;
  pen.drawImage(inked(picture, upper, colour), start, start, side, side);
  for (const [from, to, colour] of bands) {
    const [place, length] = [start + from * side, Math.max((to - from) * side - 1, 1)];
    pen.fillStyle = colour;
    pen.fillRect(place, 0, length, BAND);
    pen.fillRect(0, place, BAND, length);
  }
  if (marked === null) return;
  pen.strokeStyle = colourOf(canvas.parentElement);
  pen.strokeRect(start, start + marked * side - 2, side, 4);
  pen.strokeRect(start + marked * side - 2, start, 4, side);
}

/** How far down a matrix the row at `share`, from 0 to 1, is drawn. */
export function placeInMatrix(canvas, share) {
  return BAND + 2 + share * (Math.min(...sizeOf(canvas)) - BAND - 2);
}

/** A pixel a cell, on a canvas that the next call draws over. */
function inked(lower, upper, positive) {
  const [above, below] = [positive, CURVES.added.colour].map((colour) => {
    small.fillStyle = colour;
    small.fillRect(0, 0, 1, 1);
    return small.getImageData(0, 0, 1, 1).data;
  });
  const shades = Array.from({ length: 2 * SHADES + 1 }, (_, i) => {
    const [red, green, blue] = i < SHADES ? below : above;
    return [red, green, blue, 10 + (245 * Math.abs(i - SHADES)) / SHADES];
  });
  const inks = new Uint32Array(Uint8ClampedArray.from(shades.flat()).buffer);
  const count = (Math.sqrt(8 * lower.length + 1) - 1) / 2;
  const image = new ImageData(count, count);
  const pixels = new Uint32Array(image.data.buffer);
  for (let row = 0, i = 0; row < count; row++) {
    for (let column = 0; column <= row; column++, i++) {
      pixels[row * count + column] = inks[lower.charCodeAt(i) - NOTHING + SHADES];
      pixels[column * count + row] = inks[upper.charCodeAt(i) - NOTHING + SHADES];
    }
  }
  if (small.canvas.width !== count) Object.assign(small.canvas, { width: count, height: count });
  small.putImageData(image, 0, 0);
  return small.canvas;
}
