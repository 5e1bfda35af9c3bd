<?xml version="1.0" encoding="UTF-8"?>
<!-- This project's additions, in the registry's own form. They are not registered with Khronos. -->
<registry>
  <types>
    <type category="struct" name="VkCanvasSurfaceCreateInfoWEB">
      <member values="VK_STRUCTURE_TYPE_CANVAS_SURFACE_CREATE_INFO_WEB"><type>VkStructureType</type> <name>sType</name></member>
      <member optional="true">const <type>void</type>* <name>pNext</name></member>
      <member doc="The canvas to present to."><type>VkCanvasWEB</type> <name>canvas</name></member>
      <member optional="true" doc="When HDR colour spaces are listed. Default: `'auto'`, where display and canvas support HDR."><type>VkHdrPolicyWEB</type> <name>hdr</name></member>
      <member optional="true" doc="The luminance of SDR white, in nits. Default: 203."><type>float</type> <name>whiteLevel</name></member>
      <member optional="true" doc="The luminance of 1.0 in linear extended sRGB, in nits; Windows uses 80. Default: the white level."><type>float</type> <name>scRgbWhiteLevel</name></member>
      <member optional="true" doc="The display's peak as a multiple of SDR white. Default: 1 on an SDR display, unknown on an HDR one."><type>float</type> <name>headroom</name></member>
    </type>
    <type category="struct" name="VkGPUDeviceCreateInfoWEB" structextends="VkDeviceCreateInfo">
      <member values="VK_STRUCTURE_TYPE_GPU_DEVICE_CREATE_INFO_WEB"><type>VkStructureType</type> <name>sType</name></member>
      <member optional="true">const <type>void</type>* <name>pNext</name></member>
      <member optional="true" doc="A device to adopt. The library never destroys it."><type>GPUDevice</type> <name>device</name></member>
      <member optional="true" doc="The features and limits to request, in place of `device`."><type>GPUDeviceDescriptor</type> <name>descriptor</name></member>
    </type>
    <type category="struct" name="VkSwapchainCanvasCreateInfoWEB" structextends="VkSwapchainCreateInfoKHR">
      <member values="VK_STRUCTURE_TYPE_SWAPCHAIN_CANVAS_CREATE_INFO_WEB"><type>VkStructureType</type> <name>sType</name></member>
      <member optional="true">const <type>void</type>* <name>pNext</name></member>
      <member optional="true" doc="A float image in an SDR colour space keeps its values beyond 0 and 1, with no tone curve."><type>VkBool32</type> <name>extendedRange</name></member>
    </type>
    <type category="struct" name="VkSwapchainCanvasConfigurationWEB" returnedonly="true">
      <member doc="The canvas's texture format."><type>GPUTextureFormat</type> <name>format</name></member>
      <member doc="The canvas's colour space."><type>PredefinedColorSpace</type> <name>colorSpace</name></member>
      <member doc="`'extended'` lets values above SDR white through."><type>GPUCanvasToneMappingMode</type> <name>toneMapping</name></member>
      <member doc="How the canvas blends with the page."><type>GPUCanvasAlphaMode</type> <name>alphaMode</name></member>
      <member doc="Whether a latch is one copy or one render pass."><type>VkLatchPathWEB</type> <name>path</name></member>
    </type>
  </types>
  <commands>
    <command>
      <proto><type>VkResult</type> <name>vkCreateCanvasSurfaceWEB</name></proto>
      <param><type>VkInstance</type> <name>instance</name></param>
      <param>const <type>VkCanvasSurfaceCreateInfoWEB</type>* <name>pCreateInfo</name></param>
    </command>
    <command>
      <proto><type>VkResult</type> <name>vkGetCanvasRequestedExtentWEB</name></proto>
      <param><type>VkInstance</type> <name>instance</name></param>
      <param><type>VkSurfaceKHR</type> <name>surface</name></param>
      <param><type>VkExtent2D</type>* <name>pExtent</name></param>
    </command>
    <command>
      <proto><type>GPUDevice</type> <name>vkGetGPUDeviceWEB</name></proto>
      <param><type>VkDevice</type> <name>device</name></param>
    </command>
    <command>
      <proto><type>VkResult</type> <name>vkTryAcquireNextImageWEB</name></proto>
      <param><type>VkDevice</type> <name>device</name></param>
      <param><type>VkSwapchainKHR</type> <name>swapchain</name></param>
      <param optional="true"><type>VkSemaphore</type> <name>semaphore</name></param>
      <param optional="true"><type>VkFence</type> <name>fence</name></param>
    </command>
    <command>
      <proto><type>VkResult</type> <name>vkWaitForSurfaceChangeWEB</name></proto>
      <param><type>VkInstance</type> <name>instance</name></param>
      <param><type>VkSurfaceKHR</type> <name>surface</name></param>
      <param><type>uint64_t</type> <name>timeout</name></param>
    </command>
    <command>
      <proto><type>VkResult</type> <name>vkGetSwapchainCanvasConfigurationWEB</name></proto>
      <param><type>VkDevice</type> <name>device</name></param>
      <param><type>VkSwapchainKHR</type> <name>swapchain</name></param>
      <param><type>VkSwapchainCanvasConfigurationWEB</type>* <name>pConfiguration</name></param>
    </command>
  </commands>
  <feature api="vulkan" name="VK_WEB_VERSION_1_0" number="1.0">
    <require>
      <enum extends="VkStructureType" extnumber="9001" offset="1" name="VK_STRUCTURE_TYPE_GPU_DEVICE_CREATE_INFO_WEB"/>
    </require>
  </feature>
  <extensions>
    <extension name="VK_WEB_canvas_surface" number="9001" type="instance" depends="VK_KHR_surface" supported="vulkan">
      <require>
        <enum value="1" name="VK_WEB_CANVAS_SURFACE_SPEC_VERSION"/>
        <enum value="&quot;VK_WEB_canvas_surface&quot;" name="VK_WEB_CANVAS_SURFACE_EXTENSION_NAME"/>
        <enum extends="VkStructureType" offset="0" name="VK_STRUCTURE_TYPE_CANVAS_SURFACE_CREATE_INFO_WEB"/>
        <enum extends="VkStructureType" offset="2" name="VK_STRUCTURE_TYPE_SWAPCHAIN_CANVAS_CREATE_INFO_WEB"/>
        <type name="VkCanvasSurfaceCreateInfoWEB"/>
        <type name="VkSwapchainCanvasCreateInfoWEB"/>
        <command name="vkGetCanvasRequestedExtentWEB"/>
        <command name="vkCreateCanvasSurfaceWEB"/>
      </require>
    </extension>
  </extensions>
</registry>
