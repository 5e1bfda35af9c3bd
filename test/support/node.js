/** For the tests that drive a browser from Node. */

/** The colour at a point of a PNG, which the page decodes. */
export function pixelOf(page, png, x, y) {
  return page.evaluate(
    async ([data, x, y]) => {
      const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${data}`)).blob());
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      return [...context.getImageData(x, y, 1, 1).data];
    },
    [png.toString('base64'), x, y],
  );
}

/** Repeats `read` until `isDone` accepts its value or the pauses add up to `seconds`, and returns the last value either way. */
export async function poll(read, isDone, seconds = 20) {
  for (let pause = 5, left = 1000 * seconds; ; pause = Math.min(1.2 * pause, 100)) {
    const value = await read();
    if (isDone(value) || (left -= pause) < 0) return value;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/** The colours of a row through the demo's knot, in a picture of 200 × 100. */
export function rowOfKnot(page, png) {
  return Promise.all(Array.from({ length: 30 }, (_, step) => pixelOf(page, png, 55 + 3 * step, 50)));
}

/** Whether such a row has both of the knot's stripes. */
export const hasBothDyes = (colors) => colors.some(([r, , b]) => r > b + 40) && colors.some(([r, , b]) => b > r + 30);
