/* Atoms, which all connections share. */
#include "xcb.h"

/* In the order of their numbers, from 1. The protocol's come first, and then those that a window manager has made. */
static const char KNOWN[] =
    "PRIMARY SECONDARY ARC ATOM BITMAP CARDINAL COLORMAP CURSOR CUT_BUFFER0 CUT_BUFFER1 CUT_BUFFER2 CUT_BUFFER3 "
    "CUT_BUFFER4 CUT_BUFFER5 CUT_BUFFER6 CUT_BUFFER7 DRAWABLE FONT INTEGER PIXMAP POINT RECTANGLE RESOURCE_MANAGER "
    "RGB_COLOR_MAP RGB_BEST_MAP RGB_BLUE_MAP RGB_DEFAULT_MAP RGB_GRAY_MAP RGB_GREEN_MAP RGB_RED_MAP STRING VISUALID "
    "WINDOW WM_COMMAND WM_HINTS WM_CLIENT_MACHINE WM_ICON_NAME WM_ICON_SIZE WM_NAME WM_NORMAL_HINTS WM_SIZE_HINTS "
    "WM_ZOOM_HINTS MIN_SPACE NORM_SPACE MAX_SPACE END_SPACE SUPERSCRIPT_X SUPERSCRIPT_Y SUBSCRIPT_X SUBSCRIPT_Y "
    "UNDERLINE_POSITION UNDERLINE_THICKNESS STRIKEOUT_ASCENT STRIKEOUT_DESCENT ITALIC_ANGLE X_HEIGHT QUAD_WIDTH WEIGHT "
    "POINT_SIZE RESOLUTION COPYRIGHT NOTICE FONT_NAME FAMILY_NAME FULL_NAME CAP_HEIGHT WM_CLASS WM_TRANSIENT_FOR "
    "WM_PROTOCOLS WM_DELETE_WINDOW _NET_WM_NAME _NET_WM_STATE _NET_WM_STATE_FULLSCREEN UTF8_STRING ";

typedef struct Atom {
    struct Atom* next;
    size_t length;
    char name[];
} Atom;

static Atom* interned;

/* Gives 0 for a name that is not there, and is not to be added. */
static uint32_t intern(const char* name, size_t length, bool mayAdd) {
    uint32_t number = 1;
    for (const char *known = KNOWN, *end; (end = strchr(known, ' ')); known = end + 1, number++)
        if ((size_t)(end - known) == length && !memcmp(known, name, length)) return number;
    Atom** link = &interned;
    for (; *link; link = &(*link)->next, number++)
        if ((*link)->length == length && !memcmp((*link)->name, name, length)) return number;
    if (!mayAdd || !(*link = calloc(1, sizeof(Atom) + length))) return 0;
    memcpy((*link)->name, name, (*link)->length = length);
    return number;
}

CALL(Cookie, xcb_intern_atom, Connection* connection, uint8_t onlyIfExists, uint16_t length, const char* name) {
    const Cookie cookie = {++connection->sequence};
    enqueue(connection, &connection->replies, (Packet){.type = REPLY, .words[1] = intern(name, length, !onlyIfExists)});
    return cookie;
}

CALL(Cookie, xcb_intern_atom_unchecked, Connection* connection, uint8_t onlyIfExists, uint16_t length,
     const char* name) {
    return xcb_intern_atom(connection, onlyIfExists, length, name);
}

CALL(Packet*, xcb_intern_atom_reply, Connection* connection, Cookie cookie, Packet** error) {
    return takeReply(connection, cookie, error);
}
