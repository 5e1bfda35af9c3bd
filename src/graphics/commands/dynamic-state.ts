/** The commands that set dynamic state. */
import { refuseValue } from '../../base/failure.js';
import { unsupported } from '../common/checks.js';
import { readScissor, readViewport, type Faces, type State } from '../pipelines/state.js';
import type { CommandBuffer } from '../recording/command-buffer.js';

type Setter<Args extends unknown[]> = (buffer: CommandBuffer, ...args: Args) => void;

/** The command that sets a member to what `read` makes of its arguments. */
function setter<Name extends keyof State, Args extends unknown[] = [State[Name]]>(
  name: Name,
  read: (...args: Args) => State[Name] = (...[value]): State[Name] => value as State[Name],
): Setter<Args> {
  return (buffer, ...args) => {
    buffer.requireRecording();
    buffer.draws.set(name, read(...args));
  };
}

/** The command that sets a member for the faces of a mask. */
function faceSetter<Args extends number[]>(
  name: `stencil${'CompareMask' | 'WriteMask' | 'Reference' | 'Ops'}`,
  read: (...args: Args) => unknown = (...[value]): number => value,
): Setter<[faceMask: number, ...Args]> {
  return (buffer, faceMask, ...args) => {
    buffer.requireRecording();
    const faces = buffer.draws.commanded[name].map((old, face) => ((faceMask >> face) & 1 ? read(...args) : old));
    buffer.draws.set(name, faces as Faces<never>);
  };
}

/** Wraps `read` for a command whose first index must be zero. */
function fromFirst<List, Value>(name: string, read: (list: List) => Value): (first: number, list: List) => Value {
  return (first, list) => (first ? refuseValue(name, first, 'Pass 0: maxViewports is 1') : read(list));
}

/** The command for state of which the device's features allow one value. */
function constant<Value>(feature: string, isAllowed: (value: Value) => boolean): Setter<[Value]> {
  return (buffer, value) => {
    buffer.requireRecording();
    if (!isAllowed(value)) unsupported(feature, 'Leave that state as it is');
  };
}

/** The commands, by name. */
export const DYNAMIC_STATE = {
  vkCmdSetViewport: setter('viewport', fromFirst('firstViewport', readViewport)),
  vkCmdSetViewportWithCount: setter('viewport', readViewport),
  vkCmdSetScissor: setter('scissor', fromFirst('firstScissor', readScissor)),
  vkCmdSetScissorWithCount: setter('scissor', readScissor),
  vkCmdSetBlendConstants: setter('blendConstants'),
  vkCmdSetDepthBias: setter('depthBias', (...bias: State['depthBias']) => bias),
  vkCmdSetDepthBiasEnable: setter('depthBiasEnable'),
  vkCmdSetDepthCompareOp: setter('depthCompareOp'),
  vkCmdSetDepthTestEnable: setter('depthTestEnable'),
  vkCmdSetDepthWriteEnable: setter('depthWriteEnable'),
  vkCmdSetCullMode: setter('cullMode'),
  vkCmdSetFrontFace: setter('frontFace'),
  vkCmdSetPrimitiveTopology: setter('topology'),
  vkCmdSetPrimitiveRestartEnable: setter('primitiveRestartEnable'),
  vkCmdSetRasterizerDiscardEnable: setter('rasterizerDiscardEnable'),
  vkCmdSetStencilTestEnable: setter('stencilTestEnable'),
  vkCmdSetStencilCompareMask: faceSetter('stencilCompareMask'),
  vkCmdSetStencilWriteMask: faceSetter('stencilWriteMask'),
  vkCmdSetStencilReference: faceSetter('stencilReference'),
  vkCmdSetStencilOp: faceSetter(
    'stencilOps',
    (failOp: number, passOp: number, depthFailOp: number, compareOp: number) => ({
      failOp,
      passOp,
      depthFailOp,
      compareOp,
    }),
  ),
  vkCmdSetLineWidth: constant('wideLines', (width: number) => width <= 1),
  vkCmdSetDepthBoundsTestEnable: constant('depthBounds', (isEnabled: boolean) => !isEnabled),
  // With the test off, the bounds count for nothing.
  vkCmdSetDepthBounds: (buffer: CommandBuffer): void => void buffer.requireRecording(),
  vkCmdSetDeviceMask: constant('second device in a group', (mask: number) => mask === 1),
};
