/** Writes exact values into swapchain images of any format. */
import * as vk from 'webgpu-wsi';

function toHalf(value) {
  const sign = value < 0 ? 0x8000 : 0;
  const size = Math.abs(value);
  if (!Number.isFinite(size)) return Number.isNaN(size) ? 0x7e00 : sign | 0x7c00;
  const exponent = Math.max(Math.floor(Math.log2(size)), -14);
  return sign | (((exponent + 14) << 10) + Math.round(size / 2 ** (exponent - 10)));
}

function fromHalf(bits) {
  const exponent = (bits >> 10) & 31;
  return (bits & 0x8000 ? -1 : 1) * ((bits & 1023) + (exponent ? 1024 : 0)) * 2 ** (Math.max(exponent, 1) - 25);
}

const level = (value, most) => Math.round(Math.min(Math.max(value, 0), 1) * most);

/** The nearest value that a channel of a format can hold. */
export function quantize(format, value) {
  if (format === 'rgba16float') return fromHalf(toHalf(value));
  const most = format === 'rgb10a2unorm' ? 1023 : 255;
  return level(value, most) / most;
}

function pack(format, texels) {
  if (format === 'rgba16float') return Uint16Array.from(texels.flat(), toHalf);
  if (format === 'rgb10a2unorm')
    return Uint32Array.from(
      texels,
      ([r, g, b, a]) => level(r, 1023) | (level(g, 1023) << 10) | (level(b, 1023) << 20) | (level(a, 3) << 30),
    );
  return Uint8Array.from(
    texels.flatMap(([r, g, b, a]) => (format.startsWith('bgra') ? [b, g, r, a] : [r, g, b, a])),
    (value) => level(value, 255),
  );
}

/** Presents rows of `[r, g, b, a]`, as they are stored, and waits for their display. Alpha may be left out. */
export async function showTexels(chain, rows, ...pNext) {
  const index = vk.vkCheck(await chain.acquire());
  const texture = chain.images[index];
  const data = pack(
    texture.format,
    rows.flat().map(([r, g, b, a = 1]) => [r, g, b, a]),
  );
  chain.gpu.queue.writeTexture({ texture }, data, { bytesPerRow: data.byteLength / rows.length }, [
    rows[0].length,
    rows.length,
  ]);
  chain.lastId = (chain.lastId ?? 0) + 1;
  vk.vkCheck(chain.present(index, chain.lastId, ...pNext));
  vk.vkCheck(await chain.wait(chain.lastId));
}
