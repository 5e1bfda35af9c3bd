/* What webgpu-wsi adds to Vulkan. Include it after vulkan.h or volk.h. None of it is registered with Khronos. */
#ifndef VULKAN_WEB_H_
#define VULKAN_WEB_H_ 1

#ifndef VK_VERSION_1_3
#error "Include vulkan.h or volk.h, of version 1.3.239 or later, before vulkan_web.h."
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define VK_WEB_canvas_surface 1
#define VK_WEB_CANVAS_SURFACE_SPEC_VERSION 1
#define VK_WEB_CANVAS_SURFACE_EXTENSION_NAME "VK_WEB_canvas_surface"
#define VK_STRUCTURE_TYPE_CANVAS_SURFACE_CREATE_INFO_WEB ((VkStructureType)1009000000)
#define VK_STRUCTURE_TYPE_SWAPCHAIN_CANVAS_CREATE_INFO_WEB ((VkStructureType)1009000002)

/* When a surface lists the HDR colour spaces. */
typedef enum VkHdrPolicyWEB {
    VK_HDR_POLICY_AUTO_WEB = 0, /* Where the display and the canvas support HDR. */
    VK_HDR_POLICY_ALWAYS_WEB = 1,
    VK_HDR_POLICY_NEVER_WEB = 2,
    VK_HDR_POLICY_MAX_ENUM_WEB = 0x7FFFFFFF
} VkHdrPolicyWEB;

/* How an image reaches the canvas. */
typedef enum VkLatchPathWEB {
    VK_LATCH_PATH_COPY_WEB = 0,
    VK_LATCH_PATH_PASS_WEB = 1,
    VK_LATCH_PATH_MAX_ENUM_WEB = 0x7FFFFFFF
} VkLatchPathWEB;

typedef VkFlags VkCanvasSurfaceCreateFlagsWEB;

/* Zeros mean the defaults. */
typedef struct VkCanvasSurfaceCreateInfoWEB {
    VkStructureType sType;
    const void* pNext;
    VkCanvasSurfaceCreateFlagsWEB flags; /* Reserved. */
    const char* pSelector;               /* A CSS selector, or NULL for the host's canvas. */
    VkHdrPolicyWEB hdr;
    float whiteLevel;      /* The luminance of SDR white, in nits. Default: 203. */
    float scRgbWhiteLevel; /* The luminance of 1.0 in linear extended sRGB. Default: the white level. */
    float headroom;        /* The display's peak as a multiple of SDR white. Default: 1 on SDR, unknown on HDR. */
} VkCanvasSurfaceCreateInfoWEB;

/* Extends VkSwapchainCreateInfoKHR. */
typedef struct VkSwapchainCanvasCreateInfoWEB {
    VkStructureType sType;
    const void* pNext;
    VkBool32 extendedRange; /* A float image in an SDR colour space keeps its values beyond 0 and 1. */
} VkSwapchainCanvasCreateInfoWEB;

/* How a swapchain's canvas is configured. */
typedef struct VkSwapchainCanvasConfigurationWEB {
    VkFormat format;
    VkColorSpaceKHR colorSpace; /* Nonlinear sRGB or Display P3. */
    VkBool32 extendedRange;     /* Values above SDR white get through. */
    VkCompositeAlphaFlagBitsKHR compositeAlpha;
    VkLatchPathWEB path;
} VkSwapchainCanvasConfigurationWEB;

/* No loader knows these commands, so each is declared even under VK_NO_PROTOTYPES, and imported directly. */
#ifdef __wasi__
#define VK_WEB_IMPORT(name) __attribute__((import_module("vulkan"), import_name(#name)))
#else
#define VK_WEB_IMPORT(name)
#endif
#define VK_WEB_COMMAND(name, parameters)        \
    typedef VkResult(VKAPI_PTR* PFN_##name) parameters; \
    VK_WEB_IMPORT(name) VKAPI_ATTR VkResult VKAPI_CALL name parameters

/* Makes a surface of a canvas. */
VK_WEB_COMMAND(vkCreateCanvasSurfaceWEB, (VkInstance instance, const VkCanvasSurfaceCreateInfoWEB* pCreateInfo,
                                          const VkAllocationCallbacks* pAllocator, VkSurfaceKHR* pSurface));

/* The width and height that the page last wrote to a surface's canvas, or 0 by 0. */
VK_WEB_COMMAND(vkGetCanvasRequestedExtentWEB, (VkInstance instance, VkSurfaceKHR surface, VkExtent2D* pExtent));

/* Waits until a surface's capabilities or formats have changed. It stands for a wait for window events. */
VK_WEB_COMMAND(vkWaitForSurfaceChangeWEB, (VkInstance instance, VkSurfaceKHR surface, uint64_t timeout));

/* Acquires an image if one is free now. Otherwise it gives VK_NOT_READY. */
VK_WEB_COMMAND(vkTryAcquireNextImageWEB,
               (VkDevice device, VkSwapchainKHR swapchain, VkSemaphore semaphore, VkFence fence, uint32_t* pImageIndex));

/* How a swapchain's canvas is configured, and how images get there. */
VK_WEB_COMMAND(vkGetSwapchainCanvasConfigurationWEB,
               (VkDevice device, VkSwapchainKHR swapchain, VkSwapchainCanvasConfigurationWEB* pConfiguration));

#undef VK_WEB_COMMAND
#undef VK_WEB_IMPORT

#ifdef __cplusplus
}
#endif

#endif
