// A page that uses nothing but paceCanvas: what its size is measured on.
import { paceCanvas } from 'webgpu-wsi/presenter';

paceCanvas(document.querySelector('canvas'));
