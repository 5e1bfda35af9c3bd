import { expect } from 'chai';
import { openWindow, SURFACE_KINDS } from '../support/rig.js';
import { test } from '../support/scope.js';
import { rect, regions } from '../support/structs.js';

describe('incremental present', () => {
  for (const kind of SURFACE_KINDS) {
    test(`${kind}: regions are a hint, and the picture is whole`, async () => {
      const { window } = await openWindow(kind);
      const chain = window.createSwapchain();
      await chain.show(1, regions());
      await chain.show(2, regions(rect(8, 8, 4, 4), rect(31, 15, 1, 1)));
      // The frame's id is read at the origin, outside both rectangles.
      expect(window.shown).to.deep.equal([1, 2]);
      if (window.control)
        expect(window.control.log[1].regions).to.deep.equal(
          [rect(8, 8, 4, 4), rect(31, 15, 1, 1)].map((given) => ({ ...given, layer: 0 })),
        );
    });
  }
});
