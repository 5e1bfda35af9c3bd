/* For a program of cases that check themselves. It runs the one whose title is its argument, or else all. */
#pragma once
#include "rig.h"

typedef struct Case {
    const char* title;
    void (*run)(void);
} Case;

#define MAIN(cases)                                                \
    int main(int argc, char** argv) {                              \
        for (uint32_t i = 0; i < COUNT(cases); i++) {              \
            if (argc > 1 && strcmp(argv[1], cases[i].title)) continue; \
            cases[i].run();                                        \
            EXPECT_SILENCE();                                      \
            printf("ok %s\n", cases[i].title);                     \
        }                                                          \
        return 0;                                                  \
    }

/* The messages since the last look. */
static char heard[8192];

#define EXPECT_SILENCE() (*heard ? (void)printf("%s", heard) : (void)0, EXPECT(!*heard))
#define EXPECT_MESSAGE(text) \
    (strstr(heard, text) ? (void)0 : (void)printf("%s", heard), EXPECT(strstr(heard, text)), (void)(*heard = 0))
#define EXPECT_REFUSAL(call, text) (EXPECT((call) == REFUSED), EXPECT_MESSAGE(text))

static inline VkBool32 hear(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                            const VkDebugUtilsMessengerCallbackDataEXT* data, void* user) {
    (void)severity, (void)types, (void)user;
    const size_t used = strlen(heard);
    snprintf(heard + used, sizeof(heard) - used, "%s\n", data->pMessage);
    return VK_FALSE;
}

static inline VkDebugUtilsMessengerCreateInfoEXT describeMessenger(PFN_vkDebugUtilsMessengerCallbackEXT callback) {
    STRUCT(VkDebugUtilsMessengerCreateInfoEXT, info, DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT);
    info.messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT;
    info.messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT;
    info.pfnUserCallback = callback;
    return info;
}

static inline VkDebugUtilsMessengerEXT listenWith(const Rig* rig, PFN_vkDebugUtilsMessengerCallbackEXT callback) {
    VkDebugUtilsMessengerCreateInfoEXT info = describeMessenger(callback);
    VkDebugUtilsMessengerEXT messenger;
    CHECK(vkCreateDebugUtilsMessengerEXT(rig->instance, &info, NULL, &messenger));
    return messenger;
}

/* A swapchain on the host's canvas, with every message going to `heard`. */
static inline Rig start(void) {
    Rig rig;
    createAll(&rig, NULL);
    listenWith(&rig, hear);
    return rig;
}

/* A pointer beyond any memory. */
#define WILD(type) ((type)(uintptr_t)0xfffffff0u)
