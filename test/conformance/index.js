// Every group, for the page that runs them all.
import './surface.test.js';
import './swapchain.test.js';
import './color-space.test.js';
import './geometry.test.js';
import './present-id-wait.test.js';
import './timing.test.js';
import './maintenance1.test.js';
import './shared-image.test.js';
import './incremental-present.test.js';
import './device.test.js';
import './display.test.js';
import './full-screen.test.js';
