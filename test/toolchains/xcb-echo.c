/* Prints what XCB tells it, through the system's own headers. */
#include <xcb/xcb.h>
#define VK_USE_PLATFORM_XCB_KHR
#include "echo.h"

static xcb_connection_t* connection;
static xcb_window_t window, root;
static int isDone;

static xcb_atom_t intern(const char* name) {
    xcb_intern_atom_reply_t* reply =
        xcb_intern_atom_reply(connection, xcb_intern_atom(connection, 0, strlen(name), name), NULL);
    const xcb_atom_t atom = reply->atom;
    free(reply);
    return atom;
}

static void toggleFullScreen(void) {
    const xcb_client_message_event_t message = {XCB_CLIENT_MESSAGE,
                                                32,
                                                0,
                                                window,
                                                intern("_NET_WM_STATE"),
                                                {.data32 = {2, intern("_NET_WM_STATE_FULLSCREEN")}}};
    xcb_send_event(connection, 0, root, XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT, (const char*)&message);
}

static void onKey(const xcb_key_press_event_t* key, int isDown) {
    enum { Q = 24, R = 27, F = 41 };
    const uint32_t size[] = {ASKED_WIDTH, ASKED_HEIGHT};
    EXPECT(key->event == window && key->same_screen);
    SAY("key %d %d", key->detail, isDown);
    if (isDown) return;
    if (key->detail == R)
        xcb_configure_window(connection, window, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, size);
    if (key->detail == F) toggleFullScreen();
    if (key->detail == Q) xcb_destroy_window(connection, window);
}

static void onButton(const xcb_button_press_event_t* button, int isDown) {
    static const char* const NAMES[] = {"", "left", "middle", "right", "0 1", "0 -1", "-1 0", "1 0"};
    /* The state is the one before the event. */
    if (button->detail == 1) EXPECT((!(button->state & XCB_BUTTON_MASK_1)) == isDown);
    const char* shift = button->state & XCB_MOD_MASK_SHIFT ? " shift" : "";
    if (button->detail <= 3) SAY("button %s %d%s", NAMES[button->detail], isDown, shift);
    else if (isDown) SAY("wheel %s", NAMES[button->detail]);
}

static void handle(const void* event) {
    static int wasUnmapped;
    const int type = ((const xcb_generic_event_t*)event)->response_type;
    const xcb_configure_notify_event_t* configure = event;
    const xcb_motion_notify_event_t* motion = event;
    const xcb_expose_event_t* exposure = event;
    const xcb_client_message_event_t* message = event;
    EXPECT(type);
    if (type == XCB_KEY_PRESS || type == XCB_KEY_RELEASE) onKey(event, type == XCB_KEY_PRESS);
    if (type == XCB_BUTTON_PRESS || type == XCB_BUTTON_RELEASE) onButton(event, type == XCB_BUTTON_PRESS);
    if (type == XCB_MOTION_NOTIFY) SAY("motion %d %d", motion->event_x, motion->event_y);
    if (type == XCB_FOCUS_IN || type == XCB_FOCUS_OUT) SAY("focus %d", type == XCB_FOCUS_IN);
    if (type == XCB_CONFIGURE_NOTIFY) redraw(configure->width, configure->height);
    if (type == XCB_UNMAP_NOTIFY || (type == XCB_MAP_NOTIFY && wasUnmapped))
        SAY("minimised %d", wasUnmapped = type == XCB_UNMAP_NOTIFY);
    if (type == XCB_ENTER_NOTIFY || type == XCB_LEAVE_NOTIFY) SAY("hover %d", type == XCB_ENTER_NOTIFY);
    if (type == XCB_EXPOSE) EXPECT(exposure->window == window && exposure->width), SAY("exposed");
    if ((type & 0x7f) == XCB_CLIENT_MESSAGE && message->window == window && message->type == intern("WM_PROTOCOLS") &&
        message->data.data32[0] == intern("WM_DELETE_WINDOW"))
        SAY("close");
    isDone = type == XCB_DESTROY_NOTIFY;
}

