/** Each drawing command is called with values of every type, and then with each part of its arguments replaced by junk. */
import { expect } from 'chai';
import * as core from 'webgpu-wsi';
import * as vk from 'webgpu-wsi/graphics';
import { COMMANDS } from '../../dist/registry/c/commands.js';
import { HANDLES, SCALARS, STRUCTS } from '../../dist/registry/c/layouts.js';
import { parametersOf } from '../../dist/registry/c/parameters.js';
import { Drawing, RGBA, spirvOf, UNIFORM } from '../support/drawing.js';
import { defer, test } from '../support/scope.js';

const { vkCheck } = vk;
const NAMES = Object.keys(COMMANDS).filter((name) => name in vk && !(name in core));
const JUNK = ['junk', Symbol('junk'), () => {}, Promise.resolve()];
const BAD_NUMBERS = [NaN, 0.5, -(2 ** 40), 2 ** 65];
/** The structs and members that Vulkan may ignore, and of which junk is therefore taken. */
const MAY_BE_IGNORED =
  /pQueueFamilyIndices|pInheritanceInfo|\.p\w+State|basePipelineHandle|pImmutableSamplers|\.(dstSet|p(Image|Buffer)Info|pTexelBufferView)|\.(descriptorSet|pipeline)Layout|Framebuffer.*pAttachments|pClearValues|resolveImageView|WithTemplate.pData/;

async function createObjects(drawing) {
  const { device } = drawing;
  const { setLayout, layout } = drawing.layouts([UNIFORM]);
  const buffer = drawing.buffer(1024);
  const create = (type, info = {}) => vkCheck(vk[`vkCreate${type}`](device, info));
  const VkRenderPass = create('RenderPass', { pSubpasses: [{}] });
  return {
    VkDevice: device,
    VkPhysicalDevice: drawing.physicalDevice,
    VkCommandBuffer: drawing.commands,
    VkCommandPool: drawing.commandPool,
    VkDescriptorPool: drawing.descriptorPool,
    VkBuffer: buffer.handle,
    VkDeviceMemory: buffer.memory,
    VkBufferView: create('BufferView', { buffer: buffer.handle, format: RGBA, range: 16 }),
    VkImage: drawing.picture.image,
    VkImageView: drawing.picture.view,
    VkDescriptorSetLayout: setLayout,
    VkPipelineLayout: layout,
    VkDescriptorSet: drawing.set(setLayout, UNIFORM, [buffer]),
    VkDescriptorUpdateTemplate: create('DescriptorUpdateTemplate'),
    VkPipeline: await drawing.pipeline(layout),
    VkShaderModule: create('ShaderModule', { pCode: spirvOf('plain.frag') }),
    VkRenderPass,
    VkFramebuffer: create('Framebuffer', { renderPass: VkRenderPass, width: 1, height: 1, layers: 1 }),
    VkQueryPool: create('QueryPool', { queryCount: 4 }),
    ...Object.fromEntries(
      ['Event', 'Sampler', 'PipelineCache', 'PrivateDataSlot'].map((type) => [`Vk${type}`, create(type)]),
    ),
  };
}

/** A value of a field's type, in which every number is `number`. */
function valueOf(objects, number, { name, type, as, count, length, per }) {
  if (as) return as === 'object' ? objects.VkBuffer : [];
  if (type === 'void' || name === 'pCode') return name === 'pCode' ? spirvOf('plain.frag') : new Uint8Array(64);
  const element = () => {
    if (type in HANDLES) return objects[type] ?? null;
    if (type in SCALARS) return SCALARS[type] === 'bool' ? !!number : SCALARS[type] === 'i32' ? number | 0 : number;
    if (type === 'string') return 'main';
    const { members, isUnion } = STRUCTS[type];
    const isCount = (member) => members.some((other) => other.count === member.name && other.per !== 32);
    const own = members.filter((member) => !/^(sType|pNext)$/.test(member.name) && !isCount(member));
    return Object.fromEntries(
      own.slice(0, isUnion ? 1 : Infinity).map((member) => [member.name, valueOf(objects, number, member)]),
    );
  };
  return count || length || per ? Array.from({ length: length ?? 1 }, element) : element();
}

