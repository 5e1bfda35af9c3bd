/** The recording of `test/scenes/bench.c`, from JavaScript. */
import * as vk from 'webgpu-wsi/graphics';
import { Drawing, GRAPHICS, POSITIONS, quad, UNIFORM } from '../support/drawing.js';

const KINDS = 16;

async function createKinds(drawing, setLayout) {
  const onDevice = (data) => {
    const buffer = drawing.buffer(data, { isOnDevice: true });
    vk.vkCmdUpdateBuffer(drawing.commands, buffer.handle, 0, data);
    return buffer;
  };
  drawing.begin();
  const kinds = Array.from({ length: KINDS }, () => ({
    set: drawing.set(setLayout, UNIFORM, [onDevice(Float32Array.of(0, 1, 0, 1))]),
    vertices: onDevice(Float32Array.of(0, 0, 1, 0, 0, 1)).handle,
    indices: onDevice(Uint32Array.of(0, 1, 2)).handle,
  }));
  await drawing.finish();
  return kinds;
}

/** Runs the work `draws`, `objects` or `reordered`. */
export async function drawFromScript(work, count, { beginFrame, endFrame }) {
  const drawing = await new Drawing().open();
  const isPlain = work === 'draws';
  const { setLayout, layout } = drawing.layouts(isPlain ? [] : [UNIFORM]);
  const pipeline = await drawing.pipeline(
    layout,
    isPlain ? {} : { vertex: 'object.vert', fragment: 'uniform.frag', input: POSITIONS },
  );
  const kinds = isPlain ? [] : await createKinds(drawing, setLayout);
  const values = quad([0, 0, 0.01, 0.01], [0, 0, 0, 1], 0.5);

  const recordDraws = (commands) => {
    for (let draw = 0; draw < count; draw++) {
      values[4] = draw;
      vk.vkCmdPushConstants(commands, layout, vk.VK_SHADER_STAGE_ALL, 0, values);
      vk.vkCmdDraw(commands, 3, 1, 0, 0);
    }
  };
  const recordObjects = (commands, firstKind) => {
    for (let object = 0; object < count; object++) {
      const { set, vertices, indices } = kinds[(firstKind + object) % KINDS];
      values[4] = object;
      vk.vkCmdBindDescriptorSets(commands, GRAPHICS, layout, 0, [set]);
      vk.vkCmdBindVertexBuffers(commands, 0, [vertices], [0]);
      vk.vkCmdBindIndexBuffer(commands, indices, 0, vk.VK_INDEX_TYPE_UINT32);
      vk.vkCmdPushConstants(commands, layout, vk.VK_SHADER_STAGE_ALL, 0, values);
      vk.vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
    }
  };

  let frame = 0;
  do {
    vk.vkCheck(await vk.vkQueueWaitIdle(drawing.queue));
    await beginFrame();
    const commands = drawing.begin();
    vk.vkCmdBeginRendering(commands, drawing.renderingInfo());
    vk.vkCmdBindPipeline(commands, GRAPHICS, pipeline);
    if (isPlain) recordDraws(commands);
    else recordObjects(commands, work === 'reordered' ? ++frame : 0);
    vk.vkCmdEndRendering(commands);
    drawing.submit();
  } while (endFrame());
  await vk.vkQueueWaitIdle(drawing.queue);
  vk.vkDestroyInstance(drawing.instance);
  if (drawing.messages.length) throw new Error(drawing.messages.join('\n'));
}
