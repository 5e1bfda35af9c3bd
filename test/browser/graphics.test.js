import { expect } from 'chai';
import * as core from 'webgpu-wsi';
import * as vk from 'webgpu-wsi/graphics';
import 'webgpu-wsi/validation';
import {
  Drawing,
  GENERAL,
  GRAPHICS,
  LAYER,
  POSITIONS,
  quad,
  RGBA,
  SIDE,
  spirvOf,
  STORAGE,
  UNIFORM,
  WHOLE,
} from '../support/drawing.js';
import { expectResult } from '../support/rig.js';
import { defer, test, verify } from '../support/scope.js';

const { vkCheck } = vk;
const ALL = vk.VK_SHADER_STAGE_ALL;
const REFUSED = vk.VK_ERROR_VALIDATION_FAILED;
const BLACK = [0, 0, 0, 255];
const RED = [255, 0, 0, 255];
const GREEN = [0, 255, 0, 255];
const EVERYWHERE = [-1, -1, 1, 1];

/** A case that leaves a message unclaimed fails. The driver sends WebGPU's errors as messages too. */
async function open(options) {
  const drawing = await new Drawing().open({ layers: ['VK_LAYER_KHRONOS_validation'], ...options });
  defer(() => vk.vkDestroyInstance(drawing.instance));
  verify(() => expect(drawing.messages, 'unexpected messages').to.deep.equal([]));
  drawing.expectMessage = (...texts) => expect(drawing.messages.splice(0)).to.deep.equal(texts);
  drawing.expectMatch = (pattern) => expect(drawing.messages.splice(0).join('\n')).to.match(pattern);
  return drawing;
}

/** Begins a pass in which `quad.vert` draws. */
async function openPass(drawing, types, options, flags) {
  const layouts = drawing.layouts(types, flags);
  const pipeline = await drawing.pipeline(layouts.layout, options);
  const commands = drawing.begin();
  vk.vkCmdBeginRendering(commands, drawing.renderingInfo());
  vk.vkCmdBindPipeline(commands, GRAPHICS, pipeline);
  const draw = (edges = EVERYWHERE, color = [0, 0, 0, 0]) => {
    vk.vkCmdPushConstants(commands, layouts.layout, ALL, 0, quad(edges, color));
    vk.vkCmdDraw(commands, 6, 1, 0, 0);
  };
  const end = () => (vk.vkCmdEndRendering(commands), drawing.read());
  return { ...layouts, commands, draw, end };
}

