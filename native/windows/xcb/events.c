/* The host's events as X's. */
#include "xcb.h"

enum { KEY_PRESS = 2, KEY_RELEASE, BUTTON_PRESS, BUTTON_RELEASE, MOTION_NOTIFY, ENTER_NOTIFY, LEAVE_NOTIFY };
enum { FOCUS_IN = 9, FOCUS_OUT };
enum { POINTER_MOTION_MASK = 1 << 6, BUTTON_MOTION_MASK = 1 << 13, FOCUS_CHANGE_MASK = 1 << 21 };
/* The first five buttons have these bits in an event's state, and in a mask that selects their drags. */
enum { BUTTON_1 = 1 << 8, ALL_BUTTONS = 0x1f00 };
enum { NOTIFY_NONLINEAR = 3 };
/* X sends two events for each notch of the wheel, so a long turn is cut short. */
enum { MAX_NOTCHES = 64 };

static uint16_t stateOf(uint32_t modifiers) {
    /* Shift, Lock, Control and Mod1 to Mod4. */
    static const uint32_t BITS[] = {SHIFT, CAPS_LOCK, CONTROL, ALT, NUM_LOCK, 0, META};
    uint16_t state = 0;
    for (size_t i = 0; i < COUNT(BITS); i++) state |= !!(modifiers & BITS[i]) << i;
    return state;
}

static void deliverInput(Connection* connection, Window* window, const Event* event, uint8_t type, uint32_t detail) {
    /* The masks of keys, buttons and crossings have the order of their types. */
    static const uint8_t MASKS[] = {[KEY_PRESS] = 1, 2, 4, 8, POINTER_MOTION_MASK, 16, 32};
    const uint32_t held = connection->state & ALL_BUTTONS;
    const uint32_t mask = MASKS[type] | (type == MOTION_NOTIFY && held ? held | BUTTON_MOTION_MASK : 0);
    const int16_t x = window->pointerX, y = window->pointerY;
    Packet packet = {type, (uint8_t)detail,
                     .input = {event->milliseconds, ROOT_WINDOW, window->id, 0, x, y, x, y, connection->state}};
    /* It is on the same screen. A crossing says so in a place of its own. */
    if (type >= ENTER_NOTIFY) packet.input.flags[1] = 2;
    else packet.input.flags[0] = 1;
    deliver(connection, window, mask, packet);
}

static void deliverButton(Connection* connection, Window* window, const Event* event, uint32_t button, bool isDown) {
    deliverInput(connection, window, event, isDown ? BUTTON_PRESS : BUTTON_RELEASE, button);
    const uint16_t bit = (BUTTON_1 << (button - 1)) & ALL_BUTTONS;
    connection->state = isDown ? connection->state | bit : connection->state & ~bit;
}

/* Up and down are the buttons 4 and 5, left and right 6 and 7. */
static void deliverWheel(Connection* connection, Window* window, const Event* event) {
    const double turns[] = {event->dy, -event->dx};
    for (uint32_t axis = 0; axis < 2; axis++) {
        const double total = clamp(window->wheel[axis] + turns[axis], -MAX_NOTCHES, MAX_NOTCHES);
        window->wheel[axis] = total - (int)total;
        for (int i = 0; i < 2 * abs((int)total); i++)
            deliverButton(connection, window, event, 4 + 2 * axis + (total < 0), i % 2 == 0);
    }
}

static int16_t toDevice(const Window* window, double length) {
    return (int16_t)clamp(__builtin_floor(length * window->ratio), INT16_MIN, INT16_MAX);
}

static void translate(Connection* connection, Window* window, const Event* event) {
    static const uint8_t BUTTONS[] = {1, 3, 2, 8, 9};
    const bool isPointer = event->type == EVENT_BUTTON || event->type == EVENT_MOTION || event->type == EVENT_WHEEL;
    const uint16_t modifiers = stateOf(event->modifiers);
    if (isPointer || event->type == EVENT_HOVER)
        window->pointerX = toDevice(window, event->x), window->pointerY = toDevice(window, event->y);
    /* An event's state is the one before it, so a modifier key shows only in the next. */
    if (isPointer || (event->type == EVENT_KEY && event->code < FIRST_MODIFIER_KEY))
        connection->state = (connection->state & ALL_BUTTONS) | modifiers;

    switch (event->type) {
        case EVENT_SIZE:
            return deliverSize(connection, window, false);
        case EVENT_FOCUS:
            return deliver(connection, window, FOCUS_CHANGE_MASK,
                           (Packet){event->isOn ? FOCUS_IN : FOCUS_OUT, NOTIFY_NONLINEAR, .words = {window->id}});
        case EVENT_HOVER:
            return deliverInput(connection, window, event, event->isOn ? ENTER_NOTIFY : LEAVE_NOTIFY, NOTIFY_NONLINEAR);
        case EVENT_FULL_SCREEN:
            window->wantsFullScreen &= event->isOn;
            return;
        case EVENT_CLOSE:
            return enqueue(
                connection, &connection->events,
                (Packet){CLIENT_MESSAGE | SENT_BY_CLIENT, 32, .words = {window->id, WM_PROTOCOLS, WM_DELETE_WINDOW}});
        case EVENT_KEY:
            deliverInput(connection, window, event, event->isOn ? KEY_PRESS : KEY_RELEASE,
                         event->scancode + X_KEYCODE_OFFSET);
            connection->state = (connection->state & ALL_BUTTONS) | modifiers;
            return;
        case EVENT_BUTTON:
            return deliverButton(connection, window, event, BUTTONS[event->code], event->isOn);
        case EVENT_MOTION:
            return deliverInput(connection, window, event, MOTION_NOTIFY, 0);
        case EVENT_WHEEL:
            return deliverWheel(connection, window, event);
        case EVENT_TEXT:
        case EVENT_DROP:
            return;
    }
}

CALL(Packet*, xcb_poll_for_queued_event, Connection* connection) {
    for (Event event; !connection->events && takeEvent(connection, &event);)
        translate(connection, findWindow(connection, event.window), &event);
    Packet* first = connection->events;
    if (first) connection->events = first->next;
    return first;
}

CALL(Packet*, xcb_poll_for_event, Connection* connection) {
    Packet* event = xcb_poll_for_queued_event(connection);
    return event || !waitForEvents(connection, 0) ? event : xcb_poll_for_queued_event(connection);
}

CALL(Packet*, xcb_wait_for_event, Connection* connection) {
    Packet* event;
    while (!(event = xcb_poll_for_queued_event(connection))) waitForEvents(connection, FOREVER);
    return event;
}