static void checkAtomsAndErrors(void) {
    EXPECT(intern("WM_TRANSIENT_FOR") == XCB_ATOM_WM_TRANSIENT_FOR && intern("ATOM") == XCB_ATOM_ATOM);
    xcb_intern_atom_reply_t* missing =
        xcb_intern_atom_reply(connection, xcb_intern_atom(connection, 1, 4, "MINE"), NULL);
    EXPECT(missing->atom == XCB_ATOM_NONE && intern("MINE") == intern("MINE") && intern("MINE") != intern("MIN"));
    xcb_generic_error_t* error = xcb_request_check(connection, xcb_map_window_checked(connection, 5));
    EXPECT(error->error_code == XCB_WINDOW && error->resource_id == 5 && error->major_code == XCB_MAP_WINDOW);
    EXPECT(!xcb_poll_for_event(connection));
    const xcb_void_cookie_t cookie = xcb_destroy_window(connection, 5);
    error = (xcb_generic_error_t*)xcb_poll_for_event(connection);
    EXPECT(!error->response_type && error->full_sequence == cookie.sequence);
}

int main(int argc, char** argv) {
    EXPECT(getenv("DISPLAY"));
    connection = xcb_connect(NULL, NULL);
    xcb_screen_iterator_t screens = xcb_setup_roots_iterator(xcb_get_setup(connection));
    const xcb_screen_t* screen = screens.data;
    xcb_screen_next(&screens);
    EXPECT(!xcb_connection_has_error(connection) && !screens.rem && screen->width_in_pixels &&
           screen->root_depth == 24);
    checkAtomsAndErrors();

    const uint32_t mask = XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_KEY_RELEASE | XCB_EVENT_MASK_BUTTON_PRESS |
                          XCB_EVENT_MASK_BUTTON_RELEASE | XCB_EVENT_MASK_POINTER_MOTION | XCB_EVENT_MASK_ENTER_WINDOW |
                          XCB_EVENT_MASK_LEAVE_WINDOW | XCB_EVENT_MASK_EXPOSURE | XCB_EVENT_MASK_STRUCTURE_NOTIFY |
                          XCB_EVENT_MASK_FOCUS_CHANGE;
    const uint32_t values[] = {screen->black_pixel, mask};
    xcb_create_window(connection, 0, window = xcb_generate_id(connection), root = screen->root, 0, 0, FIRST_WIDTH,
                      FIRST_HEIGHT, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT, screen->root_visual,
                      XCB_CW_BACK_PIXEL | XCB_CW_EVENT_MASK, values);
    const char* title = "echo <b>é";
    xcb_change_property(connection, XCB_PROP_MODE_REPLACE, window, XCB_ATOM_WM_NAME, XCB_ATOM_STRING, 8, strlen(title),
                        title);
    const xcb_atom_t fullScreen = intern("_NET_WM_STATE_FULLSCREEN");
    if (isCase(argc, argv, "grab"))
        xcb_change_property(connection, XCB_PROP_MODE_REPLACE, window, intern("_NET_WM_STATE"), XCB_ATOM_ATOM, 32, 1,
                            &fullScreen);
    EXPECT(!xcb_request_check(connection, xcb_map_window_checked(connection, window)) && xcb_flush(connection) > 0);

    createInstance(&rig, "VK_KHR_xcb_surface", NULL);
    STRUCT(VkXcbSurfaceCreateInfoKHR, info, XCB_SURFACE_CREATE_INFO_KHR);
    info.connection = connection;
    info.window = window;
    CHECK(vkCreateXcbSurfaceKHR(rig.instance, &info, NULL, &rig.surface));
    createDevice(&rig, NULL);
    createCommands(&rig);
    const xcb_get_geometry_reply_t* geometry =
        xcb_get_geometry_reply(connection, xcb_get_geometry(connection, window), NULL);
    const VkExtent2D extent = describeSwapchain(&rig, 0).imageExtent;
    EXPECT(geometry->width == extent.width && geometry->height == extent.height);

    /* The first picture waits for a ConfigureNotify. */
    for (; !isDone; wakeUps++) {
        xcb_generic_event_t* event = xcb_wait_for_event(connection);
        handle(event);
        free(event);
    }
    SAY("woke %d", wakeUps);
    destroyAll(&rig);
    xcb_disconnect(connection);
    return 42;
}
