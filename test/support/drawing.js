/** A device that draws from JavaScript, with short forms of what each case and the benchmark create. */
import * as vk from 'webgpu-wsi/graphics';

const { vkCheck } = vk;
export const SIDE = 16;
export const GRAPHICS = vk.VK_PIPELINE_BIND_POINT_GRAPHICS;
export const UNIFORM = vk.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
export const STORAGE = vk.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
export const WHOLE = { aspectMask: vk.VK_IMAGE_ASPECT_COLOR_BIT, levelCount: 1, layerCount: 1 };
export const LAYER = { aspectMask: vk.VK_IMAGE_ASPECT_COLOR_BIT, layerCount: 1 };
export const GENERAL = vk.VK_IMAGE_LAYOUT_GENERAL;
export const RGBA = vk.VK_FORMAT_R8G8B8A8_UNORM;
/** The input of `object.vert`. */
export const POSITIONS = {
  pVertexBindingDescriptions: [{ stride: 8 }],
  pVertexAttributeDescriptions: [{ format: vk.VK_FORMAT_R32G32_SFLOAT }],
};
const extent = { width: SIDE, height: SIDE };
/** Transfers, texel buffers, uniforms, storage, indices, vertices and indirect commands. */
const ANY_BUFFER_USAGE = 0x1ff;

const compiled = await (await fetch('/test/scenes/shaders/compiled.json')).json();

/** The bytes of a shader of `test/scenes/shaders`. */
export const spirvOf = (name) => Uint8Array.from(atob(compiled[name].spirv), (letter) => letter.charCodeAt(0));

/** The push constants of `quad.vert`. */
export const quad = (edges, color, depth = 0) => Float32Array.of(...edges, ...color, depth);

export class Drawing {
  messages = [];

  async open({ layers, graphics } = {}) {
    const ppEnabledExtensionNames = ['VK_EXT_debug_utils', 'VK_KHR_surface', 'VK_EXT_headless_surface'];
    const pApplicationInfo = { apiVersion: vk.VK_API_VERSION_1_3 };
    const instance = vkCheck(
      vk.vkCreateInstance({ pApplicationInfo, ppEnabledLayerNames: layers, ppEnabledExtensionNames }, graphics),
    );
    const pfnUserCallback = (severity, types, { pMessage }) => void this.messages.push(pMessage);
    vkCheck(vk.vkCreateDebugUtilsMessengerEXT(instance, { messageSeverity: 0x1100, messageType: 7, pfnUserCallback }));
    const [physicalDevice] = vkCheck(await vk.vkEnumeratePhysicalDevices(instance));
    const device = vkCheck(
      await vk.vkCreateDevice(physicalDevice, {
        pNext: [vk.vkGetPhysicalDeviceFeatures2(physicalDevice)],
        ppEnabledExtensionNames: ['VK_KHR_swapchain', 'VK_KHR_push_descriptor'],
      }),
    );
    Object.assign(this, { instance, physicalDevice, device, queue: vk.vkGetDeviceQueue(device, 0, 0) });
    this.commandPool = vkCheck(vk.vkCreateCommandPool(device, {}));
    this.descriptorPool = vkCheck(
      vk.vkCreateDescriptorPool(device, { maxSets: 64, pPoolSizes: [{ type: UNIFORM, descriptorCount: 64 }] }),
    );
    this.picture = this.image();
    this.commands = this.allocateCommands();
    return this;
  }

  allocateCommands(level = vk.VK_COMMAND_BUFFER_LEVEL_PRIMARY) {
    const { device, commandPool } = this;
    return vkCheck(vk.vkAllocateCommandBuffers(device, { commandPool, level, commandBufferCount: 1 }))[0];
  }

  /** A buffer of a size or with some contents. It has `bytes` and `words` unless it is on the device. */
  buffer(contents, { isOnDevice = false, usage = ANY_BUFFER_USAGE } = {}) {
    const { device } = this;
    const size = contents.byteLength ?? contents;
    const handle = vkCheck(vk.vkCreateBuffer(device, { size, usage }));
    const allocationSize = vk.vkGetBufferMemoryRequirements(device, handle).size;
    const memory = vkCheck(vk.vkAllocateMemory(device, { allocationSize, memoryTypeIndex: isOnDevice ? 0 : 1 }));
    vkCheck(vk.vkBindBufferMemory(device, handle, memory, 0));
    if (isOnDevice) return { handle, memory };
    const bytes = vkCheck(vk.vkMapMemory(device, memory, 0, size));
    if (contents.buffer) bytes.set(new Uint8Array(contents.buffer));
    return { handle, memory, bytes, words: new Uint32Array(bytes.buffer, 0, size >> 2) };
  }

