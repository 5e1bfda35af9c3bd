/* SDL_vulkan.h declares a few of Vulkan's types by itself, with uint64_t for a surface. This has those of desktop.h. */
#if defined(VK_DEFINE_NON_DISPATCHABLE_HANDLE) && !defined(NO_SDL_VULKAN_TYPEDEFS)
#pragma clang system_header
#define NO_SDL_VULKAN_TYPEDEFS
typedef struct VkInstance_T* VkInstance;
typedef struct VkPhysicalDevice_T* VkPhysicalDevice;
VK_DEFINE_NON_DISPATCHABLE_HANDLE(VkSurfaceKHR)
struct VkAllocationCallbacks;
#endif
