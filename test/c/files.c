/* Does to files what its arguments say. Each is a step, and takes the next ones as its own. A step that fails prints why. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __EMSCRIPTEN__
#include <emscripten.h>
#include <emscripten/html5.h>
#include <setjmp.h>
#include <sys/mman.h>
#define EXPORTED(name) EMSCRIPTEN_KEEPALIVE
#else
#define EXPORTED(name) __attribute__((export_name(#name)))
#endif

#define BLOCK 4096
#define NAMED(code) errno == code ? #code :

static int check(int isDone) {
    if (!isDone) puts(NAMED(ENOENT) NAMED(EEXIST) NAMED(ENOTEMPTY) NAMED(ENOSPC) NAMED(EISDIR) NAMED(EACCES) strerror(errno));
    return isDone;
}

/* Leaves the file open. */
static FILE* put(const char* path, const char* mode, const char* text) {
    FILE* file = fopen(path, mode);
    return check(file && fputs(text, file) >= 0 && !fflush(file)) ? file : NULL;
}

static void closeFile(FILE* file) {
    if (file) check(!fclose(file));
}

static void copy(FILE* file) {
    for (int byte; (byte = fgetc(file)) != EOF;) putchar(byte);
}

static void cat(const char* path) {
    FILE* file = fopen(path, "rb");
    if (check(!!file)) copy(file), puts(""), fclose(file);
}

static int isListed(const struct dirent* entry) { return strcmp(entry->d_name, ".") && strcmp(entry->d_name, ".."); }

static void list(const char* path) {
    struct dirent** entries;
    const int count = scandir(path, &entries, isListed, alphasort);
    if (!check(count >= 0)) return;
    for (int at = 0; at < count; at++)
        printf("%s%s%s", at ? " " : "", entries[at]->d_name, entries[at]->d_type == DT_DIR ? "/" : "");
    puts("");
}

/* As a game reads its console: without waiting. */
static void pollInput(void) {
    char byte;
    fcntl(STDIN_FILENO, F_SETFL, O_NONBLOCK);
    for (ssize_t got; (got = read(STDIN_FILENO, &byte, 1)) != 1; usleep(1000)) check(got < 0 && errno == EAGAIN);
    printf("%c, and then %s\n", byte, read(STDIN_FILENO, &byte, 1) < 0 && errno == EAGAIN ? "nothing yet" : "more");
}

static void printSize(const char* path) {
    struct stat status;
    if (check(!stat(path, &status))) printf("%lld\n", (long long)status.st_size);
}

/* FNV-1a. */
static uint32_t hash(uint32_t sum, const uint8_t* bytes, size_t size) {
    for (size_t at = 0; at < size; at++) sum = (sum ^ bytes[at]) * 16777619;
    return sum;
}
#define NO_BYTES 2166136261u

/* Hashes a file, or all below a folder in the order of their names, in reads of some size. */
static uint32_t hashTree(uint32_t sum, const char* path, uint8_t* buffer, size_t size) {
    struct dirent** entries;
    const int count = scandir(path, &entries, isListed, alphasort);
    char below[1024];
    for (int at = 0; at < count; at++) {
        snprintf(below, sizeof(below), "%s/%s", path, entries[at]->d_name);
        sum = hashTree(sum, below, buffer, size);
    }
    FILE* file = count < 0 ? fopen(path, "rb") : NULL;
    if (count >= 0 || !check(!!file)) return sum;
    for (size_t got; (got = fread(buffer, 1, size, file));) sum = hash(sum, buffer, got);
    fclose(file);
    return sum;
}

static void printHash(const char* path, size_t size) {
    uint8_t* buffer = malloc(size);
    printf("%u\n", hashTree(NO_BYTES, path, buffer, size));
    free(buffer);
}

static int byteAt(const char* path, long long offset) {
    uint8_t byte;
    const int descriptor = open(path, O_RDONLY);
    const int isRead = pread(descriptor, &byte, 1, offset) == 1;
    close(descriptor);
    return isRead ? byte : -1;
}

/* For the page, whose calls cannot wait. */
EXPORTED(peek) int peek(int offset) { return byteAt("data/large", offset); }

/* Writes blocks that all have one byte. In the middle it may sleep, and after each it may sync. */
static void fill(const char* path, int blocks, int byte, int pauses, int syncs) {
    char block[BLOCK];
    memset(block, byte, BLOCK);
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
    for (int at = 0; at < blocks && check(write(descriptor, block, BLOCK) == BLOCK); at++) {
        if (pauses && at == blocks / 2) usleep(3000);
        if (syncs) fsync(descriptor);
    }
    close(descriptor);
}

static void churn(const char* path) {
    for (int round = 1;; round++) fill(path, 256, round % 256, 1, 0), printf("wrote %d\n", round);
}

