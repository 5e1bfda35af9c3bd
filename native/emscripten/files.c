/*
 * Sends the calls that may wait for a download to the host, since Emscripten's file system cannot wait. The flags have the
 * linker send each function here to its __wrap_. The package's build compiles this file.
 */
#include <stddef.h>
#include <stdint.h>

#define PRIVATE(name) __asm__("webgpu_wsi_" #name)

typedef struct {
    void* address;
    size_t size;
} Vector;

/* As in src/wasm/file-reads.ts. */
enum { NOT_HANDLED = -1, WOULD_WAIT = -2 };
enum { SUSPENDABLE_UNKNOWN = 2 };
/* As in sys/mman.h. */
enum { PROT_WRITE = 2, MAP_SHARED = 1, MAP_PRIVATE = 2, MAP_ANONYMOUS = 0x20 };
#define MAP_FAILED ((void*)-1)

int readFile(int descriptor, const Vector* vectors, size_t count, double offset, size_t* size, int suspendable) PRIVATE(readFile);
int canSuspend(void) PRIVATE(canSuspend);
void syncFile(int descriptor) PRIVATE(syncFile);

uint16_t __real___wasi_fd_read(int descriptor, const Vector* vectors, size_t count, size_t* size);
uint16_t __real___wasi_fd_pread(int descriptor, const Vector* vectors, size_t count, uint64_t offset, size_t* size);
void* __real_mmap(void* address, size_t size, int protection, int flags, int descriptor, int64_t offset);
int munmap(void* address, size_t size);
int __real_fsync(int descriptor);
int __real_fdatasync(int descriptor);

static int offerRead(int descriptor, const Vector* vectors, size_t count, double offset, size_t* size) {
    const int result = readFile(descriptor, vectors, count, offset, size, SUSPENDABLE_UNKNOWN);
    return result == WOULD_WAIT ? readFile(descriptor, vectors, count, offset, size, canSuspend()) : result;
}

uint16_t __wrap___wasi_fd_read(int descriptor, const Vector* vectors, size_t count, size_t* size) {
    const int result = offerRead(descriptor, vectors, count, -1, size);
    return result == NOT_HANDLED ? __real___wasi_fd_read(descriptor, vectors, count, size) : (uint16_t)result;
}

uint16_t __wrap___wasi_fd_pread(int descriptor, const Vector* vectors, size_t count, uint64_t offset, size_t* size) {
    const int result = (int64_t)offset < 0 ? NOT_HANDLED : offerRead(descriptor, vectors, count, (double)offset, size);
    return result == NOT_HANDLED ? __real___wasi_fd_pread(descriptor, vectors, count, offset, size) : (uint16_t)result;
}

/* A mapping is a copy. One that is never written back needs nothing but a read. */
void* __wrap_mmap(void* address, size_t size, int protection, int flags, int descriptor, int64_t offset) {
    const bool isCopy = !(flags & MAP_ANONYMOUS) && !(flags & MAP_SHARED && protection & PROT_WRITE);
    size_t read;
    if (!isCopy || address || offset < 0 || offerRead(descriptor, NULL, 0, 0, &read))
        return __real_mmap(address, size, protection, flags, descriptor, offset);
    void* const copy = __real_mmap(NULL, size, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (copy == MAP_FAILED || !offerRead(descriptor, &(Vector){copy, size}, 1, (double)offset, &read)) return copy;
    munmap(copy, size);
    return MAP_FAILED;
}

/* Emscripten tells a file system of neither. */
int __wrap_fsync(int descriptor) { return syncFile(descriptor), __real_fsync(descriptor); }
int __wrap_fdatasync(int descriptor) { return syncFile(descriptor), __real_fdatasync(descriptor); }
