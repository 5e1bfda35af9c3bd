import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { ROOT } from '../../tools/browser/server.ts';

const PRELUDE = `
  import * as vk from 'webgpu-wsi';
  import * as gfx from 'webgpu-wsi/graphics';
  declare const info: vk.VkSwapchainCreateInfoKHR, surfaceFormat: vk.VkSurfaceFormatKHR, caps: vk.VkSurfaceCapabilitiesKHR;
  declare const device: vk.VkDevice, physicalDevice: vk.VkPhysicalDevice, queue: vk.VkQueue, semaphore: vk.VkSemaphore;
  declare const commands: gfx.VkCommandBuffer, buffer: gfx.VkBuffer, image: gfx.VkImage, layout: gfx.VkPipelineLayout;
  declare const texture: GPUTexture, encoded: GPUCommandBuffer, plain: number;`;

const WRONG = [
  'vk.vkCreateSwapchainKHR(device, { ...info, presentMode: vk.VK_FORMAT_B8G8R8A8_SRGB })',
  'vk.vkCreateSwapchainKHR(device, { ...info, imageFormat: surfaceFormat.colorSpace })',
  'vk.vkCreateSwapchainKHR(device, { ...info, preTransform: vk.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR })',
  'vk.vkCreateSwapchainKHR(device, { ...info, imageUsage: gfx.VK_BUFFER_USAGE_TRANSFER_DST_BIT })',
  'vk.vkGetGPUTextureFormatWEB(vk.VK_PRESENT_MODE_FIFO_KHR)',
  'const mode: vk.VkPresentModeKHR = surfaceFormat.format',
  'const use: vk.VkSemaphoreSubmitInfo = { semaphore, stageMask: gfx.VK_ACCESS_2_SHADER_READ_BIT }',
  'const states: gfx.VkPipelineDynamicStateCreateInfo = { pDynamicStates: [gfx.VK_CULL_MODE_BACK_BIT] }',
  'gfx.vkCmdBindIndexBuffer(commands, buffer, 0, gfx.VK_FORMAT_R16_UINT)',
  'gfx.vkCmdBindIndexBuffer(commands, image, 0, gfx.VK_INDEX_TYPE_UINT16)',
  'gfx.vkCmdDraw(encoded, 3, 1, 0, 0)',
  'gfx.vkDestroyImage(device, texture)',
  'gfx.vkCmdPushConstants(commands, layout, gfx.VK_SHADER_STAGE_ALL, 0, [1, 2])',
  'gfx.vkCreateBuffer(device, { usage: gfx.VK_BUFFER_USAGE_INDEX_BUFFER_BIT })',
  'gfx.vkCheck(gfx.vkCreateComputePipelines(device, null, []))',
];

