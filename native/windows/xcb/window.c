/* The requests on a window. */
#include "xcb.h"

enum { CW_EVENT_MASK = 1 << 11 };
enum { CONFIG_WIDTH = 1 << 2, CONFIG_HEIGHT = 1 << 3 };
enum { PROPERTY_REPLACE };
enum { STATE_REMOVE, STATE_ADD, STATE_TOGGLE };
enum { GET_GEOMETRY = 14 };

Window* findWindow(const Connection* connection, uint32_t id) {
    Window* window = connection->windows;
    while (window && window->id != id) window = window->next;
    return window;
}

/* A list of values has one for each bit of its mask. */
static uint32_t valueOr(uint32_t otherwise, uint32_t bit, uint32_t mask, const uint32_t* values) {
    return mask & bit ? values[__builtin_popcount(mask & (bit - 1))] : otherwise;
}

void notify(Connection* connection, const Window* window, uint8_t type) {
    deliver(connection, window, STRUCTURE_NOTIFY_MASK, (Packet){.type = type, .words = {window->id, window->id}});
}

/* A window manager unmaps a window to minimise it. */
void deliverSize(Connection* connection, Window* window, bool isForced) {
    const Size size = sizeOf(window->id);
    const uint32_t id = window->id;
    const bool hasChangedState = isMinimised(size) != window->isMinimised;
    const bool hasNewSize = size.pixelWidth != window->width || size.pixelHeight != window->height;
    window->ratio = size.ratio;
    window->isMinimised = isMinimised(size);
    if (hasChangedState && window->isMapped) notify(connection, window, isMinimised(size) ? UNMAP_NOTIFY : MAP_NOTIFY);
    if (isMinimised(size) || !(isForced || hasChangedState || hasNewSize)) return;
    window->width = size.pixelWidth, window->height = size.pixelHeight;
    const Packet event = {CONFIGURE_NOTIFY, .configure = {id, id, 0, 0, 0, window->width, window->height}};
    deliver(connection, window, STRUCTURE_NOTIFY_MASK, event);
    const Packet exposure = {EXPOSE, .expose = {id, 0, 0, window->width, window->height}};
    if (window->isMapped) deliver(connection, window, EXPOSURE_MASK, exposure);
}

static void askForFullScreen(Window* window, bool isOn) {
    window->wantsFullScreen = isOn;
    setFullScreen(window->id, isOn && window->isMapped);
}

/* Each of these gives an error's code, or 0. */

static int create(Connection* connection, Window* existing, uint32_t id, int width, int height, uint32_t mask,
                  const uint32_t* values) {
    if (existing || !id || id == ROOT_WINDOW) return BAD_ID_CHOICE;
    if (!width || !height) return BAD_VALUE;
    Window* window = malloc(sizeof(Window));
    if (!window || !openWindow(connection, id)) return free(window), BAD_ALLOC;
    *window = (Window){connection->windows, id, valueOr(0, CW_EVENT_MASK, mask, values), width, height, .ratio = 1};
    connection->windows = window;
    showWindow(id, false);
    resizeWindow(id, width, height, true);
    return 0;
}

static int map(Connection* connection, Window* window, bool isMapped) {
    if (window->isMapped == isMapped) return 0;
    showWindow(window->id, window->isMapped = isMapped);
    askForFullScreen(window, window->wantsFullScreen);
    notify(connection, window, isMapped ? MAP_NOTIFY : UNMAP_NOTIFY);
    /* A window manager tells a window that it has placed its size, and some programs wait for that. */
    if (isMapped) deliverSize(connection, window, true);
    return 0;
}

static int destroy(Connection* connection, Window* window) {
    if (window->isMapped) notify(connection, window, UNMAP_NOTIFY);
    notify(connection, window, DESTROY_NOTIFY);
    Window** link = &connection->windows;
    while (*link != window) link = &(*link)->next;
    *link = window->next;
    closeWindow(window->id);
    free(window);
    return 0;
}

/* The page decides where a window is. */
static int configure(Window* window, uint32_t mask, const uint32_t* values) {
    if (!(mask & (CONFIG_WIDTH | CONFIG_HEIGHT))) return 0;
    const Size size = sizeOf(window->id);
    const uint16_t width = valueOr(isMinimised(size) ? window->width : size.pixelWidth, CONFIG_WIDTH, mask, values);
    const uint16_t height = valueOr(isMinimised(size) ? window->height : size.pixelHeight, CONFIG_HEIGHT, mask, values);
    if (!width || !height) return BAD_VALUE;
    resizeWindow(window->id, width, height, true);
    return 0;
}

static int changeAttributes(Window* window, uint32_t mask, const uint32_t* values) {
    window->eventMask = valueOr(window->eventMask, CW_EVENT_MASK, mask, values);
    return 0;
}

