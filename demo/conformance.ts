/** Runs the conformance cases here. `?filter=` chooses among them, and `?report` posts the outcome to the server. */
import * as vk from 'webgpu-wsi';
import { control, element, find, showError } from './shared/page.js';
import { startVulkan } from './shared/vulkan.js';

/** How one case went. */
export interface CaseResult {
  name: string;
  outcome: 'pass' | 'fail' | 'unsupported';
  reason?: string;
}

/** What the page offers for download. */
export interface ConformanceReport {
  userAgent: string;
  capabilities?: unknown;
  error?: string;
  results: CaseResult[];
}

const CASES = '../test/conformance/index.js';
const LABELS = { pass: 'pass', fail: 'fail', unsupported: 'not supported' };
const parameters = new URLSearchParams(location.search);
const report: ConformanceReport = { userAgent: navigator.userAgent, results: [] };

async function readCapabilities(): Promise<unknown> {
  const { instance, physicalDevice, device } = await startVulkan();
  const surface = vk.vkCheck(vk.vkCreateCanvasSurfaceWEB(instance, { canvas: new OffscreenCanvas(64, 64) }));
  const capabilities = {
    device: vk.vkGetPhysicalDeviceProperties(physicalDevice).deviceName,
    preferredFormat: navigator.gpu.getPreferredCanvasFormat(),
    ...vk.vkCheck(vk.vkGetPhysicalDeviceSurfaceCapabilities2KHR(physicalDevice, { surface })),
    presentModes: vk.vkCheck(vk.vkGetPhysicalDeviceSurfacePresentModesKHR(physicalDevice, surface)),
    formats: vk
      .vkCheck(vk.vkGetPhysicalDeviceSurfaceFormatsKHR(physicalDevice, surface))
      .map(({ format, colorSpace }) => `${vk.vkGetGPUTextureFormatWEB(format)} in ${colorSpace}`),
  };
  vk.vkDestroySurfaceKHR(instance, surface);
  vk.vkDestroyDevice(device);
  vk.vkDestroyInstance(instance);
  return capabilities;
}

function record(result: CaseResult, total: number): void {
  const { results } = report;
  const count = (outcome: string): number => results.filter((other) => other.outcome === outcome).length;
  const row = element(
    'tr',
    Object.assign(element('td', LABELS[result.outcome]), { className: result.outcome }),
    element('td', result.name),
    element('td', result.reason ?? ''),
  );
  results.push(result);
  find('#results')[result.outcome === 'pass' ? 'append' : 'prepend'](row);
  find<HTMLProgressElement>('progress').value = results.length / total;
  find('#status').textContent =
    `${results.length} of ${total}: ${count('pass')} passed, ${count('fail')} failed, ${count('unsupported')} not supported`;
}

async function run(): Promise<void> {
  report.capabilities = await readCapabilities();
  find('#capabilities').textContent = JSON.stringify(report.capabilities, null, 2);
  mocha.setup({
    ui: 'bdd',
    timeout: 60_000,
    fgrep: control('filter').value,
    reporter: class {} as unknown as Mocha.ReporterConstructor,
  });
  await import(CASES);
  const runner = mocha.run();
  const note =
    (outcome: CaseResult['outcome']) =>
    (test: Mocha.Test & { reason?: string }, error?: Error): void =>
      record({ name: test.fullTitle(), outcome, reason: error?.message ?? test.reason }, runner.total);
  runner.on('pass', note('pass')).on('fail', note('fail')).on('pending', note('unsupported'));
  await new Promise((resolve) => runner.on('end', () => resolve(undefined)));
  if (!report.results.length) throw new Error('No case matches the filter.');
}

control('filter').value = parameters.get('filter') ?? '';
await run().catch((error: Error) => {
  report.error = error.message;
  showError(error);
});
find('#running').remove();
const json = JSON.stringify(report, null, 2);
control('download').disabled = false;
control('download').onclick = (): void => {
  const href = URL.createObjectURL(new Blob([json], { type: 'application/json' }));
  Object.assign(element('a'), { href, download: 'webgpu-wsi-conformance.json' }).click();
};
if (parameters.has('report')) await fetch('/report', { method: 'POST', body: json });
