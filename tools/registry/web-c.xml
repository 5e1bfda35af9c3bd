<?xml version="1.0" encoding="UTF-8"?>
<!-- The parts of web.xml that have another form in C. native/include/vulkan/vulkan_web.h declares the same. -->
<registry>
  <types>
    <type category="bitmask">typedef <type>VkFlags</type> <name>VkCanvasSurfaceCreateFlagsWEB</name>;</type>
    <type category="enum" name="VkHdrPolicyWEB"/>
    <type category="enum" name="VkLatchPathWEB"/>
    <type category="struct" name="VkCanvasSurfaceCreateInfoWEB">
      <member values="VK_STRUCTURE_TYPE_CANVAS_SURFACE_CREATE_INFO_WEB"><type>VkStructureType</type> <name>sType</name></member>
      <member optional="true">const <type>void</type>* <name>pNext</name></member>
      <member optional="true"><type>VkCanvasSurfaceCreateFlagsWEB</type> <name>flags</name></member>
      <member optional="true" len="null-terminated">const <type>char</type>* <name>pSelector</name></member>
      <member><type>VkHdrPolicyWEB</type> <name>hdr</name></member>
      <member><type>float</type> <name>whiteLevel</name></member>
      <member><type>float</type> <name>scRgbWhiteLevel</name></member>
      <member><type>float</type> <name>headroom</name></member>
    </type>
    <type category="struct" name="VkSwapchainCanvasConfigurationWEB" returnedonly="true">
      <member><type>VkFormat</type> <name>format</name></member>
      <member><type>VkColorSpaceKHR</type> <name>colorSpace</name></member>
      <member><type>VkBool32</type> <name>extendedRange</name></member>
      <member><type>VkCompositeAlphaFlagBitsKHR</type> <name>compositeAlpha</name></member>
      <member><type>VkLatchPathWEB</type> <name>path</name></member>
    </type>
  </types>
  <enums name="VkHdrPolicyWEB" type="enum">
    <enum value="0" name="VK_HDR_POLICY_AUTO_WEB"/>
    <enum value="1" name="VK_HDR_POLICY_ALWAYS_WEB"/>
    <enum value="2" name="VK_HDR_POLICY_NEVER_WEB"/>
  </enums>
  <enums name="VkLatchPathWEB" type="enum">
    <enum value="0" name="VK_LATCH_PATH_COPY_WEB"/>
    <enum value="1" name="VK_LATCH_PATH_PASS_WEB"/>
  </enums>
  <commands>
    <command>
      <proto><type>VkResult</type> <name>vkCreateCanvasSurfaceWEB</name></proto>
      <param><type>VkInstance</type> <name>instance</name></param>
      <param>const <type>VkCanvasSurfaceCreateInfoWEB</type>* <name>pCreateInfo</name></param>
      <param optional="true">const <type>VkAllocationCallbacks</type>* <name>pAllocator</name></param>
      <param><type>VkSurfaceKHR</type>* <name>pSurface</name></param>
    </command>
    <command>
      <proto><type>VkResult</type> <name>vkTryAcquireNextImageWEB</name></proto>
      <param><type>VkDevice</type> <name>device</name></param>
      <param><type>VkSwapchainKHR</type> <name>swapchain</name></param>
      <param optional="true"><type>VkSemaphore</type> <name>semaphore</name></param>
      <param optional="true"><type>VkFence</type> <name>fence</name></param>
      <param><type>uint32_t</type>* <name>pImageIndex</name></param>
    </command>
  </commands>
  <feature api="vulkan" name="VK_WEB_VERSION_1_0" number="1.0">
    <require>
      <command name="vkTryAcquireNextImageWEB"/>
      <command name="vkWaitForSurfaceChangeWEB"/>
      <command name="vkGetSwapchainCanvasConfigurationWEB"/>
    </require>
  </feature>
</registry>