/* No property can be read back, so only those that do something are looked at. */
static int changeProperty(Window* window, int mode, uint32_t property, int format, uint32_t length, const void* data) {
    if ((property == WM_NAME || property == NET_WM_NAME) && format == 8) {
        char* title = strndup(data, length);
        if (!title) return BAD_ALLOC;
        nameWindow(window->id, title);
        free(title);
    } else if (property == NET_WM_STATE && format == 32) {
        bool isOn = mode != PROPERTY_REPLACE && window->wantsFullScreen;
        for (uint32_t i = 0; i < length; i++) isOn |= ((const uint32_t*)data)[i] == NET_WM_STATE_FULLSCREEN;
        askForFullScreen(window, isOn);
    }
    return 0;
}

/* An event for the root window is one for the window manager, which knows of full screen alone. */
static int send(Connection* connection, Window* window, uint32_t id, uint32_t mask, const void* bytes) {
    Packet event = {0};
    memcpy(&event, bytes, offsetof(Packet, fullSequence));
    const uint32_t* words = event.words;
    if (window) {
        event.type |= SENT_BY_CLIENT;
        if (!mask || mask & window->eventMask) enqueue(connection, &connection->events, event);
    } else if (id != ROOT_WINDOW) {
        return BAD_WINDOW;
    } else if (event.type == CLIENT_MESSAGE && words[1] == NET_WM_STATE &&
               (window = findWindow(connection, words[0]))) {
        if (words[3] == NET_WM_STATE_FULLSCREEN || words[4] == NET_WM_STATE_FULLSCREEN)
            askForFullScreen(window, words[2] == STATE_TOGGLE ? !window->wantsFullScreen : words[2] == STATE_ADD);
    }
    return 0;
}

static void queueError(Connection* connection, Packet** list, int code, uint32_t id, uint8_t opcode) {
    enqueue(connection, list, (Packet){.detail = (uint8_t)code, .error = {.value = id, .majorCode = opcode}});
}

/* Defines a request, whose error comes as an event, and its checked form, whose error xcb_request_check gives. */
#define REQUEST_FORM(name, errors, opcode, outcome, ...)                           \
    CALL(Cookie, name, Connection* connection, __VA_ARGS__) {                      \
        const Cookie cookie = {++connection->sequence};                            \
        Window* window = findWindow(connection, id);                               \
        const int error = outcome;                                                 \
        if (error) queueError(connection, &connection->errors, error, id, opcode); \
        return cookie;                                                             \
    }
#define REQUEST(name, ...) REQUEST_FORM(name, events, __VA_ARGS__) REQUEST_FORM(name##_checked, replies, __VA_ARGS__)
#define IF_OPEN(outcome) (window ? outcome : BAD_WINDOW)

REQUEST(xcb_create_window, 1, create(connection, window, id, width, height, mask, values), uint8_t /* depth */,
        uint32_t id, uint32_t /* parent */, int16_t /* x */, int16_t /* y */, uint16_t width, uint16_t height,
        uint16_t /* border */, uint16_t /* class */, uint32_t /* visual */, uint32_t mask, const void* values)
REQUEST(xcb_change_window_attributes, 2, IF_OPEN(changeAttributes(window, mask, values)), uint32_t id, uint32_t mask,
        const void* values)
REQUEST(xcb_destroy_window, 4, IF_OPEN(destroy(connection, window)), uint32_t id)
REQUEST(xcb_map_window, 8, IF_OPEN(map(connection, window, true)), uint32_t id)
REQUEST(xcb_unmap_window, 10, IF_OPEN(map(connection, window, false)), uint32_t id)
REQUEST(xcb_configure_window, 12, IF_OPEN(configure(window, mask, values)), uint32_t id, uint16_t mask,
        const void* values)
REQUEST(xcb_change_property, 18, IF_OPEN(changeProperty(window, mode, property, format, length, data)), uint8_t mode,
        uint32_t id, uint32_t property, uint32_t /* type */, uint8_t format, uint32_t length, const void* data)
REQUEST(xcb_send_event, 25, send(connection, window, id, mask, event), uint8_t /* propagate */, uint32_t id,
        uint32_t mask, const char* event)

CALL(Cookie, xcb_get_geometry, Connection* connection, uint32_t id) {
    const Cookie cookie = {++connection->sequence};
    Size size;
    if (id == ROOT_WINDOW) measureScreen(&size);
    else if (findWindow(connection, id)) size = sizeOf(id);
    else return queueError(connection, &connection->replies, BAD_DRAWABLE, id, GET_GEOMETRY), cookie;
    const Packet reply = {REPLY, ROOT_DEPTH,
                          .geometry = {.root = ROOT_WINDOW, .width = size.pixelWidth, .height = size.pixelHeight}};
    enqueue(connection, &connection->replies, reply);
    return cookie;
}

CALL(Packet*, xcb_get_geometry_reply, Connection* connection, Cookie cookie, Packet** error) {
    return takeReply(connection, cookie, error);
}
