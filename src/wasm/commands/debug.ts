/** What `VK_EXT_debug_utils` needs in C, and `VK_EXT_debug_report` on top of it. */
import { submitMessage } from '../../api/core/debug-utils.js';
import { hex, refuse } from '../../base/failure.js';
import { Messenger } from '../../device/messenger.js';
import type { Commands } from '../../dispatch/commands.js';
import * as vk from '../../dispatch/vulkan.js';
import type { HostedProgram } from '../program.js';
import { convertObjectType, REPORT_FLAGS, reportMessenger, utilsMessenger } from './callbacks.js';
import { CORE_COMMANDS as core } from './core.js';

/** The commands of both extensions that deal in callbacks or bare handles. */
export function debugCommands(program: HostedProgram): Partial<Commands> {
  const withObject = <Info extends { objectHandle: bigint }>(info: Info, name: string): Info => ({
    ...info,
    objectHandle: program.handles.require(info.objectHandle, `${name}.objectHandle`).object,
  });

  return {
    vkCreateDebugUtilsMessengerEXT: (instance, info) =>
      core.vkCreateDebugUtilsMessengerEXT(instance, utilsMessenger(program, info) as never),

    // The core's command would turn a null string into an empty one.
    vkSubmitDebugUtilsMessageEXT: (instance, severity, types, data) =>
      submitMessage(instance, severity, types, data as never),

    vkSetDebugUtilsObjectNameEXT: (device, info) =>
      core.vkSetDebugUtilsObjectNameEXT(device, withObject(info, 'pNameInfo')),

    vkSetDebugUtilsObjectTagEXT: (device, info) =>
      core.vkSetDebugUtilsObjectTagEXT(device, withObject(info, 'pTagInfo')),

    vkCreateDebugReportCallbackEXT: (instance, info) => [
      vk.VK_SUCCESS,
      new Messenger(instance, reportMessenger(program, info)),
    ],

    vkDestroyDebugReportCallbackEXT(instance, callback): void {
      if (callback && callback.root !== instance)
        refuse('callback', 'of another VkInstance', 'Pass it with the one that created it');
      callback?.destroy();
    },

    vkDebugReportMessageEXT(
      instance,
      reportFlags,
      type,
      objectHandle,
      location,
      messageIdNumber,
      pMessageIdName,
      pMessage,
    ): void {
      const [, severity, types] =
        REPORT_FLAGS.find(([flag]) => flag & reportFlags) ??
        refuse('flags', hex(reportFlags), 'Pass a VkDebugReportFlagBitsEXT');
      const pObjects = [{ objectType: convertObjectType(type, 1), objectHandle: objectHandle as never }];
      const details = { messageIdNumber, pMessageIdName, pMessage, pObjects, reportFlags, location };
      submitMessage(instance, severity, types, details);
    },
  };
}
