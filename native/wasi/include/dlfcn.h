/* An older wasi-libc has none, and Debian's clang would then find the system's. */
#ifndef _DLFCN_H
#define _DLFCN_H

#ifdef __cplusplus
extern "C" {
#endif

#define RTLD_LOCAL 0
#define RTLD_LAZY 1
#define RTLD_NOW 2
#define RTLD_NOLOAD 4
#define RTLD_DEEPBIND 8
#define RTLD_GLOBAL 256
#define RTLD_NODELETE 4096
#define RTLD_DEFAULT ((void*)0)
#define RTLD_NEXT ((void*)-1)

typedef struct {
    const char* dli_fname;
    void* dli_fbase;
    const char* dli_sname;
    void* dli_saddr;
} Dl_info;

void* dlopen(const char* file, int mode);
void* dlsym(void* library, const char* name);
int dlclose(void* library);
char* dlerror(void);
/* No address is in a library, so this always fails. */
int dladdr(const void* address, Dl_info* info);

#ifdef __cplusplus
}
#endif

#endif