describe('Drawing from TypeScript', () => {
  describe('takes', () => {
    test('push constants as any kind of bytes, as they are during the call', async () => {
      const { layout, commands, end } = await openPass(await open());
      const forms = [
        (floats) => floats,
        ({ buffer }) => buffer,
        ({ buffer }) => new Uint32Array(buffer),
        ({ buffer }) => new Uint8Array(buffer),
        ({ buffer }) => new Uint16Array(buffer),
        (floats) => new DataView(Float32Array.of(9, ...floats).buffer, 4),
        (floats) => Float32Array.of(9, ...floats, 9).subarray(1, -1),
      ];
      forms.forEach((form, column) => {
        const values = quad([column / 8 - 1, -1, (column + 1) / 8 - 1, 0], [1, (column + 1) / 255, 0, 1]);
        vk.vkCmdPushConstants(commands, layout, ALL, 0, form(values));
        values.fill(0);
        vk.vkCmdDraw(commands, 6, 1, 0, 0);
      });
      const at = await end();
      expect(forms.map((_, column) => at(column, 0))).to.deep.equal(
        forms.map((_, column) => [255, column + 1, 0, 255]),
      );
      expect(at(0, SIDE - 1), 'Y points down').to.deep.equal(BLACK);
    });

    test('offsets as numbers, bigints and typed arrays', async () => {
      const drawing = await open();
      const DYNAMIC = vk.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
      const options = { vertex: 'object.vert', fragment: 'uniform.frag', input: POSITIONS };
      const { setLayout, layout, commands, end } = await openPass(drawing, [DYNAMIC], options);
      const tints = drawing.buffer(1024);
      const set = drawing.set(setLayout, DYNAMIC, [tints], 16);
      const vertices = drawing.buffer(Float32Array.of(9, 9, 0, 0, 2, 0, 0, 2)).handle;
      const indices = drawing.buffer(Uint16Array.of(9, 9, 0, 1, 2, 9)).handle;
      const forms = [
        { offsets: [8], start: 4, dynamic: (offset) => [offset] },
        { offsets: [8n], start: 4n, dynamic: (offset) => Uint32Array.of(offset) },
        { offsets: BigUint64Array.of(8n), start: 4, dynamic: (offset) => ({ length: 1, 0: offset }) },
      ];
      forms.forEach(({ offsets, start, dynamic }, row) => {
        new Float32Array(tints.bytes.buffer, 256 * (row + 1)).set([(row + 1) / 255, 1, 0, 1]);
        vk.vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, [set], dynamic(256 * (row + 1)));
        vk.vkCmdBindVertexBuffers(commands, 0, [vertices], offsets);
        vk.vkCmdBindIndexBuffer(commands, indices, start, vk.VK_INDEX_TYPE_UINT16);
        vk.vkCmdPushConstants(commands, layout, ALL, 0, quad([-1, row / 2 - 1, 1, row / 2 - 0.75], [0, 0, 0, 0]));
        vk.vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
      });
      const at = await end();
      expect([0, 4, 8].map((y) => at(1, y))).to.deep.equal([1, 2, 3].map((red) => [red, 255, 0, 255]));
    });

    test('SPIR-V as bytes, words, a buffer or an array', async () => {
      const { device } = await open();
      const bytes = spirvOf('plain.frag');
      const words = new Uint32Array(bytes.buffer);
      for (const pCode of [bytes, words, bytes.buffer, [...words], Uint8Array.of(0, ...bytes).subarray(1)])
        expectResult(vk.vkCreateShaderModule(device, { pCode }), vk.VK_SUCCESS);
    });

    test('each member of a union for the bytes of the others', async () => {
      const drawing = await open();
      const integers = drawing.image(vk.VK_FORMAT_R8G8B8A8_SINT);
      vk.vkCmdClearColorImage(drawing.begin(), integers.image, GENERAL, { int32: [-1, 2, 3, 4] }, [WHOLE]);
      expect((await drawing.read(integers))(0, 0)).to.deep.equal([255, 2, 3, 4]);
      const one = 0x3f800000;
      vk.vkCmdBeginRendering(drawing.begin(), drawing.renderingInfo({ color: { uint32: [0, one, 0, one] } }));
      vk.vkCmdEndRendering(drawing.commands);
      expect((await drawing.read())(0, 0)).to.deep.equal(GREEN);
    });

    test('the data of a template as an array, for a set and for a push', async () => {
      const drawing = await open();
      const { device } = drawing;
      const infos = [RED, GREEN].map((color) => ({
        buffer: drawing.buffer(Float32Array.from(color, (part) => part / 255)).handle,
        range: 16,
      }));
      const pDescriptorUpdateEntries = [{ descriptorType: UNIFORM, descriptorCount: 1, offset: 1, stride: 1 }];
      const options = { fragment: 'uniform.frag' };

      const plain = await openPass(drawing, [UNIFORM], options);
      const set = drawing.set(plain.setLayout, UNIFORM, []);
      const info = { pDescriptorUpdateEntries, descriptorSetLayout: plain.setLayout };
      vk.vkUpdateDescriptorSetWithTemplate(
        device,
        set,
        vkCheck(vk.vkCreateDescriptorUpdateTemplate(device, info)),
        infos,
      );
      vk.vkCmdBindDescriptorSets(plain.commands, GRAPHICS, plain.layout, 0, [set]);
      plain.draw();
      expect((await plain.end())(3, 3)).to.deep.equal(GREEN);

      const pushed = await openPass(
        drawing,
        [UNIFORM],
        options,
        vk.VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR,
      );
      const templateType = vk.VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR;
      const template = vkCheck(
        vk.vkCreateDescriptorUpdateTemplateKHR(device, {
          pDescriptorUpdateEntries,
          templateType,
          pipelineLayout: pushed.layout,
        }),
      );
      vk.vkCmdPushDescriptorSetWithTemplateKHR(pushed.commands, template, pushed.layout, 0, [null, infos[0]]);
      vk.vkCmdPushDescriptorSetWithTemplateKHR(pushed.commands, template, pushed.layout, 0, [infos[1]]);
      drawing.expectMessage(
        'vkCmdPushDescriptorSetWithTemplate: pData[1] is undefined. Pass a struct, as a plain object.',
      );
      pushed.draw();
      expect((await pushed.end())(3, 3)).to.deep.equal(RED);
    });

    test('inputs as they were at the call, also where it waits', async () => {
      const drawing = await open();
      const { setLayout, layout } = drawing.layouts([STORAGE]);
      const pData = Int32Array.of(7);
      const stage = drawing.stage('constants.comp', {
        pMapEntries: [
          { constantID: 1, size: 4 },
          { constantID: 2, offset: 0, size: 4 },
        ],
        pData,
      });
      const creation = vk.vkCreateComputePipelines(drawing.device, null, [
        { stage, layout },
        { stage, layout },
      ]);
      pData[0] = 1;
      stage.pName = 'changed';
      const [, pipeline] = vkCheck(await creation);
      const data = drawing.buffer(Int32Array.of(0, 1, 0, ...new Array(9).fill(0)));
      const commands = drawing.begin();
      const COMPUTE = vk.VK_PIPELINE_BIND_POINT_COMPUTE;
      vk.vkCmdBindPipeline(commands, COMPUTE, pipeline);
      vk.vkCmdBindDescriptorSets(commands, COMPUTE, layout, 0, [drawing.set(setLayout, STORAGE, [data])]);
      vk.vkCmdDispatch(commands, 1, 1, 1);
      await drawing.finish();
      expect(data.words[4], 'bits << BITS').to.equal(1 << 7);
    });

    test('anything in a member that Vulkan ignores', async () => {
      const drawing = await open();
      const { layout } = drawing.layouts();
      const info = { ...drawing.pipelineInfo(layout), pDepthStencilState: 'none', pTessellationState: 7 };
      expectResult(await vk.vkCreateGraphicsPipelines(drawing.device, null, [info]), vk.VK_SUCCESS);
      expectResult(
        await vk.vkCreateGraphicsPipelines(drawing.device, null, [{ ...info, pMultisampleState: 7 }]),
        REFUSED,
      );
      drawing.expectMatch(/VkGraphicsPipelineCreateInfo.pMultisampleState is 7. Pass a struct/);
    });

    test("WebGPU's command buffers beside its own, and options for its graphics", async () => {
      const stages = [];
      const drawing = await open({
        graphics: await vk.createGraphics({ onShader: ({ stage }) => stages.push(stage) }),
      });
      const { commands, draw } = await openPass(drawing);
      draw(EVERYWHERE, [1, 0, 0, 1]);
      vk.vkCmdEndRendering(commands);
      vkCheck(vk.vkEndCommandBuffer(commands));
      const pCommandBuffers = [vk.vkGetGPUDeviceWEB(drawing.device).createCommandEncoder().finish(), commands];
      vkCheck(vk.vkQueueSubmit(drawing.queue, [{ pCommandBuffers }]));
      drawing.begin();
      expect((await drawing.read())(0, 0)).to.deep.equal(RED);
      expect(stages).to.deep.equal(['vertex', 'fragment']);
    });
  });

  describe('gives', () => {
    test('outputs with every member, as copies and with no counts', async () => {
      const { physicalDevice } = await open();
      const memory = vk.vkGetPhysicalDeviceMemoryProperties(physicalDevice);
      expect(memory).to.have.all.keys('memoryTypes', 'memoryHeaps');
      expect(memory.memoryTypes.map(({ heapIndex }) => heapIndex)).to.deep.equal([0, 1]);
      memory.memoryTypes.pop();
      expect(vk.vkGetPhysicalDeviceMemoryProperties(physicalDevice).memoryTypes).to.have.length(2);

      const all = vk.vkGetPhysicalDeviceProperties2(physicalDevice);
      const { limits, sparseProperties, pipelineCacheUUID } = all.properties;
      expect([
        limits.maxGeometryShaderInvocations,
        limits.sparseAddressSpaceSize,
        sparseProperties.residencyAlignedMipSize,
      ]).to.deep.equal([0, 0n, false]);
      expect([limits.maxComputeWorkGroupSize.length, pipelineCacheUUID.length]).to.deep.equal([3, 16]);
      expect(
        vk.vkFindStruct(all, vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PUSH_DESCRIPTOR_PROPERTIES_KHR),
      ).to.have.all.keys('sType', 'pNext', 'maxPushDescriptors');
      expect(vk.vkFindStruct(all, vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES).driverName).to.equal(
        'webgpu-wsi',
      );
      expect(vk.vkFindStruct(all, vk.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GROUP_PROPERTIES)).to.equal(undefined);

      const format = vk.vkGetPhysicalDeviceFormatProperties2(physicalDevice, RGBA);
      const wide = vk.vkFindStruct(format, vk.VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3);
      expect(wide.bufferFeatures).to.equal(BigInt(format.formatProperties.bufferFeatures));
      expect(
        vk.vkGetPhysicalDeviceImageFormatProperties(physicalDevice, vk.VK_FORMAT_R64_SFLOAT, 1, 0, 4),
      ).to.deep.equal([vk.VK_ERROR_FORMAT_NOT_SUPPORTED]);
    });

    test('a mapped range as a Uint8Array of just that', async () => {
      const drawing = await open();
      const { handle, memory } = drawing.buffer(256);
      vk.vkUnmapMemory(drawing.device, memory);
      const bytes = vkCheck(vk.vkMapMemory(drawing.device, memory, 64n, vk.VK_WHOLE_SIZE, 0));
      vk.vkCmdFillBuffer(drawing.begin(), handle, 68, 4, 0x04030201);
      await drawing.finish();
      expect(bytes).to.be.instanceOf(Uint8Array).with.length(192);
      expect([...bytes.subarray(3, 9)]).to.deep.equal([0, 1, 2, 3, 4, 0]);
    });

    test("the results of queries in the caller's array, to a loop that polls as to one that waits", async () => {
      const drawing = await open();
      const { device } = drawing;
      const pool = vkCheck(vk.vkCreateQueryPool(device, { queryType: vk.VK_QUERY_TYPE_OCCLUSION, queryCount: 3 }));
      vk.vkResetQueryPool(device, pool, 0, 3);
      const { commands, draw } = await openPass(drawing);
      for (const [query, edges] of [EVERYWHERE, [2, 2, 3, 3]].entries()) {
        vk.vkCmdBeginQuery(commands, pool, query, 0);
        draw(edges);
        vk.vkCmdEndQuery(commands, pool, query);
      }
      vk.vkCmdEndRendering(commands);
      drawing.submit();
      const results = Uint32Array.of(9, 9, 9, 9);
      while ((await vk.vkGetQueryPoolResults(device, pool, 0, 2, results, 8)) === vk.VK_NOT_READY);
      expect([results[0] > 0, ...results.subarray(1)]).to.deep.equal([true, 9, 0, 9]);
      const wide = BigUint64Array.of(9n);
      const flags = vk.VK_QUERY_RESULT_64_BIT | vk.VK_QUERY_RESULT_WAIT_BIT;
      expectResult(await vk.vkGetQueryPoolResults(device, pool, 1, 1, wide, 8, flags), vk.VK_SUCCESS);
      expect(wide[0]).to.equal(0n);
      expectResult(await vk.vkGetQueryPoolResults(device, pool, 0, 2, wide, 8, flags), REFUSED);
      drawing.expectMatch(/Pass at least 16/);
    });

    test('creation feedback, and the data of a pipeline cache', async () => {
      const drawing = await open();
      const { device } = drawing;
      const cache = vkCheck(vk.vkCreatePipelineCache(device, {}));
      const feedback = {
        sType: vk.VK_STRUCTURE_TYPE_PIPELINE_CREATION_FEEDBACK_CREATE_INFO,
        pPipelineCreationFeedback: {},
        pPipelineStageCreationFeedbacks: [{}, {}],
      };
      vkCheck(
        await vk.vkCreateGraphicsPipelines(device, cache, [
          drawing.pipelineInfo(drawing.layouts().layout, { pNext: [feedback] }),
        ]),
      );
      expect(feedback.pPipelineCreationFeedback.flags).to.equal(vk.VK_PIPELINE_CREATION_FEEDBACK_VALID_BIT);
      expect(feedback.pPipelineStageCreationFeedbacks).to.deep.equal([0, 1].map(() => ({ flags: 0, duration: 0n })));
      const pInitialData = vkCheck(vk.vkGetPipelineCacheData(device, cache));
      expect(new TextDecoder().decode(pInitialData)).to.include('@fragment');
      const copy = vkCheck(vk.vkCreatePipelineCache(device, { pInitialData }));
      expect(vkCheck(vk.vkGetPipelineCacheData(device, copy))).to.deep.equal(pInitialData);
    });

    test('handles that print as their type and name', async () => {
      const { device, picture } = await open();
      vkCheck(
        vk.vkSetDebugUtilsObjectNameEXT(device, {
          objectType: vk.VK_OBJECT_TYPE_IMAGE,
          objectHandle: picture.image,
          pObjectName: 'sky',
        }),
      );
      expect(JSON.stringify(picture)).to.equal('{"image":"VkImage \\"sky\\"","view":"VkImageView"}');
    });
  });

  describe('refuses', () => {
    test('a bad argument by its path, with its value and the remedy', async () => {
      const drawing = await open();
      const other = await open();
      const { device, picture } = drawing;
      const gone = drawing.buffer(4).handle;
      vk.vkDestroyBuffer(device, gone);
      const commands = drawing.begin();
      const clear = (...rest) => vk.vkCmdClearColorImage(commands, picture.image, GENERAL, ...rest);
      const cases = [
        [() => vk.vkCreateBuffer(device, { size: -1 }), /^vkCreateBuffer: pCreateInfo.size is -1. Pass a bigint/],
        [() => vk.vkCreateBuffer(device), /pCreateInfo is undefined. Pass a struct/],
        [
          () => vk.vkCreateBuffer(device, { pNext: {} }),
          /pCreateInfo.pNext is an object \(Object\). Pass an array of structs/,
        ],
        [
          () => vk.vkCreateBuffer(device, { pNext: [{}] }),
          /pCreateInfo.pNext\[0] is an object \(Object\). Pass a struct with its sType/,
        ],
        [
          () =>
            vk.vkAllocateMemory(device, {
              pNext: [{ sType: vk.VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO, flags: 'x' }],
            }),
          /pAllocateInfo.pNext\[0].flags is "x"/,
        ],
        [
          () => vk.vkCreateShaderModule(device, { pCode: '#version 450' }),
          /pCreateInfo.pCode is "#version 450". Pass a typed array/,
        ],
        [() => vk.vkCreateShaderModule(device, { pCode: fetch('data:,') }), /pCode is a promise, which needs an await/],
        [
          () => vk.vkCreateShaderModule(device, { pCode: new TextEncoder().encode('#version 450\n') }),
          /not a SPIR-V module but text/,
        ],
        [
          () => vk.vkCreatePipelineLayout(device, { pSetLayouts: picture.view }),
          /pSetLayouts is an object \(VkImageView\). Pass an array/,
        ],
        [() => vk.vkCreatePipelineLayout(device, { pSetLayouts: new Array(2 ** 30) }), /pSetLayouts is too long/],
        [
          () => vk.vkGetBufferMemoryRequirements(device, picture.image),
          /buffer is an object \(VkImage\). Pass a VkBuffer/,
        ],
        [() => vk.vkGetBufferMemoryRequirements(device, gone), /buffer is a destroyed VkBuffer. Pass a live one/],
        [() => vk.vkDestroyImage(device, other.picture.image), /image is of another VkDevice/],
        [() => clear({}, [WHOLE, { ...WHOLE, levelCount: 0.5 }]), /pRanges\[1].levelCount is 0.5. Pass a whole number/],
        [() => clear({ float32: [0, 0, 0] }, [WHOLE]), /pColor.float32 is an array of 3. Pass an array of length 4/],
        [
          () => clear({ float32: RED, uint32: RED }, [WHOLE]),
          /pColor is a union with float32 and uint32. Pass one of them/,
        ],
        [() => clear({ color: { float32: RED } }, [WHOLE]), /pColor is a union with none of its members/],
        [() => vk.vkCmdDraw(commands, 3, 1, 0), /firstInstance is undefined/],
        [() => vk.vkCmdDraw(commands, 3, 1, 0, 0), /commandBuffer is outside a render pass/],
        [() => vk.vkCmdBindVertexBuffers(commands, 0, [gone, gone], [0]), /pBuffers\[0] is a destroyed VkBuffer/],
        [
          () => vk.vkCmdBindVertexBuffers(commands, 0, [null, null], [0]),
          /pOffsets is an array of 1. Pass an array of length 2/,
        ],
        [
          () => vk.vkCmdPushConstants(commands, drawing.layouts().layout, ALL, 0, [1, 2]),
          /pValues is an array of 2. Pass a typed array/,
        ],
      ];
      for (const [call, pattern] of cases) {
        const outcome = call();
        expect(outcome && outcome[0], pattern).to.be.oneOf([REFUSED, null]);
        expect(drawing.messages, pattern).to.have.length(1);
        drawing.expectMatch(pattern);
      }
      expect(() => vkCheck(vk.vkCreateBuffer(device, { usage: 1.5 }))).to.throw(
        /vkCreateBuffer: pCreateInfo.usage is 1.5/,
      );
      drawing.expectMatch(/usage/);
      await drawing.finish();
    });

    test('a command whose later part is wrong, and records none of it', async () => {
      const drawing = await open();
      const source = drawing.buffer(Uint32Array.of(1, 2));
      const target = drawing.buffer(8);
      const { picture } = drawing;
      const commands = drawing.begin();
      vk.vkCmdClearColorImage(commands, picture.image, GENERAL, { float32: [1, 0, 0, 1] }, [WHOLE]);
      vk.vkCmdCopyBuffer(commands, source.handle, target.handle, [{ size: 4 }, { size: 4, dstOffset: 8 }]);
      drawing.expectMatch(/The range of dstBuffer is 4 bytes from 8/);
      vk.vkCmdClearColorImage(commands, picture.image, GENERAL, {}, [WHOLE, { ...WHOLE, baseMipLevel: 1 }]);
      drawing.expectMatch(/pRanges/);
      const region = { imageSubresource: LAYER, imageExtent: { width: 1, height: 1, depth: 1 } };
      vk.vkCmdCopyImageToBuffer(commands, picture.image, GENERAL, target.handle, [
        region,
        { ...region, bufferOffset: 8 },
      ]);
      drawing.expectMatch(/The range of dstBuffer/);
      // Neither is in use, so one can be destroyed, and the other written while the commands run.
      vk.vkDestroyBuffer(drawing.device, source.handle);
      const reading = drawing.read();
      target.words[0] = 7;
      expect((await reading)(0, 0)).to.deep.equal(RED);
      expect([...target.words]).to.deep.equal([7, 0]);
    });

    test('a binding whose later part is wrong, and keeps what was bound', async () => {
      const drawing = await open();
      const options = { vertex: 'object.vert', fragment: 'uniform.frag', input: POSITIONS };
      const { setLayout, layout, commands, end } = await openPass(drawing, [UNIFORM], options);
      const [green, red] = [
        [0, 1, 0, 1],
        [1, 0, 0, 1],
      ].map((color) => drawing.set(setLayout, UNIFORM, [drawing.buffer(Float32Array.from(color))]));
      const empty = drawing.buffer(24).handle;
      vk.vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, [green]);
      vk.vkCmdBindVertexBuffers(commands, 0, [drawing.buffer(Float32Array.of(0, 0, 2, 0, 0, 2)).handle], [0]);
      vk.vkCmdPushConstants(commands, layout, ALL, 0, quad(EVERYWHERE, [0, 0, 0, 0]));
      vk.vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, [red], [0]);
      vk.vkCmdBindVertexBuffers(commands, 0, [empty, empty], [0, 28]);
      vk.vkCmdPushConstants(commands, layout, ALL, 0, new Uint8Array(18));
      vk.vkCmdBeginRendering(commands, drawing.renderingInfo());
      expect(drawing.messages.splice(0)).to.have.length(4);
      vk.vkCmdDraw(commands, 3, 1, 0, 0);
      expect((await end())(8, 8)).to.deep.equal(GREEN);
    });

    test('what WebGPU cannot do at the end of the command buffer too', async () => {
      const drawing = await open();
      vk.vkCmdSetLineWidth(drawing.begin(), 3);
      drawing.expectMatch(/WebGPU has no wideLines/);
      expectResult(vk.vkEndCommandBuffer(drawing.commands), vk.VK_ERROR_FEATURE_NOT_PRESENT);
    });

    test('pipelines of which one fails, and creates none', async () => {
      const drawing = await open();
      const { layout } = drawing.layouts();
      const infos = [{}, { fragment: 'uniform.frag' }].map((options) => drawing.pipelineInfo(layout, options));
      const before = drawing.device.children.size;
      const outcome = await vk.vkCreateGraphicsPipelines(drawing.device, null, infos);
      expect([outcome, drawing.device.children.size]).to.deep.equal([[REFUSED], before]);
      expect(() => vkCheck(outcome)).to.throw(/layout is without the uniform buffer/);
      expect(drawing.messages.splice(0)).to.have.length(1);
    });

    test('an instance of the main entry point, and says what to import', async () => {
      const instance = vkCheck(core.vkCreateInstance({ ppEnabledExtensionNames: ['VK_EXT_debug_utils'] }));
      defer(() => vk.vkDestroyInstance(instance));
      vkCheck(
        vk.vkCreateDebugUtilsMessengerEXT(instance, { messageSeverity: 0x1000, messageType: 7, pfnUserCallback() {} }),
      );
      const [physicalDevice] = vkCheck(await vk.vkEnumeratePhysicalDevices(instance));
      const device = vkCheck(await vk.vkCreateDevice(physicalDevice, {}));
      expect(() => vkCheck(vk.vkCreateCommandPool(device, {}))).to.throw(
        /device is of an instance without graphics. Create that with the vkCreateInstance of 'webgpu-wsi\/graphics'/,
      );
    });
  });
});
