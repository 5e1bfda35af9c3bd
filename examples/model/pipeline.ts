/** The render pass and the pipeline. */
import * as vk from 'webgpu-wsi/graphics';
import type { Platform } from './context.js';
import { VERTEX_FLOATS } from './scene.js';

const { vkCheck } = vk;

/** Vulkan requires both. */
export const SAMPLES = vk.VK_SAMPLE_COUNT_4_BIT;
export const DEPTH_FORMAT = vk.VK_FORMAT_D16_UNORM;

/** A pipeline, with what it is made for. */
export interface Pipeline {
  renderPass: vk.VkRenderPass;
  setLayout: vk.VkDescriptorSetLayout;
  layout: vk.VkPipelineLayout;
  pipeline: vk.VkPipeline;
}

/** Its attachments are multisampled colour, depth, and the swapchain's image, into which the colour is resolved. */
function createRenderPass(device: vk.VkDevice, format: vk.VkFormat): vk.VkRenderPass {
  const colorLayout = vk.VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
  const depthLayout = vk.VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL;
  const temporary = {
    samples: SAMPLES,
    loadOp: vk.VK_ATTACHMENT_LOAD_OP_CLEAR,
    storeOp: vk.VK_ATTACHMENT_STORE_OP_DONT_CARE,
  };
  const stages =
    vk.VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT |
    vk.VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT |
    vk.VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT;
  const writes = vk.VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT | vk.VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT;
  return vkCheck(
    vk.vkCreateRenderPass(device, {
      pAttachments: [
        { ...temporary, format, finalLayout: colorLayout },
        { ...temporary, format: DEPTH_FORMAT, finalLayout: depthLayout },
        {
          format,
          samples: vk.VK_SAMPLE_COUNT_1_BIT,
          loadOp: vk.VK_ATTACHMENT_LOAD_OP_DONT_CARE,
          storeOp: vk.VK_ATTACHMENT_STORE_OP_STORE,
          finalLayout: vk.VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
        },
      ],
      pSubpasses: [
        {
          pipelineBindPoint: vk.VK_PIPELINE_BIND_POINT_GRAPHICS,
          pColorAttachments: [{ attachment: 0, layout: colorLayout }],
          pDepthStencilAttachment: { attachment: 1, layout: depthLayout },
          pResolveAttachments: [{ attachment: 2, layout: colorLayout }],
        },
      ],
      pDependencies: [
        {
          srcSubpass: vk.VK_SUBPASS_EXTERNAL,
          dstSubpass: 0,
          srcStageMask: stages,
          dstStageMask: stages,
          srcAccessMask: writes,
          dstAccessMask: writes,
        },
      ],
    }),
  );
}

/** Creates the pipeline, for a swapchain of this format. */
export async function createPipeline(
  device: vk.VkDevice,
  format: vk.VkFormat,
  { readFile }: Platform,
): Promise<Pipeline> {
  const renderPass = createRenderPass(device, format);
  const setLayout = vkCheck(
    vk.vkCreateDescriptorSetLayout(device, {
      pBindings: [
        {
          binding: 0,
          descriptorType: vk.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
          descriptorCount: 1,
          stageFlags: vk.VK_SHADER_STAGE_VERTEX_BIT,
        },
        {
          binding: 1,
          descriptorType: vk.VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
          descriptorCount: 1,
          stageFlags: vk.VK_SHADER_STAGE_FRAGMENT_BIT,
        },
      ],
    }),
  );
  const layout = vkCheck(vk.vkCreatePipelineLayout(device, { pSetLayouts: [setLayout] }));
  const codes = await Promise.all([
    readFile(new URL('shaders/model.vert.spv', import.meta.url)),
    readFile(new URL('shaders/model.frag.spv', import.meta.url)),
  ]);
  const [vertex, fragment] = codes.map((pCode) => vkCheck(vk.vkCreateShaderModule(device, { pCode })));

  const info: vk.VkGraphicsPipelineCreateInfo = {
    pStages: [
      { stage: vk.VK_SHADER_STAGE_VERTEX_BIT, module: vertex, pName: 'main' },
      { stage: vk.VK_SHADER_STAGE_FRAGMENT_BIT, module: fragment, pName: 'main' },
    ],
    pVertexInputState: {
      pVertexBindingDescriptions: [
        { binding: 0, stride: 4 * VERTEX_FLOATS, inputRate: vk.VK_VERTEX_INPUT_RATE_VERTEX },
      ],
      pVertexAttributeDescriptions: [
        { location: 0, binding: 0, format: vk.VK_FORMAT_R32G32B32_SFLOAT, offset: 0 },
        { location: 1, binding: 0, format: vk.VK_FORMAT_R32G32B32_SFLOAT, offset: 12 },
        { location: 2, binding: 0, format: vk.VK_FORMAT_R32G32_SFLOAT, offset: 24 },
      ],
    },
    pInputAssemblyState: { topology: vk.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST },
    pViewportState: { viewportCount: 1, scissorCount: 1 },
    pRasterizationState: {
      polygonMode: vk.VK_POLYGON_MODE_FILL,
      cullMode: vk.VK_CULL_MODE_BACK_BIT,
      frontFace: vk.VK_FRONT_FACE_COUNTER_CLOCKWISE,
      lineWidth: 1,
    },
    pMultisampleState: { rasterizationSamples: SAMPLES },
    pDepthStencilState: { depthTestEnable: true, depthWriteEnable: true, depthCompareOp: vk.VK_COMPARE_OP_LESS },
    pColorBlendState: {
      pAttachments: [
        {
          colorWriteMask:
            vk.VK_COLOR_COMPONENT_R_BIT |
            vk.VK_COLOR_COMPONENT_G_BIT |
            vk.VK_COLOR_COMPONENT_B_BIT |
            vk.VK_COLOR_COMPONENT_A_BIT,
        },
      ],
    },
    pDynamicState: { pDynamicStates: [vk.VK_DYNAMIC_STATE_VIEWPORT, vk.VK_DYNAMIC_STATE_SCISSOR] },
    layout,
    renderPass,
    subpass: 0,
  };
  const [pipeline] = vkCheck(await vk.vkCreateGraphicsPipelines(device, vk.VK_NULL_HANDLE, [info]));
  vk.vkDestroyShaderModule(device, fragment);
  vk.vkDestroyShaderModule(device, vertex);
  return { renderPass, setLayout, layout, pipeline };
}

/** Destroys it. */
export function destroyPipeline(device: vk.VkDevice, { renderPass, setLayout, layout, pipeline }: Pipeline): void {
  vk.vkDestroyPipeline(device, pipeline);
  vk.vkDestroyPipelineLayout(device, layout);
  vk.vkDestroyDescriptorSetLayout(device, setLayout);
  vk.vkDestroyRenderPass(device, renderPass);
}