/** Each place in some arguments: its path, what holds it, and its key there. */
function* placesIn(holder, path, names) {
  for (const [key, value] of Object.entries(holder)) {
    const own = `${path}.${names?.[key] ?? key}`;
    yield [own, holder, key];
    if (Array.isArray(value) || value?.constructor === Object) yield* placesIn(value, own);
  }
}

function inputsOf(name) {
  const { inputs, outputs } = parametersOf(COMMANDS[name]);
  return name === 'vkGetQueryPoolResults' ? inputs.toSpliced(4, 0, outputs[0]) : inputs;
}

async function open() {
  const drawing = await new Drawing().open();
  defer(() => vk.vkDestroyInstance(drawing.instance));
  return [drawing, await createObjects(drawing)];
}

describe('Each drawing command', () => {
  test('refuses junk anywhere in its arguments, names the place, and changes nothing', async () => {
    const [drawing, objects] = await open();
    const { device, commands, messages } = drawing;
    const stateOf = () => [
      device.children.size,
      commands.state,
      commands.recording.commands.length,
      Object.values(objects).some(({ destroyed }) => destroyed),
    ];
    drawing.begin();
    const before = stateOf();
    let count = 0;
    for (const name of NAMES.filter((each) => !/Ycbcr/.test(each))) {
      const inputs = inputsOf(name);
      const args = inputs.map((row) => valueOf(objects, 1, row));
      for (const [path, holder, key] of placesIn(
        args,
        name,
        inputs.map((row) => row.name),
      )) {
        const good = holder[key];
        if (MAY_BE_IGNORED.test(path)) continue;
        const numbers =
          typeof good === 'number' && !/float32|color\.|[dD]epth|Lod|Anis|lineW|Viewports|blendC/.test(path)
            ? BAD_NUMBERS
            : [];
        for (const junk of [...JUNK.slice(typeof good === 'string' ? 1 : 0), ...numbers]) {
          holder[key] = junk;
          const outcome = await vk[name](...args);
          expect([outcome].flat().join(), path).to.be.oneOf([String(vk.VK_ERROR_VALIDATION_FAILED), '']);
          const place = path.slice(name.length + 1).replace(/\.(\d+)/g, '[$1]');
          expect(messages.splice(0).join('\n'), `${path} as ${String(junk)}`).to.include(`${name}: ${place} is `);
          count++;
        }
        holder[key] = good;
      }
      expect(stateOf(), name).to.deep.equal(before);
    }
    expect(count).to.be.above(5000);
  });

  for (const number of [0, 1, 4, 0x7fffffff, 0xffffffff]) {
    test(`returns and does not throw, with ${number} for every number`, async () => {
      const [drawing, objects] = await open();
      const isLast = (name) => /^vk(Destroy|Free|Reset\w+Pool)/.test(name);
      for (const name of NAMES.toSorted((a, b) => isLast(a) - isLast(b))) {
        for (const isInPass of name.startsWith('vkCmd') ? [false, true] : [false]) {
          vk.vkResetCommandBuffer(drawing.commands);
          vk.vkBeginCommandBuffer(drawing.commands, {});
          if (isInPass) vk.vkCmdBeginRendering(drawing.commands, drawing.renderingInfo());
          const outcome = vk[name](...inputsOf(name).map((row) => valueOf(objects, number, row)));
          expect(outcome instanceof Promise, name).to.equal(/Pipelines$|GetQueryPoolResults/.test(name));
          await outcome;
          if (isInPass) vk.vkCmdEndRendering(drawing.commands);
          if (vk.vkEndCommandBuffer(drawing.commands) === vk.VK_SUCCESS)
            vk.vkQueueSubmit(drawing.queue, [{ pCommandBuffers: [drawing.commands] }]);
        }
      }
      expect(await vk.vkQueueWaitIdle(drawing.queue)).to.equal(vk.VK_SUCCESS);
    });
  }
});
