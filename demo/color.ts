import * as vk from 'webgpu-wsi';
import { colorScene } from './color-scene.js';
import { control, find, setOptions, setRows, setting, showError } from './shared/page.js';
import { Scene } from './shared/scene.js';
import { startVulkan, Window } from './shared/vulkan.js';

const { vkCheck } = vk;

/** Each value once, with the shortest of its names that begin with `prefix`. */
function named(prefix: string, values: number[]): [string, number][] {
  const constants = Object.entries(vk).filter(([name]) => name.startsWith(prefix) && !name.includes('DCI_P3_LINEAR'));
  return [...new Set(values)].map((value) => [
    constants.find(([, other]) => other === value)![0].slice(prefix.length),
    value,
  ]);
}

async function main(): Promise<void> {
  const vulkan = await startVulkan();
  const { physicalDevice, device, gpu } = vulkan;
  const window = new Window(vulkan, { canvas: find<HTMLCanvasElement>('canvas'), hdr: 'always' }, () => ({
    imageFormat: setting('format'),
    imageColorSpace: setting('space'),
  }));
  const pairs = vkCheck(vk.vkGetPhysicalDeviceSurfaceFormatsKHR(physicalDevice, window.surface));
  const onChoice = (): void => {
    setOptions(
      'format',
      named(
        'VK_FORMAT_',
        pairs.filter(({ colorSpace }) => colorSpace === setting('space')).map(({ format }) => format),
      ),
    );
    window.isStale = true;
  };
  setOptions(
    'space',
    named(
      'VK_COLOR_SPACE_',
      pairs.map(({ colorSpace }) => colorSpace),
    ),
  );
  control('space').value = String(vk.VK_COLOR_SPACE_HDR10_ST2084_EXT);
  control('space').onchange = control('format').onchange = onChoice;
  onChoice();

  let scene: Scene | undefined;
  for (;;) {
    if (await window.refresh()) {
      const { format, colorSpace, toneMapping, alphaMode, path } = vkCheck(
        vk.vkGetSwapchainCanvasConfigurationWEB(device, window.swapchain!),
      );
      setRows('#configuration', [
        ['format', format],
        ['colorSpace', colorSpace],
        ['toneMapping', toneMapping],
        ['alphaMode', alphaMode],
        ['Each frame takes', path === 'copy' ? 'one copy' : 'one render pass'],
        ['This display', matchMedia('(dynamic-range: high)').matches ? 'HDR' : 'SDR, so HDR content is tone-mapped'],
      ]);
      scene?.destroy();
      scene = new Scene(gpu, colorScene(setting('space'), window.images[0].format, colorSpace));
    }
    if (control('nits').value !== control('peak').value) control('nits').value = control('peak').value;
    vk.vkSetHdrMetadataEXT(device, [window.swapchain!], [{ maxContentLightLevel: setting('peak') }]);
    await window.frame((image) => scene!.draw(image, { time: performance.now() / 1000 }));
  }
}

main().catch(showError);
