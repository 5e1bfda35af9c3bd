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

/** Repeats `read` until `isDone` accepts its value, and returns the last value either way. */
export async function poll(read, isDone, attempts = 200) {
  for (;;) {
    const value = await read();
    if (isDone(value) || !--attempts) return value;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
}