  image(format = RGBA) {
    const { device } = this;
    const usage =
      vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
      vk.VK_IMAGE_USAGE_SAMPLED_BIT |
      vk.VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
      vk.VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    const info = { imageType: vk.VK_IMAGE_TYPE_2D, format, extent: { ...extent, depth: 1 }, usage };
    const image = vkCheck(vk.vkCreateImage(device, { ...info, mipLevels: 1, arrayLayers: 1, samples: 1 }));
    const allocationSize = vk.vkGetImageMemoryRequirements(device, image).size;
    vkCheck(vk.vkBindImageMemory(device, image, vkCheck(vk.vkAllocateMemory(device, { allocationSize })), 0));
    const viewInfo = { image, viewType: vk.VK_IMAGE_VIEW_TYPE_2D, format, subresourceRange: WHOLE };
    return { image, view: vkCheck(vk.vkCreateImageView(device, viewInfo)) };
  }

  /** The layouts of one set with a descriptor of each type, and of a pipeline with that set and push constants. */
  layouts(types = [], flags = 0) {
    const { device } = this;
    const stageFlags = vk.VK_SHADER_STAGE_ALL;
    const pBindings = types.map((descriptorType, binding) => ({
      binding,
      descriptorType,
      descriptorCount: 1,
      stageFlags,
    }));
    const setLayout = vkCheck(vk.vkCreateDescriptorSetLayout(device, { flags, pBindings }));
    const info = { pSetLayouts: [setLayout], pPushConstantRanges: [{ stageFlags, size: 36 }] };
    return { setLayout, layout: vkCheck(vk.vkCreatePipelineLayout(device, info)) };
  }

  /** A set whose bindings are these buffers. */
  set(setLayout, descriptorType, buffers, range = vk.VK_WHOLE_SIZE) {
    const { device, descriptorPool } = this;
    const [dstSet] = vkCheck(vk.vkAllocateDescriptorSets(device, { descriptorPool, pSetLayouts: [setLayout] }));
    const write = (buffer, dstBinding) => ({
      dstSet,
      dstBinding,
      descriptorType,
      pBufferInfo: [{ buffer: buffer.handle, range }],
    });
    vk.vkUpdateDescriptorSets(device, buffers.map(write));
    return dstSet;
  }

  stage(name, pSpecializationInfo) {
    const stage = { vert: 'VERTEX', frag: 'FRAGMENT', comp: 'COMPUTE' }[name.slice(-4)];
    const module = vkCheck(vk.vkCreateShaderModule(this.device, { pCode: spirvOf(name) }));
    return { stage: vk[`VK_SHADER_STAGE_${stage}_BIT`], module, pName: 'main', pSpecializationInfo };
  }

  /** The create info of a pipeline that draws to the picture. */
  pipelineInfo(layout, { vertex = 'quad.vert', fragment = 'plain.frag', input = {}, pNext = [] } = {}) {
    return {
      pNext: [
        { sType: vk.VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO, pColorAttachmentFormats: [RGBA] },
        ...pNext,
      ],
      pStages: [this.stage(vertex), this.stage(fragment)],
      pVertexInputState: input,
      pInputAssemblyState: { topology: vk.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST },
      pViewportState: { pViewports: [{ ...extent, maxDepth: 1 }], pScissors: [{ extent }] },
      pRasterizationState: { lineWidth: 1 },
      pMultisampleState: { rasterizationSamples: 1 },
      pColorBlendState: { pAttachments: [{ colorWriteMask: 0xf }] },
      layout,
    };
  }

  async pipeline(layout, options) {
    return vkCheck(await vk.vkCreateGraphicsPipelines(this.device, null, [this.pipelineInfo(layout, options)]))[0];
  }

  begin() {
    vkCheck(vk.vkBeginCommandBuffer(this.commands, {}));
    return this.commands;
  }

  /** What begins a pass that clears the picture. */
  renderingInfo(clearValue = { color: { float32: [0, 0, 0, 1] } }) {
    const attachment = { imageView: this.picture.view, loadOp: vk.VK_ATTACHMENT_LOAD_OP_CLEAR, clearValue };
    return { renderArea: { extent }, layerCount: 1, pColorAttachments: [attachment] };
  }

  submit() {
    vkCheck(vk.vkEndCommandBuffer(this.commands));
    vkCheck(vk.vkQueueSubmit(this.queue, [{ pCommandBuffers: [this.commands] }]));
  }

  async finish() {
    this.submit();
    vkCheck(await vk.vkQueueWaitIdle(this.queue));
  }

  /** Runs the commands so far, and gives what reads a pixel of an image afterwards. */
  async read({ image } = this.picture) {
    const { handle, bytes } = this.buffer(4 * SIDE * SIDE);
    const region = { imageSubresource: LAYER, imageExtent: { ...extent, depth: 1 } };
    vk.vkCmdCopyImageToBuffer(this.commands, image, GENERAL, handle, [region]);
    await this.finish();
    return (x, y) => [...bytes.subarray(4 * (y * SIDE + x)).slice(0, 4)];
  }
}
