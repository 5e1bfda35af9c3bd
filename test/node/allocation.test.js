/** The structures that find aliases and addresses, each against the plain way to do the same. */
import { expect } from 'chai';
import fc from 'fast-check';
import { AddressSpace } from '../../dist/graphics/memory/address-space.js';
import { IntervalIndex } from '../../dist/graphics/memory/interval-index.js';

const seed = Number(process.env.SEED ?? 1);
/** Each step adds something of a size at a place, or else removes one of those that are there. */
const steps = fc.array(fc.record({ adds: fc.nat(2), place: fc.nat(200), power: fc.nat(11), rest: fc.nat(3) }), {
  maxLength: 200,
  size: 'max',
});

describe('Memory', () => {
  it('has an index that finds exactly the intervals that overlap', () => {
    const check = (list) => {
      const index = new IntervalIndex();
      const live = [];
      for (const { adds, place, power, rest } of list) {
        const own = { offset: 256 * place, footprint: 16 * (2 ** power + rest) };
        const overlaps = (other) =>
          other.offset < own.offset + own.footprint && own.offset < other.offset + other.footprint;
        expect(index.overlapping(own)).to.have.members(live.filter(overlaps));
        if (adds) index.add(live.at(live.push(own) - 1));
        else if (live.length) index.delete(live.splice(place % live.length, 1)[0]);
      }
    };
    fc.assert(fc.property(steps, check), { seed });
  });

  it('gives a buffer the lowest address at which it fits', () => {
    const SIZE = 1 << 15;
    const limits = { maxStorageBufferBindingSize: SIZE, maxBufferSize: SIZE };
    const endOf = ({ base, gpuSize }) => Math.ceil((base + gpuSize) / 256) * 256;
    const check = (list) => {
      const space = new AddressSpace({ capabilities: { limits }, gpu: { createBuffer: (buffer) => buffer } });
      const live = [];
      for (const { adds, place, power, rest } of list) {
        if (adds) {
          const buffer = { gpuSize: 16 * (2 ** (power % 9) + rest) };
          const fits = (start) =>
            start + buffer.gpuSize <= SIZE &&
            live.every((other) => endOf(other) <= start || start + buffer.gpuSize <= other.base);
          buffer.base = space.place(buffer);
          expect(buffer.base).to.equal([256, ...live.map(endOf)].sort((a, b) => a - b).find(fits));
          if (buffer.base) live.push(buffer);
        } else if (live.length) space.remove(live.splice(place % live.length, 1)[0]);
        expect(space.end).to.equal(Math.max(256, ...live.map(endOf)));
      }
    };
    globalThis.GPUBufferUsage = {};
    try {
      fc.assert(fc.property(steps, check), { seed });
    } finally {
      delete globalThis.GPUBufferUsage;
    }
  });
});