const RIGHT = [
  'vk.vkCreateSwapchainKHR(device, { ...info, presentMode: 2, imageFormat: plain, preTransform: caps.currentTransform })',
  'vk.vkCreateSwapchainKHR(device, { ...info, imageUsage: vk.VK_IMAGE_USAGE_SAMPLED_BIT | caps.supportedUsageFlags })',
  'let mode = vk.VK_PRESENT_MODE_FIFO_KHR; mode = vk.VK_PRESENT_MODE_MAILBOX_KHR; mode = plain; mode++',
  'let usage: vk.VkImageUsageFlags = vk.VK_IMAGE_USAGE_SAMPLED_BIT; usage |= vk.VK_IMAGE_USAGE_STORAGE_BIT',
  'const numbers = [vk.VK_PRESENT_MODE_FIFO_KHR, surfaceFormat.format]; numbers.push(surfaceFormat.colorSpace, plain)',
  'const pairs = [[vk.VK_FORMAT_B8G8R8A8_SRGB, vk.VK_COLOR_SPACE_SRGB_NONLINEAR_KHR]]; for (const [imageFormat, imageColorSpace] of pairs) vk.vkCreateSwapchainKHR(device, { ...info, imageFormat, imageColorSpace })',
  'const names: Record<vk.VkPresentModeKHR, string> = { [vk.VK_PRESENT_MODE_FIFO_KHR]: "fifo" }; names[info.presentMode]; names[plain]',
  'const names = new Map([[vk.VK_PRESENT_MODE_FIFO_KHR, "fifo"]]); names.get(info.presentMode); names.get(plain)',
  'switch (info.presentMode) { case vk.VK_PRESENT_MODE_FIFO_KHR: case 1: }; Uint32Array.of(info.presentMode).includes(vk.VK_PRESENT_MODE_FIFO_KHR)',
  'const mode: typeof vk.VK_PRESENT_MODE_FIFO_KHR | typeof vk.VK_PRESENT_MODE_MAILBOX_KHR = vk.VK_PRESENT_MODE_FIFO_KHR',
  'enum Mode { Fifo = 2 }; vk.vkCreateSwapchainKHR(device, { ...info, presentMode: Mode.Fifo })',
  'const uses: vk.VkSemaphoreSubmitInfo[] = [vk.VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT | 1n, vk.VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0].map((stageMask) => ({ semaphore, stageMask }))',
  'const use: vk.VkSemaphoreSubmitInfo = { semaphore, stageMask: vk.VK_PIPELINE_STAGE_ALL_COMMANDS_BIT }',
  'const images: vk.VkImage[] = [texture]; vk.vkQueueSubmit(queue, [{ pCommandBuffers: [encoded] }])',
  'gfx.vkQueueSubmit(queue, [{ pCommandBuffers: [encoded, commands] }], null)',
  'gfx.vkSetDebugUtilsObjectNameEXT(device, { objectType: gfx.VK_OBJECT_TYPE_BUFFER, objectHandle: buffer, pObjectName: "a" })',
  'gfx.vkCreateDevice(physicalDevice, { pNext: [gfx.vkGetPhysicalDeviceFeatures2(physicalDevice)] })',
  'const most: number | undefined = gfx.vkFindStruct(gfx.vkGetPhysicalDeviceProperties2(physicalDevice), gfx.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_PROPERTIES)?.maxInlineUniformBlockSize',
];

describe('The declarations', () => {
  const fileOf = (index) => join(ROOT, `test/sample-${index}.ts`).replaceAll('\\', '/');
  const samples = [...WRONG, ...RIGHT];
  let program;

  before(() => {
    const options = {
      strict: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      types: [],
      skipLibCheck: true,
    };
    const texts = new Map(samples.map((code, index) => [fileOf(index), `${PRELUDE}\n${code};`]));
    const host = ts.createCompilerHost(options);
    host.readFile = (name) => texts.get(name) ?? ts.sys.readFile(name);
    program = ts.createProgram([...texts.keys()], options, host);
  });

  const errorsOf = (code) =>
    program
      .getSemanticDiagnostics(program.getSourceFile(fileOf(samples.indexOf(code))))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));

  for (const code of WRONG)
    it(`refuse ${code}`, () => expect(errorsOf(code).join('\n')).to.match(/^[^\n]*(not assignable|missing)[^\n]*$/));
  for (const code of RIGHT) it(`take ${code}`, () => expect(errorsOf(code)).to.deep.equal([]));

  it('have hover text for every member of every struct', () => {
    const checker = program.getTypeChecker();
    const members = program
      .getSourceFile(fileOf(0))
      .statements.filter(ts.isImportDeclaration)
      .flatMap(({ moduleSpecifier }) =>
        checker
          .getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier))
          .filter(({ name, flags }) => flags & ts.SymbolFlags.Interface && /^Vk(?!Handle|StructureMap)/.test(name))
          .flatMap((struct) =>
            checker
              .getDeclaredTypeOfSymbol(struct)
              .getProperties()
              .map((member) => [struct, member]),
          ),
      );
    const bare = members.filter(([, member]) => !member.getDocumentationComment(checker).length);
    expect(bare.map(([struct, member]) => `${struct.name}.${member.name}`)).to.deep.equal([]);
    expect(members.length).to.be.above(2000);
  });
});
