/*
 * Appends commands to the stream of their command buffer. Vulkan lets one thread at a time use a command buffer, so there is
 * no lock. Whatever cannot be appended goes to the host as a call, so the host alone decides what is valid.
 */
#include "threads.h"

/* Below this the host refuses any pointer. */
#define LOWEST_ADDRESS 1024
/* A chain that is longer may be a loop. */
#define MAX_DEPTH 64
#define HEADER_WORDS 2
/* In words. Each chunk is twice as long as the one before, up to this. */
#define MAX_CAPACITY (1 << 19)

void* malloc(size_t size);

/* The latest few of each, which the host has told this thread of. A handle is never used again, so neither gets stale. */
static _Thread_local Stream* streams[32];
static _Thread_local struct {
    Word handle;
    uint32_t dataSize;
} templates[32];
static _Thread_local uint32_t latestStream, streamCount, templateCount;

/* The room in a stream that a command has yet to fill. */
typedef struct {
    Word *next, *end;
    bool isFull;
} Room;

static Stream* findStream(Word commandBuffer) {
    for (uint32_t step = 0; commandBuffer && step < COUNT(streams); step++) {
        const uint32_t at = (latestStream + step) % COUNT(streams);
        if (streams[at] && streams[at]->commandBuffer == commandBuffer) return streams[latestStream = at];
    }
    return NULL;
}

/* Has the host carry a call out, and remembers any stream that it names. */
static void performAndKeepStream(Call* call) {
    perform(call);
    Stream* stream = call->stream;
    if (stream && !findStream(stream->commandBuffer)) streams[latestStream = streamCount++ % COUNT(streams)] = stream;
}

uint64_t forward(uint32_t function, const Word* arguments) {
    Call call = {.function = function, .arguments = arguments};
    performAndKeepStream(&call);
    return call.result[0] | (uint64_t)call.result[1] << 32;
}

static uint32_t findDataSize(Word handle) {
    for (uint32_t at = 0; at < COUNT(templates); at++)
        if (templates[at].handle == handle) return templates[at].dataSize;
    return 0;
}

static Word* append(Room* room, const void* source, uint64_t size) {
    Word* copy = room->next;
    if ((uintptr_t)source + size > memorySize()) return NULL;
    if ((room->isFull = size > (uint64_t)(room->end - copy) * sizeof(Word))) return NULL;
    /* Most are a few words, for which this is faster than memcpy. */
    const char* bytes = source;
    uint32_t at = 0;
    for (; at + sizeof(Word) <= size; at += sizeof(Word)) __builtin_memcpy((char*)copy + at, bytes + at, sizeof(Word));
    for (; at < size; at++) ((char*)copy)[at] = bytes[at];
    room->next += (at + sizeof(Word) - 1) / sizeof(Word);
    return copy;
}

/* With its zero. One that does not end within memory comes out too long to be copied. */
static uint64_t sizeOfString(const char* text) {
    uint64_t length = 0;
    while ((uintptr_t)text + length < memorySize() && text[length]) length++;
    return length + 1;
}

/* Replaces each pointer of a struct that is in the stream by one to a copy. It says whether all could be copied. */
static bool copyPointees(Room* room, char* base, const Pointer* pointers, int depth) {
    for (; pointers && pointers->kind != END; pointers++) {
        Pointer pointer = *pointers;
        const char** member = (const char**)(base + pointer.at);
        const uintptr_t address = (uintptr_t)*member;
        /* The host follows none of these. It refuses them, unless the member is ignored. */
        if (address < LOWEST_ADDRESS || address % (pointer.elementSize < sizeof(Word) ? pointer.elementSize : sizeof(Word)))
            continue;
        if (pointer.kind == OPAQUE || depth == MAX_DEPTH || address + sizeof(Word) > memorySize()) return false;
        if (pointer.kind == CHAIN) pointer = describeLink(*(const int32_t*)*member);
        uint64_t count = pointer.length ? pointer.length : *(const Word*)(base + pointer.countAt);
        if (pointer.kind == STRING) count = sizeOfString(*member);
        if (pointer.kind == TEMPLATE_DATA && !(count = findDataSize((Word)count))) return false;
        if (!count) continue;
        char* copy = (char*)append(room, *member, count * pointer.elementSize);
        if (!copy) return false;
        *member = copy;
        for (uint32_t index = 0; pointer.members && index < count; index++)
            if (!copyPointees(room, copy + index * pointer.elementSize, pointer.members, depth + 1)) return false;
    }
    return true;
}

/* Goes on in a new chunk, if a command that has not fitted may fit there. */
static bool addChunk(Stream* stream) {
    if (stream->capacity == MAX_CAPACITY && stream->end == stream->chunk) return false;
    const uint32_t capacity = stream->capacity < MAX_CAPACITY ? 2 * stream->capacity : MAX_CAPACITY;
    Word *const chunk = malloc(capacity * sizeof(Word)), *const link = stream->end;
    if (!chunk) return false;
    link[0] = NEXT_CHUNK, link[1] = (Word)chunk;
    stream->chunk = chunk, stream->capacity = capacity;
    stream->end = chunk;
    return true;
}

void record(uint32_t function, const Word* arguments, uint32_t count, const Pointer* pointers) {
    for (Stream* stream = findStream(arguments[0]); stream;) {
        Word* const start = stream->end;
        /* A chunk keeps room for its link to the next. */
        Room room = {start, stream->chunk + stream->capacity - HEADER_WORDS};
        const bool hasHeader = append(&room, (Word[HEADER_WORDS]){function}, HEADER_WORDS * sizeof(Word));
        Word* copy = hasHeader ? append(&room, arguments, count * sizeof(Word)) : NULL;
        if (copy && copyPointees(&room, (char*)copy, pointers, 0)) {
            start[1] = (Word)(room.next - start);
            stream->thread = &thisThread;
            stream->end = room.next;
            return;
        }
        if (!room.isFull || !addChunk(stream)) break;
    }
    Call call = {.function = function, .arguments = arguments};
    performAndKeepStream(&call);
    if (!call.templateDataSize || findDataSize(arguments[1])) return;
    const uint32_t at = templateCount++ % COUNT(templates);
    templates[at].handle = arguments[1], templates[at].dataSize = call.templateDataSize;
}
