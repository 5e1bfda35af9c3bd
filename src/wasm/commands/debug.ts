/** What `VK_EXT_debug_utils` needs in C, and `VK_EXT_debug_report` on top of it. */
import { refuse } from '../../base/failure.js';
import type * as wsi from '../../index.js';
import { HostObject } from '../marshal/handles.js';
import { hex } from '../marshal/memory.js';
import * as vk from '../../dispatch/vulkan.js';
import {
  convertObjectType,
  REPORT_FLAGS,
  reportDetails,
  reportMessenger,
  submittedMessages,
  utilsMessenger,
} from './callbacks.js';
import type { Layer } from './layer.js';

/** The commands of both extensions that deal in callbacks or bare handles. */
export const debugLayer: Layer = (program, next) => {
  return {
    vkCreateDebugUtilsMessengerEXT: (instance: wsi.VkInstance, info: vk.VkDebugUtilsMessengerCreateInfoEXT) =>
      next.vkCreateDebugUtilsMessengerEXT(instance, utilsMessenger(program, info)),

    vkSubmitDebugUtilsMessageEXT(
      instance: wsi.VkInstance,
      severity: number,
      types: number,
      data: vk.VkDebugUtilsMessengerCallbackDataEXT,
    ): void {
      submittedMessages.set(data.pObjects, data);
      next.vkSubmitDebugUtilsMessageEXT(instance, severity, types, data as never);
    },

    vkSetDebugUtilsObjectNameEXT(device: wsi.VkDevice, info: vk.VkDebugUtilsObjectNameInfoEXT): number {
      const entry = program.handles.require(info.objectHandle, 'pNameInfo.objectHandle');
      const { object } = entry;
      if (object instanceof HostObject) object.onName?.(info.pObjectName ?? '');
      const result =
        object instanceof HostObject
          ? vk.VK_SUCCESS
          : next.vkSetDebugUtilsObjectNameEXT(device, { ...info, objectHandle: object } as never);
      if (result === vk.VK_SUCCESS) entry.name = info.pObjectName || undefined;
      return result;
    },

    vkSetDebugUtilsObjectTagEXT(device: wsi.VkDevice, info: vk.VkDebugUtilsObjectTagInfoEXT): number {
      const { object } = program.handles.require(info.objectHandle, 'pTagInfo.objectHandle');
      if (object instanceof HostObject) return vk.VK_SUCCESS;
      return next.vkSetDebugUtilsObjectTagEXT(device, { ...info, objectHandle: object } as never);
    },

    vkCreateDebugReportCallbackEXT: (instance: wsi.VkInstance, info: vk.VkDebugReportCallbackCreateInfoEXT) =>
      next.vkCreateDebugUtilsMessengerEXT(instance, reportMessenger(program, info)),

    vkDestroyDebugReportCallbackEXT: next.vkDestroyDebugUtilsMessengerEXT,

    vkDebugReportMessageEXT(
      instance: wsi.VkInstance,
      flags: number,
      objectType: number,
      object: bigint,
      location: number,
      messageIdNumber: number,
      pMessageIdName: string,
      pMessage: string,
    ): void {
      const [, severity, type] =
        REPORT_FLAGS.find(([flag]) => flag & flags) ?? refuse('flags', hex(flags), 'Pass a VkDebugReportFlagBitsEXT');
      const pObjects = [{ objectType: convertObjectType(objectType, 1), objectHandle: object as never }];
      reportDetails.set(pObjects, { flags, location });
      next.vkSubmitDebugUtilsMessageEXT(instance, severity, type, {
        messageIdNumber,
        pMessageIdName,
        pMessage,
        pObjects,
      });
    },
  };
};
