// What C++ for a 64-bit Linux desktop does with handles. Its own macros come before vulkan.h.
#define VK_USE_PLATFORM_METAL_EXT
#include <atomic>
#include <map>
#include <unordered_set>
#include <vector>

#include "rig.h"

#if !defined(__linux__) || !defined(VK_EXT_metal_surface)
#error "A macro has not counted."
#endif

static_assert(!std::is_same<VkImage, VkBuffer>::value && !std::is_convertible<VkImage, VkBuffer>::value, "");
static_assert(!std::is_convertible<uint64_t, VkImage>::value && !std::is_convertible<VkImage, uint64_t>::value, "");
static_assert(sizeof(VkImage) == 8 && alignof(VkImage) == 8 && std::is_trivially_copyable<VkImage>::value, "");

static int kindOf(VkFence) { return 1; }
static int kindOf(VkSemaphore) { return 2; }

// In plain.c, where a handle is an integer.
extern "C" VkFence passThroughC(int before, VkFence fence, int after);

int main() {
    Rig rig;
    createAll(&rig, nullptr);
    const VkFence fence = rig.fence;
    EXPECT(kindOf(fence) == 1 && kindOf(rig.acquired) == 2);

    constexpr VkFence constant = VK_NULL_HANDLE;
    const VkFence braced = {0};
    for (VkFence null : std::vector<VkFence>{nullptr, NULL, 0, {}, constant, braced, rig.pool ? nullptr : fence})
        EXPECT(!null && null == nullptr && VK_NULL_HANDLE == null && null == 0 && null != fence && null < fence);
    const bool isSet = fence;
    EXPECT(isSet && fence && fence != nullptr && fence >= fence);

    void* pointer = fence;
    const uint64_t bits = (uint64_t)fence, wide = 0x123456789abcdefull;
    EXPECT((VkFence)bits == fence && (VkFence)pointer == fence && VkFence(uintptr_t(fence)) == fence);
    EXPECT((VkFence)(VkImage)fence == fence && (uint64_t)passThroughC(1, (VkFence)wide, 2) == wide);

    const std::map<VkFence, int> ordered = {{fence, 1}, {nullptr, 2}};
    const std::unordered_set<VkFence> hashed = {fence, fence, nullptr};
    std::atomic<VkFence> shared(nullptr);
    EXPECT(ordered.at(fence) == 1 && hashed.size() == 2 && hashed.count(fence) && !shared.exchange(fence));

    drawFrames(&rig, 3);
    destroyAll(&rig);
    return 42;
}