/* Prints the size of a file, and its one byte or "mixed". */
static void printFill(const char* path) {
    FILE* file = fopen(path, "rb");
    if (!check(!!file)) return;
    const int first = fgetc(file);
    for (int byte; (byte = fgetc(file)) != EOF;)
        if (byte != first) return (void)puts("mixed");
    printf("%ld of %d\n", ftell(file), first);
}

#ifdef __EMSCRIPTEN__
static void printMappedHash(const char* path, size_t size) {
    const uint8_t* bytes = mmap(NULL, size, PROT_READ, MAP_SHARED, open(path, O_RDONLY), 0);
    if (check(bytes != MAP_FAILED)) printf("%u\n", hash(NO_BYTES, bytes, size));
}

static void putMapped(const char* path, const char* text) {
    const int descriptor = open(path, O_RDWR);
    char* bytes = mmap(NULL, strlen(text), PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
    if (check(bytes != MAP_FAILED)) munmap(memcpy(bytes, text, strlen(text)), strlen(text));
    close(descriptor);
}

static EM_BOOL trapOnKey(int type, const EmscriptenKeyboardEvent* event, void* data) {
    (void)type, (void)event, (void)data;
    __builtin_trap();
}

static void printThroughPipe(const char* text) {
    int ends[2];
    char got[64] = {0};
    if (check(!pipe(ends) && write(ends[1], text, strlen(text)) > 0 && read(ends[0], got, sizeof(got) - 1) > 0)) puts(got);
}

/* Emscripten calls the read through JavaScript here, as it does in libpng. */
__attribute__((noinline)) static void printHashAfterSetjmp(const char* path) {
    static jmp_buf place;
    if (!setjmp(place)) printHash(path, BLOCK), longjmp(place, 1);
}
#endif

int main(int argc, char** argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
#define STEP(name, count) (!strcmp(step[0], name) && (next = step + 1 + count))
    for (char **step = argv + 1, **next = NULL; step < argv + argc; step = next) {
        if STEP ("put", 2) closeFile(put(step[1], "w", step[2]));
        else if STEP ("append", 2) closeFile(put(step[1], "a", step[2]));
        else if STEP ("patch", 2) closeFile(put(step[1], "r+", step[2]));
        else if STEP ("leave", 2) put(step[1], "w", step[2]);
        else if STEP ("sync", 2) fsync(fileno(put(step[1], "w", step[2])));
        else if STEP ("cat", 1) cat(step[1]);
        else if STEP ("ls", 1) list(step[1]);
        else if STEP ("size", 1) printSize(step[1]);
        else if STEP ("mv", 2) check(!rename(step[1], step[2]));
        else if STEP ("rm", 1) check(!unlink(step[1]));
        else if STEP ("mkdir", 1) check(!mkdir(step[1], 0777));
        else if STEP ("rmdir", 1) check(!rmdir(step[1]));
        else if STEP ("cd", 1) check(!chdir(step[1]));
        else if STEP ("home", 0) check(!chdir(getenv("HOME")));
        else if STEP ("ln", 2) check(!symlink(step[1], step[2]));
        else if STEP ("truncate", 2) check(!truncate(step[1], atoll(step[2])));
        else if STEP ("hash", 2) printHash(step[1], (size_t)atoi(step[2]));
        else if STEP ("byte", 2) printf("%d\n", byteAt(step[1], atoll(step[2])));
        else if STEP ("fill", 2) fill(step[1], atoi(step[2]), 1, 0, 0);
        else if STEP ("fill-synced", 2) fill(step[1], atoi(step[2]), 1, 0, 1);
        else if STEP ("churn", 1) churn(step[1]);
        else if STEP ("filled", 1) printFill(step[1]);
        else if STEP ("input", 0) copy(stdin);
        else if STEP ("poll", 0) pollInput();
        else if STEP ("redirect", 1) check(!!freopen(step[1], "w", stdout));
        else if STEP ("say", 1) puts(step[1]);
        else if STEP ("tick", 0) for (;;) puts("tick"), usleep(5000);
        else if STEP ("nap", 0) usleep(1000);
        else if STEP ("sleep", 0) sleep(1000);
        else if STEP ("spin", 0) for (volatile int forever = 1; forever;) continue;
        else if STEP ("trap", 0) __builtin_trap();
#ifdef __EMSCRIPTEN__
        else if STEP ("map", 2) printMappedHash(step[1], (size_t)atoi(step[2]));
        else if STEP ("put-mapped", 2) putMapped(step[1], step[2]);
        else if STEP ("setjmp", 1) printHashAfterSetjmp(step[1]);
        else if STEP ("listen", 0) emscripten_set_keydown_callback(EMSCRIPTEN_EVENT_TARGET_WINDOW, NULL, 0, trapOnKey);
        else if STEP ("pipe", 1) printThroughPipe(step[1]);
        else if STEP ("title", 1) emscripten_set_window_title(step[1]);
#endif
        else return atoi(step[0]);
    }
    return 0;
}
