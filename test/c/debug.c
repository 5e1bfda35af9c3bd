/* Callbacks, and the validation layer. */
#include "cases.h"

static const char LAYER[] = "VK_LAYER_KHRONOS_validation";

static void cleanLoop(void) {
    Rig rig;
    createAll(&rig, LAYER);
    VkDebugUtilsMessengerEXT messenger = listenWith(&rig, hear);
    for (int frame = 0; frame < 5; frame++) drawFrame(&rig, 0, 0, 0);
    waitForPresent(&rig);
    EXPECT_SILENCE();
    VkSwapchainCreateInfoKHR info = describeSwapchain(&rig, VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    info.imageArrayLayers = 0;
    VkSwapchainKHR swapchain;
    EXPECT_REFUSAL(vkCreateSwapchainKHR(rig.device, &info, NULL, &swapchain), "VUID-VkSwapchainCreateInfoKHR-imageArrayLayers");
    uint32_t count;
    CHECK(vkEnumerateDeviceLayerProperties(rig.physicalDevice, &count, NULL));
    EXPECT(count == 1);
    vkDestroyDebugUtilsMessengerEXT(rig.instance, messenger, NULL);
    destroyAll(&rig);
}

static Rig current;
static int calls;

static VkBool32 inspect(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                        const VkDebugUtilsMessengerCallbackDataEXT* data, void* user) {
    EXPECT(severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT && user == &calls);
    EXPECT(types == VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT && !strncmp(data->pMessageIdName, "WSI-vk", 6));
    EXPECT(data->sType == VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT && data->objectCount >= 1);
    const VkDebugUtilsObjectNameInfoEXT* object = data->pObjects;
    EXPECT(object->objectType == VK_OBJECT_TYPE_DEVICE && object->objectHandle == (uintptr_t)current.device);
    EXPECT(!strcmp(object->pObjectName, "Gerät"));
    calls++;
    /* Memory grows in the middle of the command. */
    return !malloc(24 << 20);
}

static void callbackData(void) {
    createAll(&current, NULL);
    VkDebugUtilsMessengerCreateInfoEXT info = describeMessenger(inspect);
    VkDebugUtilsMessengerEXT messenger;
    info.pUserData = &calls;
    CHECK(vkCreateDebugUtilsMessengerEXT(current.instance, &info, NULL, &messenger));
    STRUCT(VkDebugUtilsObjectNameInfoEXT, name, DEBUG_UTILS_OBJECT_NAME_INFO_EXT);
    name.objectType = VK_OBJECT_TYPE_DEVICE;
    name.objectHandle = (uintptr_t)current.device;
    name.pObjectName = "Gerät";
    CHECK(vkSetDebugUtilsObjectNameEXT(current.device, &name));
    /* The library refuses the first, and the marshaller the second. */
    EXPECT(vkResetFences(current.device, 0, NULL) == REFUSED && vkResetFences(current.device, 1, NULL) == REFUSED);
    EXPECT(calls == 2);
    destroyAll(&current);
}

static VkBool32 veto(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                     const VkDebugUtilsMessengerCallbackDataEXT* data, void* user) {
    return !hear(severity, types, data, user);
}

static void chainedCallbacks(void) {
    VkDebugUtilsMessengerCreateInfoEXT messenger = describeMessenger(veto);
    const char *extension = "VK_KHR_nothing", *layer = LAYER;
    VkInstance instance;
    STRUCT(VkInstanceCreateInfo, info, INSTANCE_CREATE_INFO);
    info.pNext = &messenger;
    info.enabledExtensionCount = 1;
    info.ppEnabledExtensionNames = &extension;
    EXPECT(vkCreateInstance(&info, NULL, &instance) == VK_ERROR_EXTENSION_NOT_PRESENT);
    EXPECT_MESSAGE("VK_KHR_nothing");
    extension = "VK_KHR_get_surface_capabilities2";
    info.enabledLayerCount = 1;
    info.ppEnabledLayerNames = &layer;
    EXPECT_REFUSAL(vkCreateInstance(&info, NULL, &instance), "VK_KHR_surface");
}

static VkBool32 report(VkDebugReportFlagsEXT flags, VkDebugReportObjectTypeEXT type, uint64_t object, size_t location,
                       int32_t code, const char* prefix, const char* message, void* user) {
    EXPECT(user == &calls);
    snprintf(heard, sizeof(heard), "%u %d %d %d %d %s: %s", flags, (int)type, object == (uint64_t)current.surface,
             (int)location, code, prefix, message);
    return VK_FALSE;
}

static void debugReport(void) {
    VkExtensionProperties extensions[64];
    uint32_t count = COUNT(extensions), found = 0;
    CHECK(vkEnumerateInstanceExtensionProperties(NULL, &count, extensions));
    for (uint32_t i = 0; i < count; i++) found += !strcmp(extensions[i].extensionName, "VK_EXT_debug_report");
    EXPECT(found == 1);

    createInstance(&current, "VK_EXT_debug_report", LAYER);
    createCanvasSurface(&current);
    EXPECT(!vkGetInstanceProcAddr(current.instance, "vkCreateDebugUtilsMessengerEXT"));
    STRUCT(VkDebugReportCallbackCreateInfoEXT, info, DEBUG_REPORT_CALLBACK_CREATE_INFO_EXT);
    info.flags = VK_DEBUG_REPORT_ERROR_BIT_EXT | VK_DEBUG_REPORT_PERFORMANCE_WARNING_BIT_EXT;
    info.pfnCallback = report;
    info.pUserData = &calls;
    VkDebugReportCallbackEXT callback, other;
    CHECK(vkCreateDebugReportCallbackEXT(current.instance, &info, NULL, &callback));
    const VkDebugReportObjectTypeEXT type = VK_DEBUG_REPORT_OBJECT_TYPE_SURFACE_KHR_EXT;
    const uint64_t object = (uint64_t)current.surface;
    vkDebugReportMessageEXT(current.instance, VK_DEBUG_REPORT_PERFORMANCE_WARNING_BIT_EXT, type, object, 5, -6, "mine", "slow");
    EXPECT_MESSAGE("4 26 1 5 -6 mine: slow");
    vkDebugReportMessageEXT(current.instance, VK_DEBUG_REPORT_WARNING_BIT_EXT, type, object, 0, 0, "mine", "unwanted");
    EXPECT_SILENCE();
    info.pfnCallback = WILD(PFN_vkDebugReportCallbackEXT);
    EXPECT_REFUSAL(vkCreateDebugReportCallbackEXT(current.instance, &info, NULL, &other),
                   "8 1 0 0 0 WSI-vkCreateDebugReportCallbackEXT: vkCreateDebugReportCallbackEXT: pfnCallback is 0xfffffff0");
    vkDestroyDebugReportCallbackEXT(current.instance, callback, NULL);
    vkDestroySurfaceKHR(current.instance, current.surface, NULL);
    vkDestroyInstance(current.instance, NULL);
}

static VkBool32 ignore(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                       const VkDebugUtilsMessengerCallbackDataEXT* data, void* user) {
    (void)severity, (void)types, (void)data, (void)user;
    return VK_FALSE;
}

static void unconcerned(void) {
    Rig rig = start(), other;
    uint32_t count;
    EXPECT(vkEnumerateInstanceExtensionProperties("VK_LAYER_none", &count, NULL) == VK_ERROR_LAYER_NOT_PRESENT);
    EXPECT(vkEnumerateDeviceExtensionProperties(rig.physicalDevice, "VK_LAYER_none", &count, NULL) == VK_ERROR_LAYER_NOT_PRESENT);
    createInstance(&other, "VK_EXT_debug_utils", NULL);
    createDevice(&other, NULL);
    listenWith(&other, ignore);
    EXPECT(vkResetFences(other.device, 0, NULL) == REFUSED && vkResetFences(other.device, 1, NULL) == REFUSED);
    vkDestroyInstance(other.instance, NULL);
    destroyAll(&rig);
}

static VkBool32 compare(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                        const VkDebugUtilsMessengerCallbackDataEXT* data, void* user) {
    (void)severity, (void)types, (void)user;
    const char* id = data->pMessageIdName;
    snprintf(heard, sizeof(heard), "[%s] %d %s", id ? id : "null", data->messageIdNumber, data->pMessage);
    EXPECT(!data->pNext && !data->objectCount && !data->queueLabelCount && !data->cmdBufLabelCount);
    return VK_FALSE;
}

static void ownMessages(void) {
    Rig rig;
    createInstance(&rig, "VK_EXT_debug_utils", NULL);
    listenWith(&rig, compare);
    const char* ids[][2] = {{NULL, "[null] -7 text"}, {"", "[] -7 text"}, {"mine", "[mine] -7 text"}};
    for (uint32_t i = 0; i < COUNT(ids); i++) {
        STRUCT(VkDebugUtilsMessengerCallbackDataEXT, data, DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT);
        data.pMessageIdName = ids[i][0];
        data.messageIdNumber = -7;
        data.pMessage = "text";
        vkSubmitDebugUtilsMessageEXT(rig.instance, VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
                                     VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT, &data);
        EXPECT_MESSAGE(ids[i][1]);
    }
    vkDestroyInstance(rig.instance, NULL);
}

/* Chains structs that the TypeScript API lacks, and one of an extension that nothing here knows. */
static void foreignStructs(void) {
    Rig rig;
    createInstance(&rig, "VK_EXT_debug_utils", LAYER);
    VkDebugUtilsMessengerEXT messenger = listenWith(&rig, hear);
    uint32_t count = 1;
    CHECK(vkEnumeratePhysicalDevices(rig.instance, &count, &rig.physicalDevice));
    STRUCT(VkPhysicalDeviceExtendedDynamicState2FeaturesEXT, second, PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_2_FEATURES_EXT);
    STRUCT(VkPhysicalDeviceExtendedDynamicStateFeaturesEXT, first, PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_FEATURES_EXT);
    STRUCT(VkFenceCreateInfo, unknown, FENCE_CREATE_INFO);
    unknown.sType = (VkStructureType)1000328000;
    first.extendedDynamicState = second.extendedDynamicState2 = VK_TRUE;
    first.pNext = &second;
    second.pNext = &unknown;
    const float priority = 1;
    STRUCT(VkDeviceQueueCreateInfo, queue, DEVICE_QUEUE_CREATE_INFO);
    queue.queueCount = 1;
    queue.pQueuePriorities = &priority;
    STRUCT(VkDeviceCreateInfo, info, DEVICE_CREATE_INFO);
    info.pNext = &first;
    info.queueCreateInfoCount = 1;
    info.pQueueCreateInfos = &queue;
    CHECK(vkCreateDevice(rig.physicalDevice, &info, NULL, &rig.device));
    STRUCT(VkFenceCreateInfo, fence, FENCE_CREATE_INFO);
    fence.pNext = &unknown;
    CHECK(vkCreateFence(rig.device, &fence, NULL, &rig.fence));
    vkDestroyFence(rig.device, rig.fence, NULL);
    EXPECT_SILENCE();

    unknown.sType = (VkStructureType)0x5eadbeef;
    CHECK(vkCreateFence(rig.device, &fence, NULL, &rig.fence));
    EXPECT_MESSAGE("VUID-VkFenceCreateInfo-pNext-pNext");
    VkDevice refused;
    second.pNext = NULL;
    second.extendedDynamicState2LogicOp = VK_TRUE;
    EXPECT(vkCreateDevice(rig.physicalDevice, &info, NULL, &refused) == VK_ERROR_FEATURE_NOT_PRESENT);
    EXPECT_MESSAGE("extendedDynamicState2LogicOp");
    vkDestroyFence(rig.device, rig.fence, NULL);
    vkDestroyDevice(rig.device, NULL);
    vkDestroyDebugUtilsMessengerEXT(rig.instance, messenger, NULL);
    vkDestroyInstance(rig.instance, NULL);
}

static const Case CASES[] = {
    {"is not blamed by the layer for structs that only C has", foreignStructs},
    {"passes on a program's own message as it is", ownMessages},
    {"tells a callback nothing of another instance, or of a look for a layer", unconcerned},
    {"has a loop that the layer accepts, and a mistake that it names", cleanLoop},
    {"gives a callback the program's handles and names", callbackData},
    {"calls the callbacks of an instance's create info, which can abort it", chainedCallbacks},
    {"has VK_EXT_debug_report", debugReport},
};
MAIN(CASES)
