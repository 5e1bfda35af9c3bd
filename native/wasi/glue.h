/* The glue is compiled along with the program, as C or as C++, and needs no vulkan.h. */
#ifndef WEBGPU_WSI_GLUE_H_
#define WEBGPU_WSI_GLUE_H_

#ifdef __cplusplus
#define C_LINKAGE extern "C"
#else
#define C_LINKAGE
#endif

/* A function of the host's. */
#define IMPORT(name) C_LINKAGE __attribute__((import_module("vulkan"), import_name(#name)))
/* A definition that gives way to one of the program's own. */
#define FALLBACK C_LINKAGE __attribute__((weak))
/* Defines a function as a call of the host's of the same name. */
#define FORWARD(result, name, parameters, keyword, arguments) \
    IMPORT(name) result webgpu_wsi_##name parameters;         \
    FALLBACK result name parameters { keyword webgpu_wsi_##name arguments; }

#endif
