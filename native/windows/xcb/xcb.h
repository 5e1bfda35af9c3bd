/* A part of libxcb on the host's windows, with the X protocol's structs and numbers. X has only device pixels. */
#pragma once

#include <stdlib.h>
#include <string.h>

#include "host.h"

enum { ROOT_WINDOW = 0x100, ROOT_VISUAL = 0x21, ROOT_DEPTH = 24 };
enum { BAD_VALUE = 2, BAD_WINDOW = 3, BAD_DRAWABLE = 9, BAD_ALLOC = 11, BAD_ID_CHOICE = 14 };
enum { REPLY = 1, SENT_BY_CLIENT = 0x80 };
enum { EXPOSURE_MASK = 1 << 15, STRUCTURE_NOTIFY_MASK = 1 << 17 };
enum { EXPOSE = 12, DESTROY_NOTIFY = 17, UNMAP_NOTIFY, MAP_NOTIFY, CONFIGURE_NOTIFY = 22, CLIENT_MESSAGE = 33 };
/* The atoms that mean something here. The protocol fixes the first 68. */
enum { WM_NAME = 39, WM_PROTOCOLS = 69, WM_DELETE_WINDOW, NET_WM_NAME, NET_WM_STATE, NET_WM_STATE_FULLSCREEN };

typedef struct {
    unsigned sequence;
} Cookie;

/* An event, a reply or an error. The program frees it, and sees only the first 36 bytes. */
typedef struct Packet {
    uint8_t type, detail;
    uint16_t sequence;
    union {
        uint32_t words[7];
        struct {
            uint32_t time, root, window, child;
            int16_t rootX, rootY, x, y;
            uint16_t state;
            uint8_t flags[2];
        } input;
        struct {
            uint32_t event, window, sibling;
            int16_t x, y;
            uint16_t width, height;
        } configure;
        struct {
            uint32_t window;
            uint16_t x, y, width, height;
        } expose;
        struct {
            uint32_t length, root;
            int16_t x, y;
            uint16_t width, height;
        } geometry;
        struct {
            uint32_t value;
            uint16_t minorCode;
            uint8_t majorCode;
        } error;
    };
    uint32_t fullSequence;
    struct Packet* next;
} Packet;

typedef struct Window {
    struct Window* next;
    uint32_t id, eventMask;
    /* What the program has asked for, or has last been told. */
    int width, height;
    bool isMapped, isMinimised, wantsFullScreen;
    double ratio;
    int16_t pointerX, pointerY;
    /* The part of a notch that the wheel has turned, up and to the left. */
    double wheel[2];
} Window;

/* Its address is its client. */
typedef struct {
    unsigned sequence;
    Window* windows;
    /* Replies, and the errors of checked requests, wait until the program asks for them. */
    Packet *events, *replies;
    /* The modifiers and buttons that are down. */
    uint16_t state;
} Connection;

/* Adds a copy of a packet to the end of a list. */
void enqueue(Connection* connection, Packet** list, Packet packet) PRIVATE(xcb_enqueue);
/* Queues an event, if the window has selected any bit of `mask`. */
void deliver(Connection* connection, const Window* window, uint32_t mask, Packet event) PRIVATE(xcb_deliver);
/* Takes the reply or the error of a request. */
Packet* takeReply(Connection* connection, Cookie cookie, Packet** error) PRIVATE(xcb_takeReply);
Window* findWindow(const Connection* connection, uint32_t id) PRIVATE(xcb_findWindow);
/* Queues a MapNotify, an UnmapNotify or a DestroyNotify. */
void notify(Connection* connection, const Window* window, uint8_t type) PRIVATE(xcb_notify);
/* Queues the events of a new size, or with `isForced` of any. */
void deliverSize(Connection* connection, Window* window, bool isForced) PRIVATE(xcb_deliverSize);

/* Defines a call, and lets dlsym find it. */
#define CALL(result, name, ...)                                                                  \
    PUBLIC result name(__VA_ARGS__);                                                             \
    __attribute__((constructor(101))) static void offer_##name(void) { addSymbol(#name, name); } \
    result name(__VA_ARGS__)
