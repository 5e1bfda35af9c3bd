/*
 * What code for a 64-bit desktop assumes of Vulkan's handles. --desktop has every source begin with this. It includes no
 * vulkan.h, so that a source's own VK_NO_PROTOTYPES and VK_USE_PLATFORM_* still count.
 */
#ifndef WEBGPU_WSI_DESKTOP_H_
#define WEBGPU_WSI_DESKTOP_H_

#if defined(__cplusplus) && __cplusplus >= 201103L
#ifndef WEBGPU_WSI_CHECK_GLUE
#pragma clang system_header
#endif

#include <stdint.h>

#include <type_traits>
#include <typeindex> /* The smallest header that declares std::hash. */
#if __cplusplus >= 202002L
#include <compare>
#endif

namespace webgpu_wsi {

template <class Tag>
struct Handle;

/* What a cast can make a handle of. As it takes a conversion, a literal 0 is a null pointer first. */
struct HandleBits {
    template <class Integer, class = typename std::enable_if<std::is_integral<Integer>::value>::type>
    constexpr HandleBits(Integer integer) noexcept : value(static_cast<uint64_t>(integer)) {}
    template <class Pointee>
    HandleBits(Pointee* pointer) noexcept : value(reinterpret_cast<uintptr_t>(pointer)) {}
    template <class Tag>
    constexpr HandleBits(Handle<Tag> handle) noexcept : value(static_cast<uint64_t>(handle)) {}

    uint64_t value;
};

/*
 * A non-dispatchable handle. On a desktop that is a pointer, but here a pointer has only 32 bits. A trivial struct with
 * one member is stored and passed as that member, so the ABI is that of uint64_t.
 */
template <class Tag>
struct Handle {
    Handle() = default;
    constexpr Handle(decltype(nullptr)) noexcept : value(0) {}
    constexpr explicit Handle(HandleBits bits) noexcept : value(bits.value) {}

    template <class Integer, class = typename std::enable_if<std::is_integral<Integer>::value>::type>
    constexpr explicit operator Integer() const noexcept {
        return static_cast<Integer>(value);
    }
    constexpr explicit operator bool() const noexcept { return value != 0; }
    /* The host's handles fit in 32 bits, so they survive a trip through a pointer. */
    operator void*() const noexcept { return reinterpret_cast<void*>(static_cast<uintptr_t>(value)); }
    template <class Pointee>
    explicit operator Pointee*() const noexcept {
        return reinterpret_cast<Pointee*>(static_cast<uintptr_t>(value));
    }

#define WEBGPU_WSI_COMPARE(result, op) \
    friend constexpr result operator op(Handle a, Handle b) noexcept { return a.value op b.value; }
#define WEBGPU_WSI_COMPARE_NULL(op)                                                                  \
    friend constexpr bool operator op(Handle a, decltype(nullptr)) noexcept { return a.value op 0; } \
    friend constexpr bool operator op(decltype(nullptr), Handle b) noexcept { return 0 op b.value; }
    WEBGPU_WSI_COMPARE(bool, ==)
    WEBGPU_WSI_COMPARE(bool, !=)
    WEBGPU_WSI_COMPARE(bool, <)
    WEBGPU_WSI_COMPARE(bool, <=)
    WEBGPU_WSI_COMPARE(bool, >)
    WEBGPU_WSI_COMPARE(bool, >=)
#if __cplusplus >= 202002L
    WEBGPU_WSI_COMPARE(std::strong_ordering, <=>)
#endif
    WEBGPU_WSI_COMPARE_NULL(==)
    WEBGPU_WSI_COMPARE_NULL(!=)
#undef WEBGPU_WSI_COMPARE
#undef WEBGPU_WSI_COMPARE_NULL

    /* Public, as vulkan.hpp passes structs with handles in them to templates. */
    uint64_t value;
};

}  // namespace webgpu_wsi

namespace std {
template <class Tag>
struct hash<webgpu_wsi::Handle<Tag>> {
    size_t operator()(webgpu_wsi::Handle<Tag> handle) const noexcept { return static_cast<size_t>(handle); }
};
}  // namespace std

#define VK_DEFINE_NON_DISPATCHABLE_HANDLE(object) typedef ::webgpu_wsi::Handle<struct object##_T> object;
#define VK_NULL_HANDLE nullptr
/* vulkan.hpp then converts between its handles and these without a cast. */
#ifndef VULKAN_HPP_TYPESAFE_CONVERSION
#define VULKAN_HPP_TYPESAFE_CONVERSION 1
#endif
/* Its <=> for structs compiles only where handles are real pointers. They keep == and !=. */
#ifndef VULKAN_HPP_NO_SPACESHIP_OPERATOR
#define VULKAN_HPP_NO_SPACESHIP_OPERATOR
#endif

#elif !defined(__cplusplus) && !defined(__ASSEMBLER__)
/* In C a handle stays an integer, which has to take NULL. */
#pragma clang diagnostic ignored "-Wint-conversion"
#pragma clang diagnostic ignored "-Wpointer-integer-compare"
#endif

#endif
