/* Connections, the one screen, and what waits in a connection for the program. */
#include "xcb.h"

enum { FIRST_ID = 0x1fe00001, ID_MASK = 0x1fffff };

typedef struct {
    uint32_t root, defaultColormap, whitePixel, blackPixel, currentInputMasks;
    uint16_t width, height, widthInMillimetres, heightInMillimetres, minInstalledMaps, maxInstalledMaps;
    uint32_t rootVisual;
    uint8_t backingStores, saveUnders, rootDepth, depthCount;
} Screen;

typedef struct {
    uint8_t status, padding;
    uint16_t majorVersion, minorVersion, length;
    uint32_t release, idBase, idMask, motionBufferSize;
    uint16_t vendorLength, maxRequestLength;
    uint8_t screenCount, formatCount, imageFormat[4], minKeycode, maxKeycode, morePadding[4];
    Screen screen;
} Setup;

typedef struct {
    const Screen* data;
    int remaining, index;
} ScreenIterator;

static Setup setup = {
    .status = 1,
    .majorVersion = 11,
    .idBase = FIRST_ID & ~ID_MASK,
    .idMask = ID_MASK,
    .maxRequestLength = UINT16_MAX,
    .screenCount = 1,
    .minKeycode = 8,
    .maxKeycode = 255,
    .screen = {.root = ROOT_WINDOW, .whitePixel = 0xffffff, .rootVisual = ROOT_VISUAL, .rootDepth = ROOT_DEPTH},
};

/* Programs take an empty DISPLAY to mean that there is no X. */
__attribute__((constructor(101))) static void nameDisplay(void) { setenv("DISPLAY", ":0", false); }

void enqueue(Connection* connection, Packet** list, Packet packet) {
    packet.fullSequence = connection->sequence;
    packet.sequence = (uint16_t)connection->sequence;
    packet.next = NULL;
    while (*list) list = &(*list)->next;
    if ((*list = malloc(sizeof(Packet)))) **list = packet;
}

void deliver(Connection* connection, const Window* window, uint32_t mask, Packet event) {
    if (window->eventMask & mask) enqueue(connection, &connection->events, event);
}

Packet* takeReply(Connection* connection, Cookie cookie, Packet** error) {
    Packet** link = &connection->replies;
    while (*link && (*link)->fullSequence != cookie.sequence) link = &(*link)->next;
    Packet* packet = *link;
    if (packet) *link = packet->next;
    const bool isError = packet && !packet->type;
    STORE(error, isError ? packet : NULL);
    if (isError && !error) free(packet);
    return isError ? NULL : packet;
}

CALL(Connection*, xcb_connect, const char*, int* screenNumber) {
    Size size;
    measureScreen(&size);
    setup.screen.width = (uint16_t)size.pixelWidth;
    setup.screen.height = (uint16_t)size.pixelHeight;
    setup.screen.widthInMillimetres = (uint16_t)toMillimetres(size.width);
    setup.screen.heightInMillimetres = (uint16_t)toMillimetres(size.height);
    STORE(screenNumber, 0);
    return calloc(1, sizeof(Connection));
}

#define FREE_LIST(list) \
    for (typeof(list) item; (item = list); free(item)) list = item->next

CALL(void, xcb_disconnect, Connection* connection) {
    if (!connection) return;
    for (const Window* window = connection->windows; window; window = window->next) closeWindow(window->id);
    FREE_LIST(connection->windows);
    FREE_LIST(connection->events);
    FREE_LIST(connection->replies);
    free(connection);
}

CALL(int, xcb_connection_has_error, Connection* connection) { return !connection; }
/* Each request is carried out at once. */
CALL(int, xcb_flush, Connection*) { return 1; }

CALL(uint32_t, xcb_generate_id, Connection*) {
    static uint32_t next = FIRST_ID;
    return next++;
}

CALL(Packet*, xcb_request_check, Connection* connection, Cookie cookie) {
    Packet* error;
    free(takeReply(connection, cookie, &error));
    return error;
}

CALL(const Setup*, xcb_get_setup, Connection*) { return &setup; }
CALL(int, xcb_setup_roots_length, const Setup* info) { return info->screenCount; }

CALL(ScreenIterator, xcb_setup_roots_iterator, const Setup* info) {
    return (ScreenIterator){&info->screen, info->screenCount, offsetof(Setup, screen)};
}

CALL(void, xcb_screen_next, ScreenIterator* iterator) {
    *iterator = (ScreenIterator){iterator->data + 1, iterator->remaining - 1, iterator->index + (int)sizeof(Screen)};
}
