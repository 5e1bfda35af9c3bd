/*
 * How a thread calls the host, which stays on the page. src/wasm/threads/records.ts has the other side of these structs. A
 * change to one needs a new version in src/wasm/abi.ts.
 *
 * The package's build compiles this folder, with a function for each command that tools/native/threads.ts writes.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Gives a symbol a name that no program has. */
#define PRIVATE(name) __asm__("webgpu_wsi_" #name)
#define COUNT(array) (sizeof(array) / sizeof(*(array)))

/* An argument is one word. One of 64 bits is two, the low one first. */
typedef uint32_t Word;

/* A pointer among a command's arguments or a struct's members, and what must be copied with it. */
typedef struct Pointer {
    enum : uint8_t {
        END,
        ARRAY,
        STRING,
        CHAIN,
        /* The descriptors of the update template whose handle lies at countAt. */
        TEMPLATE_DATA,
        /* What it points to cannot be copied. */
        OPAQUE,
    } kind;
    /* In bytes. An array has `length` elements or, if that is 0, as many as the word at countAt says. */
    uint16_t at, countAt, length, elementSize;
    /* The pointers in each element. */
    const struct Pointer* members;
} Pointer;

/* A command, or a function of the glue. The host knows it by its name. */
typedef struct {
    const char* name;
    /* A letter for the result and for each parameter. */
    const char* signature;
    void* address;
} Function;

extern const Function FUNCTIONS[] PRIVATE(functions);
extern const uint32_t FUNCTION_COUNT PRIVATE(functionCount);

/* Describes a chained struct. Of one that the host does not read, that is its first two members. */
Pointer describeLink(int32_t sType) PRIVATE(describeLink);

/*
 * The commands that have been recorded in one command buffer. Each is the index of its function, its length in words, its
 * arguments, and copies of all that those point to. The host owns the stream, and never frees this part of it.
 */
typedef struct {
    /* 0 while the stream is spare. */
    _Atomic uint32_t commandBuffer;
    /* The latest chunk. An earlier one ends in NEXT_CHUNK and an address, and the host frees it once it has read it. */
    Word* chunk;
    uint32_t capacity;
    /* The host may read up to here at any time. */
    Word* _Atomic end;
    /* The thread that has last written to it. */
    const void* thread;
} Stream;

#define NEXT_CHUNK UINT32_MAX

typedef enum : uint32_t {
    CALL_NEW,
    /* The host has a message for a debug callback. The thread passes it on, and posts the call again as CALL_RESUMED. */
    CALL_UTILS_CALLBACK,
    CALL_REPORT_CALLBACK,
    CALL_RESUMED,
    CALL_DONE,
} CallState;

typedef struct Call {
    struct Call* next;
    _Atomic CallState state;
    uint32_t function;
    const Word* arguments;
    const void* thread;
    /* The size of memory as the thread knows it. The page may not have heard yet that it has grown. */
    uint32_t pages;

    /* The host writes the rest. Later commands of the same command buffer may go to this stream. */
    Stream* stream;
    uint32_t templateDataSize;
    void* callback;
    Word callbackArguments[9];
    Word result[2];
} Call;

/* The address of this stands for a thread. */
extern _Thread_local char thisThread PRIVATE(thisThread);

/* Has the page begin to serve calls. */
void openMailbox(void) PRIVATE(openMailbox);
/* Has the host carry a call out, and waits for that. */
void perform(Call* call) PRIVATE(perform);
/* Has the host run a function with some arguments, and gives the bits of its result. */
uint64_t forward(uint32_t function, const Word* arguments) PRIVATE(forward);
/* Appends a vkCmd to its stream, or else forwards it. */
void record(uint32_t function, const Word* arguments, uint32_t count, const Pointer* pointers) PRIVATE(record);

void emscripten_current_thread_process_queued_calls(void);
int emscripten_is_main_runtime_thread(void);

static inline uint64_t memorySize(void) { return (uint64_t)__builtin_wasm_memory_size(0) << 16; }
